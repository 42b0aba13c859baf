package trace

import (
	"cmp"
	"strings"
)

// A View is one record as a report shows it.
type View struct {
	Title  string // a few words for an arrow
	Inside string // the type of the MMS message that it carries, if any
	User   string // the identity, number or user part of whom it concerns, where that is plain
	Text   string // what the evidence has, without the heading
}

// View renders the record.
func (r *Record) View() View {
	heading, below, _ := strings.Cut(r.describe(), "\n")
	var b strings.Builder
	if heading = strings.TrimSpace(heading); heading != "" {
		b.WriteString(heading + "\n")
	}
	v := View{User: cmp.Or(r.User, r.Hook().User)}
	for line := range strings.Lines(below) {
		b.WriteString(strings.TrimPrefix(line, "    "))
		if name, value, _ := strings.Cut(strings.TrimSpace(line), ":"); v.Inside == "" && strings.EqualFold(name, "X-Mms-Message-Type") {
			v.Inside = strings.TrimSpace(value)
		}
	}
	v.Text = b.String()
	v.Title, _, _ = strings.Cut(v.Text, "\n")
	switch {
	case r.Kind == HookCalled:
		v.Title = string(r.Hook().Action)
	case r.Kind == HookAnswered && r.HookAnswer().OK:
		v.Title = "ok"
	case r.Kind == HookAnswered:
		v.Title = Printable(Mask(cmp.Or(r.Note, r.HookAnswer().Error, "not supported")))
	}
	r.reading().Caption(r, &v)
	return v
}
