package runner

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/runner/gate"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/reports"
)

// A Gate is what a run is compared with. Either part may be nil.
type Gate struct {
	Baseline        *gate.Baseline
	Snapshots       *gate.Snapshots
	UpdateBaseline  bool
	UpdateSnapshots bool
}

// Compare holds the results against the gate, after any update of its files.
func (r *Run) Compare(results *reports.Results) error {
	g, p := r.plan.Gate, r.plan
	var baselineErr, snapshotsErr error
	if g.Baseline != nil || g.Snapshots != nil {
		results.Gate.Regressions = []reports.Regression{}
	}
	if g.Baseline != nil {
		if g.UpdateBaseline {
			baselineErr = r.spool.MakeRoomFor(func() error { return g.Baseline.Update(results, p.userLeftOut) })
		}
		g.Baseline.Apply(results, p.userLeftOut)
	}
	if g.Snapshots != nil {
		taken := r.snapshots()
		if g.UpdateSnapshots {
			snapshotsErr = r.spool.MakeRoomFor(func() error { return g.Snapshots.Update(results, taken, p.userLeftOut) })
		}
		snapshotsErr = errors.Join(snapshotsErr, g.Snapshots.Apply(results, taken, p.userLeftOut))
	}
	return errors.Join(baselineErr, snapshotsErr)
}

func (r *Run) snapshots() gate.Taken {
	r.renderTheRest()
	taken := gate.Taken{}
	for _, o := range r.played() {
		if o.Scenario != nil {
			taken[o.Name()] = o.rendered.snapshot
		}
	}
	return taken
}

// userLeftOut reports whether the selection, or the want of --slow, keeps a requirement or scenario from being run in full.
func (p *plan) userLeftOut(id string) bool {
	q, isRequirement := p.Catalog.Find(id)
	isIt := func(sc *suite.Scenario) bool { return sc.ID == id || sc.ID+twinSuffix == id }
	switch {
	case isRequirement && (!p.covers(id) || p.sumsUpLeftOut(q)):
		return true
	case !isRequirement && !slices.ContainsFunc(p.all, isIt):
		return p.IsPart
	}
	return slices.ContainsFunc(p.all, func(sc *suite.Scenario) bool {
		if !isIt(sc) && !slices.Contains(sc.Requirements, id) {
			return false
		}
		applies := p.Profile == nil || p.excuse(sc.Role, sc.Needs) == ""
		return applies && (!p.runs(sc) || p.suite.ByID(sc.ID) == nil)
	})
}

func (p *plan) sumsUpLeftOut(sum catalog.Requirement) bool {
	for _, prefix := range slices.Concat(sum.Sums...) {
		for _, row := range p.Catalog.Under(sum, prefix) {
			if row.Sums == nil && p.userLeftOut(row.ID) {
				return true
			}
		}
	}
	return false
}

// isKnown reports whether the baseline lets a finding through, so that it fails no scenario.
func (p *plan) isKnown(sc *suite.Scenario, f rules.Finding, verdict reports.Verdict) bool {
	if isHarnessFault(f.Result) {
		return false
	}
	listed, _ := p.Gate.Baseline.Knows(cmp.Or(f.Requirement, sc.ID))
	return listed != "" && !verdict.Outranks(listed)
}
