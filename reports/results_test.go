package reports

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/catalog"
)

func TestGradeAndExitCode(t *testing.T) {
	shall := func(v Verdict) Requirement { return Requirement{Level: catalog.Shall, Verdict: v} }
	for name, c := range map[string]struct {
		results      Results
		grade        string
		code, strict int
	}{
		"all pass":              {Results{Requirements: []Requirement{shall(NotApplicable)}}, "conformant", 0, 0},
		"a warning":             {Results{Requirements: []Requirement{shall(Warn)}}, "conformant", 0, 1},
		"a shall left out":      {Results{Requirements: []Requirement{shall(NotRun)}}, "partial", 0, 1},
		"a may left out":        {Results{Requirements: []Requirement{{Level: catalog.May, Verdict: NotRun}}}, "conformant", 0, 0},
		"an untestable shall":   {Results{Requirements: []Requirement{{Level: catalog.Shall, Verdict: NotRun, Untestable: true}}}, "conformant", 0, 0},
		"inconclusive":          {Results{Requirements: []Requirement{shall(Inconclusive)}}, "partial", 3, 3},
		"fail and inconclusive": {Results{Requirements: []Requirement{shall(Inconclusive), shall(Fail)}}, "non-conformant", 1, 1},
		"a scenario fails":      {Results{Scenarios: []Scenario{{Verdict: Fail}}}, "non-conformant", 1, 1},
		"interrupted":           {Results{Interrupted: true, Requirements: []Requirement{shall(NotRun)}}, "partial", 3, 3},
		"unreachable":           {Results{Unreachable: "x"}, "partial", 3, 3},
	} {
		r := c.results
		r.Requirements = append(r.Requirements, shall(Pass))
		if r.SetGrade(); r.Grade != c.grade || r.ExitCode(false) != c.code || r.ExitCode(true) != c.strict {
			t.Errorf("%s: %s, exit %d, strict %d", name, r.Grade, r.ExitCode(false), r.ExitCode(true))
		}
	}
	empty := Results{Requirements: []Requirement{shall(NotRun)}}
	if code := empty.ExitCode(false); code != ExitUnjudged {
		t.Errorf("a run that judged nothing exits with %d", code)
	}
}

func TestJUnitTellsFailuresErrorsAndSkipsApart(t *testing.T) {
	r := Results{SUT: SUT{Role: catalog.HSP}, Requirements: []Requirement{{ID: "other role", Role: catalog.UA}}}
	for _, verdict := range []Verdict{Pass, Fail, Warn, Inconclusive, NotRun, NotApplicable} {
		r.Requirements = append(r.Requirements, Requirement{ID: "X-1", Role: catalog.HSP, Verdict: verdict, Reason: "</failure>]]>"})
	}
	data, err := r.junit(false)
	var read junitSuites
	if err != nil || xml.Unmarshal(data, &read) != nil {
		t.Fatal(err, string(data))
	}
	if c := read.junitCounts; c.Tests != 6 || c.Failures != 1 || c.Errors != 1 || c.Skipped != 2 ||
		read.Suites[0].Cases[1].Failure.Message != "fail: </failure>]]>" {
		t.Errorf("got %s", data)
	}
}

func TestTheConsoleKeepsOneLineOfProgressOnATerminal(t *testing.T) {
	for width, want := range map[int]string{
		0:  "pass           hsp    a: A\nfail           hsp    b: B\n",
		30: "\r\x1b[K[....................] 0/2  a\r\x1b[K[##########..........] 1/2  \r\x1b[Kfail           hsp    b: B\n\r\x1b[K[####################] 2/2  ",
	} {
		var screen strings.Builder
		c := &Console{Out: &screen, Width: width, total: 2}
		c.Started("a")
		c.Finished(Scenario{ID: "a", Name: "A", Role: catalog.HSP, Verdict: Pass})
		c.Finished(Scenario{ID: "b", Name: "B", Role: catalog.HSP, Verdict: Fail})
		if screen.String() != want {
			t.Errorf("width %d:\n got %q\nwant %q", width, screen.String(), want)
		}
	}
}
