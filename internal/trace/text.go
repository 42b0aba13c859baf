package trace

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Text writes records as evidence: all of them, in the order seen, with times and addresses.
func Text(records []Record) string {
	var b strings.Builder
	for _, r := range records {
		fmt.Fprintf(&b, "#%d  %.4fs  ", r.Seq, r.At.Sub(records[0].At).Seconds())
		if r.Frame > 0 {
			fmt.Fprintf(&b, "frame %d  ", r.Frame)
		}
		if r.Kind != HookCalled && r.Kind != HookAnswered {
			fmt.Fprintf(&b, "%s %s -> %s %s  %s", r.From.Role, r.From.Addr, r.To.Role, r.To.Addr, r.Transport)
		}
		b.WriteString(r.describe() + "\n")
	}
	return b.String()
}

// Described returns copies of the records that have been put into words once, for showing them in several forms.
func Described(records []Record) []Record {
	described := slices.Clone(records)
	for i := range described {
		described[i].description = described[i].describe()
	}
	return described
}

// describe returns the rest of a record's heading, and the lines below it.
func (r *Record) describe() string {
	if r.description != "" {
		return r.description
	}
	switch r.Kind {
	case HookCalled:
		request, _ := json.Marshal(r.Hook()) // plain data always marshals
		return "hook " + Printable(string(request[:min(len(request), 1000)])) + "\n"
	case HookAnswered:
		answer, _ := json.Marshal(r.HookAnswer())
		return strings.TrimSpace("hook answers "+Printable(string(answer[:min(len(answer), 1000)])+" "+r.Note)) + "\n"
	case Opened:
		return "  connects" + r.Certificate.describe() + "\n"
	case Closed:
		return strings.TrimRight("  closes "+Printable(r.Note), " ") + "\n"
	case HandshakeFailed:
		return "  handshake fails: " + Printable(r.Note) + "\n"
	}
	if r.Repeat {
		return "  repeats " + firstLine(r.Data) + "\n"
	}
	if text := r.reading().Describe(r); text != "" {
		return text
	}
	return "  not " + strings.ToUpper(string(r.Protocol)) + "\n" + Indent(Dump(r.Data))
}

func (c Certificate) describe() string {
	switch {
	case c.Verified():
		return "; the SUT's certificate verifies"
	case c.Presented:
		return "; the SUT's certificate does not verify: " + Printable(c.Problem)
	}
	return ""
}

func firstLine(data []byte) string {
	line, _, _ := strings.Cut(string(data[:min(len(data), 200)]), "\r\n")
	return Printable(Mask(line))
}
