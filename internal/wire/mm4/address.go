package mm4

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/header"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// An Address is a mailbox, such as +1555/TYPE=PLMN@host. Real relays also send them with no Domain.
type Address struct {
	Name   string // the display name, decoded
	Local  string // without quotes
	Domain string
}

var (
	dotAtom     = regexp.MustCompile("^[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+(?:\\.[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+)*$")
	phoneNumber = regexp.MustCompile(`^\+?\d[\d.-]*$`)
	ipv6Device  = regexp.MustCompile(`(?i)^[0-9a-f:]+/TYPE=IPv6$`)
)

// AddressOf returns the mailbox of an MM1 address. The domain serves if it has none of its own.
func AddressOf(address, domain string) Address {
	a := append(ParseAddresses(address), Address{})[0]
	if a.Domain == "" {
		a.Domain = domain
	}
	return a
}

// ParseAddresses reads what it can of an address list. A group gives its members.
func ParseAddresses(text string) []Address {
	if ipv6Device.MatchString(text) {
		return []Address{{Local: text}}
	}
	var list []Address
	var name, spec []string
	bracketed := false
	for _, token := range append(lex(text, mailSpecials).tokens, ">", ",") {
		switch {
		case token == "<":
			name, spec, bracketed = spec, nil, true
		case token == ">":
			bracketed = false
		case token == ":": // ends the name of a group, or a route
			spec = nil
		case !bracketed && (token == "," || token == ";"):
			if len(spec) > 0 {
				list = append(list, mailbox(name, spec))
			}
			name, spec = nil, nil
		default:
			spec = append(spec, token)
		}
	}
	return list
}

func mailbox(name, spec []string) Address {
	join := func(tokens []string, separator string) string {
		var b strings.Builder
		for i, token := range tokens {
			if i > 0 && token != "." {
				b.WriteString(separator)
			}
			b.WriteString(unquoted(token))
		}
		return b.String()
	}
	a := Address{Name: decodeWords(join(name, " "))}
	if at := slices.Index(spec, "@"); at >= 0 {
		spec, a.Domain = spec[:at], join(spec[at+1:], "")
	}
	a.Local = join(spec, "")
	return a
}

// Mailbox returns the address without its name, as an SMTP envelope holds it.
func (a Address) Mailbox() string {
	text := a.Local
	if !dotAtom.MatchString(text) {
		text = header.Quote(text)
	}
	if a.Domain != "" {
		text += "@" + a.Domain
	}
	return text
}

// String returns the address as a header holds it.
func (a Address) String() string {
	if a.Name == "" {
		return a.Mailbox()
	}
	name := encodeWords(a.Name)
	if name == a.Name {
		name = header.Quote(name)
	}
	return name + " <" + a.Mailbox() + ">"
}

// MMS returns the address as MM1 writes it: a device address loses its domain,
// and a number that has neither type nor domain is a phone number.
func (a Address) MMS() string {
	switch {
	case a.isDevice():
		return a.Local
	case a.Domain == "" && phoneNumber.MatchString(a.Local):
		return mms.Phone(a.Local)
	}
	return a.Mailbox()
}

// Names reports whether the address stands for an MM1 address. A number does so under any domain, with or without its type.
func (a Address) Names(address string) bool {
	return mms.SameAddress(a.MMS(), address) || mms.SameAddress(a.Mailbox(), address) ||
		phoneNumber.MatchString(a.Local) && (a.Local == address || mms.SameAddress(mms.Phone(a.Local), address))
}

func (a Address) isDevice() bool {
	_, bearer, typed := strings.Cut(strings.ToUpper(a.Local), "/TYPE=")
	return typed && wsp.IsToken(bearer)
}
