package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// statuses reads godog's cucumber format: for each scenario, by name, the status of each step.
func statuses(t *testing.T, run testkit.Run) map[string][]string {
	t.Helper()
	var features []struct {
		Elements []struct {
			Name  string
			Steps []struct{ Result struct{ Status string } }
		}
	}
	if err := json.Unmarshal([]byte(run.Stdout), &features); err != nil {
		t.Fatalf("%v\n%s%s", err, run.Stdout, run.Stderr)
	}
	all := map[string][]string{}
	for _, feature := range features {
		for _, scenario := range feature.Elements {
			for _, step := range scenario.Steps {
				all[scenario.Name] = append(all[scenario.Name], step.Result.Status)
			}
		}
	}
	return all
}

const brokenRule = `Feature: F
@sut:hsp @id:own @MM1SIP-3.3-5
Scenario: S
  Given Alice is registered
  When a MESSAGE from the relay reaches Alice
  Then all that it sends after the registration is on a secure connection
  When Alice registers
  Then the HSP answers 200
`

func expectABrokenRuleToFailItsOwnStep(t *testing.T, godog godogRunner) {
	t.Helper()
	cleartext := exampleProfile(t, "hsp", "[secured-link]", "[]")
	testkit.Serve(t, "hsp", "--profile", cleartext)
	run := godog([]string{"MMSPEC_PROFILE=" + cleartext}, "-f", "cucumber", testkit.File(t, "own.feature", brokenRule))
	if got, want := statuses(t, run)["S"], []string{"passed", "passed", "failed", "skipped", "skipped"}; !slices.Equal(got, want) {
		t.Errorf("the steps are %v, not %v\n%s", got, want, run.Stderr)
	}
}

func expectOnlyWhatPassedToCountAsPassed(t *testing.T, godog godogRunner) {
	t.Helper()
	profile := exampleProfile(t, "hsp", "  min-expires: 2s\n", "")
	testkit.Serve(t, "hsp", "--profile", profile)
	run := godog([]string{"MMSPEC_PROFILE=" + profile}, "-f", "progress", "--no-colors", "--strict", "features/")
	passed, open := 0, 0
	for _, s := range run.Scenarios {
		switch {
		case s.Verdict == reports.Pass || s.Verdict == reports.Warn:
			passed++
		case s.Evidence != "":
			open++
		}
	}
	want := fmt.Sprintf("%d scenarios (%d passed, %d pending)", passed+open, passed, open)
	if run.Code != reports.ExitOK || passed < 20 || open == 0 || !strings.Contains(run.Stdout, want) {
		t.Errorf("exit %d, and not %q:\n%s%s", run.Code, want, run.Stdout, run.Stderr)
	}
}

// A meeting is a hook that answers nobody until so many scenarios are calling it at once.
type meeting struct {
	size     int
	complete chan struct{}
	isProbed atomic.Bool

	mu            sync.Mutex
	present, most int
}

func (m *meeting) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	defer fmt.Fprint(w, `{"ok": false, "unsupported": true}`)
	var request hook.Request
	body, err := io.ReadAll(r.Body)
	if err != nil || json.Unmarshal(body, &request) != nil || request.Action != hook.Register {
		return
	}
	if !m.isProbed.Swap(true) {
		return // the probe comes before any scenario
	}
	m.mu.Lock()
	m.present++
	if m.present == m.size && m.most < m.size {
		close(m.complete)
	}
	m.most = max(m.most, m.present)
	m.mu.Unlock()
	select {
	case <-m.complete:
	case <-r.Context().Done():
	}
	m.mu.Lock()
	m.present--
	m.mu.Unlock()
}

func expectScenariosToRunAtOnce(t *testing.T, godog godogRunner) {
	t.Helper()
	const count = 6
	feature := "Feature: F\n"
	for n := range count {
		feature += fmt.Sprintf("@sut:ua @id:own-%d\nScenario: %[1]d\nWhen Alice's UA is switched on\nThen the UA sends a REGISTER with a contact\n", n)
	}
	path := testkit.File(t, "own.feature", feature)
	served := testkit.Example(t, "ua")
	testkit.Serve(t, "ua", "--profile", testkit.File(t, "served.yaml", served))
	for flags, atOnce := range map[string]int{"": count, "--concurrency 2": 2, "-c 1": 1} {
		met := &meeting{size: atOnce, complete: make(chan struct{})}
		server := httptest.NewServer(met)
		profile := testkit.File(t, "ua.yaml", regexp.MustCompile(`http://\S+/hooks`).ReplaceAllString(served, server.URL))
		run := godog([]string{"MMSPEC_PROFILE=" + profile}, append(strings.Fields(flags), "-f", "cucumber", path)...)
		server.Close()
		if met.most != atOnce {
			t.Errorf("with %q, %d scenarios ran at once, not %d\n%s", flags, met.most, atOnce, run.Stderr)
		}
		if got := statuses(t, run); len(got) != count || !slices.Equal(got["0"], []string{"pending", "skipped"}) {
			t.Errorf("with %q, the scenarios whose hook is not supported are %v", flags, got)
		}
	}
}

const ownFault = `Feature: F
@sut:hsp @id:own
Scenario: S
  When Alice registers
  Then the HSP answers 404
`

func expectNoDeselectedIDToBeARegression(t *testing.T, godog godogRunner) {
	t.Helper()
	const file = "features/mm1sip/3.2.1.1.2-register-response.feature"
	dir := t.TempDir()
	baseline, snapshots := filepath.Join(dir, "known.yaml"), filepath.Join(dir, "snapshots")
	profile := steadyProfile(t)
	own := testkit.File(t, "own.feature", ownFault)
	testkit.Serve(t, "hsp", "--profile", profile, "--mutant", "hsp-has-no-minimum")
	recorded := testkit.Main(t, "run", "--with", own, "--only", "own,register-too-brief,register-accepted", "--profile", profile,
		"--baseline", baseline, "--update-baseline", "--snapshots", snapshots, "--update-snapshots")
	if kept, _ := os.ReadDir(snapshots); recorded.Code != reports.ExitOK || len(kept) != 3 {
		t.Fatalf("exit %d with %d snapshots: %s", recorded.Code, len(kept), recorded.Stderr)
	}
	accepted := recorded.Scenarios[slices.IndexFunc(recorded.Scenarios, func(s reports.Scenario) bool { return s.ID == "register-accepted" })]
	variables := []string{"MMSPEC_PROFILE=" + profile, "MMSPEC_BASELINE=" + baseline, "MMSPEC_SNAPSHOTS=" + snapshots}
	for _, args := range [][]string{
		{"--tags", "@id:register-accepted", "features/", own},
		{fmt.Sprint(file, ":", accepted.Line)},
	} {
		if run := godog(variables, args...); run.Code != reports.ExitOK {
			t.Errorf("%q exits with %d:\n%s", args, run.Code, run.Stderr)
		}
	}
	// The whole folder lacks the scenario "own", so there its entry and its snapshot are stale.
	if run := godog(variables, "--tags", "@id:register-accepted", "features/"); len(run.Gate.Regressions) != 2 {
		t.Errorf("with all features, the regressions are %+v", run.Gate.Regressions)
	}
}
