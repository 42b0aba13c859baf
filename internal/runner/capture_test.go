package runner

import (
	"bytes"
	"fmt"
	"maps"
	"net/netip"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/judge/rules"
)

// A captured outcome has the capture of its scenario alone.
type captured struct {
	*Outcome
	kit  *Kit
	file []byte
	keys dissect.Keys
}

func captureOf(tb testing.TB, p *plan, o *Outcome) captured {
	tb.Helper()
	var file bytes.Buffer
	must(tb, wiretap.Write(&file, "test", []*wiretap.Play{p.capturePlay(o)}))
	keys, err := dissect.ParseKeys(bytes.NewReader(o.tap.Keys()))
	must(tb, err)
	return captured{o, p.Kit, file.Bytes(), keys}
}

// check returns the findings in a capture, as text that names each fault.
func (c captured) check(tb testing.TB, file []byte, scanner offline.Scanner) (findings []rules.Finding, faults []string) {
	tb.Helper()
	scanner.Keys = c.keys
	scanner.Reader = c.kit.Reader(scanner.Profile)
	_, err := scanner.Scan(tb.Context(), bytes.NewReader(file), func(e offline.Episode) {
		judged := judgedEpisode{Episode: e}
		c.kit.judgeEpisode(&judged, &scratchpad{})
		findings = append(findings, judged.others...)
		for _, f := range judged.faults {
			if findings = append(findings, f); e.Profile.Role == c.judge.Profile.Role && !c.hasFault(f.Requirement) {
				faults = append(faults, fmt.Sprintf("%s in frame %d: %s", f.Requirement, e.Records[f.Record-1].Frame, f.Found))
			}
		}
	})
	must(tb, err)
	return findings, faults
}

func (c captured) hasFault(id string) bool {
	return c.has(func(f rules.Finding) bool { return f.Requirement == id && isFault(f) })
}

func (c captured) hosts() (hosts []netip.AddrPort) {
	for _, r := range c.log.Records() {
		if host := netip.AddrPortFrom(r.From.Addr.Addr(), 0); r.From.Role == c.judge.Profile.Role && host.IsValid() && !slices.Contains(hosts, host) {
			hosts = append(hosts, host)
		}
	}
	return hosts
}

type packet struct {
	info gopacket.CaptureInfo
	data []byte
}

// packets returns what a sniffer would have had: no notes.
func (c captured) packets(tb testing.TB) (packets []packet) {
	tb.Helper()
	r, err := pcapgo.NewNgReader(bytes.NewReader(c.file), pcapgo.DefaultNgReaderOptions)
	for must(tb, err); err == nil; {
		var p packet
		if p.data, p.info, err = r.ReadPacketData(); err == nil {
			packets = append(packets, p)
		}
	}
	return packets
}

func pcapOf(tb testing.TB, packets []packet) []byte {
	tb.Helper()
	var file bytes.Buffer
	w := pcapgo.NewWriterNanos(&file)
	must(tb, w.WriteFileHeader(1<<18, layers.LinkTypeRaw))
	for _, p := range packets {
		must(tb, w.WritePacket(p.info, p.data))
	}
	return file.Bytes()
}

// countFindings takes for one what a rule has met, and what it leaves to a scenario's comparison.
func countFindings(findings []rules.Finding) map[string]int {
	counts := map[string]int{}
	for _, f := range findings {
		counts[fmt.Sprint(f.Requirement, " fault=", isFault(f))] += 1 + f.Repeats
	}
	return counts
}

func (c captured) expectTheFindingsOfTheRun(t *testing.T) {
	t.Helper()
	findings, _ := c.check(t, c.file, offline.Scanner{Reader: offline.Reader{Profile: c.judge.Profile}})
	got, want := countFindings(findings), countFindings(c.judge.Findings)
	all := maps.Clone(got)
	maps.Copy(all, want)
	for key := range all {
		if got[key] != want[key] {
			t.Errorf("%s: the run has %s %d times, and its capture %d times", c.Name(), key, want[key], got[key])
		}
	}
}

// expectNoFalseFailure checks the capture without notes, cut at places that are a stride apart.
func (c captured) expectNoFalseFailure(t *testing.T, cuts int) (checks int) {
	t.Helper()
	packets, seen := c.packets(t), map[string]bool{}
	try := func(from, to int) {
		file := pcapOf(t, packets[from:to])
		for name, scanner := range map[string]offline.Scanner{"with": {Reader: offline.Reader{Profile: c.judge.Profile}}, "without": {SUT: c.hosts()}} {
			findings, faults := c.check(t, file, scanner)
			checks += len(findings)
			for _, fault := range faults {
				if key := name + strings.Fields(fault)[0]; !seen[key] {
					seen[key] = true
					t.Errorf("%s, packets %d to %d of %d, %s the profile: %s", c.Name(), from+1, to, len(packets), name, fault)
				}
			}
		}
	}
	try(0, len(packets))
	stride := 1 + len(packets)/cuts
	for cut := 1 + len(c.Name())%stride; cut < len(packets); cut += stride {
		try(cut, len(packets))
		try(0, cut)
	}
	return checks
}

// It takes every tenth scenario, and cuts each capture once. MMSPEC_ALL_CUTS=PATTERN takes all whose ids match,
// and cuts each at up to 20 places.
func TestEachScenarioIsJudgedAlikeInItsCapture(t *testing.T) {
	skipRerun(t)
	kit, err := Load()
	must(t, err)
	options, cuts, checks := Options{Capture: true, KeyLog: true}, 1, 0
	pattern := os.Getenv("MMSPEC_ALL_CUTS")
	if pattern != "" {
		cuts = 20
	}
	for i, sc := range kit.Suite.Scenarios {
		if pattern == "" && i%10 == 0 || pattern != "" && regexp.MustCompile(pattern).MatchString(sc.ID) {
			options.Only = append(options.Only, sc.ID)
		}
	}
	run, err := kit.Open(t.Context(), options, Terminal{})
	must(t, err)
	run.Drive()
	for _, outcome := range run.outcomes {
		for _, o := range outcome.Each() {
			if o.tap != nil {
				c := captureOf(t, run.plan, o)
				c.expectTheFindingsOfTheRun(t)
				checks += c.expectNoFalseFailure(t, cuts)
			}
		}
	}
	if checks < 100*len(options.Only) {
		t.Errorf("the rules looked at the captures without notes only %d times", checks)
	}
}
