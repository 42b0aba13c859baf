package cli_test

import (
	"fmt"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// gatewayProfile has one port for MM3 and MM4 at the relay, and one next hop for both.
func gatewayProfile(t *testing.T, capability string) string {
	t.Helper()
	return testkit.File(t, "relay.yaml", fmt.Sprintf(`version: 1
role: relay
domain: mms.example
capabilities: [%s, mm4, forwarding, address-hiding]
sut: {http: "http://127.0.0.1:%d/mms", smtp: "tcp://127.0.0.1:%[3]d", mm3: "tcp://127.0.0.1:%[3]d"}
peers:
  smsc: {smpp: "tcp://127.0.0.1:%d"}
  foreign: {smtp: "tcp://127.0.0.1:%[5]d", domain: foreign.example, msisdn: "+1666{n:7}"}
  internet: {smtp: "tcp://127.0.0.1:%[5]d", domain: internet.example}
mm3: {mailbox: "{digits}@mail.mms.example"}
users: {pattern: "user{n}", msisdn: "+1555{n:7}"}
timeouts: {scale: 3, quiet: 1s}
`, capability, testkit.Port(t), testkit.Port(t), testkit.Port(t), testkit.Port(t)))
}

func TestMM3AndMM4ShareTheirPortsAndNotTheirRules(t *testing.T) {
	t.Parallel()
	profile := gatewayProfile(t, "rfc4356")
	testkit.Serve(t, "relay", "--profile", profile)
	rows := []string{"MM3-2.1.1-2", "MM3-2.1.3.3-3", "MM3-2.1.4-1", "MM3-2.1.4-3", "MM3-2.1.4.4-1", "MMS-8.4.1.1-1", "MMS-8.4.1.1-2", "MMS-8.4.4.2-1"}
	args := []string{"run", "--profile", profile}
	for _, id := range rows {
		args = append(args, "--only", id)
	}
	testkit.Main(t, args...).Expect(t, reports.Pass, rows...)
}

func TestARelayWithAnotherMappingIsNotHeldToRFC4356(t *testing.T) {
	t.Parallel()
	profile := gatewayProfile(t, "mm3")
	testkit.Serve(t, "relay", "--profile", profile, "--mutant", "mm3-leaves-no-trace")
	run := testkit.Main(t, "run", "--profile", profile, "--only", "MM3", "--only", "MMS-7.1.4-21", "--only", "MMS-7.1.9-9")
	run.Expect(t, reports.Pass, "MMS-7.1.4-21", "MMS-7.1.9-9")
	run.Includes(t, reports.NotApplicable, "MM3-2.1.3.2-32")
}
