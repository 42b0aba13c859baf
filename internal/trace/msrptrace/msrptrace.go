// Package msrptrace reads the records of MSRP, which hold one frame each.
package msrptrace

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/content"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

const (
	// Protocol is MSRP.
	Protocol trace.Protocol = "msrp"
	// BareSDP is a session description that was saved without what carried it.
	BareSDP trace.Protocol = "sdp"
)

// Format returns how its records are read.
func Format() trace.Format {
	return trace.Format{Protocol: Protocol, Read: read, Volatile: []string{
		`^\s*(?:MSRP |-------)(?P<frame>[\w.%=-]{4,32})\b`,
		`\bmsrps?://[^/\s]+?(?::(?P<port>[3-6]\d{4}))?/(?P<session>[^;\s]+)`,
		`^\s*m=message (?P<port>[3-6]\d{4})\b`,
		`^\s*(?:o=\S+ |a=file-transfer-id:)(?P<id>[^\s\\]+)`,
	}}
}

type reading struct {
	trace.Plain
	frame *msrp.Frame // nil for garbage
}

func read(r *trace.Record) trace.Reading {
	frame, _ := msrp.Parse(r.Data) // garbage is recorded too
	if frame != nil {
		frame.Gap = r.Gap
	}
	return reading{frame: frame}
}

// Of returns the record's frame, or nil if it is not MSRP.
func Of(r *trace.Record) *msrp.Frame {
	own, _ := r.Reading.(reading)
	return own.frame
}

func (m reading) Describe(r *trace.Record) string {
	if m.frame == nil {
		return ""
	}
	return "\n" + trace.Indent(show(m.frame, r.Data))
}

// show takes only a whole message apart.
func show(f *msrp.Frame, data []byte) string {
	text := string(data[:min(len(data), msrp.MaxHeadSize)])
	if f.Body == nil {
		return trace.Lines(trace.Mask(strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n"))))
	}
	text = trace.Head(data)
	switch {
	case isSummed(f):
		text += "\n" + summary(f)
	case isWhole(f):
		text += content.Text(mime.New(f.Get("Content-Type"), f.Body))
	default:
		text += "\n" + trace.Dump(f.Body)
	}
	if f.Flag == 0 {
		return text + "no end line\n"
	}
	return text + trace.Lines(fmt.Sprintf("-------%s%c", f.ID, f.Flag))
}

func (m reading) Shown(r *trace.Record) []trace.Shown {
	f := m.frame
	if f == nil {
		return m.Plain.Shown(r)
	}
	body := f.BodyField()
	switch {
	case f.Body == nil:
		return nil
	case isSummed(f):
		return []trace.Shown{trace.Show(body, summary(f))}
	case isWhole(f):
		return content.ShownBody(f.Get("Content-Type"), f.Body, body)
	}
	return []trace.Shown{trace.Show(body, trace.Dump(f.Body))}
}

func isSummed(f *msrp.Frame) bool { return f.Gap.Size > 0 || len(f.Body) > trace.MaxShown }

func isWhole(f *msrp.Frame) bool { return f.Flag == msrp.Last && f.Range().Start == 1 }

func summary(f *msrp.Frame) string {
	sum := msrp.GapOf(f.Body).Then(f.Gap)
	return fmt.Sprintf("... %d bytes, CRC-32 %08x\n", sum.Size, sum.CRC)
}

func (m reading) Caption(_ *trace.Record, v *trace.View) {
	if m.frame != nil {
		v.Title = strings.Replace(v.Title, " "+m.frame.ID+" ", " ", 1)
	}
}

func (m reading) Exchange(*trace.Record) string {
	if m.frame == nil {
		return ""
	}
	return m.frame.ID
}

func (m reading) Clues(*trace.Record, *profile.Profile) (c trace.Clues) {
	if m.frame != nil {
		c.Ties = Sessions([]byte(m.frame.Get("To-Path") + " " + m.frame.Get("From-Path")))
	}
	return c
}

var session = regexp.MustCompile(`(?i)msrps?://[^/\s]+/([^;\s]+)`)

// Sessions returns a tie for each of the first few MSRP URIs in a text.
func Sessions(text []byte) (ties []trace.Tie) {
	for _, m := range session.FindAllSubmatch(text, 8) {
		ties = append(ties, trace.Tie{Kind: trace.BySession, Value: string(m[1])})
	}
	return ties
}
