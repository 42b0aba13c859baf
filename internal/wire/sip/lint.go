package sip

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
)

// Lint lists what makes the message invalid under RFC 3261, whatever its method.
// On a stream, Content-Length is mandatory.
func (m *Message) Lint(stream bool) []Problem {
	problems := slices.Clone(m.problems)
	add := func(offset int, format string, args ...any) {
		text := strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", "; ")
		problems = append(problems, Problem{offset, text})
	}
	for _, name := range m.mandatoryHeaders(stream) {
		if !m.Has(name) {
			add(0, "there is no %s header", name)
		}
	}
	seen := map[string]bool{}
	for _, h := range m.Headers {
		name := strings.ToLower(longName(h.Name))
		if seen[name] && isSingle(name) {
			add(h.Offset, "there is a second %s header", h.Name)
		}
		seen[name] = true
		if err := checkValue(name, h.Value); err != nil {
			add(h.Offset, "%s: %v", h.Name, err)
		}
	}
	if m.Method == "" {
		return problems
	}
	if uri, err := ParseURI(m.URI); err != nil {
		add(0, "Request-URI: %v", err)
	} else if uri.Headers != "" {
		add(0, "the Request-URI has headers")
	}
	if _, method := m.CSeq(); method != "" && method != m.Method {
		add(0, "CSeq names %s in a %s request", excerpt.Quote(method), m.Method)
	}
	return problems
}

func (m *Message) mandatoryHeaders(stream bool) []string {
	names := []string{"Via", "From", "To", "Call-ID", "CSeq"}
	if m.Method != "" {
		names = append(names, "Max-Forwards")
	}
	if stream {
		names = append(names, "Content-Length")
	}
	if len(m.Body) > 0 {
		names = append(names, "Content-Type")
	}
	return names
}

func isSingle(name string) bool {
	switch name {
	case "from", "to", "call-id", "cseq", "max-forwards", "content-length", "content-type",
		"expires", "min-expires", "date", "subject", "reply-to":
		return true
	}
	return false
}

var (
	mediaType = regexp.MustCompile(`^` + tokenPattern + `[ \t]*/[ \t]*` + tokenPattern + `[ \t]*`)
	sipDate   = regexp.MustCompile(`(?i)^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d ` +
		`(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) \d{4} \d\d:\d\d:\d\d GMT$`)
)

func checkValue(name, value string) error {
	switch name {
	case "via":
		return checkEach(value, func(v string) error { _, err := ParseVia(v); return err })
	case "from", "to", "reply-to":
		_, err := ParseAddress(value)
		return err
	case "contact":
		return checkEach(value, checkContact)
	case "route", "record-route", "call-info":
		return checkEach(value, CheckRoute)
	case "call-id":
		return checkMatch(isCallID, value, "a Call-ID")
	case "cseq":
		return checkCSeq(value)
	case "max-forwards":
		return checkNumber(value, 255)
	case "content-length", "expires", "min-expires":
		return checkNumber(value, math.MaxUint32)
	case "content-type":
		media := mediaType.FindString(value)
		_, err := parseParams(value[len(media):])
		if media == "" {
			return fmt.Errorf("%s is not a media type", excerpt.Quote(value))
		}
		return err
	case "date":
		return checkMatch(sipDate.MatchString, value, "an RFC 1123 date in GMT")
	}
	return nil
}

func checkEach(value string, check func(string) error) error {
	elements := split(value, ',')
	if len(elements) == 0 {
		return errors.New("the value is empty")
	}
	for _, element := range elements {
		if err := check(element); err != nil {
			return err
		}
	}
	return nil
}

func checkContact(value string) error {
	if value == "*" {
		return nil
	}
	a, err := ParseAddress(value)
	if err == nil && a.Params.Has("expires") {
		return checkNumber(a.Params.Get("expires"), math.MaxUint32)
	}
	return err
}

// CheckRoute reports what keeps a value from having the syntax of Route: a URI in angle brackets.
func CheckRoute(value string) error {
	a, err := ParseAddress(value)
	if err == nil && !a.Bracketed {
		return fmt.Errorf("%s needs angle brackets", excerpt.Quote(value))
	}
	return err
}

func checkCSeq(value string) error {
	fields := strings.Fields(value)
	if len(fields) != 2 || !isToken(fields[1]) {
		return fmt.Errorf("%s is not a number and a method", excerpt.Quote(value))
	}
	return checkNumber(fields[0], math.MaxUint32)
}

func checkNumber(value string, most int64) error {
	if n, ok := ParseNumber(value); !ok || n > most {
		return fmt.Errorf("%s is not a number from 0 to %d", excerpt.Quote(value), most)
	}
	return nil
}

func checkMatch(matches func(string) bool, value, what string) error {
	if !matches(value) {
		return fmt.Errorf("%s is not %s", excerpt.Quote(value), what)
	}
	return nil
}
