package mms

import (
	"strings"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Header is one header of a PDU.
type Header struct {
	Field Field  // zero for an application header
	Token string // the name of an application header
	Value Value

	Offset, Length int // set by decoding; they cover name and value

	spelling wsp.Spelling
}

// Application returns an application header, whose name is written as text.
func Application(name, text string) Header { return Header{Token: name, Value: Text(text)} }

// RawHeader returns the named header with exactly these octets as its value.
// A name that is not well known gives an application header.
func RawHeader(name string, value []byte) Header {
	if f, ok := ParseField(name); ok {
		return Header{Field: f, Value: Raw(value)}
	}
	return Header{Token: name, Value: Raw(value)}
}

// Name returns the standard name, or that of an application header.
func (h Header) Name() string {
	if h.Field == 0 {
		return wsp.Readable(h.Token)
	}
	return h.Field.String()
}

// Text returns the value as UTF-8 text, in the form that ParseHeader reads.
// The exception is a Raw value, which is shown in hexadecimal.
func (h Header) Text() string {
	// Resolving the RFC 2047 words of a display name could break the address.
	if v, ok := h.Value.(EncodedString); ok && h.Field.info().grammar == addressForm {
		return v.Text
	}
	return orEmpty(h.Value).String()
}

func (h Header) String() string { return h.Name() + ": " + h.Text() }

// Counted returns the header in the counted form of delete confirmations.
func (h Header) Counted(count uint64) Header {
	return Header{Field: h.Field, Token: h.Token, Value: Counted{count, h.Value}}
}

// Encode returns the octets of name and value. A decoded header gives the
// octets it was read from, until it is changed.
func (h Header) Encode() []byte { return h.spelling.Apply(h.canonical()) }

func (h Header) canonical() []byte {
	name := append(make([]byte, 0, 32), byte(h.Field))
	if h.Field == 0 {
		name = wsp.AppendText(nil, h.Token)
	}
	return orEmpty(h.Value).append(name)
}

func (h Header) sameName(other Header) bool {
	return h.Field == other.Field && (h.Field != 0 || strings.EqualFold(h.Token, other.Token))
}
