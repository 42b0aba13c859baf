package sip

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Lint lists what makes the message invalid under RFC 3261, whatever its method.
// On a stream, Content-Length is mandatory.
func (m *Message) Lint(stream bool) []fault.Problem {
	problems := slices.Clone(m.problems)
	add := func(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
		text := strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", "; ")
		problems = append(problems, fault.New(kind, field, offset, "%s", text))
	}
	for _, name := range m.mandatoryHeaders(stream) {
		if !m.Has(name) {
			add(fault.Missing, fault.Absent(name), 0, "there is no %s header", name)
		}
	}
	for i, h := range m.Headers {
		name := usualName(h.Name)
		if isSingle(name) && m.Headers[:i].Has(name) {
			add(fault.Forbidden, h.field(), h.Offset, "there is a second %s header", h.Name)
		}
		if err := checkValue(name, h.Value); err != nil {
			add(fault.Malformed, h.field(), h.Offset, "%s: %v", h.Name, err)
		}
	}
	if m.Method == "" {
		return problems
	}
	if uri, err := ParseURI(m.URI); err != nil {
		add(fault.Malformed, m.URIField(), 0, "Request-URI: %v", err)
	} else if uri.Headers != "" {
		add(fault.Malformed, m.URIField(), 0, "the Request-URI has headers")
	}
	if _, method := m.CSeq(); method != "" && method != m.Method {
		add(fault.Wrong, m.Field("CSeq"), 0, "CSeq names %s in a %s request", excerpt.Quote(method), m.Method)
	}
	return problems
}

func (m *Message) mandatoryHeaders(stream bool) []string {
	names := append(make([]string, 0, 8), "Via", "From", "To", "Call-ID", "CSeq")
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
	case "From", "To", "Call-ID", "CSeq", "Max-Forwards", "Content-Length", "Content-Type",
		"Expires", "Min-Expires", "Date", "Subject", "Reply-To":
		return true
	}
	return false
}

var sipDate = regexp.MustCompile(`(?i)^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d ` +
	`(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) \d{4} \d\d:\d\d:\d\d GMT$`)

// usualName returns the spelling of RFC 3261 for a header that Lint knows, and else "".
func usualName(name string) string {
	name = longName(name)
	for _, usual := range [...]string{"Via", "From", "To", "Call-ID", "CSeq", "Max-Forwards", "Content-Length", "Content-Type",
		"Expires", "Min-Expires", "Date", "Subject", "Reply-To", "Contact", "Route", "Record-Route", "Call-Info"} {
		if len(usual) == len(name) && strings.EqualFold(usual, name) {
			return usual
		}
	}
	return ""
}

// CheckValue reports what Lint would of the value of a header.
func CheckValue(name, value string) error { return checkValue(usualName(name), value) }

func checkValue(name, value string) error {
	switch name {
	case "Via":
		return checkEach(value, func(v string) error { _, err := ParseVia(v); return err })
	case "From", "To", "Reply-To":
		_, err := ParseAddress(value)
		return err
	case "Contact":
		return checkEach(value, checkContact)
	case "Route", "Record-Route", "Call-Info":
		return checkEach(value, CheckRoute)
	case "Call-ID":
		return checkMatch(isCallID, value, "a Call-ID")
	case "CSeq":
		return checkCSeq(value)
	case "Max-Forwards":
		return checkNumber(value, 255)
	case "Content-Length", "Expires", "Min-Expires":
		return checkNumber(value, math.MaxUint32)
	case "Content-Type":
		if n := mediaTypeLength(value); n > 0 {
			return checkParams(value[n:])
		}
		return fmt.Errorf("%s is not a media type", excerpt.Quote(value))
	case "Date":
		return checkMatch(sipDate.MatchString, value, "an RFC 1123 date in GMT")
	}
	return nil
}

func checkEach(value string, check func(string) error) error {
	if trim(value) == "" {
		return errors.New("the value is empty")
	}
	for element := range pieces(value, ',') {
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
	number, method, ok := twoWords(value)
	if !ok || !isToken(method) {
		return fmt.Errorf("%s is not a number and a method", excerpt.Quote(value))
	}
	return checkNumber(number, math.MaxUint32)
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
