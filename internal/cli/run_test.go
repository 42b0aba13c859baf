package cli_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const tooBrief = "MM1SIP-3.2.1.1.2-6"

func feature(t *testing.T, tags string, steps ...string) string {
	t.Helper()
	return testkit.File(t, "own.feature", "Feature: Own\n"+tags+"\nScenario: Own\n"+strings.Join(steps, "\n")+"\n")
}

func TestBadUsageExitsWith2AndNamesTheCause(t *testing.T) {
	const tags = "@sut:hsp @id:own"
	for want, args := range map[string][]string{
		"unknown command":                       {"walk"},
		"unknown flag: --fast":                  {"run", "--fast"},
		"none.yaml: no such file":               {"run", "--profile", "none.yaml"},
		"--profile is empty":                    {"run", "--profile", ""},
		"p.yaml:1:1: rolle: unknown key":        {"run", "--profile", testkit.File(t, "p.yaml", "rolle: hsp")},
		"--role is ua, but":                     {"run", "--role", "ua", "--profile", "../../examples/hsp.profile.yaml"},
		`"phone" is not a role`:                 {"run", "--role", "phone"},
		`"MM1" is neither`:                      {"run", "--only", "MM1"},
		`"register-too" is neither`:             {"run", "--skip", "register-too"},
		"holds no scenario for the role ua":     {"run", "--role", "ua", "--only", tooBrief},
		"--jobs must be":                        {"run", "--jobs", "0"},
		"cannot be written":                     {"run", "--out", filepath.Join(testkit.File(t, "file", ""), "out")},
		"no such feature file":                  {"run", "none.feature"},
		"holds no .feature file":                {"run", t.TempDir()},
		`own.feature:5: the step "it rains" is`: {"run", feature(t, tags, "When Alice registers", "Then it rains")},
		"it is a step for @sut:ua":              {"run", feature(t, tags, "Then Alice's UA is switched on")},
		"MM1SIP-9-9 is not a requirement":       {"run", feature(t, tags+" @MM1SIP-9-9", "Then Alice registers")},
		"is a requirement on the UA":            {"run", feature(t, tags+" @MM1SIP-3.2.1-1", "Then Alice registers")},
		"needs the tags @id":                    {"run", feature(t, "", "Then Alice registers")},
		"has no Then step":                      {"run", feature(t, tags, "When Alice registers")},
		"tag the scenario with the one":         {"run", feature(t, tags, "When Alice registers", "Then its Expires is 0")},
		"is also used at":                       {"run", feature(t, tags, "Then Alice registers"), feature(t, tags, "Then Bob registers")},
		"selects no mutant":                     {"selftest", "--only", "nothing"},
		"neither a requirement nor a scenario":  {"explain", "MM1SIP"},
		"cannot be listed":                      {"list", "things"},
		"is no mutant or dialect of the UA":     {"serve", "ua", "--mutant", tooBrief},
		"describes the role hsp, not ua":        {"serve", "ua", "--profile", "../../examples/hsp.profile.yaml"},
	} {
		if run := testkit.Main(t, args...); run.Code != reports.ExitUsage || !strings.Contains(run.Stderr, want) || run.Results != nil {
			t.Errorf("%v: exit %d with %q; want %q", args, run.Code, run.Stderr, want)
		}
	}
}

func TestOnlyJudgesWhatIsSelected(t *testing.T) {
	for _, only := range []string{"register-too-brief", tooBrief, strings.ToLower(tooBrief)} {
		run := testkit.Main(t, "run", "--only", only)
		if run.Expect(t, reports.Pass, tooBrief); run.Code != reports.ExitOK || run.Grade != "partial" {
			t.Errorf("--only %s: exit %d, graded %s", only, run.Code, run.Grade)
		}
	}
	if run := testkit.Main(t, "run", "--only", tooBrief, "--strict"); run.Code != reports.ExitFailed {
		t.Errorf("with --strict, leaving out a shall exits with %d", run.Code)
	}
}

func TestARequirementThatWasCheckedInPartDoesNotPass(t *testing.T) {
	run := testkit.Main(t, "run", "--only", "MM1SIP-3.1.1", "--skip", "proxy-response-to-ua")
	run.Expect(t, reports.Pass, "MM1SIP-3.1.1-1", "MM1SIP-3.1.1-2")
	run.Includes(t, reports.NotRun, "MM1SIP-3.1.1-3")
}

