package mm3_test

import (
	"bytes"
	"net/mail"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const dsn = `From: postmaster@b.example
Content-Type: Multipart/Report; Report-Type="Delivery-Status"; boundary=b

--b

Sorry.
--b
Content-Type: message/delivery-status

reporting-mta: DNS;b.example


Original-Recipient: rfc822;old@b.example
Final-Recipient: RFC822; <new@b.example>
Action: Failed (for good)
Status:
 5.1.1 (no such user)

Final-Recipient: rfc822;other@b.example
Action: delayed
Status: 4.4.1

--b
Content-Type: message/rfc822

Resent-Message-ID: <2@a.example>
Message-ID: <1@a.example>

Hello
--b--
`

func parse(tb testing.TB, text string) *mm4.Mail {
	tb.Helper()
	m, err := mm4.Parse(mm4.WithCRLF([]byte(text)))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestADSNIsReadInAnyLetterCaseAndPastComments(t *testing.T) {
	r := mm3.ReadReport(parse(t, dsn))
	want := []mm3.Recipient{
		{Original: "old@b.example", Final: "new@b.example", Outcome: mm3.Failed, Status: "5.1.1"},
		{Final: "other@b.example", Outcome: mm3.Delayed, Status: "4.4.1"},
	}
	if r.Kind != mm3.DSN || r.Text != "Sorry." || r.Reporter != "b.example" || r.About() != "2@a.example" || !reflect.DeepEqual(r.Recipients, want) || r.Problems != nil {
		t.Errorf("got %+v", r)
	}
}

func TestEachFaultOfADSNIsNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"Multipart/Report", "multipart/mixed", "the type is not multipart/report"},
		{"message/delivery-status", "text/plain", "no part is of the type message/delivery-status"},
		{"--b\n\nSorry.\n", "", "is part 1, not part 2"},
		{"reporting-mta", "X-MTA", "Reporting-MTA is missing"},
		{"b.example\n\n\n", "b.example\n", "no empty line stands before"},
		{"rfc822;other", "other", "lacks the type"},
		{"delayed", "late", `Action is "late"`},
		{"4.4.1", "451", `Status is "451"`},
		{"4.4.1\n", "4.4.1\nwe tried\n", `"we tried" is not a field`},
	} {
		if r := mm3.ReadReport(parse(t, strings.Replace(dsn, c[0], c[1], 1))); len(r.Problems) != 1 || !strings.Contains(r.Problems[0].Found, c[2]) {
			t.Errorf("with %v: %v", c[1], r.Problems)
		}
	}
}

func TestAReportIsReadAsItWasWritten(t *testing.T) {
	for _, want := range []mm3.Report{
		{Kind: mm3.DSN, EnvelopeID: "E 1", Recipients: []mm3.Recipient{{Original: "a@h", Final: "b@h", Outcome: mm3.Relayed, Status: "2.0.0"}}},
		{Kind: mm3.MDN, MessageID: "1@h", Recipients: []mm3.Recipient{{Final: "b@h", Outcome: mm3.Deleted, Automatic: true}}},
	} {
		want.Text, want.Reporter, want.Gateway = "Grüße", "h.example", "g.example"
		address := mm4.AddressOf("a@h", "")
		if got := mm3.ReadReport(parse(t, string(want.Mail(address, address, "2@h", time.Now()).Bytes()))); !reflect.DeepEqual(saidBy(got), want) {
			t.Errorf("got %+v, want %+v", *got, want)
		}
	}
}

func TestMailboxes(t *testing.T) {
	for address, want := range map[string]string{
		"+15550100/TYPE=PLMN":                  "+15550100@mms.example",
		"Shop <shop@bücher.example>":           "shop@xn--bcher-kva.example",
		strings.Repeat("a", 64) + "@h.example": strings.Repeat("a", 64) + "@h.example",
		strings.Repeat("a", 65) + "@h.example": "",
		"jürgen@h.example":                     "",
	} {
		if got, err := (mm3.Gateway{Domain: "mms.example"}).Mailbox(address); (err != nil) != (want == "") || err == nil && got.Mailbox() != want {
			t.Errorf("%s gives %s, %v", address, got, err)
		}
	}
}

// The standard library reads the mail, so that the two mappings cannot agree on one mistake.
func TestAForwardedMMIsResentMailAndComesBackTheSame(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2005, 4, n, 8, 0, 0, 0, time.UTC) }
	sent := mms.New(mms.SendReq, "", mms.V12, mms.MessageID.Of("M1"), mms.Date.Of(day(3)), mms.From.Of(mms.SenderAddress("c@h.example")), mms.To.Of("d@h.example"))
	for i, address := range []string{"a@h.example", "b@h.example"} {
		sent.Add(mms.PreviouslySentBy.Of(mms.SentBy{Count: uint64(i), Address: mms.Encoded(address)}),
			mms.PreviouslySentDate.Of(mms.SentDate{Count: uint64(i), Date: mms.TimestampOf(day(i + 1))}))
	}
	m, err := mm3.Gateway{Domain: "mms.example"}.ToMail(sent, payload.Of(wsp.TextPart("a.txt", "Hi")), day(4))
	if err != nil {
		t.Fatal(err)
	}
	theirs, err := mail.ReadMessage(bytes.NewReader(m.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	if date, _ := theirs.Header.Date(); !date.Equal(day(1)) || theirs.Header.Get("From") != "a@h.example" ||
		!slices.Equal(theirs.Header["Resent-From"], []string{"c@h.example", "b@h.example"}) || theirs.Header.Get("Resent-To") != "d@h.example" {
		t.Errorf("got\n%s", m.Bytes())
	}
	back, resent := mm3.FromMail(m, mm4.Address.Mailbox, day(5))
	for _, h := range sent.Headers {
		if !slices.ContainsFunc(back.Headers, func(got mms.Header) bool { return strings.TrimSuffix(got.String(), "@mms.example") == h.String() }) || resent != 2 {
			t.Errorf("after %d resendings, %s is not in %v", resent, h, back.Headers)
		}
	}
}

func TestParametersAreReadAsTheyWereWritten(t *testing.T) {
	want := mm3.Parameters{EnvelopeID: "E1", Return: "HDRS", By: 60, ByMode: mm3.ByReturn}
	want.SetAsk("a@h", mm3.Ask{Notify: []string{mm3.Success, mm3.Failure}, Original: "b@h"})
	var got mm3.Parameters
	got.Read("", want.OfMail())
	if got.Read("a@h", want.OfRcpt("a@h")); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(mm4.WithCRLF([]byte(dsn)))
	f.Add(mm4.WithCRLF([]byte(strings.ReplaceAll(dsn, "delivery-status", "disposition-notification"))))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := mm4.Parse(data)
		if err != nil {
			return
		}
		if r := mm3.ReadReport(m); r != nil && len(r.Recipients) == 0 && len(r.Problems) == 0 {
			t.Error("a report on nobody has no problem")
		}
		p, _ := mm3.FromMail(m, mm4.Address.Mailbox, time.Now())
		mm3.Content(m).Into(p)
		p.Encode()
	})
}

// saidBy leaves out where the fields of a report were read.
func saidBy(r *mm3.Report) mm3.Report {
	return mm3.Report{
		Kind: r.Kind, Text: r.Text, Reporter: r.Reporter, Gateway: r.Gateway, EnvelopeID: r.EnvelopeID, MessageID: r.MessageID,
		Recipients: r.Recipients, Returned: r.Returned, Problems: r.Problems,
	}
}
