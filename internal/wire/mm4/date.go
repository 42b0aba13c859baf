package mm4

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	weekdays = `(Mon|Tue|Wed|Thu|Fri|Sat|Sun)`
	longDays = `(Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)`
	months   = `(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)`
	clock    = `(\d\d : \d\d : \d\d)`
)

// These patterns match a lexed value, with a space between each two tokens.
var (
	anyDate = regexp.MustCompile(`(?i)^(?:` + weekdays + ` , )?(\d\d?) ` + months + ` (\d{2,4})` +
		`(?: (\d\d?) : (\d\d)(?: : (\d\d))?(?: ([+-]\d\d[0-5]\d|[A-Z]+))?)?$`)
	mailTime    = regexp.MustCompile(`(?i) \d\d : \d\d(?: : \d\d)? (?:[+-]\d{4}|UT|GMT|[ECMP][SD]T|[A-IK-Z])$`)
	rfc1123Date = regexp.MustCompile(`^` + weekdays + ` , \d\d ` + months + ` \d{4} ` + clock + ` GMT$`)
	rfc850Date  = regexp.MustCompile(`(?i)^` + longDays + ` , (\d\d)-` + months + `-(\d\d) ` + clock + ` GMT$`)
	asctimeDate = regexp.MustCompile(`(?i)^` + weekdays + ` ` + months + ` (\d\d?) ` + clock + ` (\d{4})$`)
)

// A date is an instant, with the grammars that admit the way it was written.
type date struct {
	time.Time
	isMail, isHTTP bool // a date-time of RFC 822 or RFC 2822; an HTTP-date
	isDay          bool // the "date" of RFC 822, which has no time of day
	wrongWeekday   bool
}

// readDate also reads RFC 3339 and a missing zone, which no grammar of MM4 admits.
func readDate(value string) (date, bool) {
	if t, err := time.Parse(time.RFC3339, value); err == nil {
		return date{Time: t.UTC()}, true
	}
	written := lex(value, mailSpecials).spaced()
	text := asctimeDate.ReplaceAllString(rfc850Date.ReplaceAllString(written, "$1 , $2 $3 $4 $5 GMT"), "$1 , $3 $2 $5 $4 GMT")
	m := anyDate.FindStringSubmatch(text)
	if m == nil {
		return date{}, false
	}
	n := func(i int) int { return int(readNumber(m[i])) }
	day, err := time.Parse("2 Jan 2006", m[2]+" "+m[3]+" "+fullYear(m[4]))
	east, known := zoneOffset(strings.ToUpper(cmp.Or(m[8], "GMT")))
	if err != nil || !known || n(5) > 23 || n(6) > 59 || n(7) > 60 {
		return date{}, false
	}
	return date{
		Time:         day.Add(time.Duration((n(5)*60+n(6)-east)*60+n(7)) * time.Second),
		isMail:       text == written && mailTime.MatchString(text),
		isHTTP:       text != written || rfc1123Date.MatchString(text),
		isDay:        m[5] == "",
		wrongWeekday: m[1] != "" && !strings.EqualFold(m[1], day.Format("Mon")),
	}, true
}

// fullYear completes a short year as RFC 2822 4.3 does.
func fullYear(digits string) string {
	switch year := int(readNumber(digits)); {
	case len(digits) == 4:
		return digits
	case len(digits) == 2 && year < 50:
		return strconv.Itoa(2000 + year)
	default:
		return strconv.Itoa(1900 + year)
	}
}

// zoneOffset returns minutes east of GMT. Military letters count as GMT (RFC 2822 4.3).
func zoneOffset(zone string) (int, bool) {
	if n, err := strconv.Atoi(zone); err == nil {
		return n/100*60 + n%100, true
	}
	hours, known := map[string]int{
		"UT": 0, "UTC": 0, "GMT": 0, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8,
	}[zone]
	return hours * 60, known || len(zone) == 1
}

// writeDate gives the one form that mail and HTTP share.
func writeDate(t time.Time) string { return t.UTC().Format("Mon, 02 Jan 2006 15:04:05") + " GMT" }

// readNumber reads digits. A number beyond 64 bits reads as the largest.
func readNumber(digits string) uint64 {
	n, _ := strconv.ParseUint(digits, 10, 64)
	return n
}
