package runner

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/runner/gate"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/reports"
)

// filesIn returns the content of each file under dir, by its path from there.
func filesIn(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path], err = os.ReadFile(filepath.Join(dir, path))
		}
		return err
	}))
	return files
}

func expectSameFiles(t *testing.T, got, want map[string][]byte) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("%d files, not %d", len(got), len(want))
	}
	for path := range want {
		if !bytes.Equal(got[path], want[path]) {
			t.Errorf("%s differs", path)
		}
	}
}

// finishInto writes the reports with a fixed time, and the snapshots beside them.
func finishInto(t *testing.T, run *Run, dir string) {
	t.Helper()
	snapshots, err := gate.LoadSnapshots(filepath.Join(dir, "snapshots"))
	must(t, err)
	run.plan.Gate.Snapshots = snapshots
	results, err := run.Finish()
	must(t, err)
	must(t, run.Compare(results))
	results.Started = time.Time{}
	results.Seconds = 0
	results.Gate.Snapshots = ""
	must(t, run.Write(dir, results, false))
}

// One run is written both ways, since two runs differ in the order of messages that race.
func TestSpoolingChangesNoReport(t *testing.T) {
	kit, err := Load()
	must(t, err)
	options := Options{Capture: true, KeyLog: true, Gate: Gate{Snapshots: new(gate.Snapshots), UpdateSnapshots: true}}
	for i := 0; i < len(kit.Suite.Scenarios); i += 25 {
		options.Only = append(options.Only, kit.Suite.Scenarios[i].ID)
	}
	kept, err := kit.Open(t.Context(), options, Terminal{})
	must(t, err)
	kept.Drive()

	spooledDir := t.TempDir()
	options.SpoolIn = spooledDir
	spooled, err := kit.Open(t.Context(), options, Terminal{})
	must(t, err)
	for sc, o := range kept.outcomes {
		spooled.outcomes[sc] = spooled.putAside(o)
	}
	keptDir := t.TempDir()
	finishInto(t, kept, keptDir)
	finishInto(t, spooled, spooledDir)
	got := filesIn(t, spooledDir)
	expectSameFiles(t, got, filesIn(t, keptDir))

	var plays []*wiretap.Play
	for _, o := range kept.played() {
		plays = append(plays, kept.plan.capturePlay(o))
	}
	var atOnce bytes.Buffer
	must(t, wiretap.Write(&atOnce, "mmspec "+kit.version, plays))
	if !bytes.Equal(got[CaptureFile], atOnce.Bytes()) {
		t.Error("the capture differs from one that is written from all the recordings at once")
	}
}

// A watcher is told when a scenario has ended.
type watcher func(reports.Scenario)

func (watcher) Started(string)                {}
func (w watcher) Finished(s reports.Scenario) { w(s) }

func TestARunLetsGoOfEachTraceAndTouchesNoReportUntilItsEnd(t *testing.T) {
	kit, err := Load()
	must(t, err)
	dir := t.TempDir()
	options := Options{Capture: true, SpoolIn: dir, Jobs: 1, Only: []string{"MM1SIP-3.2.1.1.2"}}
	earlier, results := runWith(t, kit, options)
	must(t, earlier.Write(dir, results, false))
	before := filesIn(t, dir)

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	options.Seed++
	run, err := kit.Open(ctx, options, Terminal{})
	must(t, err)
	var first *suite.Scenario
	run.Progress = watcher(func(s reports.Scenario) {
		first = kit.Suite.ByID(s.ID)
		interrupt()
	})
	run.Drive()
	if o := run.Outcome(first); o.log != nil || o.tap != nil || o.judge != nil {
		t.Error("the run still holds a finished scenario's trace, packets or judge")
	}
	expectSameFiles(t, filesIn(t, dir), before)

	results, err = run.Finish()
	must(t, err)
	must(t, run.Write(dir, results, false))
	evidence := "evidence/" + first.ID + ".txt"
	after := filesIn(t, dir)
	if !results.Interrupted || !bytes.Contains(after[evidence], []byte("REGISTER")) || bytes.Equal(after[evidence], before[evidence]) {
		t.Errorf("the interrupted run has this evidence of the scenario that it finished:\n%s", after[evidence])
	}
}

// BenchmarkBuiltInSuiteWithReports shows what the report files add to BenchmarkBuiltInSuite.
func BenchmarkBuiltInSuiteWithReports(b *testing.B) {
	dir := b.TempDir()
	for b.Loop() {
		kit, err := Load()
		must(b, err)
		run, err := kit.Open(b.Context(), Options{Seed: 1, Capture: true, SpoolIn: dir}, Terminal{})
		must(b, err)
		run.Drive()
		results, err := run.Finish()
		must(b, err)
		must(b, run.Write(dir, results, false))
	}
}
