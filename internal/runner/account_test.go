package runner

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
)

func TestAFindingBelongsToTheStepThatMadeItStatesItOrDrewIt(t *testing.T) {
	sc := &suite.Scenario{}
	for _, step := range []steps.Step{
		{Text: "act"}, {Text: "rule", Rules: []string{"R-1"}}, {Text: "act again"}, {Text: "rule", Rules: []string{"R-1"}}, {Text: "expect"}, {Text: "unreached"},
	} {
		sc.Steps = append(sc.Steps, suite.Step{Step: step})
	}
	o := &Outcome{Scenario: sc, began: []int{0, 4, 4, 8, 8}}
	for name, c := range map[string]struct {
		requirement, want string
		record, step      int
	}{
		"the step that halted":           {"R-2", "expect", 2, 4},
		"a rule on the first action":     {"R-1", "rule", 4, 1},
		"a rule on the second action":    {"R-1", "rule", 5, 3},
		"a rule in the clean-up":         {"R-1", "rule", 20, 3},
		"a rule that no step states":     {"R-3", "other", 6, 2},
		"what befell the whole scenario": {"R-2", "", 0, 4},
	} {
		f := rules.Finding{Requirement: c.requirement, Result: rules.Result{Want: c.want, Record: c.record}}
		if got := o.stepOf(f); got != c.step {
			t.Errorf("%s: step %d, not %d", name, got, c.step)
		}
	}
}

func TestAPersonIsPromptedForOneScenarioAtATime(t *testing.T) {
	p := &plan{Options: Options{Jobs: 8, Profile: &profile.Profile{}}}
	p.Profile.Hooks.Prompt = true
	if jobs := p.jobs(); jobs != 1 {
		t.Errorf("%d scenarios run at once", jobs)
	}
}

func TestARowThatSumsUpDeselectedRowsIsDeselected(t *testing.T) {
	kit, err := Load()
	must(t, err)
	all, err := kit.plan(Options{})
	must(t, err)
	one, err := kit.plan(Options{Chosen: map[*suite.Scenario]bool{kit.Suite.ByID(briefScenario): true}})
	must(t, err)
	sum := kit.Catalog.All[slices.IndexFunc(kit.Catalog.All, func(q catalog.Requirement) bool { return q.Sums != nil })]
	if all.userLeftOut(sum.ID) || !one.userLeftOut(sum.ID) {
		t.Errorf("%s is left out of a whole run: %v, and of one scenario's: %v", sum.ID, all.userLeftOut(sum.ID), one.userLeftOut(sum.ID))
	}
}
