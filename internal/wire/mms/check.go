package mms

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Kind names an encoding rule. The strings are stable. Checks also carry the
// kinds of package wsp, for primitives and multipart bodies.
type Kind = wsp.Kind

// Rules on the framing and order of headers.
const (
	KindTruncated         Kind = "truncated"
	KindValueLength       Kind = "value-length"
	KindHeaderName        Kind = "header-name"
	KindUnassignedHeader  Kind = "unassigned-header"
	KindApplicationHeader Kind = "application-header"
	KindTypeFirst         Kind = "type-first"
	KindTransactionSecond Kind = "transaction-second"
	KindVersionNext       Kind = "version-next"
	KindContentTypeLast   Kind = "content-type-last"
)

// Rules on the value of a header.
const (
	KindValue           Kind = "value" // one rule per header
	KindCounted         Kind = "counted-form"
	KindCharsetNumber   Kind = "charset-number"
	KindCharsetText     Kind = "charset-text"
	KindCharsetDeclared Kind = "charset-declared"
	KindAddress         Kind = "address"
	KindAddressType     Kind = "address-type"
	KindMessageIDForm   Kind = "message-id-form"
	KindLocationURI     Kind = "location-uri"
)

// Rules on what a PDU of some type holds.
const (
	KindMandatory      Kind = "mandatory" // one rule per type and header
	KindForeignHeader  Kind = "foreign-header"
	KindRepeated       Kind = "repeated"
	KindTypeVersion    Kind = "type-version"
	KindRecipient      Kind = "recipient"
	KindAutoReport     Kind = "auto-report"
	KindAcceptedID     Kind = "accepted-id"
	KindRetrievedID    Kind = "retrieved-id"
	KindRelativeExpiry Kind = "relative-expiry"
	KindInsertAddress  Kind = "insert-address"
	KindReplyCharging  Kind = "reply-charging"
	KindBodyPresent    Kind = "body-present"
	KindStatusBody     Kind = "status-body"
	KindNoBody         Kind = "no-body"
)

// Source says what a rule rests on, and so how much a breach can weigh.
type Source uint8

// The sources of rules. Only a breach of Spec is sure to be non-conformance.
const (
	Spec         Source = iota + 1 // required by a specification, or a quotation of one
	Recommended                    // a SHOULD of a specification
	Practice                       // known only from how implementations behave
	DecoderLimit                   // a limit of this package: the input was not judged in full
)

func (s Source) String() string {
	switch s {
	case Spec:
		return "spec"
	case Recommended:
		return "recommended"
	case Practice:
		return "practice"
	case DecoderLimit:
		return "decoder-limit"
	}
	return "unknown"
}

// Rule is a kind, narrowed to a PDU type or a header where the kind makes a
// different demand for each. Otherwise Type and Field are zero.
type Rule struct {
	Kind  Kind
	Type  Type
	Field Field
}

// ID returns a stable name, such as "mandatory/m-send-req/From".
func (r Rule) ID() string {
	id := string(r.Kind)
	if r.Type != 0 {
		id += "/" + r.Type.String()
	}
	if r.Field != 0 {
		id += "/" + r.Field.String()
	}
	return id
}

// Check records that a rule was applied to something in a PDU. A rule that had
// nothing to look at, or that an earlier fault kept from being judged, has no Check.
type Check struct {
	Rule
	Header  string         // the name of the header concerned, if any
	Problem *fault.Problem // nil when the rule was met
}

func (c Check) String() string {
	if c.Problem == nil {
		return c.ID() + " is met"
	}
	text := c.Problem.Found
	if c.Header != "" {
		text = c.Header + ": " + text
	}
	return fmt.Sprintf("offset %d: %s (%s)", c.Problem.Offset, text, c.ID())
}

// Checks is all that decoding looked at.
type Checks []Check

// Problems returns the checks that were not met, in the order of their offsets.
func (cs Checks) Problems() Checks {
	var problems Checks
	for _, c := range cs {
		if c.Problem != nil {
			problems = append(problems, c)
		}
	}
	slices.SortStableFunc(problems, func(a, b Check) int { return a.Problem.Offset - b.Problem.Offset })
	return problems
}
