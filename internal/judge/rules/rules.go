// Package rules has the shapes that all checks share. The packages beside it hold the rules of each family
// of requirements: pure functions from a recorded message, and what came before it, to a result.
//
// A check that does not hold says what kind of fault it is, and in which field. It starts with a Suspect, and ends with
// Breach, Doubt or Unless, whose text says what arrived:
//
//	rules.Wrong(e.SIP.Field("Expires")).Due(want).Unless(got == want, "Expires: %d", got)
//	rules.Missing("Route").Breach("there is no Route header")
//	rules.Changed(e.PDUField(mms.Subject.Field()), sent).Breach("the subject %q", got)
//	rules.NoMessage("m-delivery-ind").Breach("nothing within %s", wait)
//	rules.Reported("errors").Doubt("the UA shows no error")
//
// The field must be one of the record that Result.Record names. Package fault lists how each message gives its fields,
// and the events of flow and push have methods for the fields of what a message carries.
package rules

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// An Outcome is what a check made of what it looked at. The requirement's level turns it into a verdict.
type Outcome int

// The outcomes.
const (
	NotSeen      Outcome = iota // there was nothing to look at
	Met                         // checked and met
	Broken                      // every reading forbids it
	Disputed                    // some reading allows it
	Unknown                     // tried, but could not be judged
	Unused                      // the SUT does not use the option
	Skipped                     // the profile lacks what the check needs
	HarnessFault                // mmspec itself went wrong, so nothing is known of the SUT
)

// A Result is an outcome and its explanation.
type Result struct {
	Outcome Outcome
	Want    string // the demand in words: what its rule or its step says
	Record  int    // the trace record that shows it, or 0
	// Problem is what is wrong, if the outcome is Broken or Disputed. Its span counts from the start of that record's Data.
	// With any other outcome, its Found is the reason or an advisory note.
	fault.Problem
	// Cause is the requirement whose failure would explain this result.
	Cause string
	// SilentAt is the peer that waited in vain, if the result rests on silence alone.
	SilentAt catalog.Role
}

// OK is a check that was met.
func OK() Result { return Result{Outcome: Met} }

// Note is a check that was met in a way worth mentioning.
func Note(format string, args ...any) Result { return newResult(Met, format, args) }

// Unclear is a check that could not be judged.
func Unclear(format string, args ...any) Result { return newResult(Unknown, format, args) }

// NotUsed is a check of an option that the SUT does not use.
func NotUsed(format string, args ...any) Result { return newResult(Unused, format, args) }

// Skip is a check that the profile does not provide for.
func Skip(format string, args ...any) Result { return newResult(Skipped, format, args) }

// OwnFault is a check that went wrong in mmspec itself.
func OwnFault(err error) Result {
	return newResult(HarnessFault, "mmspec itself went wrong: %v", []any{err})
}

// Lacks is a check that needs what a saved message does not show.
func Lacks(what string) Result { return Skip("it cannot be judged without %s", what) }

func newResult(outcome Outcome, format string, args []any) Result {
	return Result{Outcome: outcome, Problem: fault.Problem{Found: fmt.Sprintf(format, args...)}}
}

// Holds reports whether nothing stands in the way of going on.
func (r Result) Holds() bool { return r.Outcome == NotSeen || r.Outcome == Met }

// Because names the requirement whose failure would explain the result, unless one is named already.
func (r Result) Because(requirement string) Result {
	if r.Cause == "" {
		r.Cause = requirement
	}
	return r
}

// Worst returns the first of the gravest results. Of those that are met, it prefers one with a note.
func Worst(results ...Result) (worst Result) {
	order := []Outcome{NotSeen, Unused, Met, Skipped, Unknown, HarnessFault, Disputed, Broken}
	for _, r := range results {
		if slices.Index(order, r.Outcome) > slices.Index(order, worst.Outcome) || r.Outcome == Met && worst.Outcome == Met && worst.Found == "" {
			worst = r
		}
	}
	return worst
}

// First is for checks of which each rests on those before it. It returns the first result that does not hold,
// or else the last that looked at something.
func First(results ...Result) (last Result) {
	for _, r := range results {
		if !r.Holds() {
			return r
		}
		if r.Outcome != NotSeen {
			last = r
		}
	}
	return last
}

// A Finding is a result booked to a requirement.
type Finding struct {
	Requirement string
	Result
	Repeats int // how many more like it it stands for
}

// SameBytes is SameContent for content that lies in no record.
func SameBytes(want, got []byte) Result { return SameContent(fault.Beside("content"), want, got) }

// SameContent is OK if the bytes that a field holds are those that were sent, and otherwise names the first offset at which they differ.
func SameContent(field fault.Field, want, got []byte) Result {
	at := 0
	for at < len(want) && at < len(got) && want[at] == got[at] {
		at++
	}
	return Changed(field, "").Unless(at == len(want) && at == len(got), "%d bytes for the %d sent, which first differ at offset %d", len(got), len(want), at)
}
