package runner

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/runner/gate"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

const (
	briefScenario    = "register-too-brief"
	briefRequirement = "MM1SIP-3.2.1.1.2-6"
)

// A bug says where a tracker of the test panics.
type bug struct {
	inStart  bool
	inFlush  bool
	inRecord func(*trace.Record) bool
}

func crash(when bool) {
	if when {
		panic("a planted bug") //nolint:forbidigo // it is what is tested
	}
}

func (b bug) Observe(r *trace.Record) bool {
	crash(b.inRecord != nil && b.inRecord(r))
	return false
}

func (b bug) Flush() { crash(b.inFlush) }

func holds(text string) func(*trace.Record) bool {
	return func(r *trace.Record) bool { return bytes.Contains(r.Data, []byte(text)) }
}

// KitWithBug has a tracker that panics at the records that match. It is exported for the tests on real sockets.
func KitWithBug(t *testing.T, inRecord func(*trace.Record) bool) *Kit {
	t.Helper()
	return kitWith(t, bug{inRecord: inRecord})
}

func kitWith(t *testing.T, b bug) *Kit {
	t.Helper()
	kit, err := Load()
	must(t, err)
	part := judge.Part{Track: func(*judge.Judge) judge.Tracker {
		crash(b.inStart)
		return b
	}}
	kit.Book, err = append(slices.Clone(kit.Protocols), plug.Protocol{Judge: part}).Book(kit.Catalog)
	must(t, err)
	return kit
}

func expectHarnessFault(t *testing.T, results *reports.Results) {
	t.Helper()
	if len(results.HarnessFaults) == 0 {
		t.Fatal("no fault of the harness is listed")
	}
	fault := results.HarnessFaults[0]
	if fault.Reason != "mmspec itself went wrong: panic: a planted bug" || !strings.Contains(strings.Join(fault.Stack, " "), "fault_test.go") {
		t.Errorf("the fault is %+v", fault)
	}
	if code := results.ExitCode(true); code != reports.ExitUnjudged || results.Grade != "partial" || results.Count(reports.Fail) > 0 {
		t.Errorf("exit %d, graded %s, with %s", code, results.Grade, results.Tally())
	}
}

func TestAPanicInAnyPartOfAScenarioIsAFaultOfTheHarness(t *testing.T) {
	for name, b := range map[string]bug{
		"opening":       {inStart: true},
		"a step":        {inRecord: holds("423 ")},
		"after its end": {inFlush: true},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			run, results := runWith(t, kitWith(t, b), Options{Only: []string{briefScenario}, Capture: true, SpoolIn: dir})
			expectHarnessFault(t, results)
			if q := results.Find(briefRequirement); q.Verdict != reports.Inconclusive || !q.HarnessFault || q.Finding.Count != 1 {
				t.Errorf("the requirement is %+v", q)
			}
			at := slices.IndexFunc(results.Scenarios, func(s reports.Scenario) bool { return s.ID == briefScenario })
			if s := results.Scenarios[at]; s.Verdict != reports.Inconclusive || !s.HarnessFault {
				t.Errorf("the scenario is %+v", s)
			}
			must(t, run.Write(dir, results, false))
		})
	}
}

func TestAFailureInCleaningUpIsAFaultOfTheHarness(t *testing.T) {
	kit, err := Load()
	must(t, err)
	p, err := kit.plan(Options{})
	must(t, err)
	sc := kit.Suite.ByID(briefScenario)
	stage, err := p.virtualStage(sc, variant.Variant{})
	must(t, err)
	e := p.begin(sc, stage, nil)
	var cleanedUp atomic.Bool
	e.session.Defer(func(context.Context) { cleanedUp.Store(true) })
	e.session.Defer(func(context.Context) { crash(true) })
	faults := e.play(t.Context()).harnessFaults()
	if len(faults) != 1 || !strings.HasSuffix(faults[0].Reason, "a planted bug") || !cleanedUp.Load() {
		t.Errorf("the faults are %+v, and the rest of the clean-up ran: %v", faults, cleanedUp.Load())
	}
}

