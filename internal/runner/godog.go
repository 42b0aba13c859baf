package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cucumber/godog"

	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/reports"
)

type executionKey struct{}

// Attach gives godog the steps, and the hook that starts each scenario.
func (r *Run) Attach(tests *godog.TestSuiteContext) {
	scenarios := tests.ScenarioContext()
	scenarios.Before(r.before)
	known := map[string]bool{}
	for _, d := range r.plan.Library.Definitions {
		if !known[d.Phrase] {
			known[d.Phrase] = true
			scenarios.Step(d.Pattern, r.advance)
		}
	}
}

func (r *Run) before(ctx context.Context, pickle *godog.Scenario) (context.Context, error) {
	sc := r.plan.suite.Find(pickle)
	if sc == nil || !r.admits(sc) {
		return ctx, godog.ErrSkip
	}
	e := r.begin(sc)
	return context.WithValue(ctx, executionKey{}, e), r.settle(e)
}

// advance is every step's handler. The steps were bound when the suite was read, by role as well as by phrase.
func (r *Run) advance(ctx context.Context) error {
	e, ok := ctx.Value(executionKey{}).(*execution)
	if !ok {
		return errors.New("a step ran outside a scenario")
	}
	e.step(r.ctx)
	return r.settle(e)
}

// settle ends an execution that is over, and tells godog how it went.
func (r *Run) settle(e *execution) error {
	if !e.isOver() {
		return nil
	}
	r.end(e)
	if err := r.complaint(e.Scenario, r.Outcome(e.Scenario)); err != nil {
		return err
	}
	if e.halt != nil {
		return godog.ErrSkip
	}
	return nil
}

// complaint says why godog should show a scenario as failed: for its own verdict,
// or because it is the first in which a rule found some other requirement broken.
func (r *Run) complaint(sc *suite.Scenario, o *Outcome) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	var errs []error
	fresh := false // the baseline does not know all that counts
	for _, o := range o.Each() {
		for f := range o.all() {
			j := r.plan.weigh(f, o)
			counts := j.verdict == reports.Fail || j.verdict == reports.Inconclusive && j.aimed
			if !counts || !r.plan.covers(f.Requirement) && f.Requirement != "" || r.plan.isKnown(sc, f, j.verdict) {
				continue
			}
			fresh = true
			if key := cmp.Or(f.Requirement, sc.ID) + string(j.verdict); !r.reported[key] {
				r.reported[key] = true
				errs = append(errs, fmt.Errorf("%s %s: %s", j.verdict, f.Requirement, j.reason))
			}
		}
	}
	if j := r.plan.scenarioVerdict(o); fresh && len(errs) == 0 && (j.verdict == reports.Fail || j.verdict == reports.Inconclusive) {
		errs = append(errs, fmt.Errorf("%s: %s", j.verdict, j.reason))
	}
	return errors.Join(errs...)
}

// HasComplained reports whether godog has been told of a failed scenario, and so will exit with 1 by itself.
func (r *Run) HasComplained() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.reported) > 0
}

// WasDriven reports whether godog has offered any selected scenario. Its own filters may leave none.
func (r *Run) WasDriven() bool { return r.driven.Load() }
