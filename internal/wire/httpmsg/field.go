package httpmsg

import "github.com/mmspec/mmspec/internal/wire/fault"

// StartField returns the request line or the status line.
func (m *Message) StartField() fault.Field {
	if m.Method == "" {
		return fault.At("status line", m.start.From, m.start.To)
	}
	return fault.At("request line", m.start.From, m.start.To)
}

// BodyField returns the body, which is absent if it is empty. One in several chunks counts as encoded.
func (m *Message) BodyField() fault.Field {
	if m.chunked.IsEmpty() {
		return fault.At("body", m.BodyOffset, m.BodyOffset+len(m.Body))
	}
	body := fault.At("body", m.chunked.From, m.chunked.To)
	if m.chunked.To-m.chunked.From != len(m.Body) {
		return body.Encoded()
	}
	return body
}
