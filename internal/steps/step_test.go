package steps

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
)

func TestAFunctionGetsTypedArguments(t *testing.T) {
	describe := func(_ Call, sender *lab.Actor, text string, count int64, to []*lab.Actor, codes Codes, loud bool) result {
		return rules.Note("%s %q %d %s %v %t", sender.Name, text, count, to[1].Name, codes, loud)
	}
	part := relayPart(Phrase("{user} {is} saying {string} {int} times to {users} for {a} {codes}, {how}", describe))
	part.Parameters = []Parameter{CodeList("{codes}", "", 3), OneOf("{how}", []Choice[bool]{{"softly", false}, {"loudly (very)", true}})}
	r := newScene(t, mustBuild(t, nil, part)).run(`Bob is saying "hi" 12 times to Bob and Alice for a 200, 202 or 404, loudly (very)`)
	if want := `Bob "hi" 12 Alice [200 202 404] true`; r.Found != want {
		t.Errorf("got %s, want %s", r.Found, want)
	}
}

func TestAStepEndsBeforeItsFunctionIfSomethingIsLacking(t *testing.T) {
	lacking := func(_ Call, text string) (string, result) { return "", rules.Skip("no %s", text) }
	part := relayPart(Phrase("it uses {key}", func(Call, string) result { return rules.OK() }))
	part.Parameters = []Parameter{Resolved(Form{"{key}", "", `(\w+)`}, Verbatim[string], lacking)}
	guarded := Table{Phrase("it mails", func(Call) result { return rules.OK() })}.OnlyIf(func(Call) result { return rules.Skip("no peer") })
	s := newScene(t, mustBuild(t, nil, part, relayPart(guarded...)))
	for line, want := range map[string]string{"it uses salt": "no salt", "it mails": "no peer"} {
		if r := s.run(line); r.Outcome != rules.Skipped || r.Found != want {
			t.Errorf("%s: got %v", line, r)
		}
	}
}

func TestAStateLastsForTheScenarioOrTheAction(t *testing.T) {
	type counter struct{ count int }
	type other struct{ count int }
	l := mustBuild(t, nil)
	c := newScene(t, l).call()
	State[counter](c).count = 1
	ActionState[counter](c).count = 2
	if State[other](c).count != 0 || State[counter](newScene(t, l).call()).count != 0 {
		t.Error("another type or scenario shares the state")
	}
	if got := ActionState[counter](c).count; got != 2 {
		t.Errorf("within the action, its state is %d", got)
	}
	c.Act("")
	if scenario, action := State[counter](c).count, ActionState[counter](c).count; scenario != 1 || action != 0 {
		t.Errorf("after the next action, the scenario's state is %d and the action's %d", scenario, action)
	}
}

func TestARulesStepWaitsUntilTheRuleHasLooked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScene(t, mustBuild(t, []judge.Entry{ruleSaying("A-1", "it has a date")}))
		s.call().Act("A-0")
		if r := s.run("it has a date", "A-1"); r.Outcome != rules.Unknown || r.Cause != "A-0" {
			t.Errorf("with no finding, got %v", r)
		}
		s.world.judge.Findings = []rules.Finding{{Requirement: "A-1", Result: result{Outcome: rules.Broken, Record: 1}}}
		if r := s.run("it has a date", "A-1"); !r.Holds() {
			t.Errorf("with a finding, got %v", r)
		}
	})
}

func TestFillReplacesUsersAndTimes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got := Fill("{Carol} {now+90} {domain}", func(name string) string { return name + "@x" }, time.TimeOnly)
		if want := "Carol@x 00:01:30 {domain}"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestCodesMatchOnlyWhole(t *testing.T) {
	if codes := (Codes{0, 200}); !codes.Has(200) || codes.Has(20) || codes.Has(0) {
		t.Error("want 200 alone to be among them")
	}
}
