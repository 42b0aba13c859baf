package profile

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Addresses are scanned by hand, as rules compare them all the time. FuzzScanners holds each function to its pattern.

// Has reports whether an MMS address, a mailbox, a number or a URI is the user's. A number may be in its national form.
func (u User) Has(address string) bool {
	var room [3]sip.URI
	return slices.ContainsFunc(appendIdentities(room[:0], address), u.Is) || u.hasNational(address) || u.ShortCode != "" && strings.EqualFold(u.ShortCode, address)
}

// hasNational knows no numbering plan: it takes off any trunk prefix, and lets a country code have up to three digits.
func (u User) hasNational(address string) bool {
	number := nationalNumberIn(strings.TrimSpace(address))
	return number != "" && slices.ContainsFunc(u.Aliases, func(alias sip.URI) bool {
		country, found := strings.CutSuffix(alias.Opaque, number)
		return found && alias.Scheme == "tel" && strings.HasPrefix(country, "+") && len(country) <= len("+999")
	})
}

// Identities returns the URIs that an address may stand for. A number may have lost or gained its plus sign.
func Identities(address string) []sip.URI { return appendIdentities(nil, address) }

func appendIdentities(uris []sip.URI, address string) []sip.URI {
	if number := numberIn(strings.TrimSpace(address)); number != "" {
		uris = append(uris, sip.URI{Scheme: "tel", Opaque: "+" + number}, sip.URI{Scheme: "tel", Opaque: number})
	}
	if mailbox := mailboxIn(address); mailbox != "" {
		if uri, err := sip.ParseURI("sip:" + mailbox); err == nil {
			uris = append(uris, uri)
		}
	}
	return uris
}

const digits = "0123456789"

func withoutScheme(address string) string {
	for _, scheme := range [...]string{"sip:", "sips:", "tel:"} {
		if len(address) >= len(scheme) && strings.EqualFold(address[:len(scheme)], scheme) {
			return address[len(scheme):]
		}
	}
	return address
}

// wholeNumber returns the run of the characters that text starts with, if that is all of an address's user part.
func wholeNumber(text, characters string) string {
	rest := strings.TrimLeft(text, characters)
	if rest != "" && strings.IndexByte("/@;", rest[0]) < 0 {
		return ""
	}
	return text[:len(text)-len(rest)]
}

// numberIn returns the telephone number that an address starts with, without its plus sign, or "".
func numberIn(address string) string {
	text := strings.TrimPrefix(withoutScheme(address), "+")
	if text == "" || text[0] < '0' || text[0] > '9' {
		return ""
	}
	return wholeNumber(text, digits+".()-")
}

// nationalNumberIn returns a number of six digits or more, without up to two zeros before it, or "".
func nationalNumberIn(address string) string {
	number := wholeNumber(strings.TrimPrefix(strings.TrimPrefix(withoutScheme(address), "0"), "0"), digits)
	if len(number) < 6 || number[0] == '0' {
		return ""
	}
	return number
}

// mailboxIn returns the first user@host in an address, or "".
func mailboxIn(address string) string {
	const ends = "<>\t\n\f\r "
	for start := 0; start < len(address); {
		stop := start + lengthUntil(address[start:], ends+`":`)
		// The last @ that has something on both sides divides the two.
		for at := stop - 1; at > start; at-- {
			if address[at] != '@' {
				continue
			}
			if host := lengthUntil(address[at+1:], ends+";"); host > 0 {
				return address[start : at+1+host]
			}
		}
		start = stop + 1
	}
	return ""
}

func lengthUntil(text, ends string) int {
	if at := strings.IndexAny(text, ends); at >= 0 {
		return at
	}
	return len(text)
}
