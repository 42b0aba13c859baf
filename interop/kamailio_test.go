//go:build interop

package interop

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const cleartext = "MM1SIP-3.3-5"

// kamailio returns a profile that starts Kamailio on free ports, with both of its legs on the transport.
func kamailio(tb testing.TB, transport string, switches ...string) string {
	tb.Helper()
	need(tb, "kamailio", "kamailio")
	port, relay := testkit.Port(tb), testkit.Port(tb)
	relayURI, rest := fmt.Sprintf("sip:127.0.0.1:%d;transport=%s", relay, transport), ""
	switches = append(switches, fmt.Sprint("SIP_PORT=", port), fmt.Sprintf("RELAY_URI=%q", relayURI))
	if transport == "tls" {
		port = testkit.Port(tb)
		certificate, key := testkit.Certificate(tb, "mms.example")
		switches = append(switches, "WITH_TLS", fmt.Sprint("TLS_PORT=", port), fmt.Sprintf("TLS_CERT=%q", certificate), fmt.Sprintf("TLS_KEY=%q", key))
		rest = fmt.Sprintf("tls: {ca: %[1]q, certificate: %[1]q, key: %q}", certificate, key)
	}
	command := []string{"kamailio", "-f", example(tb, "kamailio/hsp.cfg"), "-DD", "-E", "-m", "64", "-Y", tb.TempDir()}
	for _, name := range switches {
		command = append(command, "-A", name)
	}
	start, err := json.Marshal(command)
	testkit.Must(tb, err)
	return testkit.File(tb, "kamailio.yaml", fmt.Sprintf(`
version: 1
role: hsp
domain: mms.example
sut: {sip: "%[1]s://127.0.0.1:%[2]d", start: %[3]s}
peers: {relay: {sip: "%[1]s://127.0.0.1:%[4]d"}}
users: {pattern: "user{n}", password: secret}
parameters: {min-expires: 60s}
%[5]s`, transport, port, start, relay, rest))
}

func TestKamailioFailsOnlyForCleartext(t *testing.T) {
	for transport, failures := range map[string][]string{"udp": {cleartext}, "tcp": {cleartext}, "tls": nil} {
		t.Run(transport, func(t *testing.T) {
			t.Parallel()
			run := testkit.Main(t, "run", "--profile", kamailio(t, transport))
			run.Expect(t, reports.Fail, failures...)
			run.Expect(t, reports.Warn)
			run.Expect(t, reports.Inconclusive)
			if passed := run.Count(reports.Pass); passed < 46 {
				t.Errorf("only %d requirements pass\n%s", passed, run.Stdout)
			}
			if transport == "tls" {
				run.Includes(t, reports.Pass, cleartext, "MM1SIP-3.3-7")
			}
		})
	}
}

func TestKamailioFaultSwitches(t *testing.T) {
	for fault, failures := range map[string][]string{
		// Five rows forbid an unchallenged REGISTER, and without credentials there can be no rspauth.
		"NO_CHALLENGE":     {"3.2.1.1.2-4", "3.2.1.1.1-1", "3.3-3", "3.3.1-4", "3.3-2"},
		"NO_423":           {"3.2.1.1.2-6"},
		"NO_SERVICE_ROUTE": {"3.2.1.1.2-10"},
		"NO_3PR":           {"3.2.1.1.3-1"},
		"3PR_EXPIRES":      {"3.2.1.1.3-6"},
		"NO_3P_DEREG":      {"3.2.1.2.3-1"},
		"NO_AUTH_INFO":     {"3.3-2"},
		"BODY_DROPPED":     {"3.1.1-1", "3.1.1-2"},
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			want := []string{cleartext}
			for _, id := range failures {
				want = append(want, "MM1SIP-"+id)
			}
			run := testkit.Main(t, "run", "--profile", kamailio(t, "udp", "FAULT_"+fault))
			run.Expect(t, reports.Fail, want...)
			for _, q := range run.Requirements {
				blocker := strings.TrimPrefix(q.Reason, "blocked by the failure of ")
				if q.Verdict == reports.Inconclusive && !slices.Contains(want, blocker) {
					t.Errorf("%s is inconclusive without naming the fault: %s", q.ID, q.Reason)
				}
			}
		})
	}
}

func TestKamailioLetsABindingRunOut(t *testing.T) {
	t.Parallel()
	profile := testkit.File(t, "short.yaml", strings.Replace(testkit.Read(t, kamailio(t, "udp", "MIN_EXPIRES=2")), "60s", "2s", 1))
	testkit.Main(t, "run", "--profile", profile, "--slow", "--only", "MM1SIP-3.2.1-2").Expect(t, reports.Pass, "MM1SIP-3.2.1-2")
}

func TestKamailioExampleProfile(t *testing.T) {
	t.Parallel()
	need(t, "kamailio", "kamailio")
	testkit.Main(t, "run", "--profile", example(t, "kamailio/hsp.profile.yaml")).Expect(t, reports.Fail, cleartext)
}

// BenchmarkKamailioRun is a whole run, with starting and stopping Kamailio.
func BenchmarkKamailioRun(b *testing.B) {
	profile := kamailio(b, "udp")
	for b.Loop() {
		testkit.Main(b, "run", "--profile", profile).Expect(b, reports.Fail, cleartext)
	}
}

func TestMMsPassThroughKamailio(t *testing.T) {
	for _, transport := range []string{"udp", "tcp", "tls"} {
		t.Run(transport, func(t *testing.T) {
			t.Parallel()
			run := testkit.Main(t, "run", "testdata/flows.feature", "--profile", kamailio(t, transport))
			passed := 0
			for _, sc := range run.Scenarios {
				if strings.HasPrefix(sc.ID, "flow-") && sc.Verdict == reports.Pass {
					passed++
				}
			}
			if passed != 5 {
				t.Errorf("%d of 5 flows pass\n%s%s", passed, run.Stdout, run.Stderr)
			}
		})
	}
}
