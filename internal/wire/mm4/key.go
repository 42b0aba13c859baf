package mm4

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/header"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// The kinds of header. Each builds a header with Of and reads the first of its name with Get,
// which reports false only when the header is absent or no meaning can be made out.
type (
	// TokenKey is a header with a fixed list of values.
	TokenKey[V ~string] string
	// CodeKey is a header with a fixed list of values that MM1 has too.
	CodeKey[V ~uint8] string
	// BoolKey is a header that says Yes or No.
	BoolKey string
	// ClassKey is the header that holds the message class.
	ClassKey string
	// IDKey is a header that holds an id in quotes.
	IDKey string
	// MailIDKey is the header that holds the id of the mail, not that of the MM.
	MailIDKey string
	// TextKey is a header that holds free text.
	TextKey string
	// NumberKey is a header that holds a count.
	NumberKey string
	// VersionKey is the header that holds the version.
	VersionKey string
	// DateKey is a header that holds a date.
	DateKey string
	// TimeKey is a header that holds a date or a delay.
	TimeKey string
	// AddressKey is a header that holds addresses.
	AddressKey string
)

func (m *Mail) value(name string) string {
	h, _ := m.Find(name)
	return h.Value
}

// bare returns a value without comments, quotes and the spaces around dots.
func bare(value string) string {
	return strings.ReplaceAll(lex(unquoted(value), mailSpecials).spaced(), " . ", ".")
}

func lookUp(name, value string) (word, bool) {
	list, text := vocabulary(name), bare(value)
	if i := slices.IndexFunc(list, func(w word) bool { return strings.EqualFold(w.text, text) }); i >= 0 {
		return list[i], true
	}
	return word{}, false
}

// Name returns the name of the header.
func (k TokenKey[V]) Name() string { return string(k) }

// Of returns the header with that value.
func (k TokenKey[V]) Of(v V) Header { return Header{Name: k.Name(), Value: string(v)} }

// Get returns the value as the spec spells it.
func (k TokenKey[V]) Get(m *Mail) (V, bool) {
	w, ok := lookUp(k.Name(), m.value(k.Name()))
	return V(w.text), ok
}

// Name returns the name of the header.
func (k CodeKey[V]) Name() string { return string(k) }

// Of returns the header with that value. One that MM4 lacks, such as mms.StatusUnreachable, gives a header that fails Check.
func (k CodeKey[V]) Of(v V) Header {
	for _, w := range vocabulary(k.Name()) {
		if V(w.code) == v {
			return Header{Name: k.Name(), Value: w.text}
		}
	}
	return Header{Name: k.Name(), Value: fmt.Sprint(v)}
}

// Get returns the value.
func (k CodeKey[V]) Get(m *Mail) (V, bool) {
	w, ok := lookUp(k.Name(), m.value(k.Name()))
	return V(w.code), ok
}

// Name returns the name of the header.
func (k BoolKey) Name() string { return string(k) }

// Of returns the header with that value.
func (k BoolKey) Of(yes bool) Header { return Header{Name: k.Name(), Value: mms.YesNo(yes).String()} }

// Get returns the value.
func (k BoolKey) Get(m *Mail) (yes, ok bool) {
	w, ok := lookUp(k.Name(), m.value(k.Name()))
	return w.text == "Yes", ok
}

// Name returns the name of the header.
func (k ClassKey) Name() string { return string(k) }

// Of returns the header with that class, in quotes unless it is one of the four.
func (k ClassKey) Of(class mms.Class) Header {
	if w, ok := lookUp(k.Name(), string(class)); ok {
		return Header{Name: k.Name(), Value: w.text}
	}
	return Header{Name: k.Name(), Value: header.Quote(string(class))}
}

// Get returns the class.
func (k ClassKey) Get(m *Mail) (mms.Class, bool) {
	if w, ok := lookUp(k.Name(), m.value(k.Name())); ok {
		return mms.Class(w.text), true
	}
	class, ok := IDKey(k).Get(m)
	return mms.Class(class), ok
}

// Name returns the name of the header.
func (k IDKey) Name() string { return string(k) }

// Of returns the header with that id. Its bytes are kept, so that any id is echoed exactly.
func (k IDKey) Of(id string) Header { return Header{Name: k.Name(), Value: header.Quote(id)} }

// Get returns the id without its quotes, if it has any.
func (k IDKey) Get(m *Mail) (string, bool) {
	value := m.value(k.Name())
	return unquoted(value), value != ""
}

