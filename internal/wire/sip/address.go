package sip

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
)

// An Address is one value of From, To, Contact, Route, Call-Info and their like.
type Address struct {
	Display   string
	URI       URI
	Bracketed bool
	Params    Params
}

var (
	displayName = regexp.MustCompile(`^(?:` + quotedPattern + `|(?:` + tokenPattern + `[ \t]*)*)$`)
)

// ParseAddress reads a name-addr or an addr-spec with its parameters.
// With an error it still returns what it could read.
func ParseAddress(text string) (Address, error) {
	display, uri, params, bracketed := cutAddress(text)
	a := Address{Display: display, Bracketed: bracketed}
	var formErr, uriErr, paramsErr error
	if display != "" && !displayName.MatchString(display) {
		formErr = fmt.Errorf("the display name %s is malformed", excerpt.Quote(display))
	} else if !bracketed && strings.ContainsAny(uri, "?,") {
		formErr = fmt.Errorf("%s needs angle brackets", excerpt.Quote(uri))
	}
	a.URI, uriErr = ParseURI(uri)
	a.Params, paramsErr = parseParams(params)
	return a, errors.Join(formErr, uriErr, paramsErr)
}

func cutAddress(text string) (display, uri, params string, bracketed bool) {
	if before, inside, after, ok := cutBrackets(text); ok && !isAddrSpecWithParams(before) {
		return trim(before), inside, after, true
	}
	uri, _, _ = strings.Cut(text, ";")
	return "", trim(uri), text[len(uri):], false
}

// isAddrSpecWithParams tells `sip:a@b;x="` from a display name: the bracket after it is inside a parameter.
func isAddrSpecWithParams(beforeBracket string) bool {
	return !strings.HasPrefix(beforeBracket, `"`) && strings.Contains(beforeBracket, ":") &&
		strings.Contains(beforeBracket, ";")
}

func (a Address) String() string {
	return strings.TrimLeft(a.Display+" ", " ") + a.URI.Bracketed() + a.Params.String()
}

// A Via is one hop of a request's path.
type Via struct {
	Transport string // in upper case
	Host      string
	Port      int
	Params    Params
}

// BranchCookie starts every branch that follows RFC 3261.
const BranchCookie = "z9hG4bK"

var viaValue = regexp.MustCompile(`^(?i:SIP)[ \t]*/[ \t]*2\.0[ \t]*/[ \t]*(` + tokenPattern + `)[ \t]+([^;]+)(.*)$`)

// ParseVia reads one Via value. With an error it still returns what it could read.
func ParseVia(text string) (Via, error) {
	transport, sentBy, rest, ok := cutVia(text)
	if !ok {
		return Via{}, fmt.Errorf("%s is not SIP/2.0/transport and a host", excerpt.Quote(text))
	}
	params, err := parseParams(rest)
	host, port, valid := parseHostPort(trim(sentBy))
	if !valid {
		err = fmt.Errorf("%s is not a host and port", excerpt.Quote(trim(sentBy)))
	}
	return Via{Transport: strings.ToUpper(transport), Host: host, Port: port, Params: params}, err
}

func (v Via) String() string {
	return Version + "/" + v.Transport + " " + HostPort(v.Host, v.Port) + v.Params.String()
}
