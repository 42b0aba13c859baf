package decode

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/mmspec/mmspec/internal/trace"
)

// How much of a value or a part the text form shows.
const (
	shownText  = 4096
	shownBytes = 64
)

// JSON writes a list of messages. It is as safe on a terminal as Text.
func JSON(messages ...Message) ([]byte, error) {
	var plain bytes.Buffer
	encoder := json.NewEncoder(&plain)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(messages); err != nil {
		return nil, err
	}
	// encoding/json leaves DEL, the C1 controls and the marks of direction raw.
	var out bytes.Buffer
	for _, r := range plain.String() {
		if r == '\n' || unicode.IsGraphic(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.Bytes(), nil
}

// Text writes the message for a person, with nothing raw in it.
func (m Message) Text() string {
	var w writer
	w.message(m, 0)
	return w.String()
}

type writer struct{ strings.Builder }

func (w *writer) line(depth int, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if len(text) > shownText {
		text = strings.ToValidUTF8(text[:shownText], "") + "..."
	}
	w.WriteString(strings.TrimRight(strings.Repeat("    ", depth)+trace.Printable(text), " ") + "\n")
}

func (w *writer) message(m Message, depth int) {
	w.line(depth, "%s %s, %d bytes", strings.ToUpper(string(m.Protocol)), cmp.Or(m.Type, "of no stated type"), m.Size)
	depth++
	for _, note := range m.Notes {
		w.line(depth, "(%s)", note)
	}
	if m.StartLine != "" {
		w.line(depth, "%s", m.StartLine)
	}
	w.headers(m.Headers, depth)
	w.parts(m.Parts, depth)
	if len(m.Problems) > 0 {
		w.line(0, "")
	}
	for _, p := range m.Problems {
		kind := "problem"
		if p.Advisory {
			kind = "advisory"
		}
		w.line(depth, "%s at byte %d: %s", kind, p.Offset, p.Found)
	}
	for _, inner := range m.Messages {
		w.line(0, "")
		w.message(inner, depth)
	}
}

func (w *writer) headers(headers []Header, depth int) {
	for _, h := range headers {
		w.line(depth, "%s: %s", h.Name, cmp.Or(h.Written, h.Value))
		if strings.Contains(h.Written, "=?") {
			w.line(depth+1, "(%s)", h.Value)
		}
	}
}

func (w *writer) parts(parts []Part, depth int) {
	for i, p := range parts {
		w.line(0, "")
		w.line(depth, "part %d: %s, %d bytes", i+1, cmp.Or(p.ContentType, "of no stated type"), p.Size)
		w.headers(p.Headers, depth+1)
		content := strings.ToValidUTF8(p.Text[:min(len(p.Text), shownText)], "") + hex.Dump(p.binary[:min(len(p.binary), shownBytes)])
		for line := range strings.Lines(content) {
			w.line(depth+1, "| %s", strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    "))
		}
		if len(p.Text) > shownText || len(p.binary) > shownBytes {
			w.line(depth+1, "...")
		}
		w.parts(p.Parts, depth+1)
	}
}
