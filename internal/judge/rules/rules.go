// Package rules has the shapes that all checks share. The packages beside it hold the rules of each family
// of requirements: pure functions from a recorded message, and what came before it, to a result.
package rules

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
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
	Want    string // what was acceptable
	Got     string // what arrived; with Met, an advisory note
	Record  int    // the trace record that shows it, or 0
	// Cause is the requirement whose failure would explain this result.
	Cause string
	// SilentAt is the peer that waited in vain, if the result rests on silence alone.
	SilentAt catalog.Role
}

// OK is a check that was met.
func OK() Result { return Result{Outcome: Met} }

// Note is a check that was met in a way worth mentioning.
func Note(format string, args ...any) Result { return newResult(Met, format, args) }

// Breach is a check that was broken. The text says what arrived.
func Breach(format string, args ...any) Result { return newResult(Broken, format, args) }

// Doubt is a check that only some readings would call broken.
func Doubt(format string, args ...any) Result { return newResult(Disputed, format, args) }

// Unclear is a check that could not be judged.
func Unclear(format string, args ...any) Result { return newResult(Unknown, format, args) }

// NotUsed is a check of an option that the SUT does not use.
func NotUsed(format string, args ...any) Result { return newResult(Unused, format, args) }

// Skip is a check that the profile does not provide for.
func Skip(format string, args ...any) Result { return newResult(Skipped, format, args) }

// OwnFault is a check that went wrong in mmspec itself.
func OwnFault(err error) Result {
	return Result{Outcome: HarnessFault, Got: "mmspec itself went wrong: " + err.Error()}
}

// Lacks is a check that needs what a saved message does not show.
func Lacks(what string) Result { return Skip("it cannot be judged without %s", what) }

// Require is OK if the condition holds, and otherwise a Breach.
func Require(condition bool, format string, args ...any) Result {
	if condition {
		return OK()
	}
	return Breach(format, args...)
}

func newResult(outcome Outcome, format string, args []any) Result {
	return Result{Outcome: outcome, Got: fmt.Sprintf(format, args...)}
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
		if slices.Index(order, r.Outcome) > slices.Index(order, worst.Outcome) || r.Outcome == Met && worst.Outcome == Met && worst.Got == "" {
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

// SameBytes is OK if got is want, and otherwise names the first offset at which they differ.
func SameBytes(want, got []byte) Result {
	at := 0
	for at < len(want) && at < len(got) && want[at] == got[at] {
		at++
	}
	return Require(at == len(want) && at == len(got), "%d bytes for the %d sent, which first differ at offset %d", len(got), len(want), at)
}
