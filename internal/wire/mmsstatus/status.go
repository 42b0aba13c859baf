// Package mmsstatus reads and writes the status body of 3GPP2 X.S0016-312, Annex B.
package mmsstatus

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// ContentType is the media type of a status body.
const ContentType = "application/vnd.3gpp2.mms.sip"

// The values that Annex B defines for Msg, Status and Reason.
const (
	Registration = "Registration"
	Termination  = "Termination"

	Registered = "registered"
	Accepted   = "accepted"
	Denied     = "denied"
	Terminated = "terminated"

	Congestion       = "congestion"
	Accounting       = "accounting"
	IdentityNotKnown = "identity_not_known"
	Admin            = "admin"
)

// A Line is one line of a body, as it was written.
type Line struct {
	Name  string // what stands before the equals sign
	Value string
	End   string // CRLF, LF, or nothing at the end of the body
}

// Is reports whether the line has the given name, in any letter case and with any spaces around it.
func (l Line) Is(name string) bool { return strings.EqualFold(strings.TrimSpace(l.Name), name) }

// A Body is the lines of a status body, in order.
type Body []Line

// New returns a version 0 body. The Reason line is written as the grammar has it, and left out if empty.
func New(msg, status, reason string) Body {
	body := Body{{"Version", "0", "\r\n"}, {"Msg", msg, "\r\n"}, {"Status", status, "\r\n"}}
	if reason != "" {
		body = append(body, Line{"Reason ", reason, ""})
	}
	return body
}

// Parse reads any bytes as lines.
func Parse(data []byte) Body {
	var body Body
	for raw := range strings.Lines(string(data)) {
		text := strings.TrimSuffix(strings.TrimSuffix(raw, "\n"), "\r")
		name, value, _ := strings.Cut(text, "=")
		body = append(body, Line{name, value, raw[len(text):]})
	}
	return body
}

// Find returns the first line with the given name.
func (b Body) Find(name string) (Line, bool) {
	if i := slices.IndexFunc(b, func(l Line) bool { return l.Is(name) }); i >= 0 {
		return b[i], true
	}
	return Line{}, false
}

// Get returns the value of the named line in lower case and without spaces around it, or "".
func (b Body) Get(name string) string {
	line, _ := b.Find(name)
	return strings.ToLower(strings.TrimSpace(line.Value))
}

// Says reports whether the named line has the given value. ABNF strings ignore letter case.
func (b Body) Says(name, value string) bool { return strings.EqualFold(b.Get(name), value) }

// Bytes writes the body.
func (b Body) Bytes() []byte {
	var out []byte
	for _, line := range b {
		out = append(out, line.Name+"="+line.Value+line.End...)
	}
	return out
}

// Field returns the first line of data that has the given name.
func Field(data []byte, name string) fault.Field {
	at := 0
	for raw := range bytes.Lines(data) {
		if Parse(raw)[0].Is(name) {
			return fault.Line(name, data, at)
		}
		at += len(raw)
	}
	return fault.Absent(name)
}
