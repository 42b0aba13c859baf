// Package sip reads and writes SIP messages (RFC 3261) without repairing them:
// header order, spelling and duplicates survive, and what is wrong is listed.
package sip

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/header"
)

// Version is the only protocol version there is.
const Version = "SIP/2.0"

// The methods that the harness sends or judges.
const (
	REGISTER = "REGISTER"
	MESSAGE  = "MESSAGE"
	OPTIONS  = "OPTIONS"
	ACK      = "ACK"
)

// A Header is one header line, unfolded, with its name as it was written.
type Header header.Line

// Headers are the header lines of a message.
type Headers = header.List[Header]

// Is reports whether h has the given name, in any letter case or in compact form.
func (h Header) Is(name string) bool {
	long := longName(h.Name)
	return len(long) == len(name) && strings.EqualFold(long, name)
}

// A Message is a request if it has a Method, and a response otherwise.
type Message struct {
	Method string
	URI    string
	Status int
	Reason string
	Headers
	Body []byte

	BodyOffset int // set by Parse

	start    fault.Span
	problems []fault.Problem // found by Parse; Lint adds those of header values
}

// IsRequest reports whether m is a request with the given method.
func (m *Message) IsRequest(method string) bool { return m.Method == method }

// Answers reports whether m is a response, final or not, to the given method.
func (m *Message) Answers(method string) bool {
	_, of := m.CSeq()
	return m.Method == "" && of == method
}

// IsFinal reports whether m is a response that ends its transaction.
func (m *Message) IsFinal() bool { return m.Status >= 200 }

// IsSuccess reports whether m is a 2xx response.
func (m *Message) IsSuccess() bool { return m.Status/100 == 2 }

// List returns the elements of a comma-separated header, over all of its lines.
func (m *Message) List(name string) []string {
	var elements []string
	for i := range m.Headers {
		if h := &m.Headers[i]; h.Is(name) {
			elements = slices.AppendSeq(elements, pieces(h.Value, ','))
		}
	}
	return elements
}

// SetBody sets the body and its Content-Type.
func (m *Message) SetBody(contentType string, body []byte) {
	m.Set("Content-Type", contentType)
	m.Body = body
}

// Clone returns a copy whose headers can be changed. The body is shared.
func (m *Message) Clone() *Message {
	c := *m
	c.Headers = slices.Clone(m.Headers)
	return &c
}

// StartLine returns the request or status line, without its line end.
func (m *Message) StartLine() string {
	if m.Method != "" {
		return m.Method + " " + m.URI + " " + Version
	}
	return Version + " " + strconv.Itoa(m.Status) + " " + m.Reason
}

// Bytes writes the message, with a true Content-Length as its last header.
func (m *Message) Bytes() []byte {
	headers := append(make(Headers, 0, len(m.Headers)+1), m.Headers...)
	headers.Set("Content-Length")
	headers.Add("Content-Length", strconv.Itoa(len(m.Body)))
	return header.Write(m.StartLine(), headers, m.Body)
}

// Response starts the response to a request (RFC 3261 8.2.6.2). To gains the tag unless it has one.
func (m *Message) Response(status int, tag string) *Message {
	res := &Message{Status: status, Reason: ReasonPhrase(status)}
	for _, name := range []string{"Via", "From", "To", "Call-ID", "CSeq"} {
		res.Add(name, m.All(name)...)
	}
	if to, ok := m.Address("To"); ok && !to.Params.Has("tag") {
		res.Set("To", m.Get("To")+";tag="+tag)
	}
	return res
}
