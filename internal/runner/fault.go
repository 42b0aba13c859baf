package runner

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/reports"
)

func isHarnessFault(r rules.Result) bool { return r.Outcome == rules.HarnessFault }

// tagged returns the requirements that the fate of the whole scenario is booked to.
func (o *Outcome) tagged() []string {
	if o.Scenario == nil || len(o.Scenario.Requirements) == 0 {
		return []string{""}
	}
	return o.Scenario.Requirements
}

func (o *Outcome) book(r rules.Result, requirements []string) {
	for _, id := range requirements {
		o.findings = append(o.findings, rules.Finding{Requirement: id, Result: r})
	}
}

// wentWrong books a fault of mmspec. The judge may have missed records by it, and would then blame the SUT for
// what it has not seen, so only what it has found until now counts.
func (o *Outcome) wentWrong(fault rules.Result) {
	o.book(fault, o.tagged())
	if o.judge != nil {
		o.keepOnlyFindings()
	}
}

// keepOnlyFindings ends the judging, and lets go of the events.
func (o *Outcome) keepOnlyFindings() {
	o.judge = &judge.Judge{Profile: o.judge.Profile, Findings: folded(o.judge.Findings)}
	o.isJudged = true
}

// catchUp judges all that the trace holds by now.
func (o *Outcome) catchUp() {
	if o.judge == nil || o.isJudged {
		return
	}
	if err := bubble.Guard(o.judge.Finish); err != nil {
		o.wentWrong(rules.OwnFault(err))
	}
}

// harnessFaults lists each fault of mmspec in one play once, whether or not it decides a verdict.
func (o *Outcome) harnessFaults() (faults []reports.HarnessFault) {
	for f := range o.all() {
		if !isHarnessFault(f.Result) {
			continue
		}
		reason, stack, _ := strings.Cut(f.Found, "\n")
		entry := reports.HarnessFault{Reason: clip(reason), Evidence: o.evidencePath()}
		if o.Scenario != nil {
			entry.Scenario = o.Scenario.ID
		}
		for line := range strings.Lines(stack) {
			entry.Stack = append(entry.Stack, trace.Printable(trace.Mask(strings.TrimSpace(line))))
		}
		if !slices.ContainsFunc(faults, func(other reports.HarnessFault) bool { return other.Reason == entry.Reason }) {
			faults = append(faults, entry)
		}
	}
	return faults
}
