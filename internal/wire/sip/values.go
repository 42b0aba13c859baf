package sip

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// The getters here are lenient: they return what can be read, and leave faults to Lint.

// RequestURI returns the Request-URI.
func (m *Message) RequestURI() URI {
	uri, _ := ParseURI(m.URI)
	return uri
}

// Address returns the first value of an address header, and whether there is one.
func (m *Message) Address(name string) (Address, bool) {
	a, _ := ParseAddress(m.Get(name))
	return a, m.Has(name)
}

// AddressURI returns the URI of From, To or another single address header.
func (m *Message) AddressURI(name string) URI {
	_, text, _, _ := cutAddress(m.Get(name))
	uri, _ := ParseURI(text)
	return uri
}

// Addresses returns every value of an address header.
func (m *Message) Addresses(name string) []Address {
	var addresses []Address
	for _, value := range m.List(name) {
		a, _ := ParseAddress(value)
		addresses = append(addresses, a)
	}
	return addresses
}

// TopVia returns the first Via value.
func (m *Message) TopVia() Via {
	via, _ := ParseVia(m.firstVia())
	return via
}

func (m *Message) firstVia() string {
	value, _, _ := cutPiece(m.Get("Via"), ',')
	return value
}

// Branch returns the branch of the first Via value.
func (m *Message) Branch() string {
	_, _, params, _ := cutVia(m.firstVia())
	return paramIn(params, "branch")
}

// CSeq returns the sequence number and its method.
func (m *Message) CSeq() (int64, string) {
	number, method, ok := twoWords(m.Get("CSeq"))
	if !ok {
		return 0, ""
	}
	n, _ := ParseNumber(number)
	return n, method
}

// Number returns the value of a header that holds a whole number.
func (m *Message) Number(name string) (int64, bool) { return ParseNumber(m.Get(name)) }

// ParseNumber reads 1*DIGIT. A number too large for an int64 becomes the largest one.
func ParseNumber(text string) (int64, bool) {
	if text == "" { // most often the header is absent, and ParseUint's error is costly
		return 0, false
	}
	n, err := strconv.ParseUint(text, 10, 63)
	if errors.Is(err, strconv.ErrRange) && strings.Trim(text, "0123456789") == "" {
		return math.MaxInt64, true
	}
	return int64(n), err == nil
}

// ContentType returns the media type in lower case, and its parameters.
func (m *Message) ContentType() (string, Params) {
	value := m.Get("Content-Type")
	mediaType, _, _ := strings.Cut(value, ";")
	params, _ := parseParams(value[len(mediaType):])
	return strings.ToLower(strings.Join(strings.Fields(mediaType), "")), params
}

// ExpiryOf returns the seconds that a REGISTER or its response gives for a contact:
// its expires parameter, or else the Expires header (RFC 3261 10.2.1.1).
func (m *Message) ExpiryOf(contact Address) (int64, bool) {
	if seconds, ok := ParseNumber(contact.Params.Get("expires")); ok {
		return seconds, true
	}
	return m.Number("Expires")
}

// Expiry returns the longest time that a REGISTER asks for any of its contacts.
// A REGISTER that removes one contact and adds another thus counts as a registration.
func (m *Message) Expiry() (seconds int64, ok bool) {
	contacts := m.Addresses("Contact")
	if len(contacts) == 0 {
		return m.Number("Expires")
	}
	unstated := false
	for _, contact := range contacts {
		n, stated := m.ExpiryOf(contact)
		seconds, unstated = max(seconds, n), unstated || !stated
	}
	return seconds, seconds > 0 || !unstated
}

// Granted returns the seconds that a 2xx to a REGISTER gives for the contact with the given URI.
func (m *Message) Granted(contact URI) (int64, bool) {
	for _, listed := range m.Addresses("Contact") {
		if listed.URI.Same(contact) {
			return m.ExpiryOf(listed)
		}
	}
	return 0, false
}
