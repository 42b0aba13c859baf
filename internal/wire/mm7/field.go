package mm7

import (
	"bytes"
	"cmp"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
)

// Field returns the first element of that name within the operation or, for TransactionID, within the SOAP header.
// Its span counts from the start of the HTTP body. The message may be nil.
func (m *Message) Field(name string) fault.Field {
	switch {
	case m == nil:
		return fault.Absent(name)
	case name == "TransactionID":
		return m.FieldOf(m.transaction).Named(name)
	case name == "faultcode", name == "detail":
		return m.FieldOf(m.fault.Child(name)).Named(name)
	}
	return m.FieldOf(m.Find(name)).Named(name)
}

// FieldOf returns an element of the message, from its start tag to its end tag.
func (m *Message) FieldOf(e *Element) fault.Field {
	if e == nil {
		return fault.Absent("element")
	}
	return m.inXML(e.Name, e.Offset, e.end)
}

// TypeField returns the start tag that says what the message is. The message may be nil.
func (m *Message) TypeField() fault.Field {
	if m == nil || m.fault == nil && m.Body == nil {
		return fault.Absent("MM7 message")
	}
	return m.tag(cmp.Or(m.Body, m.fault))
}

// tag returns the start tag of an element, which has its name and its attributes.
func (m *Message) tag(e *Element) fault.Field { return m.inXML(e.Name, e.Offset, e.tagEnd) }

func (m *Message) inXML(name string, from, to int) fault.Field {
	return fault.At(name, from-m.base, to-m.base).In(m.xml)
}

// placeXML notes where the document lies, given what the envelope holds and what is read of that.
func (m *Message) placeXML(envelope mime.Entity, content, read []byte) {
	m.base = envelope.Offset
	m.xml = envelope.ContentField().Encoded()
	if bytes.HasSuffix(content, read) { // at most a byte-order mark has gone
		m.xml = fault.At("body", len(content)-len(read), len(content)).In(envelope.ContentField())
	}
}
