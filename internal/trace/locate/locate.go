// Package locate finds the field of a finding in the decoded text of its record.
//
// It goes by the field's span and name alone. Where the text is the record's own bytes, those lead to it.
// For the rest, the record's reading says which line shows which field.
package locate

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// A Text is the decoding of one record, ready to be marked.
type Text struct {
	record *trace.Record
	whole  string
	lines  []line
	shown  []trace.Shown
}

// A line is one of the decoding, without its indent and its line end.
type line struct {
	text string
	at   int
}

func (l line) span() fault.Span { return fault.Span{From: l.at, To: l.at + len(l.text)} }

// In takes a record and any decoding of it.
func In(r *trace.Record, text string) *Text {
	t := &Text{record: r, whole: text, shown: r.Shown()}
	at := 0
	for raw := range strings.Lines(text) {
		indent := len(raw) - len(strings.TrimLeft(raw, " "))
		t.lines = append(t.lines, line{trace.BareLine(raw), at + indent})
		at += len(raw)
	}
	return t
}

// Find returns the part of the text that shows a field or, failing that, what holds it. It is empty if there is none.
func (t *Text) Find(field fault.Field) fault.Span {
	if !field.IsPresent() || !(fault.Span{To: len(t.record.Data)}).Holds(field.Span) {
		return fault.Span{}
	}
	for _, way := range []func(fault.Field) fault.Span{t.same, t.verbatim, t.within, t.named, t.inHook, t.around} {
		if span := way(field); !span.IsEmpty() {
			return span
		}
	}
	return fault.Span{}
}

// same finds the lines that the reading has for this very field.
func (t *Text) same(field fault.Field) fault.Span {
	return t.from(func(f fault.Field) bool { return f.Span == field.Span && strings.EqualFold(f.Name, field.Name) })
}

// within finds the lines of the fields that this one is made of.
func (t *Text) within(field fault.Field) fault.Span {
	return t.from(func(f fault.Field) bool {
		return field.Place == fault.InBytes && f.Place == fault.InBytes && field.Span.Holds(f.Span)
	})
}

// from returns the lines from the first to the last that shows a matching field.
func (t *Text) from(matches func(fault.Field) bool) fault.Span {
	var found []int
	for i, s := range t.shown {
		if matches(s.Field) {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		return fault.Span{}
	}
	first := t.lineOf(found[0])
	if last := t.lineOf(found[len(found)-1]); !first.IsEmpty() {
		first.To = max(first.To, last.To)
	}
	return first
}

// around finds the line of the smallest field that holds this one.
func (t *Text) around(field fault.Field) fault.Span {
	size := func(i int) int { return t.shown[i].Field.Span.To - t.shown[i].Field.Span.From }
	best := -1
	for i, s := range t.shown {
		if !field.Span.IsEmpty() && s.Field.Span.Holds(field.Span) && (best < 0 || size(i) < size(best)) {
			best = i
		}
	}
	if best < 0 {
		return fault.Span{}
	}
	return t.lineOf(best)
}

// named finds the one line that starts with the field's name. It serves a decoding that the reading has not made.
func (t *Text) named(field fault.Field) fault.Span {
	var found []line
	for _, l := range t.lines {
		if name, _, isField := strings.Cut(l.text, ":"); isField && strings.EqualFold(name, field.Name) {
			found = append(found, l)
		}
	}
	if len(found) != 1 {
		return fault.Span{}
	}
	return found[0].span()
}

// inHook finds a key in the JSON of a hook's answer, or all of an answer that lacks it.
func (t *Text) inHook(field fault.Field) fault.Span {
	if t.record.Kind != trace.HookAnswered || len(t.lines) == 0 {
		return fault.Span{}
	}
	key := strconv.Quote(field.Name) + ":"
	at := strings.Index(t.whole, key)
	if at < 0 {
		return t.lines[0].span()
	}
	var value json.RawMessage
	decoder := json.NewDecoder(strings.NewReader(t.whole[at+len(key):]))
	_ = decoder.Decode(&value) // of one that is cut short, only the key is marked
	return fault.Span{From: at, To: at + len(key) + len(value)}
}

// lineOf finds one of the reading's lines.
func (t *Text) lineOf(shown int) fault.Span {
	s := t.shown[shown]
	before := t.rawCount(s.Line, s.Field.Span.From)
	for _, earlier := range t.shown[:shown] {
		if earlier.Line == s.Line && !t.isVerbatim(earlier) {
			before++
		}
	}
	if at := t.index(s.Line, before); at >= 0 {
		return t.lines[at].span()
	}
	return fault.Span{}
}

// index returns the position of the line with this text that has so many like it before it, or -1.
func (t *Text) index(text string, before int) int {
	for i, l := range t.lines {
		if l.text != text {
			continue
		}
		if before == 0 {
			return i
		}
		before--
	}
	return -1
}
