package mm4

import (
	"fmt"
	"strings"
	"time"
)

// A SentBy is one earlier sender of a forwarded MM. The first has count 0.
type SentBy struct {
	Count   uint64
	Address Address
}

// A SentDate is when the sender with the same count sent the MM.
type SentDate struct {
	Count uint64
	Date  time.Time
}

// SentByKey is the header that is repeated for each earlier sender.
type SentByKey string

// Name returns the name of the header.
func (k SentByKey) Name() string { return string(k) }

// Of returns the header for one sender.
func (k SentByKey) Of(v SentBy) Header {
	return Header{Name: k.Name(), Value: fmt.Sprintf("%d, %s", v.Count, v.Address)}
}

// All returns every readable entry, in the order sent.
func (k SentByKey) All(m *Mail) []SentBy {
	var all []SentBy
	for _, h := range m.All(k.Name()) {
		count, rest, ok := cutCount(h.Value)
		if addresses := ParseAddresses(rest); ok && len(addresses) > 0 {
			all = append(all, SentBy{count, addresses[0]})
		}
	}
	return all
}

// SentDateKey is the header that is repeated for each earlier sending.
type SentDateKey string

// Name returns the name of the header.
func (k SentDateKey) Name() string { return string(k) }

// Of returns the header for one sending.
func (k SentDateKey) Of(v SentDate) Header {
	return Header{Name: k.Name(), Value: fmt.Sprintf("%d, %s", v.Count, writeDate(v.Date))}
}

// All returns every readable entry, in the order sent.
func (k SentDateKey) All(m *Mail) []SentDate {
	var all []SentDate
	for _, h := range m.All(k.Name()) {
		count, rest, counted := cutCount(h.Value)
		if d, ok := readDate(rest); ok && counted {
			all = append(all, SentDate{count, d.Time})
		}
	}
	return all
}

// cutCount splits an entry at its first comma, as a date may hold another.
func cutCount(value string) (count uint64, rest string, ok bool) {
	number, rest, found := strings.Cut(value, ",")
	number = lex(number, mailSpecials).spaced()
	return readNumber(number), trim(rest), found && digits.MatchString(number)
}
