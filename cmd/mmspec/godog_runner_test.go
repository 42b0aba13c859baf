package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestGodogIsAFullWayIn(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds godog's runner")
	}
	t.Parallel()
	runner := filepath.Join(t.TempDir(), "godog.test")
	build := exec.CommandContext(t.Context(), "go", "tool", "godog", "build", "-o", runner)
	build.Dir = "../.."
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	godog := func(env []string, args ...string) testkit.Run {
		cmd, out := exec.CommandContext(t.Context(), runner, args...), t.TempDir()
		var stdout, stderr strings.Builder
		cmd.Dir = "../.."
		cmd.Env = slices.Concat(os.Environ(), []string{"MMSPEC_OUT=" + out}, env)
		cmd.Stdout = &stdout
		cmd.Stderr = &stderr
		_ = cmd.Run()
		return testkit.Run{Code: cmd.ProcessState.ExitCode(), Stdout: stdout.String(), Stderr: stderr.String(), Results: testkit.Results(t, out)}
	}
	t.Run("verdicts", func(t *testing.T) { expectTheVerdictsOfRun(t, godog) })
	t.Run("exit codes", func(t *testing.T) { expectFailingExitCodes(t, godog) })
	t.Run("gates", func(t *testing.T) { expectGates(t, godog) })
	t.Run("selections", func(t *testing.T) { expectNoDeselectedIDToBeARegression(t, godog) })
	t.Run("the red step", func(t *testing.T) { expectABrokenRuleToFailItsOwnStep(t, godog) })
	t.Run("counts", func(t *testing.T) { expectOnlyWhatPassedToCountAsPassed(t, godog) })
	t.Run("concurrency", func(t *testing.T) { expectScenariosToRunAtOnce(t, godog) })
	t.Run("a signal", func(t *testing.T) { expectASignalToLeaveTheReports(t, runner) })
}

// A godogRunner runs what "godog build" has made, with more variables in its environment.
type godogRunner func(env []string, args ...string) testkit.Run

func expectTheVerdictsOfRun(t *testing.T, godog godogRunner) {
	t.Helper()
	ours, theirs := virtualRun(t), godog(nil, "features/", "--strict")
	if theirs.Code != 0 || len(theirs.Scenarios) != len(ours.Scenarios) {
		t.Fatalf("exit %d with %d scenarios", theirs.Code, len(theirs.Scenarios))
	}
	for i, q := range theirs.Requirements {
		if want := ours.Requirements[i]; q.Verdict != want.Verdict || q.Checks != want.Checks {
			t.Errorf("under godog %+v, under run %+v", q, want)
		}
	}
}

func expectFailingExitCodes(t *testing.T, godog godogRunner) {
	t.Helper()
	with := func(profile string) []string { return []string{"MMSPEC_PROFILE=" + profile} }
	own := func(then string) string {
		return testkit.File(t, "own.feature", "Feature: F\n@sut:hsp @id:own\nScenario: S\nWhen Alice registers\nThen "+then)
	}
	cleartext := exampleProfile(t, "hsp", "[secured-link]", "[]")
	testkit.Serve(t, "hsp", "--profile", cleartext)
	for name, run := range map[string]testkit.Run{
		"a failed verdict":                      godog(nil, own("the HSP answers 404")),
		"a failed verdict, as events":           godog(nil, "-f", "events", own("the HSP answers 404")),
		"a rule that fails in another scenario": godog(with(cleartext), own("the HSP answers 200")),
		"an undefined step":                     godog(nil, own("it rains")),
		"a scenario without its tags":           godog(nil, testkit.File(t, "own.feature", "Feature: F\nScenario: S\nGiven it rains\nWhen Alice registers")),
		"a filter that selects nothing":         godog(nil, "-t", "@nothing", "features/"),
		"an absent SUT":                         godog(with(exampleProfile(t, "hsp", "udp://", "tcp://")), "features/"),
		"a profile that is not there":           godog(with("none.yaml"), "features/"),
	} {
		if run.Code == 0 {
			t.Errorf("%s exits with 0", name)
		}
	}
}

// What "mmspec run" has recorded of one release gates the next under godog.
func expectGates(t *testing.T, godog godogRunner) {
	t.Helper()
	const mutant, requirement = "hsp-has-no-minimum", "MM1SIP-3.2.1.1.2-6"
	dir := t.TempDir()
	baseline, snapshots := filepath.Join(dir, "known.yaml"), filepath.Join(dir, "snapshots")
	profile := steadyProfile(t)
	exits := func(want int, regressions bool, variables ...string) {
		t.Helper()
		run := godog(append(variables, "MMSPEC_PROFILE="+profile), "-t", "@"+requirement, "features/")
		if run.Code != want || len(run.Gate.Regressions) > 0 != regressions {
			t.Errorf("with %q: exit %d, and the regressions %+v", variables, run.Code, run.Gate.Regressions)
		}
	}
	stop := testkit.Serve(t, "hsp", "--profile", profile, "--mutant", mutant)
	testkit.Main(t, "run", "--only", requirement, "--profile", profile, "--baseline", baseline, "--update-baseline", "--snapshots", snapshots, "--update-snapshots")
	exits(reports.ExitFailed, false)
	exits(reports.ExitOK, false, "MMSPEC_BASELINE="+baseline, "MMSPEC_SNAPSHOTS="+snapshots)
	stop()
	testkit.Serve(t, "hsp", "--profile", profile)
	exits(reports.ExitOK, false)
	exits(reports.ExitFailed, true, "MMSPEC_BASELINE="+baseline)
	exits(reports.ExitFailed, true, "MMSPEC_SNAPSHOTS="+snapshots)
}

// steadyProfile keeps an HSP's ports out of its snapshots.
func steadyProfile(t *testing.T) string {
	t.Helper()
	return exampleProfile(t, "hsp", "\nusers:", "\nsnapshots: {volatile: ['127\\.0\\.0\\.1:(\\d+)|\\{\\w+\\}:(\\d+)|rport=(\\d+)']}\nusers:")
}

// The signal goes to the runner that the user has started, and the run is in its child.
func expectASignalToLeaveTheReports(t *testing.T, runner string) {
	t.Helper()
	profile := exampleProfile(t, "hsp", "nonce-lifetime: 4s", "nonce-lifetime: 1h")
	testkit.Serve(t, "hsp", "--profile", profile)
	out := t.TempDir()
	cmd := exec.CommandContext(t.Context(), runner, "-t", "@id:register-accepted,@id:expired-nonce", "features/mm1sip")
	cmd.Dir = "../.."
	cmd.Env = append(os.Environ(), "MMSPEC_OUT="+out, "MMSPEC_PROFILE="+profile, "MMSPEC_SLOW=1")
	stdout, err := cmd.StdoutPipe()
	testkit.Must(t, err)
	testkit.Must(t, cmd.Start())
	if !testkit.AwaitLine(stdout, "200") {
		t.Fatal("the first scenario did not pass")
	}
	testkit.Must(t, cmd.Process.Signal(os.Interrupt))
	_ = cmd.Wait()
	results := testkit.Results(t, out)
	if cmd.ProcessState.ExitCode() != reports.ExitUnjudged || results == nil || !results.Interrupted {
		t.Fatalf("%v, and there are results: %v", cmd.ProcessState, results != nil)
	}
	testkit.Run{Results: results}.Includes(t, reports.Pass, "MM1SIP-3.2.1.1.2-8")
}
