package runner

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	sipgo "github.com/emiago/sipgo/sip"
	"github.com/gkampitakis/go-snaps/snaps"
	"go.uber.org/goleak"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/reports"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func runBuiltIn(tb testing.TB, seed uint64) (*Run, *reports.Results) {
	tb.Helper()
	kit, err := Load()
	must(tb, err)
	return runKit(tb, kit, seed)
}

func runKit(tb testing.TB, kit *Kit, seed uint64) (*Run, *reports.Results) {
	tb.Helper()
	run, err := kit.Open(tb.Context(), Options{Seed: seed}, Terminal{})
	must(tb, err)
	run.Drive()
	results, err := run.Finish()
	must(tb, err)
	return run, results
}

// skipRerun leaves it to the test of the snapshots to take the whole suite through the race detector.
func skipRerun(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it runs the whole suite once more")
	}
}

// latest is the run of the whole suite that tests which only read one share.
var latest struct { //nolint:gochecknoglobals // a run costs seconds
	sync.Mutex
	run     *Run
	results *reports.Results
}

func sharedRun(t *testing.T) (*Run, *reports.Results) {
	t.Helper()
	skipRerun(t)
	latest.Lock()
	defer latest.Unlock()
	if latest.run == nil {
		latest.run, latest.results = runBuiltIn(t, 1)
	}
	return latest.run, latest.results
}

// Each repetition has another seed and order, so this also shows that no snapshot or verdict rests on a random value,
// or on the place of its scenario.
// UPDATE_SNAPS=true writes the snapshots anew and, if all else is well, removes those of no scenario.
// Read the diff before you commit it.
func TestTheBuiltInSuiteMatchesItsSnapshots(t *testing.T) {
	seed := rand.Uint64()
	kit, err := Load()
	must(t, err)
	all := kit.Suite.Scenarios
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	run, results := runKit(t, kit, seed)
	dir, err := filepath.Abs("../../fixtures/snapshots")
	must(t, err)
	updating := os.Getenv("UPDATE_SNAPS") != ""
	kept := map[string]bool{}
	match := func(name, text string) {
		kept[name+"_1.snap"] = true
		snaps.WithConfig(snaps.Dir(dir), snaps.Filename(name), snaps.Raw(), snaps.Update(updating)).MatchStandaloneSnapshot(t, text)
	}
	for _, sc := range run.plan.all {
		for _, o := range run.Outcome(sc).Each() {
			match(o.Name(), o.Snapshot())
		}
	}
	var verdicts strings.Builder
	for _, q := range results.Requirements {
		if q.Verdict == reports.Fail || q.Verdict == reports.Inconclusive {
			t.Errorf("with seed %d, %s is %s: %s", results.Seed, q.ID, q.Verdict, q.Reason)
		}
		if q.Verdict != reports.NotRun {
			verdicts.WriteString(q.ID + " " + string(q.Verdict) + "\n")
		}
	}
	match("_verdicts", verdicts.String())
	files, err := os.ReadDir(dir)
	must(t, err)
	mayRemove := updating && !t.Failed()
	for _, file := range files {
		switch {
		case kept[file.Name()]:
		case mayRemove && filepath.Ext(file.Name()) == ".snap":
			must(t, os.Remove(filepath.Join(dir, file.Name())))
		default:
			t.Errorf("%s belongs to no scenario", file.Name())
		}
	}
}

func TestEveryTestableRowIsDecidedAndEveryShallHasAMutant(t *testing.T) {
	run, results := sharedRun(t)
	set, err := variant.Load(run.plan.Catalog)
	must(t, err)
	for _, q := range results.Requirements {
		decided := q.Checks > 0 && (q.Verdict == reports.Pass || q.Verdict == reports.Warn) ||
			slices.ContainsFunc(set.Dialects, func(v variant.Variant) bool { return slices.Contains(v.Uses, q.ID) })
		if !q.Untestable && !decided {
			t.Errorf("%s is %s: %s", q.ID, q.Verdict, q.Reason)
		}
		if _, found := set.Find(q.ID); decided && q.Level == catalog.Shall && !found {
			t.Errorf("%s has no mutant", q.ID)
		}
	}
	if len(set.Dialects) < 10 {
		t.Errorf("only %d dialects", len(set.Dialects))
	}
}

