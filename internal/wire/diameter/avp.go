package diameter

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// AVPFlags are the flags in an AVP's header.
type AVPFlags byte

// The V and M bits.
const (
	Vendored  AVPFlags = 0x80
	Mandatory AVPFlags = 0x40
)

// An AVP is an attribute and its value, as it is on the wire.
type AVP struct {
	// Known is what the dictionary says of it, or the zero value.
	Known        Definition
	Code, Vendor uint32
	Flags        AVPFlags
	Members      AVPs
	Data         []byte // of a Grouped AVP, only what could not be read as members
	Offset, End  int    // in a message that was read, without the padding

	length  int    // if it is to be other than the true one
	padding []byte // if it is not what it should be
}

// AVPs are the contents of a message or a group.
type AVPs []*AVP

// Name returns the AVP's name, which for an unknown one is made of its code and vendor.
func (a *AVP) Name() Name {
	switch {
	case a.Known.Name != "":
		return a.Known.Name
	case a.Flags&Vendored != 0:
		return Name(fmt.Sprintf("AVP-%d-%d", a.Code, a.Vendor))
	}
	return Name(fmt.Sprintf("AVP-%d", a.Code))
}

// All returns those with the name.
func (s AVPs) All(name Name) AVPs {
	return slices.DeleteFunc(slices.Clone(s), func(a *AVP) bool { return a.Name() != name })
}

// First returns the first with the name, or nil.
func (s AVPs) First(name Name) *AVP {
	if at := slices.IndexFunc(s, func(a *AVP) bool { return a.Name() == name }); at >= 0 {
		return s[at]
	}
	return nil
}

// Has reports whether there is one with the name.
func (s AVPs) Has(name Name) bool { return s.First(name) != nil }

// In returns the members of the first group with the name.
func (s AVPs) In(name Name) AVPs {
	if group := s.First(name); group != nil {
		return group.Members
	}
	return nil
}

// Get returns the value of the first with the name, or "".
func (s AVPs) Get(name Name) string { return s.First(name).Value() }

// Deep returns the AVPs and their members at any depth, but not those in a Failed-AVP, which are the other side's.
func (s AVPs) Deep() AVPs {
	var all AVPs
	for _, a := range s {
		if all = append(all, a); a.Name() != FailedAVP {
			all = append(all, a.Members.Deep()...)
		}
	}
	return all
}

// Clone returns a copy that can be edited.
func (s AVPs) Clone() AVPs {
	var copies AVPs
	for _, a := range s {
		c := *a
		c.Members = a.Members.Clone()
		copies = append(copies, &c)
	}
	return copies
}

// Number returns the value of an AVP of four octets. The AVP may be nil.
func (a *AVP) Number() (uint32, bool) {
	if a == nil || len(a.Data) != 4 {
		return 0, false
	}
	return binary.BigEndian.Uint32(a.Data), true
}

// ntpEpoch is 1900 in Unix time. The count wraps in 2036, and RFC 3588 4.3 reads the lower half as after that.
const ntpEpoch = -2208988800

// Time returns the value of an AVP of the format Time.
func (a *AVP) Time() (time.Time, bool) {
	n, ok := a.Number()
	seconds := int64(n) + ntpEpoch
	if n < 1<<31 {
		seconds += 1 << 32
	}
	return time.Unix(seconds, 0).UTC(), ok
}

// Value returns the data as text: in hexadecimal after 0x if it does not fit its format. The AVP may be nil.
func (a *AVP) Value() string {
	if a == nil {
		return ""
	}
	if text, fits := a.read(); fits {
		return text
	}
	return "0x" + hex.EncodeToString(a.Data)
}

// Fits reports whether the data is of the AVP's format.
func (a *AVP) Fits() bool {
	_, fits := a.read()
	return fits || a.Known.Format == Octets
}

// InRange reports whether the data fits and, for an Enumerated, is one of its values.
func (a *AVP) InRange() bool {
	n, _ := a.Number()
	return a.Fits() && (a.Known.Values == 0 || n < a.Known.Values)
}

