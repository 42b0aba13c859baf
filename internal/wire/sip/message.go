// Package sip reads and writes SIP messages (RFC 3261) without repairing them:
// header order, spelling and duplicates survive, and what is wrong is listed.
package sip

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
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
type Header struct {
	Name   string
	Value  string
	Offset int // of the line, in a message that was read
}

// Is reports whether h has the given name, in any letter case or in compact form.
func (h Header) Is(name string) bool {
	long := longName(h.Name)
	return len(long) == len(name) && strings.EqualFold(long, name)
}

// A Message is a request if it has a Method, and a response otherwise.
type Message struct {
	Method  string
	URI     string
	Status  int
	Reason  string
	Headers []Header
	Body    []byte

	problems []Problem // found by Parse; Lint adds those of header values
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

// All returns the value of each header line with the given name.
func (m *Message) All(name string) []string {
	var values []string
	for _, h := range m.Headers {
		if h.Is(name) {
			values = append(values, h.Value)
		}
	}
	return values
}

// Get returns the value of the first header with the given name, or "".
func (m *Message) Get(name string) string {
	if i := m.index(name); i >= 0 {
		return m.Headers[i].Value
	}
	return ""
}

// Has reports whether a header with the given name is present, even if empty.
func (m *Message) Has(name string) bool { return m.index(name) >= 0 }

// List returns the elements of a comma-separated header, over all of its lines.
func (m *Message) List(name string) []string {
	var elements []string
	for _, value := range m.All(name) {
		elements = append(elements, split(value, ',')...)
	}
	return elements
}

// Add appends one header line per value.
func (m *Message) Add(name string, values ...string) {
	for _, value := range values {
		m.Headers = append(m.Headers, Header{Name: name, Value: value})
	}
}

// Set replaces every line of a header by one line per value, where the first one stood.
// With no values it removes the header.
func (m *Message) Set(name string, values ...string) {
	at := m.index(name)
	if at < 0 {
		m.Add(name, values...)
		return
	}
	m.Headers = slices.DeleteFunc(m.Headers, func(h Header) bool { return h.Is(name) })
	for i, value := range values {
		m.Headers = slices.Insert(m.Headers, at+i, Header{Name: name, Value: value})
	}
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
	return fmt.Sprintf("%s %d %s", Version, m.Status, m.Reason)
}

// Bytes writes the message, with a true Content-Length as its last header.
func (m *Message) Bytes() []byte {
	var b bytes.Buffer
	b.WriteString(m.StartLine() + "\r\n")
	for _, h := range m.Headers {
		if !h.Is("Content-Length") {
			b.WriteString(h.Name + ": " + h.Value + "\r\n")
		}
	}
	b.WriteString("Content-Length: " + strconv.Itoa(len(m.Body)) + "\r\n\r\n")
	b.Write(m.Body)
	return b.Bytes()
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

func (m *Message) index(name string) int {
	return slices.IndexFunc(m.Headers, func(h Header) bool { return h.Is(name) })
}
