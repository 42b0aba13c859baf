package sdp

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// The order in which RFC 4566 5 wants the fields. r= lines go with t=.
const (
	sessionOrder = "vosiuepcbtzka"
	streamOrder  = "micbka"
)

var fieldSyntax = regexp.MustCompile(`^(?:v=0|o=\S+ \d+ \d+ \S+ \S+ \S+|c=\S+ \S+ \S+|t=\d+ \d+|m=\S+ \d{1,5}(?:/\d+)? \S+(?: \S+)+|a=[^\s:]+(?::.*)?|[siuepbrzk]=.*)$`)

// Lint lists what makes the description invalid under RFC 4566.
func (d *Description) Lint() []fault.Problem {
	problems := slices.Concat(d.problems, d.Session.lint(sessionOrder))
	for _, kind := range []byte("vost") {
		if _, found := d.Session.Field(kind); !found {
			problems = append(problems, fault.New(fault.Missing, fault.Absent(string(kind)+"="), 0, "there is no %c= line", kind))
		}
	}
	_, shared := d.Session.Field('c')
	for _, s := range d.Streams {
		problems = append(problems, s.lint(streamOrder)...)
		if _, own := s.Field('c'); !own && !shared {
			p := fault.New(fault.Missing, fault.Absent("c="), s.Lines[0].Offset, "neither the session nor this stream has a c= line")
			p.Advisory = !s.IsOpen() // RFC 3264 8.2 lets a closed stream drop its lines
			problems = append(problems, p)
		}
		if s.Port < 0 {
			problems = append(problems, fault.New(fault.Malformed, s.FieldOf("m="), s.Lines[0].Offset, "the port is not a number from 0 to 65535"))
		}
	}
	return problems
}

func (ls Lines) lint(order string) []fault.Problem {
	var problems []fault.Problem
	latest := 0
	for _, line := range ls {
		text := fmt.Sprintf("%c=%s", line.Type, line.Value)
		place := strings.IndexByte(order, line.Type)
		if line.Type == 'r' {
			place = strings.IndexByte(order, 't')
		}
		switch trimmed := strings.Join(strings.Fields(text), " "); {
		case !fieldSyntax.MatchString(text):
			p := fault.New(fault.Malformed, line.field(), line.Offset, "%.80q is not a valid field", text)
			p.Advisory = fieldSyntax.MatchString(trimmed) // only its spaces are wrong
			problems = append(problems, p)
		case place < latest:
			problems = append(problems, fault.New(fault.Misplaced, line.field(), line.Offset, "the %c= line is out of order", line.Type))
		case text == "s=":
			problems = append(problems, fault.New(fault.Malformed, line.field(), line.Offset, "the session name is empty").AdvisoryIf(true))
		}
		latest = max(latest, place)
	}
	return problems
}

// LintMSRP lists what makes an open stream invalid under RFC 4975 8.
func (s Stream) LintMSRP() []fault.Problem {
	var problems []fault.Problem
	add := func(kind fault.Kind, field fault.Field, advisory bool, format string, args ...any) {
		problems = append(problems, fault.New(kind, field, s.Lines[0].Offset, format, args...).AdvisoryIf(advisory))
	}
	if s.Media != "message" || s.Protocol != "TCP/MSRP" && s.Protocol != "TCP/TLS/MSRP" || s.Formats != "*" {
		add(fault.Wrong, s.FieldOf("m="), false, "the stream is %.80q, not message PORT TCP/MSRP * or TCP/TLS/MSRP *", s.Lines[0].Value)
	}
	if len(s.Types()) == 0 {
		add(fault.Malformed, s.FieldOf("a=accept-types"), false, "the stream has no a=accept-types")
	}
	value, found := s.Attribute("path")
	path, err := msrp.ParsePath(value)
	hasPort := func(port int) bool { return slices.ContainsFunc(path, func(u msrp.URI) bool { return u.Port == port }) }
	switch {
	case !found:
		add(fault.Missing, fault.Absent("a=path"), false, "the stream has no a=path")
	case err != nil:
		add(fault.Malformed, s.FieldOf("a=path"), false, "a=path: %v", err)
	case hasPort(0):
		add(fault.Malformed, s.FieldOf("a=path"), false, "a URI in a=path:%s has no port", value)
	case path.End().Session == "":
		add(fault.Malformed, s.FieldOf("a=path"), false, "a=path:%s names no session", value)
	case len(path) == 1 && path.End().Secure != s.IsSecure():
		add(fault.Wrong, s.FieldOf("a=path"), false, "the stream is %s, and its path %s", s.Protocol, value)
	case !hasPort(s.Port):
		add(fault.Wrong, s.FieldOf("m="), s.Port == 9, "the stream's port is %d, and its path %s", s.Port, value) // RFC 6135 has the active side write 9
	}
	return problems
}
