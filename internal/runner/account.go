package runner

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/reports"
)

// An Account is how a scenario went, for a test framework that knows only of passed, failed and skipped steps.
// With neither Failure nor Excuse, every step has passed.
type Account struct {
	Step    int    // the index of the step at which it fails, or is left open
	Failure error  // all that counts against the scenario
	Excuse  string // why it neither fails nor passes: it did not run, does not apply, or has a known fault
}

// AccountOf tells how a scenario went. It fails for its own verdict, or because it is the first of which an account is
// given in which a rule found some other requirement broken.
func (r *Run) AccountOf(sc *suite.Scenario) Account {
	r.mu.Lock()
	defer r.mu.Unlock()
	o := r.outcomes[sc]
	if o == nil {
		return Account{Excuse: r.plan.leftOut(sc).sentence()}
	}
	if account := r.failureOf(o); account.Failure != nil {
		return account
	}
	j := r.plan.scenarioVerdict(o)
	switch j.verdict {
	case reports.Pass, reports.Warn:
		return Account{}
	case reports.Fail, reports.Inconclusive:
		return Account{Step: j.step(), Excuse: j.sentence() + "; known from the baseline"}
	}
	return Account{Step: j.step(), Excuse: j.sentence()}
}

func (j judgement) sentence() string { return fmt.Sprintf("%s: %s", j.verdict, j.reason) }

func (j judgement) complaint(id string) error {
	if !j.aimed {
		id += ", found in passing"
	}
	return fmt.Errorf("%s %s: %s", j.verdict, id, j.reason)
}

// failureOf fails at the first step that has a finding on the scenario's own requirements, if there is such a step.
func (r *Run) failureOf(whole *Outcome) Account {
	sc := whole.Scenario
	var errs []error
	var ownSteps, otherSteps []int
	told := map[string]bool{}
	for _, o := range whole.Each() {
		for f := range o.all() {
			j := r.plan.weigh(f, o)
			if !r.plan.countsAgainst(sc, f, j) {
				continue
			}
			key := cmp.Or(f.Requirement, sc.ID) + " " + string(j.verdict)
			switch {
			case j.aimed:
				ownSteps = append(ownSteps, o.stepOf(f))
			case r.reported[key]:
				continue
			default:
				otherSteps = append(otherSteps, o.stepOf(f))
			}
			if !told[key] {
				errs = append(errs, j.complaint(cmp.Or(f.Requirement, sc.ID)))
			}
			told[key] = true
			r.reported[key] = true
		}
	}
	switch {
	case len(ownSteps) > 0:
		return Account{Step: slices.Min(ownSteps), Failure: errors.Join(errs...)}
	case len(otherSteps) > 0:
		return Account{Step: slices.Min(otherSteps), Failure: errors.Join(errs...)}
	}
	return Account{}
}

func (p *plan) countsAgainst(sc *suite.Scenario, f rules.Finding, j judgement) bool {
	isGrave := j.verdict == reports.Fail || j.verdict == reports.Inconclusive && j.aimed
	return isGrave && (f.Requirement == "" || p.covers(f.Requirement)) && !p.isKnown(sc, f, j.verdict)
}

// step returns the step that a judgement on a whole scenario rests on.
func (j judgement) step() int {
	if j.outcome == nil {
		return 0
	}
	return j.outcome.stepOf(rules.Finding{Requirement: j.requirement, Result: j.result})
}

// stepOf returns the step that a finding belongs to: the one that made it, the one that states its rule, or else the one
// that drew the message.
func (o *Outcome) stepOf(f rules.Finding) int {
	if len(o.began) == 0 {
		return 0
	}
	reached := o.Scenario.Steps[:len(o.began)]
	last := len(reached) - 1
	if f.Want == reached[last].Text && len(reached[last].Rules) == 0 {
		return last
	}
	drewIt := last
	for f.Record > 0 && drewIt > 0 && o.began[drewIt] >= f.Record {
		drewIt--
	}
	statesIt := -1
	for i, step := range reached {
		if !slices.Contains(step.Rules, f.Requirement) {
			continue
		}
		statesIt = i
		if i >= drewIt {
			break
		}
	}
	if statesIt >= 0 {
		return statesIt
	}
	return drewIt
}
