package steps

import (
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

func plain(c Call) Call { return c }

func nothing(Call) result { return result{} }

func relayPart(entries ...Entry) Part {
	return Part{Groups: []Group{For(catalog.Relay, plain, entries)}}
}

func ruleSaying(id, says string) judge.Entry {
	return judge.Entry{Requirement: catalog.Requirement{ID: id, Role: catalog.Relay}, Says: says}
}

func mustBuild(t *testing.T, ruleEntries []judge.Entry, parts ...Part) *Library {
	t.Helper()
	l, err := NewLibrary(ruleEntries, parts...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestALibraryRefusesWhatDoesNotFit(t *testing.T) {
	type otherCall struct{ Call }
	twoGroups := Part{
		Groups:     relayPart(Phrase("it is {pair}", func(Call, string) result { return result{} })).Groups,
		Parameters: []Parameter{Parsed(Form{"{pair}", "", `(a)(b)`}, Verbatim[string])},
	}
	for name, c := range map[string]struct {
		part Part
		want string
	}{
		"too few arguments": {relayPart(Phrase("{user} waits {int} seconds", func(Call, *lab.Actor) result { return result{} })),
			`the step "{user} waits {int} seconds" for @sut:relay: its function is a func(steps.Call, *lab.Actor) rules.Result; ` +
				`the phrase needs a func(steps.Call, *lab.Actor, int64) rules.Result`},
		"too many arguments": {relayPart(Phrase("it waits", func(Call, int64) result { return result{} })), "needs a func(steps.Call) rules.Result"},
		"another type":       {relayPart(Phrase("{users} wait", func(Call, *lab.Actor) result { return result{} })), "[]*lab.Actor"},
		"another call":       {relayPart(Phrase("it waits", func(otherCall) result { return result{} })), "needs a func(steps.Call)"},
		"no result":          {relayPart(Phrase("it waits", func(Call) {})), "needs a func(steps.Call) rules.Result"},
		"no function":        {relayPart(Phrase("it waits", 7)), "it has no function"},
		"a former phrase":    {relayPart(Phrase("it waits", nothing).Formerly("{user} waits")), `the step "{user} waits"`},
		"no such parameter":  {relayPart(Phrase("it waits {long}", nothing)), "there is no parameter {long}"},
		"a phrase twice":     {relayPart(Phrase("it waits", nothing), Phrase("it waits", nothing)), "it is defined twice"},
		"a parameter twice":  {Part{Parameters: []Parameter{CodeList("{int}", "", 3)}}, "the parameter {int} is defined twice"},
		"a group too many":   {twoGroups, "2 groups for 1 parameters"},
	} {
		if _, err := NewLibrary(nil, c.part); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, c.want)
		}
	}
}

func TestAFormerPhraseWorksButLeavesTheManual(t *testing.T) {
	waits := func(_ Call, seconds int64) result { return rules.Note("%d", seconds) }
	l := mustBuild(t, nil, relayPart(Phrase("it waits {int} seconds", waits).Formerly("{int} seconds pass")))
	if manual := l.Manual(); len(manual) != 1 || manual[0].Phrase != "it waits {int} seconds" {
		t.Errorf("the manual has %v", manual)
	}
	if former := l.Definitions[1]; !former.Pattern.MatchString("3 seconds pass") || former.MergedInto != "it waits {int} seconds" {
		t.Errorf("the former phrase is defined as %v", former)
	}
	if r := newScene(t, l).run("3 seconds pass"); r.Found != "3" {
		t.Errorf("the former phrase gave %v", r)
	}
}

func TestBindSaysWhyALineIsRefused(t *testing.T) {
	sends := relayPart(Phrase("it sends{fields}", func(Call, Lines) result { return result{} }))
	sends.Parameters = []Parameter{Parsed(LinesForm("{fields}", ""), ParseLines)}
	l := mustBuild(t, []judge.Entry{ruleSaying("A-1", "it has a date"), ruleSaying("A-2", "it has a date")}, sends)
	for _, c := range []struct {
		role       catalog.Role
		line, want string
	}{
		{catalog.Relay, "it dances", `the step "it dances" is undefined; "mmspec list steps"`},
		{catalog.Relay, "it sends twice", "is undefined;"},
		{catalog.UA, "it sends", "is undefined for @sut:ua; it is a step for @sut:relay"},
		{catalog.Relay, `it sends with "Subject"`, `"Subject" is not a header`},
		{catalog.Relay, "it has a date", "decides A-1 or A-2; tag the scenario"},
	} {
		if _, err := l.Bind(c.role, c.line, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.line, err, c.want)
		}
	}
	if step, err := l.Bind(catalog.Relay, "it has a date", []string{"A-2", "B-1"}); err != nil || !slices.Equal(step.Rules, []string{"A-2"}) {
		t.Errorf("got the rules %v and the error %v", step.Rules, err)
	}
}

func TestActorsAreNamedByUsersAndPlaceholdersAlone(t *testing.T) {
	says := func(Call, []*lab.Actor, string) result { return result{} }
	l := mustBuild(t, nil, relayPart(Phrase("{users} say {string}", says)))
	step, err := l.Bind(catalog.Relay, `Alice, Bob and Erin say "Dave met {Carol}"`, nil)
	if err != nil || !slices.Equal(step.Actors, []string{"Alice", "Bob", "Erin", "Carol"}) {
		t.Errorf("got the actors %v and the error %v", step.Actors, err)
	}
}
