package mm7

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

// ParseBool reads a boolean in any letter case.
func ParseBool(text string) (yes, ok bool) {
	yes = text == "1" || strings.EqualFold(text, "true")
	return yes, yes || text == "0" || strings.EqualFold(text, "false")
}

// FormatDate writes a dateTime of XML Schema.
func FormatDate(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// ParseDate reads a dateTime of XML Schema. One that names no zone is read as UTC.
func ParseDate(text string) (t time.Time, zoned, ok bool) {
	if t, err := time.Parse(time.RFC3339, text); err == nil {
		return t, true, true
	}
	t, err := time.Parse(time.RFC3339, text+"Z")
	return t, false, err == nil
}

// FormatTime writes a date or a delay.
func FormatTime(t mms.Time) string {
	if t.Absolute {
		return FormatDate(mms.Timestamp(t.Seconds).Time())
	}
	return fmt.Sprintf("PT%dS", t.Seconds)
}

var duration = regexp.MustCompile(`^(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.\d+)?S)?)?$`)

// ParseTime reads a dateTime or a duration of XML Schema. A month counts as 30 days, and a year as 365.
func ParseTime(text string) (mms.Time, bool) {
	if t, _, ok := ParseDate(text); ok {
		return mms.At(t), true
	}
	m := duration.FindStringSubmatch(text)
	if m == nil || strings.HasSuffix(text, "P") || strings.HasSuffix(text, "T") {
		return mms.Time{}, false
	}
	var t mms.Time
	for i, unit := range []uint64{365 * 86400, 30 * 86400, 86400, 3600, 60, 1} {
		if n, _ := strconv.ParseUint(m[i+2], 10, 32); m[1] == "" { // 0 if absent, and the largest if too large
			t.Seconds += n * unit
		}
	}
	return t, true
}

// An Address is a party as MM7 names it.
type Address struct {
	Kind        string // Number, RFC2822Address or ShortCode
	Value       string
	DisplayOnly bool
	Coded       bool // encrypted or obfuscated, so that Value says nothing of the party
}

func isAddress(name string) bool {
	return name == "Number" || name == "RFC2822Address" || name == "ShortCode"
}

func holdsAddresses(name string) bool {
	return slices.Contains([]string{"Sender", "SenderAddress", "Recipient", "To", "Cc", "Bcc"}, name)
}

// AddressOf returns the form that an MM1 address has on MM7.
func AddressOf(address string) Address {
	switch number, _, typed := strings.Cut(address, "/"); {
	case strings.Contains(address, "@"):
		return Address{Kind: "RFC2822Address", Value: address}
	case typed && strings.EqualFold(address, mms.Phone(number)):
		return Address{Kind: "Number", Value: number}
	case typed || strings.HasPrefix(address, "+"):
		return Address{Kind: "Number", Value: address}
	}
	return Address{Kind: "ShortCode", Value: address}
}

// MMS returns the address as MM1 writes it.
func (a Address) MMS() string {
	if a.Kind == "Number" && !strings.Contains(a.Value, "/") {
		return mms.Phone(a.Value)
	}
	return a.Value
}

// Addresses returns the addresses in every element of that name. Bare text counts as one.
func (m *Message) Addresses(name string) []Address {
	var all []Address
	for _, holder := range m.Body.Descendants() {
		if holder.Name != name {
			continue
		}
		if holder.Value() != "" {
			all = append(all, AddressOf(holder.Value()))
		}
		for _, e := range holder.Children {
			shown, _ := e.Attr("displayOnly")
			_, coded := e.Attr("addressCoding")
			if displayOnly, _ := ParseBool(shown.Value); e.Value() != "" {
				all = append(all, Address{e.Name, e.Value(), displayOnly, coded})
			}
		}
	}
	return all
}

// Recipients returns the MM1 addresses in To, Cc and Bcc that the MM is to be delivered to.
func (m *Message) Recipients() []string {
	var all []string
	for _, a := range slices.Concat(m.Addresses("To"), m.Addresses("Cc"), m.Addresses("Bcc")) {
		if !a.DisplayOnly {
			all = append(all, a.MMS())
		}
	}
	return all
}

// AddAddress puts an address into the element of that name, after any that it has.
func (m *Message) AddAddress(name string, a Address) {
	if m.Find(name) == nil {
		m.Put(Node(name))
	}
	e, holder := Leaf(a.Kind, a.Value), m.Find(name)
	if a.DisplayOnly {
		e.SetAttr("displayOnly", "true")
	}
	holder.Children = append(holder.Children, e)
}
