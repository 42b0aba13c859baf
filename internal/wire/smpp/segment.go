package smpp

import (
	"errors"
	"fmt"
	"slices"
)

// The WDP ports of a connectionless push.
const (
	PushPort = 2948
	WSPPort  = 9200
)

// The elements of a user data header (3GPP TS 23.040 9.2.3.24).
const (
	elementConcat8  = 0x00
	elementPorts8   = 0x04
	elementPorts16  = 0x05
	elementConcat16 = 0x08
)

const smsSize = 140

// Ports address an application. Both are zero if none are stated.
type Ports struct{ Destination, Source uint16 }

// A Segment is the user data of one short message, with what its header or its TLVs say.
type Segment struct {
	Ports
	Reference     uint16 // written in 16 bits if it needs them
	Total, Number byte   // Number counts from 1; both are 0 if the message is not concatenated
	Data          []byte
}

// IsWhole reports whether no other segment belongs to s.
func (s Segment) IsWhole() bool { return s.Total <= 1 }

// CutUDH reads user data that starts with a header. With an error it still returns what it could read.
func CutUDH(data []byte) (Segment, error) {
	if len(data) == 0 || int(data[0]) >= len(data) {
		return Segment{}, errors.New("the user data header is longer than the user data")
	}
	end := 1 + int(data[0])
	s := Segment{Data: data[end:]}
	var err error
	for rest := data[1:end]; len(rest) > 0; {
		if len(rest) < 2 || int(rest[1]) > len(rest)-2 {
			return s, fmt.Errorf("element 0x%02X passes the end of the user data header", rest[0])
		}
		size := 2 + int(rest[1])
		if wrong := s.element(rest[0], rest[2:size]); err == nil {
			err = wrong
		}
		rest = rest[size:]
	}
	return s, err
}

func (s *Segment) element(id byte, value []byte) error {
	size, known := map[byte]int{elementConcat8: 3, elementConcat16: 4, elementPorts8: 2, elementPorts16: 4}[id]
	switch {
	case !known:
	case len(value) != size:
		return fmt.Errorf("element 0x%02X of the user data header has %d bytes, not %d", id, len(value), size)
	case id == elementPorts8 || id == elementPorts16:
		s.Ports = Ports{number(value[:size/2]), number(value[size/2:])}
	default:
		s.Reference, s.Total, s.Number = number(value[:size-2]), value[size-2], value[size-1]
		return s.checkNumber()
	}
	return nil
}

func (s Segment) checkNumber() error {
	if s.Number == 0 || s.Number > s.Total {
		return fmt.Errorf("there is no segment %d of %d", s.Number, s.Total)
	}
	return nil
}

// UDH returns the user data header, with its length.
func (s Segment) UDH() []byte {
	out := []byte{0}
	if s.Ports != (Ports{}) {
		out = append(out, elementPorts16, 4, byte(s.Destination>>8), byte(s.Destination), byte(s.Source>>8), byte(s.Source))
	}
	switch {
	case s.Total == 0:
	case s.Reference > 0xFF:
		out = append(out, elementConcat16, 4, byte(s.Reference>>8), byte(s.Reference), s.Total, s.Number)
	default:
		out = append(out, elementConcat8, 3, byte(s.Reference), s.Total, s.Number)
	}
	out[0] = byte(len(out) - 1)
	return out
}

// Split cuts data into segments that each fit one short message, together with their header.
func Split(data []byte, ports Ports, reference uint16) ([]Segment, error) {
	if whole := (Segment{Ports: ports, Data: data}); len(whole.UDH())+len(data) <= smsSize {
		return []Segment{whole}, nil
	}
	s := Segment{Ports: ports, Reference: reference, Total: 1}
	pieces := slices.Collect(slices.Chunk(data, smsSize-len(s.UDH())))
	if len(pieces) > 0xFF {
		return nil, fmt.Errorf("%d bytes do not fit 255 short messages", len(data))
	}
	segments := make([]Segment, len(pieces))
	for i, piece := range pieces {
		s.Total, s.Number, s.Data = byte(len(pieces)), byte(i+1), piece
		segments[i] = s
	}
	return segments, nil
}

// Segment returns the user data of a message, from short_message or message_payload, whether its ports
// and its place stand in a header or in TLVs. With an error it still returns what it could read.
func (p *PDU) Segment() (Segment, error) {
	s := Segment{Data: p.Message.Short}
	if payload, ok := p.TLV(MessagePayload); ok && len(payload.Value) > 0 {
		s.Data = payload.Value
	}
	var err error
	if p.Message.ESMClass&UDHI != 0 {
		s, err = CutUDH(s.Data)
	}
	value := func(tag Tag) uint16 {
		t, _ := p.TLV(tag)
		return number(t.Value)
	}
	if s.Ports == (Ports{}) {
		s.Ports = Ports{value(DestinationPort), value(SourcePort)}
	}
	// The three sar parameters count only together (SMPP 3.4 5.3.2.22).
	_, hasReference := p.TLV(SARReference)
	_, hasTotal := p.TLV(SARTotal)
	_, hasNumber := p.TLV(SARNumber)
	if err == nil && s.Total == 0 && hasReference && hasTotal && hasNumber {
		s.Reference, s.Total, s.Number = value(SARReference), byte(value(SARTotal)), byte(value(SARNumber))
		err = s.checkNumber()
	}
	return s, err
}

// WithUDH returns a submit_sm that holds the segment and its header in short_message.
func (m Message) WithUDH(s Segment) *PDU {
	m.ESMClass |= UDHI
	m.Short = append(s.UDH(), s.Data...)
	return &PDU{Command: SubmitSM, Message: m}
}

// WithTLVs returns a submit_sm that holds the segment in optional parameters. It can also be sent as data_sm.
func (m Message) WithTLVs(s Segment) *PDU {
	m.ESMClass &^= UDHI
	m.Short = nil
	p := &PDU{Command: SubmitSM, Message: m}
	if s.Ports != (Ports{}) {
		p.TLVs = append(p.TLVs, SourcePort.Of(s.Source), DestinationPort.Of(s.Destination))
	}
	if s.Total > 0 {
		p.TLVs = append(p.TLVs, SARReference.Of(s.Reference), SARTotal.Of(uint16(s.Total)), SARNumber.Of(uint16(s.Number)))
	}
	p.TLVs = append(p.TLVs, TLV{MessagePayload, s.Data})
	return p
}
