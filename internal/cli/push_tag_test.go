package cli_test

import (
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestThePushTagExcusesOnlyItsOwnFaultsOfForm(t *testing.T) {
	t.Parallel()
	const tagged = "<sip:a@192.0.2.1>;+g.oma.pusheventapp="
	for contact, want := range map[string]reports.Verdict{
		tagged + `"mms.ua,other.ua"`:           reports.Pass,
		tagged + `"mms.ua", <sip:b@192.0.2.1>`: reports.Pass,
		tagged + `"mms.ua,other.ua`:            reports.Pass,
		tagged + `mms ua`:                      reports.Pass,
		tagged + `"mms.ua", <garbage`:          reports.Fail,
		tagged + `"mms.ua,other.ua", <sip:b@>`: reports.Fail,
		tagged + `mms.ua,other.ua`:             reports.Fail,
		tagged + `mms ua;expires=1 2`:          reports.Fail,
		`<sip:b@>, ` + tagged + `"mms.ua"`:     reports.Fail,
	} {
		register := "REGISTER sip:mms.example SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n" +
			"From: <sip:a@mms.example>;tag=1\r\nTo: <sip:a@mms.example>\r\nCall-ID: 1\r\nCSeq: 1 REGISTER\r\n" +
			"Contact: " + contact + "\r\nExpires: 600\r\nContent-Length: 0\r\n\r\n"
		run := testkit.Main(t, "check", testkit.File(t, "register.sip", register), "--profile", "../../examples/push-receiver.profile.yaml")
		if q := run.Find("PUSH-8.2-1"); q.Verdict != want {
			t.Errorf("Contact: %s is %s, not %s: %s", contact, q.Verdict, want, q.Reason)
		}
	}
}
