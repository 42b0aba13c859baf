//go:build interop

package interop

import (
	"fmt"
	"net/netip"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/reports"
)

// The mail server has the one domain beside the relay's that our Postfix routes.
const gatewayProfile = `version: 1
role: relay
domain: mms.example
capabilities: [rfc4356, forwarding]
sut: {http: "http://127.0.0.1:%d/mms", mm3: "tcp://127.0.0.1:%d"}
peers:
  smsc: {smpp: "tcp://127.0.0.1:%d"}
  internet: {smtp: "tcp://127.0.0.1:%d", domain: foreign.example}
users: {pattern: "user{n}", msisdn: "+1555{n:7}", invalid: "+19995550100"}
timeouts: {scale: 3, quiet: 2s}
`

// The relay and the mail server each talk to Postfix alone. It takes the relay's mail, and so it is Postfix
// that the mail server refuses, and Postfix that writes the DSN from which the relay must make its report.
func TestPostfixCarriesMM3AndItsDSNBecomesADeliveryReport(t *testing.T) {
	t.Parallel()
	relay, server, http, smsc := testkit.Port(t), testkit.Port(t), testkit.Port(t), testkit.Port(t)
	transit := postfix(t, relay, server, "")
	profile := func(relay, server int) string {
		return testkit.File(t, "relay.yaml", fmt.Sprintf(gatewayProfile, http, relay, smsc, server))
	}
	testkit.Serve(t, "relay", "--profile", profile(relay, transit))
	// Our Postfix has no route to a domain below that of the mail server.
	run := testkit.Main(t, "run", "--profile", profile(transit, server), "--only", "MM3", "--skip", "mm3-international-domain")
	run.Expect(t, reports.Fail)
	run.Expect(t, reports.Inconclusive)
	run.Expect(t, reports.Warn, "MM3-2.1.3.2-21", "MM3-2.1.3.3-17") // Postfix has no DELIVERBY, and allows 50 hops
	run.Includes(t, reports.Pass, "MM3-2.1.4-1", "MM3-2.1.3.2-22", "MM3-2.1.3.2-23", "MM3-2.1.3.2-24", "MM3-2.1.4.1-9", "MM3-2.1.4.2-4", "MM3-2.1.4.3-1", "MM3-3-1")
	evidence := testkit.Read(t, filepath.Join(run.Dir, "evidence", "mm3-mail-refused.txt"))
	for _, text := range []string{"by transit.example (Postfix)", "replies 550", "X-Mms-Status: Unreachable"} {
		if !strings.Contains(evidence, text) {
			t.Errorf("no %q in\n%s", text, evidence)
		}
	}
}

// bounceOfPostfix hands Postfix the mail of an MM, has the next host refuse it, and returns what Postfix sends back.
func bounceOfPostfix(t *testing.T, envelope trace.Envelope, mail []byte) []byte {
	t.Helper()
	at := func(port int) netip.AddrPort {
		return netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), uint16(port))
	}
	relay, server, tasks, back := testkit.Port(t), testkit.Port(t), link.NewTasks(), make(chan []byte, 1)
	t.Cleanup(tasks.Close)
	config := mailnet.Config{Network: network.Real{}, Domain: "mms.example"}
	refusing := mailnet.Config{Network: network.Real{}, Domain: "foreign.example", Refuses: func(trace.Envelope) bool { return true }}
	testkit.Must(t, mailnet.Serve(config, tasks, at(relay), func(_ trace.Envelope, data []byte) { back <- data }))
	testkit.Must(t, mailnet.Serve(refusing, tasks, at(server), nil))
	transit := at(postfix(t, relay, server, ""))
	testkit.Must(t, mailnet.BySMTP(config, transit.Addr(), transit)(t.Context(), envelope, mail))
	select {
	case data := <-back:
		return data
	case <-time.After(time.Minute):
		t.Fatal("Postfix has sent no DSN")
		return nil
	}
}

func TestADSNOfPostfixIsReadAndChecked(t *testing.T) {
	t.Parallel()
	const grace, heidi = "grace+mms@foreign.example", "heidi@foreign.example"
	mail, err := mm3.Gateway{Domain: "mms.example"}.ToMail(mms.New(mms.SendReq, "", mms.V12, mms.MessageID.Of("M1"), mms.Date.Of(time.Now()),
		mms.From.Of(mms.SenderAddress(mms.Phone("+15550100"))), mms.To.Of(grace), mms.To.Of(heidi)), media.Presentation(), time.Now())
	testkit.Must(t, err)
	envelope := trace.Envelope{From: "+15550100@mms.example", To: []string{grace, heidi}, Parameters: mm3.Parameters{EnvelopeID: "a+b=c", Return: "HDRS"}}
	for _, path := range envelope.To {
		envelope.SetAsk(path, mm3.Ask{Notify: []string{mm3.Success, mm3.Failure}, Original: "old." + path})
	}
	data := bounceOfPostfix(t, envelope, mail.Bytes())
	bounce, err := mm4.Parse(data)
	testkit.Must(t, err)
	want := []mm3.Recipient{
		{Original: "old." + grace, Final: grace, Outcome: mm3.Failed, Status: "5.1.1"}, {Original: "old." + heidi, Final: heidi, Outcome: mm3.Failed, Status: "5.1.1"},
	}
	if r := mm3.ReadReport(bounce); r == nil || r.Kind != mm3.DSN || r.Reporter != "transit.example" || r.EnvelopeID != "a+b=c" ||
		r.About() != "M1@mms.example" || !reflect.DeepEqual(r.Recipients, want) || len(r.Problems) > 0 {
		t.Fatalf("read %+v in\n%s", r, data)
	}
	saved := testkit.File(t, "bounce.eml", string(data))
	if shown := testkit.Main(t, "decode", saved).Stdout; !strings.Contains(shown, "reports on <M1@mms.example> for old."+heidi+": failed 5.1.1") {
		t.Errorf("decode shows\n%s", shown)
	}
	run := testkit.Main(t, "check", saved)
	run.Expect(t, reports.Fail)
	run.Expect(t, reports.Warn)
	run.Includes(t, reports.Pass, "MM3-2.1.1-2", "MM3-2.1.4-3", "MM3-2.1.4.1-8")
}