func TestEveryReportSaysThatMmspecWentWrongAndNoBaselineExcusesIt(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "known.yaml")
	known := "version: 1\nfaults:\n  - what: an excuse\n    inconclusive: [" + briefRequirement + "]\n"
	must(t, os.WriteFile(path, []byte(known), 0o600))
	baseline, err := gate.LoadBaseline(path)
	must(t, err)
	options := Options{Only: []string{briefScenario}, Gate: Gate{Baseline: baseline, UpdateBaseline: true}}
	run, results := runWith(t, KitWithBug(t, holds("423 ")), options)
	if err := run.Compare(results); err == nil || !strings.Contains(err.Error(), "left as it was, because mmspec itself went wrong") {
		t.Errorf("updating the baseline gives %v", err)
	}
	expectHarnessFault(t, results)
	if excuse := results.Find(briefRequirement).Known; excuse != "" {
		t.Errorf("the baseline lets it through as %q", excuse)
	}
	must(t, run.Write(dir, results, false))
	var console bytes.Buffer
	(&reports.Console{Out: &console}).Summary(results, dir)
	files := filesIn(t, dir)
	files["the console"] = console.Bytes()
	for _, name := range []string{"the console", "junit.xml", "summary.md", "report.html"} {
		for _, text := range []string{"mmspec itself went wrong, not the product", "a planted bug"} {
			if !bytes.Contains(files[name], []byte(text)) {
				t.Errorf("%s lacks %q", name, text)
			}
		}
	}
	schema, err := jsonschema.NewCompiler().Compile("../../docs/schemas/results.schema.json")
	must(t, err)
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(files["results.json"]))
	must(t, errors.Join(err, schema.Validate(document)))
	if !bytes.Contains(files["results.json"], []byte(`"harnessFault": true`)) {
		t.Error("results.json marks no verdict")
	}
}

// The mutant's requirement still fails in its step, before the tracker panics.
func TestAFaultOfTheHarnessKillsNoMutant(t *testing.T) {
	kit, err := Load()
	must(t, err)
	set, err := variant.Load(kit.Catalog)
	must(t, err)
	mutant, _ := set.Find("hsp-has-no-minimum")
	judged := func(kit *Kit) reports.Mutant {
		p, err := kit.plan(Options{Only: []string{briefScenario}})
		must(t, err)
		sc := kit.Suite.ByID(briefScenario)
		s := &Selftest{plan: p}
		sound := &reports.Results{Requirements: []reports.Requirement{{ID: briefRequirement, Verdict: reports.Pass}}}
		results := p.results(map[*suite.Scenario]*Outcome{sc: s.play(t.Context(), sc, mutant)})
		if verdict := results.Find(briefRequirement).Verdict; verdict != reports.Fail {
			t.Errorf("the mutant's requirement is %s", verdict)
		}
		return judgeMutant(mutant, sound, results, false)
	}
	if m := judged(kit); !m.Killed {
		t.Errorf("without the bug: %+v", m)
	}
	if m := judged(kitWith(t, bug{inFlush: true})); m.Killed || !strings.Contains(m.Problem, "mmspec itself went wrong") {
		t.Errorf("with the bug: %+v", m)
	}
}

func TestCheckSurvivesAPanicAndSaysWhoseFaultItIs(t *testing.T) {
	sound, err := Load()
	must(t, err)
	run, _ := runWith(t, sound, Options{Only: []string{briefScenario}, Capture: true})
	o := run.Outcome(sound.Suite.ByID(briefScenario))
	kit := KitWithBug(t, holds("423 "))
	reader := kit.Reader(nil)

	t.Run("a capture", func(t *testing.T) {
		check := kit.BeginCheck(nil, nil)
		file := bytes.NewReader(captureOf(t, run.plan, o).file)
		must(t, check.AddCapture(t.Context(), "one.pcapng", file, offline.Scanner{Reader: reader}))
		check.Finish()
		expectHarnessFault(t, check.Results)
		must(t, errors.Join(check.WriteEvidence(t.TempDir()), check.WriteHTML(t.TempDir())))
	})
	t.Run("saved messages", func(t *testing.T) {
		var files []offline.File
		for _, r := range o.log.Records() {
			if f, err := reader.Decoder.Detect(r.Data); err == nil {
				files = append(files, offline.File{Path: "message", File: f})
			}
		}
		results := kit.Check(reader.Exhibits(files), nil).Results
		expectHarnessFault(t, results)
		at := slices.IndexFunc(results.Scenarios, func(s reports.Scenario) bool { return s.HarnessFault })
		if at < 0 || results.Scenarios[at].Verdict != reports.Inconclusive || results.Count(reports.Pass) == 0 {
			t.Errorf("the files got %+v", results.Scenarios)
		}
	})
}

func TestTheWantOfContextHidesNoFaultOfTheHarness(t *testing.T) {
	kit, err := Load()
	must(t, err)
	var findings []rules.Finding
	for _, q := range kit.Catalog.All {
		findings = append(findings, rules.Finding{Requirement: q.ID, Result: rules.OwnFault(errors.New("a planted bug"))})
	}
	for _, f := range kit.withoutContext(findings, &profile.Profile{Implied: true}) {
		if !isHarnessFault(f.Result) {
			t.Errorf("on %s it has become %+v", f.Requirement, f.Result)
		}
	}
}
