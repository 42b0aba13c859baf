package htmlreport

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/reports"
)

func TestThePageSaysWhatLimitsTheRun(t *testing.T) {
	shall := func(id string, verdict reports.Verdict, reason string) reports.Requirement {
		return reports.Requirement{ID: id, Role: catalog.HSP, Level: catalog.Shall, Verdict: verdict, Reason: reason}
	}
	known := shall("A-2-1", reports.Fail, "broken")
	known.Known = "ticket 7"
	for name, c := range map[string]struct {
		results reports.Results
		says    []string
	}{
		"conformant":  {says: []string{`id="grade">conformant`, "No requirement that applies was left out"}},
		"built in":    {reports.Results{SUT: reports.SUT{BuiltIn: true}}, []string{"No product was tested"}},
		"offline":     {reports.Results{Offline: true}, []string{"No scenario was run"}},
		"interrupted": {reports.Results{Interrupted: true}, []string{"was interrupted", `id="grade">partial`}},
		"unreachable": {reports.Results{Unreachable: "no route"}, []string{"no route"}},
		"edited":      {reports.Results{Suite: reports.Suite{Digest: "sha256:ab", Edited: []string{"x"}}}, []string{"The suite was edited", "sha256:ab"}},
		"left out": {reports.Results{Requirements: []reports.Requirement{shall("A-1-2", reports.NotRun, "it needs a hook")}},
			[]string{"1 mandatory requirement was not run", "<span>it needs a hook", `class="cell not-run"`, "A-1: 1 pass, 1 not-run"}},
		"items": {reports.Results{StaticItems: []reports.StaticItem{{ID: "C-004", Requirement: "G-1", Verdict: reports.NotRun}}},
			[]string{`not-run</span><a href="#requirement=G-1">C-004</a><small>optional`}},
		"gated": {reports.Results{Requirements: []reports.Requirement{known, shall("A-2-2", reports.Fail, "broken")},
			Gate: reports.Gate{Baseline: "b.yaml", Regressions: []reports.Regression{{ID: "x", Diff: "-old\n<new\x1b"}}}},
			[]string{"2 mandatory requirements are broken", "<dd>ticket 7", "The baseline does not list it", "-old\n&lt;new\\x1b"}},
	} {
		r, dir := c.results, t.TempDir()
		r.Requirements = append(r.Requirements, shall("A-1-1", reports.Pass, ""))
		r.SetGrade()
		if err := Write(dir, &r, nil); err != nil {
			t.Fatal(err)
		}
		page, _ := os.ReadFile(filepath.Join(dir, "report.html"))
		for _, text := range c.says {
			if !bytes.Contains(page, []byte(text)) {
				t.Errorf("%s: the page lacks %q", name, text)
			}
		}
		if name == "conformant" && bytes.Contains(page, []byte(`class="notice"`)) {
			t.Error("a full pass has a notice")
		}
	}
}

func TestALongTraceKeepsTheRecordOfEachFinding(t *testing.T) {
	var play Play
	for i := range 2 * maxRecords {
		r := trace.Record{Seq: i + 1, Protocol: siptrace.Protocol, Data: []byte("SIP/2.0 200 OK\r\nSubject: 😀\r\nTo: x\r\n\r\n")}
		r.Reading = siptrace.Format().Read(&r)
		play.Records = append(play.Records, r)
		play.Findings = append(play.Findings, Finding{Requirement: "A-1", Verdict: reports.Fail, Record: i + 1})
	}
	to := siptrace.Of(&play.Records[0]).Field("To")
	play.Findings = append(play.Findings, Finding{Requirement: "A-2", Verdict: reports.Fail, Field: to, Record: 900})
	packed := packPlay(play, catalog.HSP)
	last, f := packed.Records[len(packed.Records)-1], packed.Findings[len(packed.Findings)-1]
	if len(packed.Records) != maxRecords+1 || last.Seq != 900 || packed.Total != 2*maxRecords || len(packed.Findings) != maxFindings+1 {
		t.Errorf("%d records up to #%d, and %d findings", len(packed.Records), last.Seq, len(packed.Findings))
	}
	// The emoji is four bytes, and two units to a script.
	if at := strings.Index(last.Text, "To: x") - 2; f.Text != [2]int{at, at + 5} {
		t.Errorf("the mark is at %v, not %d", f.Text, at)
	}
}

func TestALargeMessageKeepsTheBytesAroundAMark(t *testing.T) {
	data := make([]byte, 1<<20)
	data[500_001] = 'x'
	copy(data[maxBytes-10:], "sip:a:hunter2@b")
	pieces, _ := shownBytes(trace.Record{Data: data}, "", []fault.Span{{From: 500_001, To: 500_002}, {From: 10, To: 20}, {}})
	if len(pieces) != 2 || len(pieces[0].Data) != maxBytes || pieces[1].Data[500_001-pieces[1].At] != 'x' || len(pieces[1].Data) > 2*aroundMark {
		t.Errorf("%d pieces, the last at %d", len(pieces), pieces[len(pieces)-1].At)
	}
	if !bytes.HasSuffix(pieces[0].Data, []byte("sip:a:****")) {
		t.Error("a password that is cut off is not masked")
	}
}
