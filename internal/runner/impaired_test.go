package runner

import (
	"cmp"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/reports"
)

func runWith(t *testing.T, kit *Kit, options Options) (*Run, *reports.Results) {
	t.Helper()
	run, err := kit.Open(t.Context(), options, Terminal{})
	must(t, err)
	run.Drive()
	results, err := run.Finish()
	must(t, err)
	return run, results
}

// Each of the default seeds has a loss that is easily taken for a fault. MMSPEC_LOSS_SEEDS="2 3 4" tries others.
// With -artifacts, the traces of a seed that fails are kept.
func TestAnImpairedNetworkFailsNoCorrectSUT(t *testing.T) {
	skipRerun(t)
	kit, err := Load()
	must(t, err)
	for _, word := range strings.Fields(cmp.Or(os.Getenv("MMSPEC_LOSS_SEEDS"), "17 36 70 92")) {
		t.Run(word, func(t *testing.T) {
			seed, err := strconv.ParseUint(word, 10, 64)
			must(t, err)
			var tally network.Tally
			run, results := runWith(t, kit, Options{Seed: seed, Impair: &tally})
			for _, q := range blamed(t, kit, results) {
				t.Errorf("%s is %s in %s: %s", q.ID, q.Verdict, q.Finding.Scenario, q.Reason)
			}
			open := 0
			for _, sc := range results.Scenarios {
				if sc.Verdict == reports.Inconclusive {
					open++
					t.Logf("%s is inconclusive: %s", sc.ID, sc.Reason)
				}
			}
			if open > len(results.Scenarios)/20 {
				t.Errorf("a harness that cannot tell fails nobody, but %d scenarios are too many", open)
			}
			lost, duplicated, reordered, held := tally.Lost.Load(), tally.Duplicated.Load(), tally.Reordered.Load(), tally.Held.Load()
			t.Logf("%d datagrams lost, %d duplicated, %d reordered; %d segments held up; %d of %d scenarios and %d rows inconclusive",
				lost, duplicated, reordered, held, open, len(results.Scenarios), results.Count(reports.Inconclusive))
			if repeats := repeatsIn(run); min(lost, duplicated, reordered, held, repeats) < 200 {
				t.Errorf("the network was hardly impaired: the traces show %d repeats", repeats)
			}
			if t.Failed() {
				must(t, run.Write(t.ArtifactDir(), results, false))
			}
		})
	}
}

// A lost push cannot be told from one that was never sent.
func TestALostPushOnUDPIsNotTheRelaysFault(t *testing.T) {
	kit, err := Load()
	must(t, err)
	excused := 0
	for seed := range uint64(4) {
		p, err := kit.plan(Options{Seed: seed, Impair: new(network.Tally), Role: catalog.Relay, Only: []string{"MMS-8.1.7"}})
		must(t, err)
		for _, sc := range p.selected() {
			o := p.playTwin(t.Context(), sc, variant.Variant{Settings: variant.Settings{Push: "wsp"}})
			if o == nil {
				continue
			}
			for f := range o.all() {
				if f.Outcome == rules.Broken {
					t.Errorf("with seed %d, %s breaks %s: %s", seed, sc.ID, f.Requirement, f.Found)
				} else if strings.Contains(f.Found, "may be lost") {
					excused++
				}
			}
		}
	}
	if excused == 0 {
		t.Error("no push was lost")
	}
}

// blamed returns the rows that fail, and those that warn but would not on a perfect network.
func blamed(t *testing.T, kit *Kit, results *reports.Results) []reports.Requirement {
	t.Helper()
	var rows []reports.Requirement
	var scenarios []string
	for _, q := range results.Requirements {
		if q.Finding != nil && (q.Verdict == reports.Fail || q.Verdict == reports.Warn) {
			rows, scenarios = append(rows, q), append(scenarios, q.ID, q.Finding.Scenario)
		}
	}
	_, perfect := runWith(t, kit, Options{Seed: results.Seed, Only: scenarios})
	return slices.DeleteFunc(rows, func(q reports.Requirement) bool {
		return slices.ContainsFunc(perfect.Requirements, func(p reports.Requirement) bool {
			return p.ID == q.ID && p.Verdict == reports.Warn && q.Verdict == reports.Warn
		})
	})
}

// repeatsIn counts the datagrams that the traces hold more than once, which does not rest on the network's own word.
func repeatsIn(run *Run) (n int64) {
	for _, o := range run.outcomes {
		for _, r := range o.log.Records() {
			if r.Repeat {
				n++
			}
		}
	}
	return n
}
