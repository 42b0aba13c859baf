package runner

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/reports"
)

// A judgement is a verdict and what it rests on.
type judgement struct {
	requirement string
	verdict     reports.Verdict
	reason      string
	result      rules.Result
	outcome     *Outcome
	aimed       bool // it comes from a scenario that is tagged with the requirement
	repeats     int  // how many more checks it stands for
}

// verdictOf weighs a result by the level of its requirement. Only a shall can fail.
func verdictOf(r rules.Result, level catalog.Level) reports.Verdict {
	switch r.Outcome {
	case rules.Met:
		return reports.Pass
	case rules.Broken:
		if level != catalog.Shall && level != "" {
			return reports.Warn
		}
		return reports.Fail
	case rules.Disputed:
		return reports.Warn
	case rules.Unused:
		return reports.NotApplicable
	case rules.Skipped:
		return reports.NotRun
	}
	return reports.Inconclusive
}

func (p *plan) weigh(f rules.Finding, o *Outcome) judgement {
	requirement, _ := p.Catalog.Find(f.Requirement)
	if f.Outcome == rules.Broken && o.unreached(f.SilentAt) {
		f.Outcome = rules.Unknown
		f.Found = fmt.Sprintf("nothing from the SUT ever reached the simulated %s; check its address in the SUT, and any firewall", f.SilentAt.Title())
	}
	if isHarnessFault(f.Result) {
		f.Found, _, _ = strings.Cut(f.Found, "\n") // the results have the stack once
	}
	if f.Found != "" {
		f.Found = clip(f.Found)
	}
	j := judgement{verdict: verdictOf(f.Result, requirement.Level), reason: f.Found, result: f.Result, outcome: o, repeats: f.Repeats}
	j.requirement = f.Requirement
	j.aimed = o.aimsAt(f.Requirement) || isHarnessFault(f.Result) // which must not be passed over
	if j.verdict == reports.Fail || j.verdict == reports.Warn {
		j.reason = fmt.Sprintf("expected: %s; found: %s", f.Want, f.Found)
	}
	return j
}

func (o *Outcome) aimsAt(requirement string) bool {
	return o.Scenario != nil && (requirement == "" || slices.Contains(o.Scenario.Requirements, requirement))
}

// clip makes text that may quote the SUT fit for any report.
func clip(text string) string {
	const most = 600
	if len(text) > most {
		text = text[:most] + "..."
	}
	return trace.Printable(trace.Mask(text))
}

// decisive returns the judgement that decides among several. Of equals it prefers a fault of mmspec,
// and then one that was aimed for.
func decisive(judgements []judgement) judgement {
	var best judgement
	for _, j := range judgements {
		isPreferred := j.aimed && !best.aimed || isHarnessFault(j.result) && !isHarnessFault(best.result)
		if j.verdict.Outranks(best.verdict) || j.verdict == best.verdict && isPreferred {
			best = j
		}
	}
	return best
}

// scenarioVerdict goes by the scenario's own requirements. What rules find on others is booked to those.
func (p *plan) scenarioVerdict(o *Outcome) judgement {
	var own []judgement
	for _, o := range o.Each() {
		for f := range o.all() {
			if f.Requirement == "" || slices.Contains(o.Scenario.Requirements, f.Requirement) && p.covers(f.Requirement) {
				own = append(own, p.weigh(f, o))
			}
		}
	}
	return decisive(own)
}

func (p *plan) scenarioEntry(sc *suite.Scenario, o *Outcome) reports.Scenario {
	entry := reports.Scenario{ID: sc.ID, Name: sc.Name, Role: sc.Role, File: sc.File, Line: sc.Line, Requirements: append([]string{}, sc.Requirements...)}
	j := p.leftOut(sc)
	if o != nil {
		j, entry.Seconds, entry.Evidence = p.scenarioVerdict(o), o.seconds, o.evidencePath()
	}
	entry.HarnessFault = isHarnessFault(j.result)
	if entry.Verdict = j.verdict; j.verdict != reports.Pass {
		entry.Reason = j.reason
	}
	return entry
}

func (o *Outcome) evidencePath() string {
	switch {
	case o == nil || o.log == nil && o.rendered == nil:
		return ""
	case o.Scenario == nil:
		return path.Join("evidence", "_outside-any-scenario.txt")
	}
	return path.Join("evidence", o.Name()+".txt")
}

func isPlainlyMet(r rules.Result) bool { return r.Outcome == rules.Met && r.Found == "" }

