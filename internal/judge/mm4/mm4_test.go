package mm4_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm4"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	wire "github.com/mmspec/mmspec/internal/wire/mm4"
)

// alone judges one saved mail with no envelope and nothing before it, and returns the rows by outcome.
func alone(text string) map[rules.Outcome][]string {
	record := trace.Record{
		Seq: 1, Protocol: mailtrace.Protocol, Data: wire.WithCRLF([]byte(text)),
		From: trace.Party{Role: catalog.Relay}, To: trace.Party{Role: catalog.Foreign},
	}
	record.Reading = mailtrace.Format().Read(&record)
	found := map[rules.Outcome][]string{}
	mms := flow.Track(&judge.Judge{Profile: &profile.Profile{Role: catalog.Relay, Domain: "mms.example"}})
	mms.Listen(func(e *flow.Event) {
		for _, rule := range mm4.Rules() {
			outcome := rule.Check(e).Outcome
			found[outcome] = append(found[outcome], strings.TrimPrefix(rule.ID, "MMS-8.4."))
		}
	})
	mms.Observe(&record)
	return found
}

func expect(t *testing.T, got []string, want string) {
	t.Helper()
	if slices.Sort(got); strings.Join(got, " ") != want {
		t.Errorf("got %v, want [%s]", got, want)
	}
}

const request = `X-Mms-3GPP-MMS-Version: 6.9.0
X-Mms-Message-Type: MM4_forward.REQ
X-Mms-Transaction-ID: "T1"
X-Mms-Message-ID: "M1"
From: +12025550100/TYPE=PLMN@a.example
To: +12025550101/TYPE=PLMN@b.example
Date: Sat, 01 Jan 2000 00:00:00 GMT
Sender: system-user@a.example
Message-ID: <1@a.example>
Content-Type: multipart/mixed; boundary=b

--b

Hello
--b--
`

func TestALoneMailIsJudgedOnWhatNeedsNoContext(t *testing.T) {
	found := alone(request)
	expect(t, slices.Concat(found[rules.Broken], found[rules.Disputed], found[rules.Unknown]), "")
	expect(t, found[rules.Met], "1.4-1 1.4-2 1.4-3 1.4-4 1.4-5 1.4-6 1.4-7 1.4-9 4-2 4-3 4-4 4.1-1 4.2-1 4.2-4 4.8-1 4.8-2 4.8-3 4.8-6 4.8-7 4.8-8 4.9-1")
}

func TestOneFaultGivesOneFinding(t *testing.T) {
	for _, c := range []struct{ old, new, broken, disputed string }{
		{`X-Mms-Transaction-ID: "T1"`, "X-Other: 1", "1.4-3", ""},
		{"Date:", "Subject: Grüße\nDate:", "4.9-1", ""},
		{"multipart/mixed", "application/multipart", "", "4-2"},
		{"multipart/mixed", "text/plain", "", "4-2"},
		{"multipart/mixed", "application/vnd.wap.multipart.mixed", "4-2", ""},
		{"/TYPE=PLMN@b.example", "/TYPE=PLMN", "", "4.8-1"},
		{request, "Hello\n", "4.9-1", ""},
		{request, "From: mailer-daemon@a.example\nContent-Type: multipart/report; boundary=b\n\n", "", ""},
	} {
		found := alone(strings.Replace(request, c.old, c.new, 1))
		expect(t, found[rules.Broken], c.broken)
		expect(t, found[rules.Disputed], c.disputed)
	}
}

func TestTheMailsOfARealMMSC(t *testing.T) {
	for name, broken := range map[string]string{
		"forward-req":         "1.4-9 4.2-1 4.2-4 4.2-6 4.8-1 4.8-10 4.8-7 4.8-8 4.9-1",
		"forward-res":         "4.3-2 4.3-5 4.3-6 4.8-1 4.8-7 4.8-8",
		"delivery-report-req": "2-2 4.8-1 4.8-17 4.8-7 4.8-8",
	} {
		expect(t, alone(testkit.Read(t, testkit.Shared(t, "corpus/svinson1121-vectorcore-mmsc/mm4-"+name+".eml")))[rules.Broken], broken)
	}
}

func FuzzNoMailMakesARulePanic(f *testing.F) {
	for _, t := range []string{"forward", "delivery_report", "read_reply_report"} {
		for _, direction := range []string{".REQ", ".RES"} {
			f.Add("X-Mms-Message-Type: MM4_" + t + direction + "\n")
			f.Add(strings.Replace(request, "forward.REQ", t+direction, 1))
		}
	}
	f.Fuzz(func(_ *testing.T, text string) { alone(text) })
}
