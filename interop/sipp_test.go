//go:build interop

package interop

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// The keys are letters, as SIPp trips over some other bytes in them.
const (
	akaK  = "4142434445464748494a4b4c4d4e4f50"
	akaOP = "6162636465666768696a6b6c6d6e6f70"
	users = `users: {list: [{public: user1}], password: secret, aka: {k: "` + akaK + `", op: "` + akaOP + `"}}`
)

type sippCase struct {
	name, transport, capabilities, secret string
	right                                 bool
}

func sippCases() []sippCase {
	aka := func(k string) string { return "aka_K=0x" + k + " aka_OP=0x" + akaOP + " aka_AMF=0x8000" }
	return []sippCase{
		{"Digest over UDP", "u1", "", "password=secret", true},
		{"Digest over TCP", "t1", "", "password=secret", true},
		{"a wrong password", "u1", "", "password=other", false},
		{"AKA", "u1", "digest-aka", aka(akaK), true},
	}
}

// command returns a line for the shell that registers once at the given port.
func (c sippCase) command(tb testing.TB, port int) string {
	tb.Helper()
	need(tb, "sipp", "sip-tester")
	scenario := testkit.File(tb, "register.xml", strings.ReplaceAll(testkit.Read(tb, "testdata/sipp-register.xml"), "SECRET]", c.secret+"]"))
	return fmt.Sprintf("sipp 127.0.0.1:%d -sf '%s' -t %s -auth_uri mms.example -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -p %d -cp %d -mp %d "+
		"-nostdin -m 1 -timeout 10s -timeout_error", port, scenario, c.transport, testkit.Port(tb), testkit.Port(tb), testkit.Port(tb))
}

// SIPp also checks our AUTN: it stops if the MAC is not what its own Milenage gives.
func TestOurHSPVerifiesSIPp(t *testing.T) {
	for _, c := range sippCases() {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			port := testkit.Port(t)
			testkit.Serve(t, "hsp", "--profile", testkit.File(t, "hsp.yaml", fmt.Sprintf(`
{version: 1, role: hsp, domain: mms.example, capabilities: [%s], %s,
 sut: {sip: "udp://127.0.0.1:%d"}, peers: {relay: {sip: "udp://127.0.0.1:%d"}}}`, c.capabilities, users, port, testkit.Port(t))))
			sipp := exec.CommandContext(t.Context(), "sh", "-c", c.command(t, port))
			sipp.Dir = t.TempDir()
			if output, err := sipp.CombinedOutput(); (err == nil) != c.right {
				t.Errorf("SIPp ended with %v\n%s", err, output)
			}
		})
	}
}

func TestOurRulesJudgeSIPp(t *testing.T) {
	for _, c := range sippCases() {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			port := testkit.Port(t)
			hook := c.command(t, port) + ` >/dev/null 2>&1; echo '{"ok": true}'`
			run := testkit.Main(t, "run", "--only", "ua-answers-challenge,ua-digest-form,ua-aka", "--profile", testkit.File(t, "ua.yaml", fmt.Sprintf(`
{version: 1, role: ua, domain: mms.example, capabilities: [%s], %s, timeouts: {scale: 0.5},
 peers: {hsp: {sip: "udp://127.0.0.1:%d"}}, hooks: {command: %q, actions: [register]}}`, c.capabilities, users, port, hook)))
			judged, verdict := []string{"MM1SIP-3.2.1.1.2-15", "MM1SIP-3.3.1-1"}, reports.Pass
			if c.capabilities != "" {
				judged = append(judged, "MM1SIP-3.3.1-13")
			}
			if !c.right {
				verdict = reports.Fail
			}
			run.Includes(t, verdict, judged...)
		})
	}
}
