package released

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const storedFile = "stored.zip"

// A trial is a run of the release against a served mutant. What it wrote lies in a folder named after the role.
type trial struct {
	Role   string
	Mutant string
	Only   []string
	// Checked are the verdicts that the release found in the run's capture.
	Checked map[string]reports.Verdict

	declares string // more capabilities than the example profile has
}

func (tr trial) args(dir string) []string {
	return []string{
		"run", "--profile", filepath.Join(dir, "profile.yaml"), "--only", strings.Join(tr.Only, ","), "--jobs", "1",
		"--baseline", filepath.Join(dir, "baseline.yaml"), "--snapshots", filepath.Join(dir, "snapshots"),
	}
}

// forEachRelease unpacks what each release has stored.
func forEachRelease(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	for _, release := range releases(t) {
		t.Run(filepath.Base(release), func(t *testing.T) {
			archive, err := zip.OpenReader(filepath.Join(release, storedFile))
			testkit.Must(t, err)
			defer archive.Close()
			dir := t.TempDir()
			testkit.Must(t, os.CopyFS(dir, archive))
			test(t, dir)
		})
	}
}

func forEachTrial(t *testing.T, test func(t *testing.T, tr trial, dir string)) {
	t.Helper()
	forEachRelease(t, func(t *testing.T, dir string) {
		t.Helper()
		for _, path := range glob(t, dir, "trials/*/trial.json") {
			var tr trial
			testkit.Must(t, json.Unmarshal([]byte(testkit.Read(t, path)), &tr))
			t.Run(tr.Role, func(t *testing.T) { test(t, tr, filepath.Dir(path)) })
		}
	})
}

func glob(t *testing.T, dir, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

func TestTheFeaturesAndProfilesOfAReleaseAreRead(t *testing.T) {
	t.Parallel()
	forEachRelease(t, func(t *testing.T, dir string) {
		t.Helper()
		kit, err := runner.Load()
		testkit.Must(t, err)
		run, err := kit.Open(t.Context(), runner.Options{Features: []string{filepath.Join(dir, "features")}}, runner.Terminal{})
		testkit.Must(t, err)
		_, err = run.Finish()
		testkit.Must(t, err)
		for _, path := range glob(t, dir, "profiles/*.yaml") {
			if _, err := profile.Load(path); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestTheBaselineAndSnapshotsOfAReleaseStillGate(t *testing.T) {
	t.Parallel()
	forEachTrial(t, func(t *testing.T, tr trial, dir string) {
		t.Helper()
		t.Parallel()
		moveToFreePorts(t, dir)
		stop := testkit.Serve(t, tr.Role, "--profile", filepath.Join(dir, "profile.yaml"), "--mutant", tr.Mutant)
		same := testkit.Main(t, tr.args(dir)...)
		if same.Code != reports.ExitOK {
			t.Fatalf("the same product gives the exit code %d\n%s%s", same.Code, same.Stdout, same.Stderr)
		}
		same.Includes(t, reports.Fail, tr.Mutant)
		if diff := testkit.Main(t, "diff", filepath.Join(dir, "out"), same.Dir); diff.Code != reports.ExitOK {
			t.Errorf("diff gives the exit code %d\n%s%s", diff.Code, diff.Stdout, diff.Stderr)
		}

		stop()
		testkit.Serve(t, tr.Role, "--profile", filepath.Join(dir, "profile.yaml"))
		mended := testkit.Main(t, tr.args(dir)...)
		if mended.Code != reports.ExitFailed || len(mended.Gate.Regressions) < 2 {
			t.Errorf("neither the baseline nor the snapshots may agree with a product that has changed\n%s%s", mended.Stdout, mended.Stderr)
		}
	})
}

var examplePort = regexp.MustCompile(`\b25\d\d\d\b`)

// moveToFreePorts changes the profile's ports, and with them those in the snapshots.
func moveToFreePorts(t *testing.T, dir string) {
	t.Helper()
	var pairs []string
	for _, match := range examplePort.FindAllStringSubmatch(testkit.Read(t, filepath.Join(dir, "profile.yaml")), -1) {
		pairs = append(pairs, match[0], strconv.Itoa(testkit.Port(t)))
	}
	for _, path := range slices.Concat(glob(t, dir, "profile.yaml"), glob(t, dir, "snapshots/*")) {
		testkit.Must(t, os.WriteFile(path, []byte(strings.NewReplacer(pairs...).Replace(testkit.Read(t, path))), 0o600))
	}
}

func TestTheResultsOfAReleaseOpenWhole(t *testing.T) {
	t.Parallel()
	forEachTrial(t, func(t *testing.T, _ trial, dir string) {
		t.Helper()
		stored := []byte(testkit.Read(t, filepath.Join(dir, "out/results.json")))
		results, err := reports.Parse(stored)
		testkit.Must(t, err)
		again, err := json.Marshal(results)
		testkit.Must(t, err)
		kept := leaves(again, "")
		for path, value := range leaves(stored, "") {
			if kept[path] != value {
				t.Fatalf("%s was %s, and is read as %s", path, value, kept[path])
			}
		}
	})
}

// leaves returns each plain value of some JSON under its path.
func leaves(data json.RawMessage, path string) map[string]string {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	all := map[string]string{}
	switch {
	case json.Unmarshal(data, &object) == nil:
		for key, member := range object {
			maps.Copy(all, leaves(member, path+"."+key))
		}
	case json.Unmarshal(data, &list) == nil:
		for i, item := range list {
			maps.Copy(all, leaves(item, fmt.Sprint(path, ".", i)))
		}
	default:
		text := string(data)
		_ = json.Unmarshal(data, &text) // a string may be escaped in several ways, and any other value stays as it is
		all[path] = text
	}
	return all
}

func TestTheCaptureOfAReleaseIsJudgedAlike(t *testing.T) {
	t.Parallel()
	forEachTrial(t, func(t *testing.T, tr trial, dir string) {
		t.Helper()
		check := testkit.Main(t, "check", "--profile", filepath.Join(dir, "profile.yaml"), filepath.Join(dir, "out/trace.pcapng"))
		check.Includes(t, reports.Fail, tr.Mutant)
		for id, verdict := range tr.Checked {
			check.Includes(t, verdict, id)
		}
	})
}

func TestTheBundleOfAReleaseVerifies(t *testing.T) {
	t.Parallel()
	forEachRelease(t, func(t *testing.T, dir string) {
		t.Helper()
		bundle := glob(t, dir, "trials/*/out/bundle")[0]
		verify := func() testkit.Run {
			return testkit.Main(t, "verify", bundle, "--key", filepath.Join(dir, "signer.pub"))
		}
		if run := verify(); run.Code != reports.ExitOK {
			t.Errorf("exit code %d\n%s", run.Code, run.Stderr)
		}
		testkit.Must(t, os.WriteFile(filepath.Join(bundle, "summary.md"), []byte("All is well."), 0o600))
		if run := verify(); run.Code != reports.ExitFailed {
			t.Errorf("with a file changed, exit code %d\n%s", run.Code, run.Stderr)
		}
	})
}
