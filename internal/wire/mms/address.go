package mms

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

// AddressKind is a form of the MMS address model.
type AddressKind uint8

// The forms of an address.
const (
	PLMN AddressKind = iota + 1
	IPv4
	IPv6
	OtherBearer
	Email
	NumericShortCode
	AlphanumericShortCode
)

// Errors of ParseAddress.
var (
	ErrAddress = errors.New("not an MMS address")
	// ErrAddressType marks text such as "abc/TYPE=PLMN", which only the
	// catch-all form of a device address admits.
	ErrAddressType = errors.New("not an address of the type it names")
)

// Address is a parsed address.
type Address struct {
	Kind   AddressKind
	Value  string // as written, without /TYPE= or a display name
	Bearer string // what follows /TYPE=, as written
	Name   string // the display name of a mailbox, as written
}

var (
	devicePattern       = regexp.MustCompile(`^(.+)/(?i:TYPE)=(\w+)$`)
	phonePattern        = regexp.MustCompile(`^\+?[0-9.-]+$`)
	ipv4Pattern         = regexp.MustCompile(`^\d{1,3}(\.\d{1,3}){3}$`)
	ipv6Pattern         = regexp.MustCompile(`^[[:xdigit:]]{4}(:[[:xdigit:]]{4}){7}$`)
	escapedPattern      = regexp.MustCompile(`^[\w+.%-]+$`)
	numericPattern      = regexp.MustCompile(`^[+*#]?\d+$`)
	alphanumericPattern = regexp.MustCompile(`^[[:alnum:]]+$`)
)

// Phone returns the text of the address of a phone number.
func Phone(number string) string { return number + "/TYPE=PLMN" }

// ParseAddress reads and validates an address. With ErrAddressType it also
// returns the address, as one of kind OtherBearer.
func ParseAddress(text string) (Address, error) {
	if number, usual := strings.CutSuffix(text, "/TYPE=PLMN"); usual && len(number) > 1 && strings.Trim(strings.TrimPrefix(number, "+"), "0123456789") == "" {
		return Address{Kind: PLMN, Value: number, Bearer: "PLMN"}, nil // most are, and the patterns are slow
	}
	if m := devicePattern.FindStringSubmatch(text); m != nil {
		return parseDevice(text, m[1], m[2])
	}
	switch {
	case numericPattern.MatchString(text):
		return Address{Kind: NumericShortCode, Value: text}, nil
	case alphanumericPattern.MatchString(text):
		return Address{Kind: AlphanumericShortCode, Value: text}, nil
	}
	if a, ok := parseMailbox(text); ok {
		return a, nil
	}
	return Address{}, fmt.Errorf("%.80q is %w", text, ErrAddress)
}

func parseDevice(text, value, bearer string) (Address, error) {
	kind, pattern := OtherBearer, escapedPattern
	switch strings.ToUpper(bearer) {
	case "PLMN":
		kind, pattern = PLMN, phonePattern
	case "IPV4":
		kind, pattern = IPv4, ipv4Pattern
	case "IPV6":
		kind, pattern = IPv6, ipv6Pattern
	}
	switch {
	case pattern.MatchString(value):
		return Address{Kind: kind, Value: value, Bearer: bearer}, nil
	case escapedPattern.MatchString(value):
		return Address{Kind: OtherBearer, Value: value, Bearer: bearer}, fmt.Errorf("%.80q is %w", text, ErrAddressType)
	}
	return Address{}, fmt.Errorf("%.80q is %w", text, ErrAddress)
}

// String returns the address as a header holds it.
func (a Address) String() string {
	switch {
	case a.Bearer != "":
		return a.Value + "/TYPE=" + a.Bearer
	case a.Name != "":
		return a.Name + " <" + a.Value + ">"
	}
	return a.Value
}

// Canonical returns one spelling for all the ways to write the address: with no
// display name, separators in a phone number, leading zeros in an IPv4 group or
// differences of case that carry no meaning. It serves as a map key.
func (a Address) Canonical() string {
	switch a.Kind {
	case PLMN:
		return Phone(strings.ReplaceAll(strings.ReplaceAll(a.Value, "-", ""), ".", ""))
	case IPv4:
		groups := strings.Split(a.Value, ".")
		for i, g := range groups {
			for len(g) > 1 && g[0] == '0' {
				g = g[1:]
			}
			groups[i] = g
		}
		return strings.Join(groups, ".") + "/TYPE=IPv4"
	case IPv6:
		return strings.ToUpper(a.Value) + "/TYPE=IPv6"
	case OtherBearer:
		value := a.Value
		if plain, err := url.PathUnescape(value); err == nil {
			value = plain
		}
		return value + "/TYPE=" + strings.ToUpper(a.Bearer)
	case Email:
		return canonicalMailbox(a.Value)
	}
	return a.Value
}

// Equal reports whether both name the same party. A national and an
// international number differ, as only a network's own rules can equate them.
func (a Address) Equal(b Address) bool { return a.Kind == b.Kind && a.Canonical() == b.Canonical() }

// SameAddress compares two addresses as Equal does, and invalid ones as text.
func SameAddress(a, b string) bool {
	x, errA := ParseAddress(a)
	y, errB := ParseAddress(b)
	return a == b || errA == nil && errB == nil && x.Equal(y)
}
