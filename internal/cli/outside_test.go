package cli_test

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// hspProfile describes an HSP at the given address, with short waits. The extra text goes under sut.
func hspProfile(t *testing.T, address, extra string) string {
	t.Helper()
	return testkit.File(t, "hsp.yaml", fmt.Sprintf(`
{version: 1, role: hsp, domain: mms.example, capabilities: [secured-link], timeouts: {scale: 0.25}, parameters: {min-expires: 60},
 sut: {sip: %q, %s}, peers: {relay: {uri: "sip:mmsc.mms.example", sip: "udp://127.0.0.1:%d"}}, users: {pattern: "user{n}", password: secret}}`, address, extra, testkit.Port(t)))
}

func local(t *testing.T, transport string) string {
	t.Helper()
	return fmt.Sprintf("%s://127.0.0.1:%d", transport, testkit.Port(t))
}

// fakeSUT answers each datagram with what reply returns, and returns its address.
func fakeSUT(t *testing.T, reply func(request string) string) string {
	t.Helper()
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { conn.Close() })
	go func() {
		for buffer := make([]byte, 1<<16); ; {
			n, from, err := conn.ReadFrom(buffer)
			if err != nil {
				return
			}
			if text := reply(string(buffer[:n])); text != "" {
				_, _ = conn.WriteTo([]byte(text), from)
			}
		}
	}()
	return "udp://" + conn.LocalAddr().String()
}

func TestAnAbsentSUTGetsOneMessage(t *testing.T) {
	t.Parallel()
	ua := func(hooks string) string {
		return testkit.File(t, "ua.yaml", fmt.Sprintf(`{version: 1, role: ua, domain: d.example, timeouts: {scale: 0.25},
			peers: {hsp: {sip: %q}}, users: {pattern: "u{n}", password: p}, hooks: %s}`, local(t, "udp"), hooks))
	}
	for want, profile := range map[string]string{
		"no answer to OPTIONS or REGISTER within 1s":  hspProfile(t, local(t, "udp"), ""),
		"connection refused":                          hspProfile(t, local(t, "tcp"), ""),
		"sut.start failed: exit status 7: no licence": hspProfile(t, local(t, "tcp"), `start: "echo no licence; exit 7"`),
		"the UA's hook cannot be reached":             ua(fmt.Sprintf("{http: %q}", local(t, "http"))),
		"nothing arrived at udp://":                   ua(`{command: [echo, '{"ok": true}']}`),
	} {
		run := testkit.Main(t, "run", "--profile", profile)
		run.Expect(t, reports.Fail)
		run.Expect(t, reports.Pass)
		if run.Code != reports.ExitUnjudged || run.Stdout != "" || strings.Count(run.Stderr, "\n") != 1 || !strings.Contains(run.Stderr, want) {
			t.Errorf("exit %d with %q and %q; want %q", run.Code, run.Stdout, run.Stderr, want)
		}
	}
}

func TestGarbageIsOneFinding(t *testing.T) {
	t.Parallel()
	address := fakeSUT(t, func(string) string { return "\x1b[2J\xff<script>" })
	run := testkit.Main(t, "run", "--jobs", "64", "--profile", hspProfile(t, address, ""))
	run.Expect(t, reports.Fail, "RFC3261-7-2")
	if all := run.Stdout + testkit.Read(t, filepath.Join(run.Dir, "junit.xml")); run.Code != reports.ExitFailed || strings.ContainsAny(all, "\x1b\ufffd") {
		t.Errorf("exit %d\n%q", run.Code, run.Stdout)
	}
}

func TestASUTThatDiesNeitherFailsNorPassesByItsSilence(t *testing.T) {
	t.Parallel()
	answered := false
	address := fakeSUT(t, func(request string) string {
		if answered {
			return ""
		}
		answered = true
		_, headers, _ := strings.Cut(request, "\r\n")
		return "SIP/2.0 200 OK\r\n" + headers
	})
	run := testkit.Main(t, "run", "--only", "register-unauthenticated,register-accepted", "--profile", hspProfile(t, address, ""))
	run.Expect(t, reports.Inconclusive, "MM1SIP-3.2.1.1.1-1", "MM1SIP-3.2.1.1.2-8")
	if run.Code != reports.ExitUnjudged || !strings.Contains(run.Stderr, "cannot be reached") {
		t.Errorf("exit %d with %q", run.Code, run.Stderr)
	}
}

func TestAFirewallBeforeAPeerIsNoFailure(t *testing.T) {
	t.Parallel()
	address := local(t, "udp")
	testkit.Serve(t, "hsp", "--profile", hspProfile(t, address, "")) // it looks for the relay on another port
	run := testkit.Main(t, "run", "--only", "third-party-register,proxy-to-relay,register-accepted", "--profile", hspProfile(t, address, ""))
	run.Expect(t, reports.Fail)
	run.Includes(t, reports.Inconclusive, "MM1SIP-3.2.1.1.3-1", "MM1SIP-3.1.1-1")
	if reason := run.Find("MM1SIP-3.2.1.1.3-1").Reason; !strings.Contains(reason, "ever reached the simulated relay") {
		t.Errorf("the reason is %q", reason)
	}
}

func TestAServedMutantFailsOnRealSockets(t *testing.T) {
	t.Parallel()
	stopped := filepath.Join(t.TempDir(), "stopped")
	profile := hspProfile(t, local(t, "udp"), fmt.Sprintf(`start: "true", stop: [touch, %q]`, stopped))
	testkit.Serve(t, "hsp", "--profile", profile, "--mutant", tooBrief)
	run := testkit.Main(t, "run", "--profile", profile, "--only", "MM1SIP-3.2.1.1.2")
	run.Expect(t, reports.Fail, tooBrief)
	if _, err := os.Stat(stopped); err != nil || run.Find("MM1SIP-3.2.1.1.2-7").Reason != "blocked by the failure of "+tooBrief {
		t.Errorf("sut.stop: %v\n%s", err, run.Stdout)
	}
}

func TestWhatTheProfileLacksIsNamed(t *testing.T) {
	t.Parallel()
	profile := testkit.File(t, "relay.yaml", fmt.Sprintf(`{version: 1, role: relay, domain: d.example, capabilities: [service-termination],
		sut: {sip: %q}, peers: {hsp: {sip: %q}}, users: {list: [{public: only}]}}`, local(t, "udp"), local(t, "udp")))
	testkit.Serve(t, "relay", "--profile", profile)
	run := testkit.Main(t, "run", "--profile", profile, "--only", "MM1SIP-3.2.1.1.4,MM1SIP-3.2.2.1")
	run.Includes(t, reports.Pass, "MM1SIP-3.2.1.1.4-2", "MM1SIP-3.2.1.1.4-4") // they queue for the one user
	for id, want := range map[string]string{
		"MM1SIP-3.2.1.1.4-5": "users.invalid", "MM1SIP-3.2.1.1.4-6": `hook for "deny"`, "MM1SIP-3.2.2.1-2": `hook for "terminate"`,
	} {
		if q := run.Find(id); q.Verdict != reports.NotRun || !strings.Contains(q.Reason, want) {
			t.Errorf("%s is %s: %s; want %q", id, q.Verdict, q.Reason, want)
		}
	}
}
