package runner

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/reports"
)

// A Selftest runs variants of the built-in SUT. A mutant meets the scenarios of the requirements that it declares,
// and a dialect enough of them to meet each rule and step.
type Selftest struct {
	Progress Progress // optional
	All      bool     // each meets every scenario of its roles

	plan *plan
	set  variant.Set
	// inspect, if set, sees each play while it still has its trace. Several may call it at once.
	inspect func(variant.Variant, *Outcome)
}

// Selftest selects variants by their id, or by a prefix of a mutant's requirement, or by a scenario of it.
func (k *Kit) Selftest(only []string) (*Selftest, error) {
	set, err := variant.Load(k.Catalog)
	if err != nil {
		return nil, err
	}
	p, err := k.plan(Options{Seed: 1})
	if err != nil {
		return nil, err
	}
	names := func(v variant.Variant, prefix string) bool {
		return v.ID == prefix || v.Breaks != "" && catalog.HasPrefix(v.Breaks, prefix) ||
			slices.ContainsFunc(p.all, func(sc *suite.Scenario) bool { return sc.Is(prefix) && slices.Contains(sc.Requirements, v.Breaks) })
	}
	for _, prefix := range only {
		if !slices.ContainsFunc(slices.Concat(set.Mutants, set.Dialects), func(v variant.Variant) bool { return names(v, prefix) }) {
			return nil, fmt.Errorf("%q selects no mutant or dialect; \"mmspec list mutants\" shows them", prefix)
		}
	}
	unwanted := func(v variant.Variant) bool {
		return len(only) > 0 && !slices.ContainsFunc(only, func(prefix string) bool { return names(v, prefix) })
	}
	return &Selftest{plan: p, set: variant.Set{Mutants: slices.DeleteFunc(set.Mutants, unwanted), Dialects: slices.DeleteFunc(set.Dialects, unwanted)}}, nil
}

// Size returns how many variants are selected.
func (s *Selftest) Size() int { return len(s.set.Mutants) + len(s.set.Dialects) }

// Run tries each variant, until ctx ends.
func (s *Selftest) Run(ctx context.Context) *reports.Selftest {
	trials := s.baseline(ctx)
	baseline := s.try(ctx, variant.Variant{Roles: catalog.Roles()}, trials)
	variants := slices.Concat(s.set.Mutants, s.set.Dialects)
	mutants, dialects := make([]reports.Mutant, len(variants)), make([]reports.Dialect, len(variants))
	inParallel(variants, func(i int, v variant.Variant) {
		if ctx.Err() != nil {
			return
		}
		if s.Progress != nil {
			s.Progress.Started(v.ID)
		}
		results := s.try(ctx, v, trials)
		shown := reports.Scenario{ID: v.ID, Role: v.Roles[0], Verdict: reports.Pass}
		switch {
		case ctx.Err() != nil:
			return
		case v.Breaks != "":
			mutants[i] = judgeMutant(v, baseline, results, s.All)
			shown.Name, shown.Reason = "killed by "+v.Breaks, mutants[i].Problem
		default:
			dialects[i] = judgeDialect(v, baseline, results)
			shown.Name, shown.Reason = "the dialect passes", dialects[i].Problem
		}
		if shown.Reason != "" {
			shown.Verdict, shown.Name = reports.Fail, shown.Reason
		}
		if s.Progress != nil {
			s.Progress.Finished(shown)
		}
	})
	return &reports.Selftest{
		Schema: reports.Schema, All: s.All, Interrupted: ctx.Err() != nil,
		Mutants:  slices.DeleteFunc(mutants, func(m reports.Mutant) bool { return m.ID == "" }),
		Dialects: slices.DeleteFunc(dialects, func(d reports.Dialect) bool { return d.ID == "" }),
	}
}

func inParallel[T any](items []T, job func(i int, item T)) {
	var jobs errgroup.Group
	jobs.SetLimit(runtime.GOMAXPROCS(0))
	for i, item := range items {
		jobs.Go(func() error { job(i, item); return nil })
	}
	_ = jobs.Wait() // no job fails
}

func (s *Selftest) play(ctx context.Context, sc *suite.Scenario, v variant.Variant) *Outcome {
	stage, err := s.plan.virtualStage(sc, v)
	return s.withoutTrace(v, s.plan.begin(sc, stage, err).play(ctx))
}