// results turns outcomes into a verdict on every scenario and requirement. The others belong to no scenario, and may be nil.
func (p *plan) results(outcomes map[*suite.Scenario]*Outcome, others ...*Outcome) *reports.Results {
	r := &reports.Results{Schema: reports.Schema, Seed: p.Seed, TimeoutScale: 1, SUT: reports.SUT{Name: "the built-in SUT", BuiltIn: true, Role: p.Role}}
	r.Suite = reports.Suite{Version: p.version, Digest: p.digest, Edited: p.edited, Added: p.added}
	if p.Profile != nil {
		r.SUT = reports.SUT{Name: trace.Printable(p.Profile.Name), Role: p.Role, Capabilities: p.Profile.Capabilities}
		r.TimeoutScale = cmp.Or(p.Profile.Timeouts.Scale, 1)
	}
	byRequirement := map[string][]judgement{}
	gather := func(o *Outcome) {
		for _, o := range o.Each() {
			r.HarnessFaults = append(r.HarnessFaults, o.harnessFaults()...)
			for f := range o.all() {
				// A check that was met in passing, with nothing to say, only adds to the number.
				so := byRequirement[f.Requirement]
				if last := len(so) - 1; last >= 0 && isPlainlyMet(so[last].result) && isPlainlyMet(f.Result) && (so[last].outcome == o || !o.aimsAt(f.Requirement)) {
					so[last].repeats += 1 + f.Repeats
				} else {
					byRequirement[f.Requirement] = append(so, p.weigh(f, o))
				}
			}
		}
	}
	r.Scenarios, r.Requirements = slices.Grow(r.Scenarios, len(p.all)), slices.Grow(r.Requirements, len(p.Catalog.All))
	for _, sc := range p.all {
		r.Scenarios = append(r.Scenarios, p.scenarioEntry(sc, outcomes[sc]))
		if o := outcomes[sc]; o != nil {
			gather(o)
			continue
		}
		for _, id := range sc.Requirements {
			j := p.leftOut(sc)
			j.aimed = true
			byRequirement[id] = append(byRequirement[id], j)
		}
	}
	for _, o := range others {
		if o != nil {
			gather(o)
		}
	}
	failed := func(id string) bool { return p.covers(id) && decisive(byRequirement[id]).verdict == reports.Fail }
	for _, requirement := range p.Catalog.All {
		r.Requirements = append(r.Requirements, p.requirementEntry(requirement, byRequirement[requirement.ID], failed))
	}
	p.sumUp(r)
	return r
}

func (p *plan) requirementEntry(q catalog.Requirement, judgements []judgement, failed func(string) bool) reports.Requirement {
	entry := reports.Requirement{ID: q.ID, Role: q.Role, Level: q.Level, Source: q.Source, Clause: q.Clause, Text: q.Text, Untestable: q.Untestable != ""}
	j := p.requirementVerdict(q, judgements)
	entry.Verdict, entry.Reason = j.verdict, j.reason
	entry.HarnessFault = isHarnessFault(j.result)
	if j.outcome == nil && (j.verdict == reports.NotApplicable || j.reason == deselected) {
		return entry
	}
	alike := 0
	for _, other := range judgements {
		if other.verdict == j.verdict {
			alike++
		}
		if outcome := other.result.Outcome; outcome == rules.Met || outcome == rules.Broken || outcome == rules.Disputed {
			entry.Checks += 1 + other.repeats
		}
		if other.verdict == reports.Pass && other.reason != "" && !slices.Contains(entry.Notes, other.reason) {
			entry.Notes = append(entry.Notes, other.reason)
		}
	}
	switch j.verdict {
	case reports.Pass:
		entry.Reason = "checked and met"
	case reports.Fail, reports.Warn, reports.Inconclusive:
		if j.verdict == reports.Inconclusive && failed(j.result.Cause) {
			entry.Reason = reports.BlockedBy(j.result.Cause)
		}
		entry.Finding = &reports.Finding{
			Expected: j.result.Want, Found: j.result.Found, Count: alike, Record: j.result.Record,
			Evidence: j.outcome.evidencePath(), Rerun: p.rerun(j.outcome.Scenario, q.ID),
		}
		if j.verdict != reports.Inconclusive {
			describeFault(entry.Finding, j.result.Problem)
		}
		if j.outcome.Scenario != nil {
			entry.Finding.Scenario = j.outcome.Scenario.ID
		}
	}
	return entry
}

func describeFault(f *reports.Finding, p fault.Problem) {
	f.Kind = p.Kind.String()
	f.Due = clip(p.Expected)
	if p.Kind.IsAboutField() {
		f.Field = clip(p.Field.Name)
		f.Place = p.Field.Place.String()
		f.Span = [2]int{p.Field.Span.From, p.Field.Span.To}
	}
}

// requirementVerdict lets a rule fail a requirement anywhere, but pass it only if every scenario aimed at it has run.
func (p *plan) requirementVerdict(q catalog.Requirement, judgements []judgement) judgement {
	switch excuse := p.excuse(q.Role, q.When); {
	case excuse != "":
		return judgement{verdict: reports.NotApplicable, reason: excuse}
	case q.Untestable != "":
		return judgement{verdict: reports.NotRun, reason: "not testable: " + q.Untestable}
	case !p.covers(q.ID):
		return judgement{verdict: reports.NotRun, reason: deselected}
	}
	if !slices.ContainsFunc(judgements, func(j judgement) bool { return j.aimed }) {
		judgements = append(judgements, judgement{verdict: reports.NotRun, reason: undecided, aimed: true})
	}
	// A rule that could not judge in passing says nothing against a scenario that could.
	return decisive(slices.DeleteFunc(slices.Clone(judgements), func(j judgement) bool {
		return !j.aimed && (j.verdict == reports.NotRun || j.verdict == reports.Inconclusive)
	}))
}
