//go:build interop

package interop

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// Kamailio does not read Accept-Contact, and forks a push to every terminal.
const ignoresPreferences = "RFC3841-7.2.4-1"

// pageCore returns a profile that starts Kamailio as the Core of page mode, with both of its legs on the transport.
func pageCore(t *testing.T, transport string, switches ...string) string {
	t.Helper()
	need(t, "kamailio", "kamailio")
	port, sender, link, rest := testkit.Port(t), testkit.Port(t), ", secured-link", ""
	switches = append(switches, fmt.Sprint("SIP_PORT=", port), fmt.Sprintf(`SENDER_HOP="sip:127.0.0.1:%d;transport=%s"`, sender, transport))
	if transport == "tls" {
		port, link = testkit.Port(t), ""
		certificate, key := testkit.Certificate(t, "mms.example")
		switches = append(switches, "WITH_TLS", fmt.Sprint("TLS_PORT=", port), fmt.Sprintf("TLS_CERT=%q", certificate), fmt.Sprintf("TLS_KEY=%q", key))
		rest = fmt.Sprintf("tls: {ca: %[1]q, certificate: %[1]q, key: %q}", certificate, key)
	}
	command := []string{"kamailio", "-f", example(t, "kamailio/push-page.cfg"), "-DD", "-E", "-m", "64", "-Y", t.TempDir()}
	for _, name := range switches {
		command = append(command, "-A", name)
	}
	start, err := json.Marshal(command)
	testkit.Must(t, err)
	return testkit.File(t, "core.yaml", fmt.Sprintf(`
version: 1
role: hsp
domain: mms.example
capabilities: [sip-push, gruu, ims%[5]s]
sut: {sip: "%[1]s://127.0.0.1:%[2]d", start: %[3]s}
peers: {push-sender: {sip: "%[1]s://127.0.0.1:%[4]d", uri: "sip:ppg@mms.example"}}
push: {types: [application/octet-stream], username: ppg, password: secret}
users: {pattern: "user{n}", password: secret}
timeouts: {quiet: 300ms}
%[6]s`, transport, port, start, sender, link, rest))
}

func TestKamailioCarriesPageMode(t *testing.T) {
	always := []string{"PUSH-8.1-1", "PUSH-8.2-6", "PUSH-10.2-2", "PUSH-10.2-5", "PUSH-10.3.1-1", "PUSH-F.1.2-1", "PUSH-F.1.3-4", "RFC5627-6.1-1"}
	for transport, more := range map[string][]string{"udp": nil, "tls": {"PUSH-10.1-3", "PUSH-10.2-1", "PUSH-10.2-4", "PUSH-10.3.1-2", "PUSH-10.3.1-3"}} {
		t.Run(transport, func(t *testing.T) {
			t.Parallel()
			run := testkit.Main(t, "run", "--profile", pageCore(t, transport))
			run.Expect(t, reports.Pass, slices.Concat(always, more)...)
			run.Expect(t, reports.Warn, ignoresPreferences)
			carried := slices.ContainsFunc(run.Scenarios, func(sc reports.Scenario) bool { return sc.ID == "push-mms-core" && sc.Verdict == reports.Pass })
			if !carried || run.Code != reports.ExitOK {
				t.Errorf("exit code %d\n%s", run.Code, run.Stdout)
			}
		})
	}
}

func TestKamailioPageModeFaults(t *testing.T) {
	t.Parallel()
	run := testkit.Main(t, "run", "--profile", pageCore(t, "udp", "FAULT_ANY_SENDER", "FAULT_NO_IDENTITY", "FAULT_NO_GRUU"))
	run.Expect(t, reports.Fail, "PUSH-10.2-2", "PUSH-10.3.1-1", "PUSH-10.2-5", "PUSH-F.1.3-4")
	run.Expect(t, reports.Warn, "PUSH-8.2-6", ignoresPreferences)
	run.Expect(t, reports.Inconclusive)
}

func TestKamailioPageModeExampleProfile(t *testing.T) {
	t.Parallel()
	need(t, "kamailio", "kamailio")
	testkit.Main(t, "run", "--only", "PUSH-10.2-5", "--profile", example(t, "kamailio/push-page.profile.yaml")).Expect(t, reports.Pass, "PUSH-10.2-5")
}