func (a *AVP) read() (string, bool) {
	switch a.Known.Format {
	case UTF8:
		return string(a.Data), utf8.Valid(a.Data)
	case Identity:
		return string(a.Data), len(a.Data) > 0 && !slices.ContainsFunc(a.Data, func(b byte) bool { return b <= ' ' || b >= unicode.MaxASCII })
	case Unsigned32, Enumerated:
		n, ok := a.Number()
		return strconv.FormatUint(uint64(n), 10), ok
	case Time:
		t, ok := a.Time()
		return t.Format(time.RFC3339), ok
	case Address:
		if len(a.Data) < 2 {
			return "", false
		}
		ip, ok := netip.AddrFromSlice(a.Data[2:])
		return ip.String(), ok && binary.BigEndian.Uint16(a.Data) == familyOf(ip)
	case TBCD:
		digits := strings.TrimSuffix(swapPairs(hex.EncodeToString(a.Data)), "f")
		return digits, IsDigits(digits)
	case Grouped:
		return "", len(a.Data) == 0
	}
	return "", false
}

func familyOf(ip netip.Addr) uint16 {
	if ip.Is4() {
		return 1
	}
	return 2
}

// IsDigits reports whether text is one decimal digit or more.
func IsDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func swapPairs(text string) string {
	b := []byte(text)
	for i := 0; i+1 < len(b); i += 2 {
		b[i], b[i+1] = b[i+1], b[i]
	}
	return string(b)
}

// write is the reverse of read.
func (f Format) write(text string) ([]byte, error) {
	switch f {
	case Unsigned32, Enumerated:
		n, err := strconv.ParseUint(text, 10, 32)
		return binary.BigEndian.AppendUint32(nil, uint32(n)), err
	case Time:
		t, err := time.Parse(time.RFC3339, text)
		return binary.BigEndian.AppendUint32(nil, uint32(t.Unix()-ntpEpoch)), err
	case Address:
		ip, err := netip.ParseAddr(text)
		return append(binary.BigEndian.AppendUint16(nil, familyOf(ip)), ip.AsSlice()...), err
	case TBCD:
		digits, _, _ := strings.Cut(strings.TrimPrefix(text, "+"), "/")
		if !IsDigits(digits) {
			return nil, strconv.ErrSyntax
		}
		return hex.DecodeString(swapPairs(digits + strings.Repeat("f", len(digits)%2)))
	case Grouped:
		return nil, strconv.ErrSyntax
	}
	return []byte(text), nil
}

// Group returns an AVP with the code and flags that the dictionary gives it, and with any members.
func (d *Dictionary) Group(name Name, members ...*AVP) *AVP {
	def, _ := d.Lookup(name)
	return &AVP{Known: def, Code: def.Code, Vendor: def.vendor(), Flags: def.Flags, Members: members}
}

// Text returns an AVP with a value as Value gives it. What does not fit the format is taken as it is.
func (d *Dictionary) Text(name Name, value string) *AVP {
	a := d.Group(name)
	var err error
	if a.Data, err = a.Known.Format.write(value); err != nil {
		a.Data = []byte(value)
	}
	return a
}

// Number returns an AVP of four octets.
func (d *Dictionary) Number(name Name, n uint32) *AVP {
	a := d.Group(name)
	a.Data = binary.BigEndian.AppendUint32(nil, n)
	return a
}

// Append writes the AVP and its padding.
func (a *AVP) Append(b []byte) []byte {
	start := len(b)
	b = append(binary.BigEndian.AppendUint32(b, a.Code), 0, 0, 0, 0)
	if a.Flags&Vendored != 0 {
		b = binary.BigEndian.AppendUint32(b, a.Vendor)
	}
	for _, member := range a.Members {
		b = member.Append(b)
	}
	b = append(b, a.Data...)
	size := len(b) - start
	putFlagged(b[start+4:], byte(a.Flags), size, a.length)
	if a.padding != nil {
		return append(b, a.padding...)
	}
	return append(b, make([]byte, -size&3)...)
}

// putFlagged writes an octet and a length of 24 bits, which is the stated one unless that is 0.
func putFlagged(b []byte, octet byte, size, stated int) {
	if stated != 0 {
		size = stated
	}
	binary.BigEndian.PutUint32(b, uint32(octet)<<24|uint32(size)&maxLength)
}
