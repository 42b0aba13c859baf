package trace

import (
	"regexp"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// A Protocol is what a link carries. Each has a package below this one, which reads its records.
type Protocol string

// A Format is how the records of a protocol are read.
type Format struct {
	Protocol Protocol
	// Read makes sense of a message. It may build on the Reading that an earlier format of the protocol has given the record.
	Read func(*Record) Reading
	// Volatile are patterns for the values that differ from run to run, each in a group that is named for its kind.
	Volatile []string
}

// Formats are all that there are.
type Formats struct {
	all      []Format
	volatile *regexp.Regexp
}

// NewFormats gathers formats.
func NewFormats(all ...Format) *Formats {
	var patterns []string
	for _, f := range all {
		patterns = append(patterns, f.Volatile...)
	}
	return &Formats{all: all, volatile: regexp.MustCompile(`(?im)` + strings.Join(patterns, "|"))}
}

// Read gives a message its Reading.
func (fs *Formats) Read(r *Record) {
	r.Reading = nil
	for _, f := range fs.all {
		if r.Kind == Message && f.Protocol == r.Protocol {
			r.Reading = f.Read(r)
		}
	}
}

// A Reading is what a format has made of a record's bytes, also of those that it could not parse.
// Each method takes the record that it was made from, or a copy.
type Reading interface {
	// Describe returns the rest of the record's heading and the lines below it, or "" for garbage.
	Describe(*Record) string
	// Shown lists, in their order, the lines of that text that are not simply lines of the record's bytes.
	Shown(*Record) []Shown
	// Caption mends the view that was made from that text.
	Caption(*Record, *View)
	// Head says how many lines come before the headers. It reports false if the message has none as text.
	Head() (startLines int, hasHeaders bool)
	// Exchange returns what a request and its responses have in common, or "".
	Exchange(*Record) string
	// Lane names the traffic within which the order of records is steady. Most often that is one user's.
	Lane(*Record) string
	// EchoTime is how long after a datagram the same bytes are a repeat of it.
	EchoTime() time.Duration
	// Clues say whose message it is. The profile may be nil.
	Clues(*Record, *profile.Profile) Clues
	// Cargo returns what it carries of MM1.
	Cargo(*Record) Cargo
	// HidesSecret reports whether a password is left in the record's bytes after they have been masked.
	HidesSecret(masked []byte) bool
}

// A Shown is one line of a decoding, without its indent, and the field that it stands for.
type Shown struct {
	Field fault.Field
	Line  string
}

// Show returns the first line of a text as one that stands for a field.
func Show(field fault.Field, text string) Shown {
	line, _, _ := strings.Cut(text, "\n")
	return Shown{field, BareLine(line)}
}

// A Cargo is what a message carries of MM1.
type Cargo struct {
	PDU        *mms.PDU
	HasContent bool   // the content of an MM stands beside the PDU
	Reference  string // the URL that stands for that content
}

// Plain is a Reading that makes nothing of the bytes. Others embed it.
type Plain struct{}

// Describe has nothing to show.
func (Plain) Describe(*Record) string { return "" }

// Shown has the start of the dump that stands for garbage.
func (Plain) Shown(r *Record) []Shown { return []Shown{Show(r.Whole(), Dump(r.Data))} }

// Caption leaves the view as it is.
func (Plain) Caption(*Record, *View) {}

// Head knows of no headers.
func (Plain) Head() (int, bool) { return 0, false }

// Exchange ties the record to no other.
func (Plain) Exchange(*Record) string { return "" }

// Lane goes by what is known of the record apart from its bytes.
func (Plain) Lane(r *Record) string { return r.User + strings.Join(r.Envelope.To, " ") }

// EchoTime takes nothing for a repeat.
func (Plain) EchoTime() time.Duration { return 0 }

// Clues has only those of the envelope.
func (Plain) Clues(r *Record, _ *profile.Profile) (c Clues) {
	c.AddParties(r.Envelope.To...)
	return c
}

// Cargo is empty.
func (Plain) Cargo(*Record) Cargo { return Cargo{} }

// HidesSecret knows of no secret.
func (Plain) HidesSecret([]byte) bool { return false }

// reading is Reading, but never nil.
func (r *Record) reading() Reading {
	if r.Reading == nil {
		return Plain{}
	}
	return r.Reading
}

// Cargo returns what the record carries of MM1.
func (r *Record) Cargo() Cargo { return r.reading().Cargo(r) }

// Shown returns the lines of the record's View that stand for a field without being its bytes.
func (r *Record) Shown() []Shown { return r.reading().Shown(r) }
