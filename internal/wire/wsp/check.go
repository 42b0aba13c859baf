// Package wsp reads and writes the parts of the Wireless Session Protocol that
// MMS builds on: primitives, content types, multipart bodies and the
// connectionless push PDU.
//
// Reading is lenient. It returns what could be read, with a list of the checks
// that the input met or broke. Decoded data shares memory with the input.
package wsp

import (
	"cmp"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Kind names one encoding rule. The strings are stable.
type Kind string

// Rules of primitives and character sets.
const (
	KindTextQuote   Kind = "text-quote"
	KindFramedQuote Kind = "framed-quote"
	KindTextControl Kind = "text-control"
	KindLongMinimal Kind = "long-integer-minimal"
	KindCharsetAny  Kind = "charset-any"
)

// Rules of multipart bodies.
const (
	KindPartLength      Kind = "part-length"
	KindPartCount       Kind = "part-count"
	KindPartCountZero   Kind = "part-count-zero"
	KindPartContentType Kind = "part-content-type"
	KindPartHeaders     Kind = "part-headers"
	KindPartContentID   Kind = "part-content-id"
	KindPartText        Kind = "part-text"
	KindRelatedType     Kind = "related-type"
	KindRelatedStart    Kind = "related-start"
	KindRelatedRoot     Kind = "related-root"
)

// KindLimit reports input beyond what this decoder reads. It is no fault of the sender.
const KindLimit Kind = "decoder-limit"

// Check records that a rule was applied to some octets.
type Check struct {
	Kind    Kind
	Header  string         // the header concerned, if any
	Problem *fault.Problem // nil when the rule was met
}

// unless returns a problem at an offset, or nil when the rule is met. Whoever knows the field around it fills that in.
func unless(met bool, offset int, found string) *fault.Problem {
	if met {
		return nil
	}
	return &fault.Problem{Kind: fault.Malformed, Offset: offset, Found: found}
}

// place gives a field to each problem that has none yet.
func place(checks []Check, field fault.Field) {
	for _, c := range checks {
		if c.Problem != nil && !c.Problem.Field.IsPresent() {
			c.Problem.Field = field.Named(cmp.Or(c.Header, field.Name))
		}
	}
}