// Name returns the name of the header.
func (k MailIDKey) Name() string { return string(k) }

// Of returns the header with an id of the form unique@domain.
func (k MailIDKey) Of(id string) Header { return Header{Name: k.Name(), Value: "<" + id + ">"} }

// Get returns the id without its angle brackets.
func (k MailIDKey) Get(m *Mail) (string, bool) {
	id := strings.Trim(strings.Join(lex(m.value(k.Name()), mailSpecials).tokens, ""), "<>")
	return id, id != ""
}

// Name returns the name of the header.
func (k TextKey) Name() string { return string(k) }

// Of returns the header with that text, in RFC 2047 words where that is needed.
func (k TextKey) Of(text string) Header { return Header{Name: k.Name(), Value: encodeWords(text)} }

// Get returns the text as UTF-8.
func (k TextKey) Get(m *Mail) (string, bool) { return decodeWords(m.value(k.Name())), m.Has(k.Name()) }

var digits = regexp.MustCompile(`^\d+$`)

// Name returns the name of the header.
func (k NumberKey) Name() string { return string(k) }

// Of returns the header with that value.
func (k NumberKey) Of(n uint64) Header {
	return Header{Name: k.Name(), Value: strconv.FormatUint(n, 10)}
}

// Get returns the value.
func (k NumberKey) Get(m *Mail) (uint64, bool) {
	text := bare(m.value(k.Name()))
	return readNumber(text), digits.MatchString(text)
}

// A Version is the three numbers of a version of TS 23.140.
type Version [3]uint64

func (v Version) String() string { return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2]) }

var (
	anyVersion  = regexp.MustCompile(`^(\d+)\.(\d+)(?:\.(\d+))?$`)
	leadingZero = regexp.MustCompile(`(?:^|\.)0\d`)
)

// Name returns the name of the header.
func (k VersionKey) Name() string { return string(k) }

// Of returns the header with that value.
func (k VersionKey) Of(v Version) Header { return Header{Name: k.Name(), Value: v.String()} }

// Get returns the version. A missing third number reads as 0.
func (k VersionKey) Get(m *Mail) (Version, bool) {
	n := anyVersion.FindStringSubmatch(bare(m.value(k.Name())))
	if n == nil {
		return Version{}, false
	}
	return Version{readNumber(n[1]), readNumber(n[2]), readNumber(n[3])}, true
}

// IsPadded reports whether a number has a leading zero, which the grammar admits and the prose forbids sending.
func (k VersionKey) IsPadded(m *Mail) bool { return leadingZero.MatchString(bare(m.value(k.Name()))) }

// Name returns the name of the header.
func (k DateKey) Name() string { return string(k) }

// Of returns the header with that date, in GMT and to the second.
func (k DateKey) Of(t time.Time) Header { return Header{Name: k.Name(), Value: writeDate(t)} }

// Get returns the date in UTC.
func (k DateKey) Get(m *Mail) (time.Time, bool) {
	d, ok := readDate(unquoted(m.value(k.Name())))
	return d.Time, ok
}

// Name returns the name of the header.
func (k TimeKey) Name() string { return string(k) }

// Of returns the header with that date or delay.
func (k TimeKey) Of(t mms.Time) Header {
	if t.Absolute {
		return DateKey(k).Of(mms.Timestamp(t.Seconds).Time())
	}
	return NumberKey(k).Of(t.Seconds)
}

// Get returns the date or delay.
func (k TimeKey) Get(m *Mail) (mms.Time, bool) {
	if seconds, ok := NumberKey(k).Get(m); ok {
		return mms.Time{Seconds: seconds}, true
	}
	if t, ok := DateKey(k).Get(m); ok {
		return mms.At(t), true
	}
	return mms.Time{}, false
}

// Name returns the name of the header.
func (k AddressKey) Name() string { return string(k) }

// Of returns one header that lists the addresses.
func (k AddressKey) Of(addresses ...Address) Header {
	texts := make([]string, len(addresses))
	for i, a := range addresses {
		texts[i] = a.String()
	}
	return Header{Name: k.Name(), Value: strings.Join(texts, ", ")}
}

// Get returns the first address.
func (k AddressKey) Get(m *Mail) (Address, bool) {
	all := k.All(m)
	return append(all, Address{})[0], len(all) > 0
}

// All returns the addresses of every header of that name, in order.
func (k AddressKey) All(m *Mail) []Address {
	var all []Address
	for _, h := range m.All(k.Name()) {
		all = append(all, ParseAddresses(h.Value)...)
	}
	return all
}
