package sip

import (
	"cmp"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// StartField returns the request line or the status line.
func (m *Message) StartField() fault.Field {
	if m.Method == "" {
		return fault.At("status line", m.start.From, m.start.To)
	}
	return fault.At("request line", m.start.From, m.start.To)
}

// URIField returns the Request-URI, as the line that it stands in.
func (m *Message) URIField() fault.Field { return m.StartField().Named("Request-URI") }

// BodyField returns the body, which is absent if it is empty.
func (m *Message) BodyField() fault.Field {
	return fault.At("body", m.BodyOffset, m.BodyOffset+len(m.Body))
}

// InBody gives a field of the body, or of a part of it, its place in the message.
// The headers of a body that is no multipart are those of the message.
func (m *Message) InBody(f fault.Field) fault.Field {
	if f.Place == fault.BesideBytes {
		return m.Field(f.Name)
	}
	return f.In(m.BodyField())
}

func (h Header) field() fault.Field {
	return fault.At(cmp.Or(usualName(h.Name), h.Name), h.Offset, h.End)
}

// ExpiryField returns the header in which a REGISTER asks for its time.
func ExpiryField(m *Message) fault.Field {
	if contact, _ := m.Address("Contact"); contact.Params.Has("expires") {
		return m.Field("Contact")
	}
	return m.Field("Expires")
}
