package cli_test

import (
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/reports"
)

func mscfProfile(tb testing.TB, address, rest string) string {
	tb.Helper()
	return testkit.File(tb, "mscf.yaml", fmt.Sprintf("version: 1\nrole: mscf\ndomain: mms.example\nsut: {diameter: %q}\n"+
		"parameters: {service-keys: {accept: accept, modify: modify, reject: reject}}\n%s", address, rest))
}

// answerTo is an answer that no rule faults, but for the edits.
func answerTo(tb testing.TB, request *diameter.Message, lines ...string) []byte {
	tb.Helper()
	d, answer := diameter.Published(), *request
	answer.Flags, answer.AVPs = request.Flags&diameter.Proxiable, append(request.All(diameter.SessionID), d.ApplicationID())
	err := d.Edit(&answer, append([]string{"Result-Code: 2001", "Origin-Host: mscf.mms.example", "Origin-Realm: mms.example", "Auth-Session-State: 1",
		"Host-IP-Address: 127.0.0.1", "Vendor-Id: 0", "Product-Name: test", "Supported-Vendor-Id: 10415"}, lines...)...)
	if err != nil {
		tb.Error(err)
	}
	return answer.Bytes()
}

// brokenMSCF answers the base protocol, and leaves each MPR to the function, which says whether to close after it.
func brokenMSCF(t *testing.T, answer func(*diameter.Message) ([]byte, bool)) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	var serving sync.WaitGroup
	t.Cleanup(func() { listener.Close(); serving.Wait() })
	serve := func(conn net.Conn) {
		defer conn.Close()
		for closes := false; !closes; {
			header := make([]byte, diameter.HeaderSize)
			if _, err := io.ReadFull(conn, header); err != nil {
				return
			}
			body, _ := io.ReadAll(io.LimitReader(conn, int64(diameter.Length(header)-len(header))))
			request, _ := diameter.Published().Parse(append(header, body...))
			data := answerTo(t, request)
			if request.Type == diameter.MPR {
				data, closes = answer(request)
			}
			_, _ = conn.Write(data) // the run shows what came of it
		}
	}
	serving.Go(func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			serving.Go(func() { serve(conn) })
		}
	})
	return "tcp://" + listener.Addr().String()
}

func TestBrokenFramingOnMM10IsAFinding(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		line    string
		keep    int // octets to send before closing
		verdict reports.Verdict
		says    string
	}{
		"a length that is too large": {line: "length: 4000", verdict: reports.Fail, says: "the Message Length is 4000"},
		"a length that is too small": {line: "length: 100", verdict: reports.Fail, says: "at offset"},
		"the largest length":         {line: "length: 16777215", verdict: reports.Fail, says: "the Message Length is 16777215"},
		"a deep nest":                {line: strings.Repeat("Status/", 300) + "Status-Code: 1", verdict: reports.Warn, says: "nested more than 16 deep"},
		"a close within the body":    {line: "Vendor-Id: 0", keep: 50, verdict: reports.Fail, says: "but there are 50 octets"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			address := brokenMSCF(t, func(request *diameter.Message) ([]byte, bool) {
				if data := answerTo(t, request, c.line); c.keep == 0 {
					return data, false
				}
				return answerTo(t, request)[:c.keep], true
			})
			run := testkit.Main(t, "run", "--profile", mscfProfile(t, address, ""), "--only", "mscf-accepts", "--only", "MM10-5-4")
			run.Includes(t, c.verdict, "MM10-5-4")
			expectText(t, run.Find("MM10-5-4").Reason, c.says)
			if accepts := run.Find("MM10-4.1.2-20"); accepts.Verdict == reports.Fail {
				t.Errorf("the one fault is also booked as: %s", accepts.Reason)
			}
		})
	}
}

func TestAServedMSCFPassesWithTheDraftsFormsAndOtherCodes(t *testing.T) {
	t.Parallel()
	path := mscfProfile(t, "sctp://127.0.0.1", fmt.Sprintf("mm10: {carrier: udp, udp-port: %d, draft: true,\n"+
		"  codes: {application: 99, command: 8388700, Status: 3000, Served-User-IMSI: 3001}}", testkit.Port(t)))
	testkit.Serve(t, "mscf", "--profile", path)
	if run := testkit.Main(t, "run", "--profile", path); run.Code != reports.ExitOK || run.Count(reports.Warn) > 0 || run.Grade != "conformant" {
		t.Error(run.Stdout, run.Stderr)
	}
}

