package locate

import (
	"bytes"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// asShown returns some bytes of a line as a decoding has them.
func asShown(data []byte) string {
	return strings.TrimLeft(trace.Printable(trace.Mask(string(data))), " ")
}

func lineAsShown(raw []byte) string { return strings.TrimSpace(asShown(bytes.TrimRight(raw, "\r\n"))) }

// maxLine is longer than any line that a decoding shows as it was written.
const maxLine = 64 << 10

// verbatim finds a field whose lines stand in the text as they were written.
func (t *Text) verbatim(field fault.Field) fault.Span {
	if field.Place != fault.InBytes {
		return fault.Span{}
	}
	data := t.record.Data
	span := field.Span
	at := bytes.LastIndexByte(data[:span.From], '\n') + 1
	first := t.indexOfRaw(at)
	if first < 0 {
		return fault.Span{}
	}
	mark := fault.Span{From: t.lines[first].at + min(len(asShown(data[at:span.From])), len(t.lines[first].text))}
	next := first
	for raw := range bytes.Lines(data[at:]) {
		if at >= span.To || next == len(t.lines) || len(raw) > maxLine || t.lines[next].text != lineAsShown(raw) {
			break
		}
		l := t.lines[next]
		mark.To = l.at + min(len(asShown(raw[:min(len(raw), span.To-at)])), len(l.text))
		at += len(raw)
		next++
	}
	return mark
}

// indexOfRaw returns the position in the text of the line of Data that starts at an offset, or -1.
func (t *Text) indexOfRaw(at int) int {
	raw, _, _ := bytes.Cut(t.record.Data[at:], []byte("\n"))
	if len(raw) > maxLine {
		return -1
	}
	text := lineAsShown(raw)
	if text == "" {
		return -1
	}
	before := t.rawCount(text, at)
	for _, s := range t.shown {
		if s.Line == text && s.Field.Span.From < at && !t.isVerbatim(s) {
			before++
		}
	}
	return t.index(text, before)
}

// rawCount returns how many lines of Data that end before an offset read as the text.
func (t *Text) rawCount(text string, before int) int {
	count := 0
	for raw := range bytes.Lines(t.record.Data[:before]) {
		if bytes.HasSuffix(raw, []byte("\n")) && len(raw) <= maxLine && lineAsShown(raw) == text {
			count++
		}
	}
	return count
}

// isVerbatim reports whether one of the reading's lines is also one of Data, and so has been counted with those.
func (t *Text) isVerbatim(s trace.Shown) bool {
	raw, _, _ := bytes.Cut(t.record.Data[s.Field.Span.From:s.Field.Span.To], []byte("\n"))
	return len(raw) <= maxLine && lineAsShown(raw) == s.Line
}
