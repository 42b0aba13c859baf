// Package wsp reads and writes the parts of the Wireless Session Protocol that
// MMS builds on: primitives, content types, multipart bodies and the
// connectionless push PDU.
//
// Reading is lenient. It returns what could be read, with a list of the checks
// that the input met or broke. Decoded data shares memory with the input.
package wsp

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
	Header  string // the header concerned, if any
	Offset  int
	Problem string // empty when the rule was met
}

// unless returns problem, or nothing when the rule is met.
func unless(met bool, problem string) string {
	if met {
		return ""
	}
	return problem
}