func TestAPolicyDecidesTheAnswers(t *testing.T) {
	t.Parallel()
	path := mscfProfile(t, fmt.Sprint("tcp://127.0.0.1:", testkit.Port(t)), "")
	testkit.Serve(t, "mscf", "--profile", path, "--policy", "../../examples/mscf.policy.yaml")
	const asks = "When the relay asks about an MM from Alice to Bob with "
	run := testkit.Main(t, "run", "--profile", path, testkit.File(t, "own.feature", "Feature: F\n@sut:mscf @id:policy\nScenario: S\n"+
		asks+`"Initial-Recipient-Address/Recipient-Address: To:+19005550100/TYPE=PLMN"`+"\nThen the MSCF gives the result 5003 with \"Status/Status-Code: 225\"\n"+
		asks+`"Service-Key: modify"`+"\nThen the MSCF gives the result 2002 with \"Billing-Information: tariff 7\"\n"+
		asks+`"Service-Key: reject"`+"\nThen the MSCF gives the result 2001\n"))
	if at := slices.IndexFunc(run.Scenarios, func(sc reports.Scenario) bool { return sc.ID == "policy" }); run.Scenarios[at].Verdict != reports.Pass {
		t.Error(run.Scenarios[at].Reason)
	}
	for text, want := range map[string]string{
		"rules: []":  "version: missing",
		"version: 2": "allowed: 1",
		"version: 1\nrules: [{when: ['Key: a']}]":                  "rules[0].when[0]",
		"version: 1\nrules: [{answer: ['Result-Code: no']}]":       "does not fit",
		"version: 1\nrules: [{silent: true, answer: ['Status:']}]": "a silent rule",
	} {
		expectText(t, testkit.Main(t, "serve", "mscf", "--profile", path, "--policy", testkit.File(t, "policy.yaml", text)).Stderr, want)
	}
}

// Two triggers for all users, and no hook: the run shares one association, and sorts what is on it by user.
func TestARelayWithStandingTriggers(t *testing.T) {
	t.Parallel()
	path := testkit.File(t, "relay.yaml", fmt.Sprintf(`{version: 1, role: relay, domain: mms.example, users: {pattern: "user{n}", msisdn: "+1555{n:7}"},
  sut: {http: "http://127.0.0.1:%d/mms"}, peers: {smsc: {smpp: "tcp://127.0.0.1:%d"}, mscf: {diameter: "sctp://127.0.0.1"}},
  mm10: {carrier: udp, udp-port: %d, imsi-header: X-IMSI, triggers: [{event: 0, service-key: vpn}, {event: 2}]}, timeouts: {quiet: 2s}}`,
		testkit.Port(t), testkit.Port(t), testkit.Port(t)))
	testkit.Serve(t, "relay", "--profile", path)
	run := testkit.Main(t, "run", "--profile", path, "--only", "MM10")
	run.Expect(t, reports.Fail)
	run.Expect(t, reports.Inconclusive)
	run.Includes(t, reports.Pass, "MM10-4.1.1-4", "MM10-4.1.1-8", "MM10-4.1.2-7", "MM10-4.1.2-17", "MM10-5-1", "MM10-5-16", "MM10-5.4-3", "MM10-6.3.5-4")
	run.Includes(t, reports.NotRun, "MM10-4.1.2-2", "MM10-6.3.5-3", "MM10-6.3.18-2")
}

func TestDecodeAndCheckReadDiameter(t *testing.T) {
	t.Parallel()
	d := diameter.Published()
	request := &diameter.Message{Version: 1, Flags: diameter.Proxiable, Command: d.Command, Application: d.Application, AVPs: diameter.AVPs{d.Text(diameter.SessionID, "a;1;2")}}
	good := testkit.File(t, "good.txt", fmt.Sprintf("% x", answerTo(t, request, "Status/Status-Text: Grüße")))
	expectText(t, testkit.Main(t, "decode", good).Stdout, "MPA", "Status/Status-Text: Grüße")
	check(t, reports.ExitOK, good).Includes(t, reports.Pass, "MM10-5-4", "MM10-5.3-2", "MM10-6.3.21-1")
	bad := testkit.File(t, "bad.bin", string(answerTo(t, request, "Auth-Session-State: 0", "Read-Reply: 7")))
	expectText(t, testkit.Main(t, "decode", bad).Stdout, "Read-Reply: the data is not a value")
	check(t, reports.ExitFailed, bad).Expect(t, reports.Fail, "MM10-5.3-2", "MM10-6.3.15-2")
	check(t, reports.ExitFailed, testkit.File(t, "cut.bin", string(answerTo(t, request)[:60]))).Expect(t, reports.Fail, "MM10-5-4")
}
