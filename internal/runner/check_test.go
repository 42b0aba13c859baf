package runner

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
	"github.com/mmspec/mmspec/reports"
)

func runSome(tb testing.TB, only ...string) *Run {
	tb.Helper()
	kit, err := Load()
	must(tb, err)
	run, err := kit.Open(tb.Context(), Options{Seed: 1, Only: only}, Terminal{})
	must(tb, err)
	run.Drive()
	return run
}

// saved returns a record as files can hold it: whole, and with any PDU taken out of what carries it.
func saved(r trace.Record) [][]byte {
	forms := [][]byte{r.Data}
	if push, err := wsp.DecodePush(r.Data); err == nil && r.Protocol == wsptrace.Protocol {
		forms = append(forms, push.Data)
	} else if httptrace.Of(&r) != nil {
		forms = append(forms, httptrace.Of(&r).Body)
	}
	return forms
}

// eachSaved visits what the built-in SUT sent in each scenario, with the profile that it had.
func eachSaved(run *Run, visit func(*Outcome, *profile.Profile, trace.Record, offline.File)) {
	for _, sc := range run.plan.selected() {
		for _, o := range run.Outcome(sc).Each() {
			for _, e := range o.log.Records() {
				// An HSP passes on the MESSAGEs of others, whatever they hold.
				m := siptrace.Of(&e)
				if e.From.Role != sc.Role || e.Repeat || sc.Role == catalog.HSP && m != nil && m.IsRequest(sip.MESSAGE) {
					continue
				}
				for _, data := range saved(e) {
					if f, err := run.plan.Reader(nil).Decoder.Detect(data); err == nil {
						visit(o, o.judge.Profile, e, offline.File{Path: o.Name(), File: f})
					}
				}
			}
		}
	}
}

// A message that broke no rule in its scenario must break none for having lost its context.
func TestWhatTheBuiltInSUTSendsBreaksNoRuleAlone(t *testing.T) {
	run, _ := sharedRun(t)
	judged, told := 0, map[string]bool{}
	eachSaved(run, func(o *Outcome, p *profile.Profile, r trace.Record, f offline.File) {
		for _, given := range []*profile.Profile{nil, p} {
			x := run.plan.Reader(given).Exhibits([]offline.File{f})[0]
			c := run.plan.newCheck(given)
			c.judge("saved", x)
			for _, finding := range c.outcomes[c.plan.all[0]].findings {
				alsoInRun := slices.ContainsFunc(o.judge.Findings, func(other rules.Finding) bool {
					return other.Requirement == finding.Requirement && other.Record == r.Seq && other.Outcome == finding.Outcome
				})
				switch finding.Outcome {
				case rules.Met:
					judged++
				case rules.Broken, rules.Disputed, rules.Unknown:
					if !alsoInRun && !told[finding.Requirement] {
						told[finding.Requirement] = true
						t.Errorf("%s, record %d as %s, profile %v: %+v", o.Name(), r.Seq, f.Protocol, given != nil, finding)
					}
				}
			}
		}
	})
	if judged < 10_000 {
		t.Errorf("only %d checks were met", judged)
	}
}

func TestAFaultOfEncodingIsFoundInTheMessageAlone(t *testing.T) {
	skipRerun(t)
	run := runSome(t, "enc-push")
	set, err := variant.Load(run.plan.Catalog)
	must(t, err)
	for _, id := range []string{"ENC-order-1", "ENC-header-15", "ENC-text-10", "ENC-part-17", "ENC-push-4"} {
		mutant, _ := set.Find(id)
		var files []offline.File
		for _, sc := range run.plan.all {
			if !slices.Contains(sc.Requirements, id) {
				continue
			}
			stage, err := run.plan.virtualStage(sc, mutant)
			for _, r := range run.plan.begin(sc, stage, err).play(t.Context()).log.Records() {
				if f, err := run.plan.Reader(nil).Decoder.Detect(r.Data); err == nil && r.From.Role == sc.Role {
					files = append(files, offline.File{Path: sc.ID, File: f})
				}
			}
		}
		if q := run.plan.Check(run.plan.Reader(nil).Exhibits(files), nil).Results.Find(id); q.Verdict != reports.Fail {
			t.Errorf("%s is %s: %s", id, q.Verdict, q.Reason)
		}
	}
}

func FuzzCheck(f *testing.F) {
	run := runSome(f, "enc-send-req", "enc-forward-req", "enc-read-orig-ind", "enc-previously-sent")
	seeded := map[string]bool{}
	eachSaved(run, func(_ *Outcome, _ *profile.Profile, _ trace.Record, file offline.File) {
		if kind := run.plan.Reader(nil).Exhibits([]offline.File{file})[0].Name; len(file.Data) < 4096 && len(kind) < 40 && !seeded[kind] {
			seeded[kind] = true
			f.Add(file.Data, []byte{})
		}
	})
	segment := func(number byte, data string) []byte {
		body := "\x00\x00\x00\x04\x00\x00\x00\x00\x00\x00\x00\x01\x00\x01\x011\x00\x01\x012\x00\x40\x00\x00\x00\x00\x00\x00\x04\x00"
		return slices.Concat([]byte{0, 0, 0, byte(len(body) + len(data) + 11)}, []byte(body), []byte{byte(len(data) + 6), 5, 0, 3, 7, 2, number}, []byte(data))
	}
	f.Add(segment(1, "\x01\x06\x03\xbe\xaf\x84"), segment(2, "\x8c\x82\x98T\x00\x8d\x92"))
	f.Add([]byte("X-Mms-Message-Type: MM4_forward.REQ\nFrom: a@b.test\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nhi\n--b--\n"), []byte{})
	f.Fuzz(func(t *testing.T, first, second []byte) {
		var files []offline.File
		for _, data := range [][]byte{first, second} {
			if file, err := run.plan.Reader(nil).Decoder.Detect(data); err == nil {
				files = append(files, offline.File{Path: "saved", File: file})
			}
		}
		c := run.plan.newCheck(nil)
		for _, x := range run.plan.Reader(nil).Exhibits(files) {
			c.judge("saved", x)
		}
		if len(files) > 0 && len(c.plan.all) == 0 {
			t.Error("a file got no entry")
		}
	})
}
