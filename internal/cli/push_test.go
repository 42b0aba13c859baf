package cli_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// pushExample returns a copy of an example profile, on free ports and with each pair of texts replaced.
func pushExample(t *testing.T, name string, pairs ...string) string {
	t.Helper()
	text := strings.NewReplacer(pairs...).Replace(testkit.Read(t, "../../examples/"+name+".profile.yaml"))
	text = regexp.MustCompile(`127\.0\.0\.1:\d+`).ReplaceAllStringFunc(text, func(string) string { return fmt.Sprint("127.0.0.1:", testkit.Port(t)) })
	return testkit.File(t, name+".yaml", text+"timeouts: {quiet: 200ms}\n")
}

func TestTheServedPushRolesPassOnRealSockets(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs in real time")
	}
	for _, c := range []struct {
		role, example string
		least         int
	}{{"push-sender", "push-sender", 40}, {"push-receiver", "push-receiver", 34}, {"hsp", "push-core", 9}} {
		t.Run(c.example, func(t *testing.T) {
			t.Parallel()
			profile := pushExample(t, c.example)
			testkit.Serve(t, c.role, "--profile", profile)
			run := testkit.Main(t, "run", "--profile", profile, "--skip", "PUSH-7.3")
			run.Expect(t, reports.Warn)
			if run.Code != reports.ExitOK || run.Count(reports.Pass) < c.least {
				t.Errorf("exit code %d, %d pass\n%s%s", run.Code, run.Count(reports.Pass), run.Stdout, run.Stderr)
			}
		})
	}
}

// serveHSPWithRelayAndSender returns the profile of an HSP that tells the relay of a push receiver too,
// and passes the relay's status MESSAGE on to it.
func serveHSPWithRelayAndSender(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("it runs in real time")
	}
	profile := pushExample(t, "push-core", "peers:\n", "peers:\n  relay: {sip: \"udp://127.0.0.1:1\"}\n")
	testkit.Serve(t, "hsp", "--profile", profile)
	return profile
}

func TestAnHSPWithARelayAndASenderIsHeldToEachSpecAlone(t *testing.T) {
	t.Parallel()
	profile := serveHSPWithRelayAndSender(t)
	run := testkit.Main(t, "run", "--profile", profile)
	run.Includes(t, reports.Pass, "MM1SIP-3.2.1.1.3-1", "MM1SIP-3.1.1-2", "PUSH-8.1-1", "PUSH-10.2-5", "RFC3841-7.2.4-1")
	if run.Expect(t, reports.Warn); run.Code != reports.ExitOK {
		t.Errorf("exit code %d\n%s", run.Code, run.Stdout)
	}
}

func TestTheRelaysStatusIsNotTakenForAPush(t *testing.T) {
	t.Parallel()
	profile := serveHSPWithRelayAndSender(t)
	own := testkit.File(t, "own.feature", `@sut:hsp @needs:sip-push
Feature: A terminal that also hears from the relay

  @id:status-after-push
  Scenario: The status comes last
    Given Alice is registered for push
    When the notification of a presentation from Bob is pushed to Alice for mms.ua
    And Alice's terminal receives the content unchanged
    And the relay terminates Alice's service and gives no reason
    Then Alice's UA retrieves the MM

  @id:status-alone
  Scenario: Only the status comes
    Given Alice is registered for push
    When someone with a wrong password pushes to Alice in the sender's name
    And the relay terminates Alice's service and gives no reason
    Then Alice's terminal receives the content unchanged
`)
	run := testkit.Main(t, "run", "--profile", profile, own)
	for _, want := range []string{`pass +hsp +status-after-push`, `FAIL status-alone .*\n.*found: nothing within`} {
		if !regexp.MustCompile(want).MatchString(run.Stdout) {
			t.Errorf("want %s in\n%s%s", want, run.Stdout, run.Stderr)
		}
	}
}

