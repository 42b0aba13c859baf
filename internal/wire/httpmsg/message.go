// Package httpmsg reads and writes HTTP/1.x messages (RFC 9112) without repairing them:
// header order, spelling and duplicates survive, and what is wrong is listed.
package httpmsg

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/header"
)

// Version is what a message that states no version is written with.
const Version = "HTTP/1.1"

// A Header is one header line, unfolded, with its name as it was written.
type Header header.Line

// Headers are the header lines of a message.
type Headers = header.List[Header]

// Is reports whether h has the given name, in any letter case.
func (h Header) Is(name string) bool { return strings.EqualFold(h.Name, name) }

// A Message is a request if it has a Method, and a response otherwise.
type Message struct {
	Method  string
	Target  string
	Version string
	Status  int
	Reason  string
	Headers
	Body     []byte  // with chunking undone
	Trailers Headers // what follows a chunked body

	// The rest is set by reading and ignored by writing.
	BodyOffset int
	Problems   []fault.Problem

	start   fault.Span
	chunked fault.Span // from the data of the first chunk to the end of that of the last
}

// IsSuccess reports whether m is a 2xx response.
func (m *Message) IsSuccess() bool { return m.Status/100 == 2 }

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
		c.Body = append(m.Trailers.Append(append(c.Body, "0\r\n"...)), "\r\n"...)
	case len(m.Body) > 0 || m.Has("Content-Length") || slices.Contains([]string{"", "POST", "PUT"}, m.Method):
		c.Set("Content-Length", strconv.Itoa(len(m.Body)))
	}
	return header.Write(m.StartLine(), c.Headers, c.Body)
}

// hasNoBody reports whether the status rules out a body, whatever the headers say (RFC 9112 6.3).
func (m *Message) hasNoBody() bool { return m.Status/100 == 1 || m.Status == 204 || m.Status == 304 }

func trim(text string) string { return strings.Trim(text, " \t") }
