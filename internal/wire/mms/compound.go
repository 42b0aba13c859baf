package mms

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// insertAddressText cannot be mistaken for an address.
const insertAddressText = "<insert address>"

// Sender is a value of From: an address, or a request that the relay insert it.
type Sender struct {
	Insert  bool
	Address EncodedString
}

// InsertAddress returns the From value that leaves the address to the relay.
func InsertAddress() Sender { return Sender{Insert: true} }

// SenderAddress returns a From value with an address.
func SenderAddress(address string) Sender { return Sender{Address: Encoded(address)} }

// String returns the address alone, or "<insert address>".
func (v Sender) String() string {
	if v.Insert {
		return insertAddressText
	}
	return v.Address.Text
}

func (v Sender) append(b []byte) []byte {
	value := []byte{choice(!v.Insert)}
	if !v.Insert {
		value = v.Address.append(value)
	}
	return wsp.AppendFramed(b, value)
}

// Counted is a value in a delete confirmation, where the count ties a location
// to its status and text. Getters look through it.
type Counted struct {
	Count uint64
	Value Value
}

func (v Counted) String() string { return fmt.Sprintf("%d, %s", v.Count, orEmpty(v.Value)) }

func (v Counted) append(b []byte) []byte {
	return wsp.AppendFramed(b, orEmpty(v.Value).append(wsp.AppendInteger(nil, v.Count)))
}

func orEmpty(v Value) Value {
	if v == nil {
		return Raw(nil)
	}
	return v
}

// SentBy is a value of X-Mms-Previously-Sent-By. The first sender has count 0.
type SentBy struct {
	Count   uint64
	Address EncodedString
}

func (v SentBy) String() string         { return fmt.Sprintf("%d, %s", v.Count, v.Address.Text) }
func (v SentBy) append(b []byte) []byte { return Counted{v.Count, v.Address}.append(b) }

// SentDate is a value of X-Mms-Previously-Sent-Date.
type SentDate struct {
	Count uint64
	Date  Timestamp
}

func (v SentDate) String() string         { return Counted{v.Count, v.Date}.String() }
func (v SentDate) append(b []byte) []byte { return Counted{v.Count, v.Date}.append(b) }

// FlagAction says what to do with the keyword of a Flag.
type FlagAction uint8

// The values of FlagAction.
const (
	FlagAdd    FlagAction = 0x80
	FlagRemove FlagAction = 0x81
	FlagFilter FlagAction = 0x82
)

func (a FlagAction) String() string {
	switch a {
	case FlagAdd:
		return "add"
	case FlagRemove:
		return "remove"
	case FlagFilter:
		return "filter"
	}
	return octetText(byte(a))
}

// Flag is a value of X-Mms-MM-Flags.
type Flag struct {
	Action  FlagAction
	Keyword EncodedString
}

func (v Flag) String() string { return v.Action.String() + " " + v.Keyword.String() }

func (v Flag) append(b []byte) []byte {
	return wsp.AppendFramed(b, v.Keyword.append([]byte{byte(v.Action)}))
}

// Quantity is a value of X-Mms-Mbox-Totals or X-Mms-Mbox-Quotas.
type Quantity struct {
	Octets bool // else messages
	Amount uint64
}

func (v Quantity) String() string {
	if v.Octets {
		return fmt.Sprintf("%d octets", v.Amount)
	}
	return fmt.Sprintf("%d messages", v.Amount)
}

func (v Quantity) append(b []byte) []byte {
	return wsp.AppendFramed(b, wsp.AppendInteger([]byte{choice(!v.Octets)}, v.Amount))
}

// elementType is the octet of the one well-known parameter of an Element.
const elementType = 0x82

// Element is a value of X-Mms-Element-Descriptor.
type Element struct {
	Reference string
	Params    []wsp.Param
}

func (v Element) String() string { return wsp.Readable(v.Reference) + wsp.FormatParams(v.Params) }

func (v Element) append(b []byte) []byte {
	value := wsp.AppendText(nil, v.Reference)
	for _, p := range v.Params {
		if octet, ok := parseOctet(p.Name); ok {
			value = append(value, octet)
		} else if p.Name == "type" {
			value = append(value, elementType)
		} else {
			value = wsp.AppendText(value, p.Name)
		}
		value = wsp.AppendMedia(value, p.Value)
	}
	return wsp.AppendFramed(b, value)
}
