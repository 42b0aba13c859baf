package sip

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
)

// The methods of event packages (RFC 3265).
const (
	SUBSCRIBE = "SUBSCRIBE"
	NOTIFY    = "NOTIFY"
)

// ParsePreference reads one value of Accept-Contact: a star and its parameters (RFC 3841 10).
// With an error it still returns what it could read.
func ParsePreference(text string) (Params, error) {
	rest, starred := strings.CutPrefix(trim(text), "*")
	if !starred {
		params, _ := parseParams(";" + strings.TrimPrefix(rest, ";"))
		return params, fmt.Errorf("%s does not start with a star", excerpt.Quote(text))
	}
	return parseParams(rest)
}

// Token returns, in lower case, what stands before the parameters in a header such as Event, and those parameters.
func (m *Message) Token(name string) (string, Params) {
	value := m.Get(name)
	token, _, _ := strings.Cut(value, ";")
	params, _ := parseParams(value[len(token):])
	return strings.ToLower(trim(token)), params
}
