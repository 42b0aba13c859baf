package mms

import "strings"

// firstOctet is where every enumeration starts.
const firstOctet = 0x80

// enum is a value of one octet. An unassigned octet is kept, and shown as "0x85".
type enum interface {
	Value
	names() []named
}

type named struct {
	octet byte
	name  string
}

// enumOf gives an octet the type of f, which must be of enumForm.
func enumOf(f Field, octet byte) enum {
	switch f {
	case Field(MessageType):
		return Type(octet)
	case Field(Priority):
		return PriorityLevel(octet)
	case Field(ResponseStatus):
		return ResponseCode(octet)
	case Field(SenderVisibility):
		return Visibility(octet)
	case Field(Status):
		return StatusCode(octet)
	case Field(RetrieveStatus):
		return RetrieveCode(octet)
	case Field(ReadStatus):
		return ReadCode(octet)
	case Field(ReplyCharging):
		return Charging(octet)
	case Field(MMState):
		return State(octet)
	case Field(StoreStatus):
		return StoreCode(octet)
	case Field(RecommendedRetrievalMode):
		return RetrievalMode(octet)
	case Field(ContentClass):
		return ContentLevel(octet)
	default:
		return CancelCode(octet)
	}
}

func enumName(e enum, octet byte) (string, bool) {
	for _, n := range e.names() {
		if n.octet == octet {
			return n.name, true
		}
	}
	return octetText(octet), false
}

func enumText(e enum, octet byte) string {
	name, _ := enumName(e, octet)
	return name
}

func enumOctet(e enum, text string) (byte, bool) {
	for _, n := range e.names() {
		if strings.EqualFold(n.name, text) {
			return n.octet, true
		}
	}
	return parseOctet(text)
}
