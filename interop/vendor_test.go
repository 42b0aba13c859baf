//go:build interop

package interop

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const vendorsFeature = `Feature: Acme
  @sut:hsp @id:acme-registers-twice
  Scenario: Acme takes a second registration
    Given Alice is registered
    When Alice registers
    Then the HSP answers 200

  Scenario: Acme has steps of its own
    Then the licence is valid
`

const vendorsSteps = `package product

import (
	"context"
	"fmt"

	"github.com/cucumber/godog"
)

func InitializeHooks(t *godog.TestSuiteContext) {
	t.BeforeSuite(func() { fmt.Println("acme: before the suite") })
	t.AfterSuite(func() { fmt.Println("acme: after the suite") })
}

func InitializeScenario(s *godog.ScenarioContext) {
	s.Step("^the licence is valid$", func() { fmt.Println("acme: own step") })
	s.After(func(ctx context.Context, sc *godog.Scenario, _ error) (context.Context, error) {
		fmt.Println("acme: after", sc.Name)
		return ctx, nil
	})
}
`

const vendorsBaseline = `version: 1
faults:
  - what: It has no minimum for registrations.
    fail: [MM1SIP-3.2.1.1.2-6]
    inconclusive: [MM1SIP-3.2.1.1.2-7]
`

// A vendor is a Go module outside this one.
type vendor struct {
	*testing.T
	dir string
}

func (v vendor) write(name, text string) {
	v.Helper()
	testkit.Must(v, os.WriteFile(filepath.Join(v.dir, name), []byte(text), 0o600))
}

// shell runs a script, and checks whether it succeeds and what it prints.
func (v vendor) shell(script string, succeeds bool, prints ...string) string {
	v.Helper()
	testkit.Must(v, os.RemoveAll(filepath.Join(v.dir, "mmspec-out")))
	cmd := exec.CommandContext(v.Context(), "sh", "-ec", script)
	cmd.Dir = v.dir
	cmd.Env = append(os.Environ(), "GOWORK=off")
	output, err := cmd.CombinedOutput()
	if (err == nil) != succeeds {
		v.Fatalf("%s: %v\n%s", script, err, output)
	}
	for _, text := range prints {
		if !strings.Contains(string(output), text) {
			v.Errorf("%s does not print %q:\n%s", script, text, output)
		}
	}
	return string(output)
}

func (v vendor) results() *reports.Results {
	v.Helper()
	results := testkit.Results(v, filepath.Join(v.dir, "mmspec-out"))
	if results == nil {
		v.Fatal("there is no results.json")
	}
	return results
}

func (v vendor) expectTheKnownFaultAndTheOwnScenario() {
	v.Helper()
	results := v.results()
	if q := results.Find("MM1SIP-3.2.1.1.2-6"); q.Verdict != reports.Fail || q.Known == "" || results.Count(reports.Pass) < 40 {
		v.Errorf("%s, and %+v", results.Tally(), q)
	}
	passes := func(s reports.Scenario) bool { return s.ID == "acme-registers-twice" && s.Verdict == reports.Pass }
	if !slices.ContainsFunc(results.Scenarios, passes) || len(results.Suite.Edited) > 0 || len(results.Suite.Added) != 1 {
		v.Errorf("the vendor's scenario did not pass, or the suite is %+v", results.Suite)
	}
}

// The commands and the Go file come from the README itself. Only the path of the checkout is changed.
func TestTheREADMERunsTheSuiteInAVendorsModule(t *testing.T) {
	t.Parallel()
	_, section, _ := strings.Cut(testkit.Read(t, "../README.md"), "## In your own repository")
	blocks := regexp.MustCompile("(?s)```(?:go|sh)\n(.*?)```").FindAllStringSubmatch(section, 3)
	if len(blocks) != 3 {
		t.Fatalf("the README's section has %d blocks of code", len(blocks))
	}
	glue, setUp := blocks[0][1], blocks[1][1]
	commands := strings.Split(strings.TrimSpace(blocks[2][1]), "\n")
	export, godog, goTest := commands[0]+"\n", commands[1], commands[2]
	checkout, err := filepath.Abs("..")
	testkit.Must(t, err)

	v := vendor{t, t.TempDir()}
	v.shell("go mod init example.com/product", true)
	v.write("go.sum", testkit.Read(t, "../go.sum")) // so that no checksum has to be looked up
	v.write("mmspec_test.go", glue)
	v.write("acme_test.go", vendorsSteps)
	v.shell(strings.ReplaceAll(setUp, "../mmspec", checkout), true)
	v.write("features/acme.feature", vendorsFeature)
	v.write("known.yaml", vendorsBaseline)
	v.write("hsp.profile.yaml", testkit.Example(t, "hsp"))
	profile := filepath.Join(v.dir, "hsp.profile.yaml")

	// From here on nothing may be fetched: the README says that one "go mod tidy" is enough.
	export += "export GOPROXY=off\n"
	stop := testkit.Serve(t, "hsp", "--profile", profile, "--mutant", "hsp-has-no-minimum")
	output := v.shell(export+godog, true, "acme: after the suite", "acme: own step", "acme: after Acme takes a second registration", "2 pending")
	if times := strings.Count(output, "acme: before the suite"); times != 1 {
		t.Errorf("the vendor's BeforeSuite hook ran %d times", times)
	}
	v.expectTheKnownFaultAndTheOwnScenario()
	v.shell(export+strings.Replace(goTest, "go test", "go test -v", 1), true,
		"--- PASS: TestConformance/acme-registers-twice", "--- SKIP: TestConformance/register-too-brief ", "known from the baseline", "the UA is not under test")
	v.expectTheKnownFaultAndTheOwnScenario()
	v.shell(export+"go test -count=1 -run TestConformance/register-accepted", true)
	v.shell(export+"MMSPEC_BASELINE= go test -count=1 -run TestConformance/register-too-brief", false, "--- FAIL: TestConformance/register-too-brief ")

	// The fault is mended, so the baseline is stale, though no step fails.
	stop()
	testkit.Serve(t, "hsp", "--profile", profile)
	v.shell(export+"go tool godog run features/ --tags @MM1SIP-3.2.1.1.2-6 --format junit:godog.xml", false, "REGRESSION", "acme: after the suite")
	if junit := testkit.Read(t, filepath.Join(v.dir, "godog.xml")); !strings.Contains(junit, `tests="1"`) {
		t.Errorf("godog's own report is\n%s", junit)
	}
	v.shell(export+"go test -count=1 -run TestConformance/register-too-brief", false, "REGRESSION")
}
