// Package httpmsg reads and writes HTTP/1.x messages (RFC 9112) without repairing them:
// header order, spelling and duplicates survive, and what is wrong is listed.
package httpmsg

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Version is what a message that states no version is written with.
const Version = "HTTP/1.1"

// A Header is one header line, unfolded, with its name as it was written.
type Header struct {
	Name   string
	Value  string
	Offset int // of the line, in a message that was read
}

// Is reports whether h has the given name, in any letter case.
func (h Header) Is(name string) bool { return strings.EqualFold(h.Name, name) }

// A Problem is one breach of the syntax of HTTP.
type Problem struct {
	Offset int
	Text   string
}

func (p Problem) String() string { return fmt.Sprintf("%s (at byte %d)", p.Text, p.Offset) }

// A Message is a request if it has a Method, and a response otherwise.
type Message struct {
	Method   string
	Target   string
	Version  string
	Status   int
	Reason   string
	Headers  []Header
	Body     []byte   // with chunking undone
	Trailers []Header // what follows a chunked body

	// The rest is set by reading and ignored by writing.
	BodyOffset int
	Problems   []Problem
}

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

// Tokens returns the elements of a header such as Connection, over all of its lines and in lower case.
func (m *Message) Tokens(name string) []string {
	var tokens []string
	for element := range strings.SplitSeq(strings.Join(m.All(name), ","), ",") {
		if element = trim(element); element != "" {
			tokens = append(tokens, strings.ToLower(element))
		}
	}
	return tokens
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

// IsChunked reports whether the body travels in chunks.
func (m *Message) IsChunked() bool {
	codings := m.Tokens("Transfer-Encoding")
	return len(codings) > 0 && codings[len(codings)-1] == "chunked"
}

// StartLine returns the request or status line, without its line end.
func (m *Message) StartLine() string {
	version := cmp.Or(m.Version, Version)
	if m.Method != "" {
		return m.Method + " " + m.Target + " " + version
	}
	return fmt.Sprintf("%s %03d %s", version, m.Status, m.Reason)
}

// Bytes writes the message with true framing: in one chunk if IsChunked, and otherwise
// with the right Content-Length wherever a body could be.
func (m *Message) Bytes() []byte {
	c := m.Clone()
	switch {
	case m.hasNoBody():
	case m.IsChunked():
		c.Set("Content-Length")
		c.Body = nil
		if len(m.Body) > 0 {
			c.Body = fmt.Appendf(nil, "%x\r\n%s\r\n", len(m.Body), m.Body)
		}
		c.Body = appendHeaders(append(c.Body, "0\r\n"...), m.Trailers)
	case len(m.Body) > 0 || m.Has("Content-Length") || slices.Contains([]string{"", "POST", "PUT"}, m.Method):
		c.Set("Content-Length", strconv.Itoa(len(m.Body)))
	}
	return append(appendHeaders([]byte(m.StartLine()+"\r\n"), c.Headers), c.Body...)
}

func appendHeaders(out []byte, headers []Header) []byte {
	for _, h := range headers {
		out = append(out, h.Name+": "+h.Value+"\r\n"...)
	}
	return append(out, "\r\n"...)
}

// hasNoBody reports whether the status rules out a body, whatever the headers say (RFC 9112 6.3).
func (m *Message) hasNoBody() bool { return m.Status/100 == 1 || m.Status == 204 || m.Status == 304 }

func (m *Message) index(name string) int {
	return slices.IndexFunc(m.Headers, func(h Header) bool { return h.Is(name) })
}

func trim(text string) string { return strings.Trim(text, " \t") }
