package mms

import (
	"math"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Timestamp is a date, in seconds since the start of 1970 in GMT.
type Timestamp uint64

// TimestampOf drops fractions of a second, and turns a time before 1970 into 0.
func TimestampOf(t time.Time) Timestamp { return Timestamp(max(t.Unix(), 0)) }

// Time returns the date in UTC, and no later than the year 9999.
func (v Timestamp) Time() time.Time { return time.Unix(int64(min(v, wsp.LastDate)), 0).UTC() }

// String returns the form of RFC 3339, or "@" and the seconds when that cannot hold the date.
func (v Timestamp) String() string {
	if v > wsp.LastDate {
		return "@" + strconv.FormatUint(uint64(v), 10)
	}
	return v.Time().Format(time.RFC3339)
}

func (v Timestamp) append(b []byte) []byte { return wsp.AppendLong(b, uint64(v)) }

// Time is a date or a delay, as in X-Mms-Expiry.
type Time struct {
	Absolute bool
	Seconds  uint64
}

// At returns an absolute time.
func At(t time.Time) Time { return Time{Absolute: true, Seconds: uint64(TimestampOf(t))} }

// After returns a relative time.
func After(d time.Duration) Time { return Time{Seconds: uint64(max(d, 0) / time.Second)} }

// Resolve returns the instant meant by a PDU that was received at now.
func (v Time) Resolve(now time.Time) time.Time {
	if v.Absolute {
		return Timestamp(v.Seconds).Time()
	}
	const longest = uint64(math.MaxInt64 / time.Second)
	return now.Add(time.Duration(min(v.Seconds, longest)) * time.Second)
}

// String returns a date as Timestamp does, and a delay as its number of seconds.
func (v Time) String() string {
	if v.Absolute {
		return Timestamp(v.Seconds).String()
	}
	return strconv.FormatUint(v.Seconds, 10)
}

func (v Time) append(b []byte) []byte {
	return wsp.AppendFramed(b, wsp.AppendLong([]byte{choice(v.Absolute)}, v.Seconds))
}
