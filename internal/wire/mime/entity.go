// Package mime reads and writes MIME entities and multipart bodies (RFC 2045, RFC 2046).
// Unlike the standard library it reads past faults, and says where they are.
package mime

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"mime/quotedprintable"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// A Header is one unfolded header line.
type Header struct{ Name, Value string }

// An Entity is headers and a body, still in its transfer encoding.
type Entity struct {
	Headers []Header
	Body    []byte
	Offset  int // of the body, in what was read

	head []byte // what was read before the body
}

// New returns an entity of the given type.
func New(contentType string, body []byte, headers ...Header) Entity {
	return Entity{Headers: append([]Header{{"Content-Type", contentType}}, headers...), Body: body}
}

// Parse reads an entity. A line that is no header starts the body, as if the empty line before it were there.
func Parse(data []byte) (Entity, []fault.Problem) {
	var e Entity
	var problems []fault.Problem
	for raw := range bytes.Lines(data) {
		line := string(bytes.TrimRight(raw, "\r\n"))
		if line == "" {
			e.Offset += len(raw)
			break
		}
		if n := len(e.Headers); n > 0 && (line[0] == ' ' || line[0] == '\t') {
			e.Headers[n-1].Value = strings.TrimSpace(e.Headers[n-1].Value + " " + strings.TrimSpace(line))
		} else if name, value, ok := cutHeader(line); ok {
			e.Headers = append(e.Headers, Header{name, strings.TrimSpace(value)})
		} else {
			problems = append(problems, fault.New(fault.Malformed, fault.Line("header line", data, e.Offset), e.Offset, "no empty line ends a part's headers"))
			break
		}
		e.Offset += len(raw)
	}
	e.head = data[:e.Offset]
	e.Body = data[e.Offset:]
	return e, problems
}

// Get returns the value of the first header with the given name, or "".
func (e Entity) Get(name string) string {
	for _, h := range e.Headers {
		if len(h.Name) == len(name) && strings.EqualFold(h.Name, name) {
			return h.Value
		}
	}
	return ""
}

// Type returns the entity's content type, which is plain text if it states none.
func (e Entity) Type() Type {
	if value := e.Get("Content-Type"); value != "" {
		return ParseType(value)
	}
	return Type{Media: "text/plain"}
}

// ID returns the Content-ID without its angle brackets.
func (e Entity) ID() string { return strings.Trim(e.Get("Content-ID"), "<>") }

// Content returns the body with its transfer encoding undone.
func (e Entity) Content() ([]byte, error) {
	switch encoding := strings.ToLower(e.Get("Content-Transfer-Encoding")); encoding {
	case "", "7bit", "8bit", "binary":
		return e.Body, nil
	case "base64":
		return base64.StdEncoding.AppendDecode(nil, bytes.Join(bytes.Fields(e.Body), nil))
	case "quoted-printable":
		return io.ReadAll(quotedprintable.NewReader(bytes.NewReader(e.Body)))
	default:
		return e.Body, fmt.Errorf("the transfer encoding %q is not known", encoding)
	}
}

// Bytes writes the entity.
func (e Entity) Bytes() []byte {
	var out []byte
	for _, h := range e.Headers {
		out = append(out, h.Name+": "+h.Value+"\r\n"...)
	}
	return append(append(out, "\r\n"...), e.Body...)
}
