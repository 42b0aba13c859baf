package runner

import (
	"regexp"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/spool"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/reports/htmlreport"
)

// A rendering is what the report files need of one trace. Nearly all of it is in the spool.
type rendering struct {
	evidence spool.Piece
	page     htmlreport.Play
	snapshot spool.Piece
	// With an outside SUT these are empty, as all its scenarios share one recording.
	packets *wiretap.Packed
	keys    spool.Piece

	pageErr, packetsErr error
}

// render leaves out the records if mmspec goes wrong on one of them, so that the other scenarios still get their reports.
func (r *Run) render(o *Outcome) (done *rendering) {
	err := bubble.Guard(func() { done = r.renderWith(o, trace.Described(o.log.Records())) })
	if err != nil {
		o.book(rules.OwnFault(err), o.tagged())
		return r.renderWith(o, nil)
	}
	return done
}

func (r *Run) renderWith(o *Outcome, records []trace.Record) *rendering {
	role := r.plan.roleIn(o)
	done := &rendering{evidence: r.spool.Put([]byte(o.heading() + "\n" + trace.Text(records)))}
	play := r.plan.playOf(o)
	play.Records = records
	done.page, done.pageErr = play.Spooled(role, r.spool)
	if r.plan.Gate.Snapshots != nil && o.Scenario != nil {
		done.snapshot = r.spool.Put([]byte(r.plan.Formats.Outline(records[:min(o.proper, len(records))], role, o.names, r.plan.masks())))
	}
	if r.outside == nil && o.tap != nil {
		done.packets, done.packetsErr = wiretap.Pack(r.plan.capturePlay(o), r.spool)
		done.keys = r.spool.Put(o.tap.Keys())
	}
	return done
}

// roleIn returns the role of the SUT.
func (p *plan) roleIn(o *Outcome) catalog.Role {
	if o.Scenario == nil {
		return p.Role
	}
	return o.Scenario.Role
}

func (p *plan) masks() []*regexp.Regexp {
	if p.Profile == nil {
		return nil
	}
	return p.Profile.Snapshots.Masks()
}

// renderTheRest renders the traces that were kept. Those of an outside SUT grow, and are weighed anew, until the run ends.
func (r *Run) renderTheRest() {
	inParallel(r.played(), func(_ int, o *Outcome) {
		if o.rendered == nil {
			o.rendered = r.render(o)
		}
	})
}

// putAside renders an outcome of the built-in SUT, to which nothing can be added. It returns only what the verdicts
// and the reports still need of it.
func (r *Run) putAside(o *Outcome) *Outcome {
	if o == nil {
		return nil
	}
	aside := &Outcome{Scenario: o.Scenario, suffix: o.suffix, seconds: o.seconds, began: o.began, twin: r.putAside(o.twin)}
	if o.log != nil {
		aside.rendered = r.render(o)
	}
	var kept []rules.Finding
	r.mu.Lock()
	defer r.mu.Unlock()
	for f := range o.all() {
		switch {
		case o.aimsAt(f.Requirement):
			kept = append(kept, f)
		case isPlainlyMet(f.Result):
			r.metInPassing[f.Requirement] += 1 + f.Repeats
		case f.Outcome != rules.Unused: // in passing, that neither decides a verdict nor counts as a check
			kept = append(kept, f)
		}
	}
	aside.findings = slices.Clone(kept)
	return aside
}

// inPassing returns the checks that putAside has only counted, as an outcome of no scenario.
func (r *Run) inPassing() *Outcome {
	o := &Outcome{}
	for id, count := range r.metInPassing {
		o.findings = append(o.findings, rules.Finding{Requirement: id, Result: rules.OK(), Repeats: count - 1})
	}
	return o
}