func TestAVendorsOwnScenario(t *testing.T) {
	for _, c := range []struct {
		steps []string
		code  int
	}{
		{[]string{"When Alice registers", "Then the HSP answers 200"}, reports.ExitOK},
		{[]string{"When Alice registers", "Then the HSP answers 404"}, reports.ExitFailed},
		{[]string{"When Alice registers", "And the HSP answers 404", "Then the HSP answers 200"}, reports.ExitUnjudged},
		{[]string{"Then Alice registers"}, reports.ExitUnjudged}, // it checks nothing
	} {
		if run := testkit.Main(t, "run", feature(t, "@sut:hsp @id:own @smoke", c.steps...)); run.Code != c.code {
			t.Errorf("%v: exit %d, want %d\n%s%s", c.steps, run.Code, c.code, run.Stdout, run.Stderr)
		}
	}
}

func TestAFailureSaysWhatWhereAndHowToRerun(t *testing.T) {
	path := feature(t, "@sut:hsp @id:own @"+tooBrief, "When Alice registers", "Then the HSP answers 423")
	run := testkit.Main(t, "run", path)
	evidence := filepath.Join(run.Dir, "evidence", "own.txt")
	for _, want := range []string{
		"FAIL " + tooBrief, "expected  the HSP answers 423", "found     200 OK", evidence + ", record #4", "rerun     mmspec run " + path + " --only own",
	} {
		if !strings.Contains(run.Stdout, want) {
			t.Errorf("%q is not in\n%s", want, run.Stdout)
		}
	}
	if _, record, _ := strings.Cut(testkit.Read(t, evidence), "\n#4 "); !strings.HasPrefix(strings.Split(record, "\n")[1], "    SIP/2.0 200 OK") {
		t.Errorf("record 4 is %.200s", record)
	}
	validate(t, "results", filepath.Join(run.Dir, "results.json"))
}

func TestSelftestWritesItsReport(t *testing.T) {
	run := testkit.Main(t, "selftest", "--only", tooBrief, "--only", "next-nonce")
	if run.Code != reports.ExitOK || !strings.Contains(run.Stdout, "1 of 1 mutant killed, 1 of 1 dialect passed") {
		t.Errorf("exit %d\n%s", run.Code, run.Stdout)
	}
	validate(t, "selftest", filepath.Join(run.Dir, "selftest.json"))
}

func TestListAndExplain(t *testing.T) {
	for want, args := range map[string][]string{
		"register-too-brief  hsp  A registration shorter": {"list", "--only", tooBrief},
		"MM10-5.3-2  mscf  shall":                         {"list", "requirements", "--only", "MM10-5.3-2"},
		"the UA answers {statuses}":                       {"list", "steps", "--role", "ua"},
		"compact-headers":                                 {"list", "dialects"},
		"  Then the HSP answers 423":                      {"explain", tooBrief},
		"hsp-has-no-minimum":                              {"explain", tooBrief},
		"Not testable  provider policy":                   {"explain", "MM1SIP-3.3.1-12"},
	} {
		if run := testkit.Main(t, args...); run.Code != reports.ExitOK || !strings.Contains(run.Stdout, want) {
			t.Errorf("%v: exit %d, and %q is not in\n%s%s", args, run.Code, want, run.Stdout, run.Stderr)
		}
	}
}

func schema(t *testing.T, name string) *jsonschema.Schema {
	t.Helper()
	compiled, err := jsonschema.NewCompiler().Compile("../../docs/schemas/" + name + ".schema.json")
	testkit.Must(t, err)
	return compiled
}

func validate(t *testing.T, name, path string) {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(testkit.Read(t, path)))
	testkit.Must(t, err)
	testkit.Must(t, schema(t, name).Validate(document))
}

func TestTheExamplesAndTheHookCallsMatchTheirSchemas(t *testing.T) {
	top, _ := filepath.Glob("../../examples/*.profile.yaml")
	nested, _ := filepath.Glob("../../examples/*/*.profile.yaml")
	for _, path := range append(top, nested...) {
		converted, err := yaml.YAMLToJSON([]byte(testkit.Read(t, path)))
		testkit.Must(t, err)
		validate(t, "profile", testkit.File(t, filepath.Base(path), string(converted)))
	}
	run := testkit.Main(t, "run", "--only", "acknowledgement-message,confirmation-answered")
	var calls []string
	for _, id := range []string{"acknowledgement-message", "confirmation-answered"} {
		calls = append(calls, regexp.MustCompile(`(?m)\{".*\}$`).FindAllString(testkit.Read(t, filepath.Join(run.Dir, "evidence", id+".txt")), -1)...)
	}
	for _, call := range calls {
		validate(t, "hook", testkit.File(t, "call.json", call))
	}
	if len(top) < 5 || len(calls) < 10 {
		t.Errorf("only %d profiles and %d hook messages", len(top), len(calls))
	}
}
