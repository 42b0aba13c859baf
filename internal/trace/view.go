package trace

import (
	"bytes"
	"cmp"
	"slices"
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
	if r.SIP != nil && r.SIP.Status == 0 {
		v.User = laneOf(*r)
	}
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
	case r.MSRP != nil:
		v.Title = strings.Replace(v.Title, " "+r.MSRP.ID+" ", " ", 1)
	case r.MM7 != nil:
		v.Inside = Printable(r.MM7.Name())
	}
	return v
}

// Masked returns Data with a star over each byte of a secret, so that offsets stay true. The text is that of its View.
//
// An encoding may hide a secret from Mask but not from a reader. Then all that follows the headers is starred, and whole is set.
func (r *Record) Masked(text string) (data []byte, whole bool) {
	data, starred := starSecrets(r.Data)
	whole = strings.Count(text, "***")-bytes.Count(r.Data, []byte("***")) > starred
	if r.MM7 != nil && r.MM7.Get("Password") != "" && !bytes.Contains(data, []byte("*</")) && !bytes.Contains(data, []byte("[CDATA[*")) {
		whole = true
	}
	if whole {
		if _, body, found := bytes.Cut(data, []byte("\r\n\r\n")); found {
			star(body)
		} else {
			star(data)
		}
	}
	return data, whole
}

// starSecrets returns a copy, and how many secrets it found.
func starSecrets(raw []byte) ([]byte, int) {
	var matches [][]int
	if mayHoldSecret(string(raw)) {
		matches = secrets.FindAllSubmatchIndex(raw, -1)
	}
	data := slices.Clone(raw)
	for _, match := range matches {
		star(data[match[0]:match[1]])
		for group := range slices.Chunk(match[2:], 2) { // the groups are what Mask keeps
			if group[0] >= 0 {
				copy(data[group[0]:], raw[group[0]:group[1]])
			}
		}
	}
	return data, len(matches)
}

func star(data []byte) {
	for i := range data {
		data[i] = '*'
	}
}