// withoutTrace keeps only what verdicts need, as a self-test writes no evidence.
func (s *Selftest) withoutTrace(v variant.Variant, o *Outcome) *Outcome {
	if o == nil {
		return nil
	}
	if s.inspect != nil {
		s.inspect(v, o)
	}
	return &Outcome{Scenario: o.Scenario, suffix: o.suffix, findings: o.findings, judge: o.judge}
}

func (s *Selftest) baseline(ctx context.Context) []trial {
	trials := make([]trial, len(s.plan.all))
	inParallel(s.plan.all, func(i int, sc *suite.Scenario) {
		t := &trials[i]
		t.outcome = s.play(ctx, sc, variant.Variant{Record: &t.traffic[0]})
		twin := variant.Variant{Record: &t.traffic[1]}
		t.outcome.twin = s.withoutTrace(twin, s.plan.playTwin(ctx, sc, twin))
		t.noteUses()
	})
	return trials
}

// try plays what is picked for a variant. Of the rest, the baseline stands in for what bears on its result.
func (s *Selftest) try(ctx context.Context, v variant.Variant, trials []trial) *reports.Results {
	picks, outcomes := choose(v, trials, s.All), map[*suite.Scenario]*Outcome{}
	var replayed []int
	for i, p := range picks {
		if p.counts {
			outcomes[s.plan.all[i]] = new(*trials[i].outcome)
		}
		if p.replay != [2]bool{} {
			replayed = append(replayed, i)
		}
	}
	inParallel(replayed, func(_, i int) {
		sc := s.plan.all[i]
		o := outcomes[sc]
		if twin := o.twin; picks[i].replay[0] {
			*o = *s.play(ctx, sc, v)
			o.twin = twin
		}
		if picks[i].replay[1] {
			o.twin = s.withoutTrace(v, s.plan.playTwin(ctx, sc, v))
		}
	})
	return s.plan.results(outcomes)
}

func judgeMutant(v variant.Variant, baseline, results *reports.Results, all bool) reports.Mutant {
	m := reports.Mutant{ID: v.ID, Requirement: v.Breaks, AlsoFailed: []string{}}
	own, fatal := results.Find(v.Breaks), reports.Fail
	if own.Level != catalog.Shall {
		fatal = reports.Warn
	}
	// A mutant may take up an option that the built-in SUT leaves unused.
	before := baseline.Find(v.Breaks).Verdict
	m.Killed = own.Verdict == fatal && (before == reports.Pass || before == reports.NotApplicable) && len(results.HarnessFaults) == 0
	for _, q := range results.Requirements {
		if q.Verdict == reports.Fail && q.ID != v.Breaks && q.Sums == nil {
			m.AlsoFailed = append(m.AlsoFailed, q.ID)
		}
	}
	switch {
	case len(results.HarnessFaults) > 0:
		m.Problem = harnessProblem(results)
	case !m.Killed:
		m.Problem = fmt.Sprintf("it survives: the verdict goes from %s to %s (%s)", before, own.Verdict, own.Reason)
	case slices.ContainsFunc(m.AlsoFailed, func(id string) bool { return !slices.Contains(v.Also, id) }), all && len(m.AlsoFailed) != len(v.Also):
		m.Problem = fmt.Sprintf("it also fails [%s], but declares [%s]", strings.Join(m.AlsoFailed, ", "), strings.Join(v.Also, ", "))
	}
	return m
}

func harnessProblem(results *reports.Results) string {
	first := results.HarnessFaults[0]
	return "in " + first.Scenario + ", " + first.Reason
}

func judgeDialect(v variant.Variant, baseline, results *reports.Results) reports.Dialect {
	if len(results.HarnessFaults) > 0 {
		return reports.Dialect{ID: v.ID, Problem: harnessProblem(results)}
	}
	var changes []string
	for i, q := range results.Requirements {
		want := baseline.Requirements[i].Verdict
		if slices.Contains(v.Unused, q.ID) {
			want = reports.NotApplicable
		} else if slices.Contains(v.Uses, q.ID) {
			want = reports.Pass
		}
		if slices.Contains(v.Roles, q.Role) && q.Sums == nil && (q.Verdict != want || want == reports.Fail || want == reports.Inconclusive) {
			changes = append(changes, fmt.Sprintf("%s is %s (%s)", q.ID, q.Verdict, q.Reason))
		}
	}
	const shown = 3
	if more := len(changes) - shown; more > 0 {
		changes = append(changes[:shown], fmt.Sprint("and ", more, " more"))
	}
	return reports.Dialect{ID: v.ID, Passed: len(changes) == 0, Problem: strings.Join(changes, "; ")}
}