func TestEveryMutantIsKilledAndEveryDialectPasses(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs every scenario of a role for each variant")
	}
	kit, err := Load()
	must(t, err)
	selftest, err := kit.Selftest(nil)
	must(t, err)
	audit := newAudit()
	selftest.inspect = audit.inspect
	report := selftest.Run(t.Context())
	audit.report(t)
	for _, problem := range report.Problems() {
		t.Error(problem)
	}
	if tried := len(report.Mutants) + len(report.Dialects); tried != selftest.Size() {
		t.Errorf("%d of %d variants were tried", tried, selftest.Size())
	}
}

func TestTheSelftestCanFail(t *testing.T) {
	skipRerun(t)
	kit, err := Load()
	must(t, err)
	selftest, err := kit.Selftest([]string{"hsp-has-no-minimum"})
	must(t, err)
	selftest.All = true
	faulty := selftest.set.Mutants[0]
	harmless, misfiled, dialect := faulty, faulty, faulty
	harmless.Settings, misfiled.Breaks, dialect.Breaks = variant.Settings{}, "MM1SIP-3.2.1.1.2-8", ""
	selftest.set = variant.Set{Mutants: []variant.Variant{harmless, misfiled}, Dialects: []variant.Variant{dialect}}
	report := selftest.Run(t.Context())
	if report.Mutants[0].Killed || report.Mutants[1].Killed || report.Dialects[0].Passed || report.ExitCode() != reports.ExitFailed ||
		!slices.Equal(report.Mutants[1].AlsoFailed, []string{faulty.Breaks}) {
		t.Errorf("got %+v", report)
	}
}

func TestEveryRuleIsTaggedAndNoStepIsAmbiguous(t *testing.T) {
	kit, err := Load()
	must(t, err)
	for _, entry := range kit.Book.Entries() {
		tags := func(sc *suite.Scenario) bool { return slices.Contains(sc.Requirements, entry.Requirement.ID) }
		if !slices.ContainsFunc(kit.Suite.Scenarios, tags) {
			t.Errorf("the rule for %s is tagged on no scenario", entry.Requirement.ID)
		}
	}
	for _, sc := range kit.Suite.Scenarios {
		for _, step := range sc.Steps {
			phrases := map[string]bool{}
			for _, d := range kit.Library.Definitions {
				if d.Pattern.MatchString(step.Text) {
					phrases[d.Phrase] = true
				}
			}
			if len(phrases) != 1 {
				t.Errorf("%s: %q is ambiguous under godog --strict: %v", sc.ID, step.Text, phrases)
			}
		}
	}
}

// The simulators write with our own codec, so another parser is asked what it makes of all that they send.
func TestSipgoReadsWhatTheSimulatorsSend(t *testing.T) {
	run, _ := sharedRun(t)
	read := 0
	for _, o := range run.outcomes {
		for _, r := range o.log.Records() {
			ours := siptrace.Of(&r)
			if ours == nil {
				continue
			}
			theirs, err := sipgo.ParseMessage(r.Data)
			if err != nil {
				t.Fatalf("%v\n%s", err, r.Data)
			}
			branch, _ := theirs.Via().Params.Get("branch")
			read++
			if branch != ours.Branch() || theirs.To().Address.User != ours.AddressURI("To").User || string(theirs.Body()) != string(ours.Body) {
				t.Fatalf("sipgo reads other values in\n%s", r.Data)
			}
		}
	}
	if read < 1000 {
		t.Errorf("only %d messages", read)
	}
}

func BenchmarkBuiltInSuite(b *testing.B) {
	for b.Loop() {
		runBuiltIn(b, 1)
	}
}