func TestTheItemsOfAppendixGFollowTheRowsThatTheySumUp(t *testing.T) {
	t.Parallel()
	profile := pushExample(t, "push-receiver")
	testkit.Serve(t, "push-receiver", "--profile", profile, "--mutant", "receiver-tag-without-plus")
	run := testkit.Main(t, "run", "--profile", profile, "--only", "PUSH-G.1-4,PUSH-G.1-7")
	run.Expect(t, reports.Fail, "PUSH-9.1.1-2", "PUSH-G.1-4")
	for _, want := range []reports.StaticItem{
		{ID: "SIPPUSH-PRA-C-001", Requirement: "PUSH-G.1-1", Mandatory: true, Verdict: reports.NotRun},
		{ID: "SIPPUSH-PRA-C-007", Requirement: "PUSH-G.1-4", Mandatory: true, Verdict: reports.Fail},
		{ID: "SIPPUSH-PRA-C-013", Requirement: "PUSH-G.1-7", Verdict: reports.NotApplicable},
	} {
		if !slices.Contains(run.StaticItems, want) || len(run.StaticItems) != 7 {
			t.Errorf("got %v, want seven with %v", run.StaticItems, want)
		}
	}
	if reason := run.Find("PUSH-G.1-4").Reason; !strings.Contains(reason, "PUSH-9.1.1-2") {
		t.Errorf("the reason does not name the row: %s", reason)
	}
}

func TestAProfileThatBreaksAppendixGIsRefused(t *testing.T) {
	for _, c := range []struct{ example, from, to, want string }{
		{"push-receiver", "[page-mode, ", "[no-page-mode, ", "SIPPUSH-PRA-C-001 is mandatory"},
		{"push-sender", "[page-mode, content-indirection, ", "[", "SIPPUSH-PSA-S-001 is mandatory"},
		{"push-sender", "[page-mode, ", "[msrp, ", "content-indirection needs SIPPUSH-PSA-S-005"},
		{"push-receiver", "[page-mode, ", "[page-mode, msrp-relay, ", "msrp-relay needs SIPPUSH-PRA-C-013"},
		{"push-receiver", "syncml.dm", `"my app"`, "is no identifier"},
		{"push-core", "sip-push, ", "", "only a push sender, a push receiver, or an HSP that declares sip-push"},
	} {
		profile := pushExample(t, c.example, c.from, c.to, " msrp,", "")
		if run := testkit.Main(t, "run", "--profile", profile); run.Code != reports.ExitUsage || !strings.Contains(run.Stderr, c.want) {
			t.Errorf("want %q; exit code %d\n%s", c.want, run.Code, run.Stderr)
		}
	}
}

func TestCheckHoldsASavedPushToSIPPushAlone(t *testing.T) {
	const head = " SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\r\nMax-Forwards: 70\r\nFrom: <sip:a@d.example>;tag=1\r\nTo: <sip:a@d.example>\r\nCall-ID: 1\r\n"
	message := "MESSAGE sip:a@d.example" + head + "CSeq: 1 MESSAGE\r\na: *;+g.oma.pusheventapp=\"mms.ua\"\r\nContent-Type: text/plain\r\n\r\n"
	register := "REGISTER sip:d.example" + head + "CSeq: 1 REGISTER\r\nContact: <sip:a@192.0.2.1>;+g.oma.pusheventapp=\"mms.ua\"\r\nExpires: 7200\r\n"
	for text, failures := range map[string][]string{
		message + "Hello":                   nil,
		message + strings.Repeat("x", 1200): {"PUSH-7.1.2-4", "PUSH-G.2-6"},
		register + "Require: pref\r\n\r\n":  nil,
		register + "\r\n":                   {"PUSH-8.2-4", "PUSH-G.1-1", "PUSH-G.1-3", "PUSH-G.1-5"},
	} {
		run := testkit.Main(t, "check", testkit.File(t, "saved.sip", text))
		run.Expect(t, reports.Fail, failures...)
		judged := func(q reports.Requirement) bool { return q.Checks > 0 && !strings.HasPrefix(q.ID, "PUSH-") }
		if run.Count(reports.Pass) < 5 || slices.ContainsFunc(run.Requirements, judged) {
			t.Errorf("%s", run.Stdout)
		}
	}
}
