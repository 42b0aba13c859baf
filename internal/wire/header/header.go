// Package header keeps the header lines of SIP and HTTP as they were written: in order, spelling and number.
package header

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// A Line is one header line, unfolded.
type Line = struct {
	Name        string
	Value       string
	Offset, End int // in a message that was read; the end is that of the text of its last fold
}

// Named is a protocol's own Line. Its names ignore letter case, and may have a form of one letter.
type Named interface {
	~Line
	Is(name string) bool
}

// A List is the header lines of a message.
type List[H Named] []H

// is spares most lines the call of Is.
func is[H Named](h *H, name string) bool {
	written := Line(*h).Name
	return written == name || (len(written) == len(name) || len(written) == 1) && (*h).Is(name)
}

// Index returns the position of the first header with the given name, or -1.
func (l List[H]) Index(name string) int {
	for i := range l {
		if is(&l[i], name) {
			return i
		}
	}
	return -1
}

// Has reports whether a header with the given name is present, even if empty.
func (l List[H]) Has(name string) bool { return l.Index(name) >= 0 }

// Get returns the value of the first header with the given name, or "".
func (l List[H]) Get(name string) string {
	if i := l.Index(name); i >= 0 {
		return Line(l[i]).Value
	}
	return ""
}

// All returns the value of each header line with the given name.
func (l List[H]) All(name string) []string {
	var values []string
	for i := range l {
		if is(&l[i], name) {
			values = append(values, Line(l[i]).Value)
		}
	}
	return values
}

// Add appends one header line per value.
func (l *List[H]) Add(name string, values ...string) {
	for _, value := range values {
		*l = append(*l, H(Line{Name: name, Value: value}))
	}
}

// Set replaces every line of a header by one line per value, where the first one stood.
// With no values it removes the header.
func (l *List[H]) Set(name string, values ...string) {
	at := l.Index(name)
	if at < 0 {
		at = len(*l)
	}
	*l = slices.DeleteFunc(*l, func(h H) bool { return is(&h, name) })
	for i, value := range values {
		*l = slices.Insert(*l, at+i, H(Line{Name: name, Value: value}))
	}
}

// Append writes the lines, each with its CRLF.
func (l List[H]) Append(out []byte) []byte {
	for _, h := range l {
		out = append(append(out, Line(h).Name...), ": "...)
		out = append(append(out, Line(h).Value...), "\r\n"...)
	}
	return out
}

// Quote returns text as a quoted-string, which is the same in SIP, HTTP, MIME and mail.
func Quote(text string) string {
	return `"` + strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), `"`, `\"`) + `"`
}

// Write returns a message of a start line, header lines and a body.
func Write[H Named](start string, l List[H], body []byte) []byte {
	size := len(start) + len("\r\n\r\n") + len(body)
	for _, h := range l {
		size += len(Line(h).Name) + len(": \r\n") + len(Line(h).Value)
	}
	out := append(append(make([]byte, 0, size), start...), "\r\n"...)
	return append(append(l.Append(out), "\r\n"...), body...)
}

// CutQuoted reads the quoted-string that text starts with.
func CutQuoted(text string) (value, rest string, ok bool) {
	var unescaped []byte
	from := 1
	for i := 1; i < len(text) && text[0] == '"'; i++ {
		switch {
		case text[i] == '\\':
			unescaped, from = append(unescaped, text[from:i]...), i+1
			i++
		case text[i] == '"' && from == 1:
			return text[1:i], text[i+1:], true
		case text[i] == '"':
			return string(unescaped) + text[from:i], text[i+1:], true
		}
	}
	return "", text, false
}

// Field returns the first header with the given name, with the lines of that name that directly follow it.
func (l List[H]) Field(name string) fault.Field {
	first := l.Index(name)
	if first < 0 {
		return fault.Absent(name)
	}
	last := first
	for last+1 < len(l) && is(&l[last+1], name) {
		last++
	}
	return fault.At(name, Line(l[first]).Offset, Line(l[last]).End)
}

// FieldWith returns the first header line with the given name whose value holds the text, or else what Field does.
func (l List[H]) FieldWith(text, name string) fault.Field {
	for i := range l {
		if line := Line(l[i]); is(&l[i], name) && strings.Contains(line.Value, text) {
			return fault.At(name, line.Offset, line.End)
		}
	}
	return l.Field(name)
}
