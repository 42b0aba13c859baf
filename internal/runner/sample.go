package runner

import (
	"hash/fnv"
	"slices"

	"github.com/mmspec/mmspec/internal/lab/variant"
)

// A trial is one scenario on the unchanged SUT, over each binding that it suits.
type trial struct {
	outcome *Outcome
	traffic [2]variant.Traffic
	uses    [2][]string // the steps of each binding's run, and the requirements that it looked at
}

func (t *trial) noteUses() {
	for binding, o := range t.outcome.Each() {
		var uses []string
		for _, step := range o.Scenario.Steps {
			uses = append(uses, string(o.Scenario.Role)+" "+step.Phrase)
		}
		if o.judge != nil {
			for _, f := range o.judge.Findings {
				uses = append(uses, f.Requirement)
			}
		}
		slices.Sort(uses)
		t.uses[binding] = slices.Clone(slices.Compact(uses))
	}
}

// A pick says what becomes of one trial under a variant.
type pick struct {
	counts bool    // it bears on the result
	replay [2]bool // by binding; where it is false, the unchanged run stands in
}

// choose picks the runs that a variant touches: all of them, or for a mutant those of the requirements that it names.
// For a dialect it picks enough that each rule and each step meets it. Each dialect starts at another scenario,
// so that together they reach more than any one.
func choose(v variant.Variant, trials []trial, all bool) []pick {
	picks, met := make([]pick, len(trials)), map[string]bool{}
	named := slices.Concat([]string{v.Breaks}, v.Also, v.Unused, v.Uses)
	isNamed := func(id string) bool { return slices.Contains(named, id) }
	start := fnv.New32a()
	start.Write([]byte(v.ID))
	for n := range trials {
		i := (int(start.Sum32()>>8) + n) % len(trials)
		t, p := &trials[i], &picks[i]
		if !slices.Contains(v.Roles, t.outcome.Scenario.Role) {
			continue
		}
		aimed, dialect := slices.ContainsFunc(t.outcome.Scenario.Requirements, isNamed), v.Breaks == ""
		for binding := range t.outcome.Each() {
			uses := t.uses[binding]
			wanted := all || aimed || dialect && slices.ContainsFunc(uses, func(use string) bool { return !met[use] || isNamed(use) })
			if p.replay[binding] = wanted && v.Touches(&t.traffic[binding]); p.replay[binding] && dialect {
				for _, use := range uses {
					met[use] = true
				}
			}
		}
		p.counts = aimed || dialect || p.replay != [2]bool{}
	}
	return picks
}
