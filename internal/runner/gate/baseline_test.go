package gate_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/runner/gate"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func nothingLeftOut(string) bool { return false }

// resultsOf reads entries of the form "ID verdict reason". One more requirement passes.
func resultsOf(entries ...string) *reports.Results {
	r := &reports.Results{Requirements: []reports.Requirement{{ID: "Z-1", Verdict: reports.Pass}}}
	for _, entry := range entries {
		words := strings.SplitN(entry+" ", " ", 3)
		r.Requirements = append(r.Requirements, reports.Requirement{ID: words[0], Verdict: reports.Verdict(words[1]), Reason: words[2]})
	}
	return r
}

func load(t *testing.T, text string) (*gate.Baseline, string) {
	t.Helper()
	path := testkit.File(t, "baseline.yaml", text)
	b, err := gate.LoadBaseline(path)
	testkit.Must(t, err)
	return b, path
}

func TestABaselineLetsThroughJustWhatItLists(t *testing.T) {
	b, _ := load(t, "version: 1\nfaults: [{what: Ticket 7, fail: [a-1 ], inconclusive: [A-2]}]")
	for name, c := range map[string]struct {
		entries []string
		leftOut bool
		code    int
		stale   string
	}{
		"as listed":             {entries: []string{"A-1 fail", "A-2 inconclusive", "A-3 warn"}},
		"a new failure":         {entries: []string{"A-1 fail", "A-2 inconclusive", "A-3 fail"}, code: 1},
		"newly inconclusive":    {entries: []string{"A-1 fail", "A-2 inconclusive", "A-3 inconclusive"}, code: 3},
		"now passes":            {entries: []string{"A-1 pass", "A-2 inconclusive"}, code: 1, stale: "is now pass"},
		"now fails":             {entries: []string{"A-1 fail", "A-2 fail"}, code: 1, stale: "is now fail"},
		"matches nothing":       {entries: []string{"A-1 fail"}, code: 1, stale: "neither a requirement"},
		"no longer applies":     {entries: []string{"A-1 not-applicable", "A-2 inconclusive"}, leftOut: true, code: 1, stale: "is now not-applicable"},
		"its hook has gone":     {entries: []string{"A-1 not-run no hook", "A-2 inconclusive"}, code: 1, stale: "not-run: no hook"},
		"in a file left out":    {entries: []string{"A-1 fail"}, leftOut: true},
		"partly left out":       {entries: []string{"A-1 warn", "A-2 inconclusive"}, leftOut: true},
		"now only warns":        {entries: []string{"A-1 warn", "A-2 inconclusive"}, code: 1, stale: "is now warn"},
		"the user left it out ": {entries: []string{"A-1 not-run", "A-2 inconclusive"}, leftOut: true},
	} {
		r := resultsOf(c.entries...)
		b.Apply(r, func(string) bool { return c.leftOut })
		if stale := r.Gate.Regressions; r.ExitCode(false) != c.code || (len(stale) > 0) != (c.stale != "") || c.stale != "" && !strings.Contains(stale[0].Reason, c.stale) {
			t.Errorf("%s: exit %d with %+v", name, r.ExitCode(false), stale)
		}
	}
	r := resultsOf("A-1 fail", "A-2 inconclusive")
	b.Apply(r, nothingLeftOut)
	if r.SetGrade(); r.Grade != "non-conformant" || r.Find("A-1").Known != "Ticket 7" {
		t.Errorf("graded %s, with %+v", r.Grade, r.Find("A-1"))
	}
}

func TestAnUpdateKeepsReasonsAndComments(t *testing.T) {
	b, path := load(t, `# Owned by the core team.
version: 1
faults:
# Mended in 4.2?
- what: "Ticket 7: no 423"
  fail:
    - A-1 # since 3.0
    - A-2
# This goes with its fault.
- what: Ticket 8
  warn: [A-3]
`)
	r := resultsOf("A-1 fail", "A-2 pass", "A-3 pass", "A-4 inconclusive "+reports.BlockedBy("A-1"), "A-5 fail found: #1", "A-6 warn found: #1")
	testkit.Must(t, b.Update(r, nothingLeftOut))
	const want = `# Owned by the core team.
version: 1
faults:
  # Mended in 4.2?
  # since 3.0
  - what: "Ticket 7: no 423"
    fail: [A-1]
    inconclusive: [A-4]
  - what: "found: #1"
    fail: [A-5]
    warn: [A-6]
`
	if got := testkit.Read(t, path); got != want {
		t.Errorf("got\n%s", got)
	}
	broken := resultsOf()
	if broken.Interrupted = true; b.Update(broken, nothingLeftOut) == nil || testkit.Read(t, path) != want {
		t.Error("an interrupted run changes the baseline")
	}
}

func TestAWrittenBaselineAcceptsItsRunWhateverTheSUTSent(t *testing.T) {
	path := testkit.File(t, "baseline.yaml", "")
	rapid.Check(t, func(t *rapid.T) {
		sent := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune(`a :#-'"\{}[],&*!|>%@~?=<`)))).Draw(t, "sent")
		r := resultsOf("A-1 fail " + sent)
		if err := gate.NewBaseline(path).Update(r, nothingLeftOut); err != nil {
			t.Fatal(err)
		}
		b, err := gate.LoadBaseline(path)
		if err != nil {
			t.Fatal(err)
		}
		if b.Apply(r, nothingLeftOut); r.ExitCode(true) != 0 {
			t.Fatalf("%+v", r)
		}
	})
}

func TestABadBaselineNamesItsMistake(t *testing.T) {
	for text, want := range map[string]string{
		"faults: []":                                                "version: missing",
		"version: 2\nrules: []":                                     "a later mmspec is needed",
		"version: 1\nfaults: [{fail: [A-1]}]":                       "faults[0].what: missing",
		"version: 1\nfaults: [{what: x}]":                           "it lists no id",
		"version: 1\nfaults: [{what: x, fails: [A-1]}]":             "unknown key",
		"version: 1\nfaults: [{what: x, fail: A-1}]":                "expected a list",
		"version: 1\nfaults: [{what: x, fail: [A-1], warn: [a-1]}]": "also listed under fail",
	} {
		if _, err := gate.LoadBaseline(testkit.File(t, "b.yaml", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q", text, err, want)
		}
	}
}
