package sip

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
)

// The methods of a session.
const (
	INVITE = "INVITE"
	CANCEL = "CANCEL"
	BYE    = "BYE"
	UPDATE = "UPDATE"
)

// MinSessionInterval is the fewest seconds that a session timer may have (RFC 4028 4).
const MinSessionInterval = 90

// Tag returns the tag of From or To.
func (m *Message) Tag(name string) string {
	_, _, params, _ := cutAddress(m.Get(name))
	return paramIn(params, "tag")
}

// Lists reports whether a header such as Supported or Allow lists a token.
func (m *Message) Lists(name, token string) bool {
	return slices.ContainsFunc(m.List(name), func(value string) bool { return strings.EqualFold(strings.TrimSpace(value), token) })
}

// A Timer is the value of Session-Expires or Min-SE. The zero value is none.
type Timer struct {
	Seconds   int64
	Refresher string // uac, uas or ""
}

// Timer reads Session-Expires or Min-SE. With an error it still returns what it could read.
func (m *Message) Timer(name string) (Timer, error) {
	if !m.Has(name) {
		return Timer{}, nil
	}
	value := m.Get(name)
	number, _, _ := strings.Cut(value, ";")
	params, err := parseParams(value[len(number):])
	t := Timer{Refresher: strings.ToLower(params.Get("refresher"))}
	var isNumber bool
	if t.Seconds, isNumber = ParseNumber(strings.TrimSpace(number)); !isNumber {
		return Timer{}, fmt.Errorf("%s: %s does not start with a number of seconds", name, excerpt.Quote(value))
	}
	t.Seconds = min(t.Seconds, 1<<32-1)
	return t, err
}

func (t Timer) String() string {
	return strings.TrimSuffix(fmt.Sprint(t.Seconds, ";refresher=", t.Refresher), ";refresher=")
}
