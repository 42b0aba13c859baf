//go:build interop

package interop

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// brokenOnPurpose reports whether a scenario's peer sends what no decoder can read.
func brokenOnPurpose(scenario string) bool {
	return slices.Contains([]string{
		"mm7-refuses-dtd", "vasp-refuses-dtd", "mscf-invalid-length",
		// The body has every value of a byte, to show that the HSP passes it on unchanged.
		"proxy-to-relay", "proxy-to-ua", "proxy-response-to-relay", "proxy-response-to-ua", "service-route-usable", "hsp-secure-connection-to-relay",
	}, strings.TrimSuffix(scenario, ".http"))
}

func TestTsharkReadsTheCaptureOfTheWholeSuite(t *testing.T) {
	t.Parallel()
	run := testkit.Main(t, "run", "--keylog")
	fields := []string{"frame.number", "frame.protocols", "frame.comment", "_ws.malformed", "tcp.analysis.flags",
		"ip.checksum.status", "tcp.checksum.status", "udp.checksum.status", "sctp.checksum.status"}
	rows := tsharkColumns(t, filepath.Join(run.Dir, runner.CaptureFile), "ip", fields, "-o", "tls.keylog_file:"+filepath.Join(run.Dir, runner.KeyLogFile),
		"-o", "ip.check_checksum:TRUE", "-o", "tcp.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE")
	stacks, complaints := map[string]bool{}, map[string]bool{}
	for _, row := range rows {
		stacks[row[1]+":"] = true
		comment, _, _ := strings.Cut(row[2], ",")
		scenario, named := strings.CutPrefix(comment, "scenario ")
		unsound := !named || row[4] != "" || slices.Contains(row[5:], "0")
		if (unsound || row[3] != "" && !brokenOnPurpose(scenario)) && !complaints[scenario] {
			complaints[scenario] = true
			t.Errorf("%.300q", row)
		}
	}
	for _, want := range []string{":udp:sip:", ":tls:sip:", ":mmse:", ":http:", ":smtp:", ":smpp:", ":msrp:", ":sctp:diameter:"} {
		if !strings.Contains(fmt.Sprint(stacks), want) {
			t.Errorf("tshark finds no %s", want)
		}
	}
}

// ruleFaults returns the rows that a rule, and no step, has made fail or warn.
func ruleFaults(t *testing.T, run testkit.Run) (faults []string) {
	t.Helper()
	kit, err := runner.Load()
	testkit.Must(t, err)
	for _, q := range run.Requirements {
		isRule := func(e judge.Entry) bool { return e.Requirement.ID == q.ID && e.Says == q.Finding.Expected }
		if (q.Verdict == reports.Fail || q.Verdict == reports.Warn) && slices.ContainsFunc(kit.Book.Entries(), isRule) {
			faults = append(faults, fmt.Sprint(q.ID, " ", q.Verdict))
		}
	}
	return faults
}

func TestARunsOwnCaptureGivesItsFindings(t *testing.T) {
	for _, transport := range []string{"tcp", "tls"} {
		t.Run(transport, func(t *testing.T) {
			t.Parallel()
			const fault = "MM1SIP-3.2.1.1.3-6"
			profile := kamailio(t, transport, "FAULT_3PR_EXPIRES")
			run := testkit.Main(t, "run", "--profile", profile, "--keylog")
			path := filepath.Join(run.Dir, runner.CaptureFile)
			checked := testkit.Main(t, "check", path, "--profile", profile, "--keylog", filepath.Join(run.Dir, runner.KeyLogFile))
			if got, want := ruleFaults(t, checked), ruleFaults(t, run); !slices.Equal(got, want) || !slices.Contains(got, fault+" fail") {
				t.Fatalf("the check has %q, and the run %q\n%s", got, want, checked.Stderr)
			}
			if got, want := checked.Find("MM1SIP-3.2-17").Checks, run.Find("MM1SIP-3.2-17").Checks; got != want {
				t.Errorf("the check has looked at %d REGISTERs and responses, and the run at %d", got, want)
			}
			frame := fmt.Sprint("frame.number == ", checked.Find(fault).Finding.Frame)
			if comment := tsharkColumns(t, path, frame, []string{"frame.comment"}); !strings.Contains(fmt.Sprint(comment), "fail "+fault) {
				t.Errorf("the frame of the finding has the comment %q", comment)
			}
			if sealed := testkit.Main(t, "check", path, "--profile", profile); transport == "tls" && sealed.Code != reports.ExitUnjudged {
				t.Errorf("without the key log, the exit code is %d", sealed.Code)
			}
		})
	}
}

func TestWhatTsharkTakesOfKamailioShowsItsFault(t *testing.T) {
	for fault, c := range map[string]struct{ transport, requirement, request string }{
		"NO_SERVICE_ROUTE": {"udp", "MM1SIP-3.2.1.1.2-10", ""},
		"3PR_EXPIRES":      {"tcp", "MM1SIP-3.2.1.1.3-6", "REGISTER"},
		"NO_AUTH_INFO":     {"udp", "MM1SIP-3.3-2", ""},
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			profile := kamailio(t, c.transport, "FAULT_"+fault)
			ports := regexp.MustCompile(`://127.0.0.1:(\d+)`).FindAllStringSubmatch(testkit.Read(t, profile), -1)
			stop := sniff(t, fmt.Sprintf("port %s or port %s", ports[0][1], ports[1][1]))
			testkit.Main(t, "run", "--profile", profile)
			path := stop()
			checked := testkit.Main(t, "check", path, "--profile", profile)
			checked.Expect(t, reports.Fail, cleartext, c.requirement)
			testkit.Main(t, "check", path, "--sut", "127.0.0.1:"+ports[0][1]).Expect(t, reports.Fail, c.requirement)
			if t.Failed() {
				t.Fatal(checked.Stdout)
			}
			frame := fmt.Sprint("frame.number == ", checked.Find(c.requirement).Finding.Frame)
			got := tsharkColumns(t, path, frame, []string{"sip.Method", "sip.CSeq.method"}, "-d", fmt.Sprintf("%s.port==%s,sip", c.transport, ports[0][1]))
			if len(got) != 1 || !strings.HasPrefix(got[0][0], c.request) || !strings.Contains(got[0][1], "REGISTER") {
				t.Errorf("in the frame of the finding, tshark shows %q", got)
			}
		})
	}
}
