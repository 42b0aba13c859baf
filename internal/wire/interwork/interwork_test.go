package interwork

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func mailbox(address string) mm4.Address { return mm4.AddressOf(address, "mms.example") }

func address(t *rapid.T) string {
	return rapid.StringMatching(`\+[1-9][0-9]{6,13}/TYPE=PLMN|[a-z]{1,8}@[a-z]{1,8}\.example`).Draw(t, "address")
}

func date(t *rapid.T) time.Time { return time.Unix(rapid.Int64Range(0, 1<<32).Draw(t, "date"), 0) }

func messageID(t *rapid.T) string { return rapid.StringMatching(`[!-~]{1,40}`).Draw(t, "id") }

func anyMM(t *rapid.T) MM {
	pdu := mms.New(mms.SendReq, "", mms.V12, mms.From.Of(mms.SenderAddress(address(t))), mms.MessageID.Of(messageID(t)), mms.Date.Of(date(t)))
	for range rapid.IntRange(1, 5).Draw(t, "recipients") {
		pdu.Add(rapid.SampledFrom([]mms.TextKey{mms.To, mms.Cc}).Draw(t, "field").Of(address(t)))
	}
	for _, h := range []mms.Header{
		mms.Subject.Of(rapid.StringMatching(`[ -~äß한😀]{1,90}`).Filter(func(s string) bool { return !bytes.Contains([]byte(s), []byte("=?")) }).Draw(t, "subject")),
		mms.MessageClass.Of(rapid.SampledFrom([]mms.Class{mms.ClassPersonal, mms.ClassAuto, "club-news"}).Draw(t, "class")),
		mms.Priority.Of(rapid.SampledFrom([]mms.PriorityLevel{mms.PriorityLow, mms.PriorityNormal, mms.PriorityHigh}).Draw(t, "priority")),
		mms.Expiry.Of(mms.Time{Absolute: rapid.Bool().Draw(t, "absolute"), Seconds: uint64(date(t).Unix())}),
		mms.DeliveryReport.Of(rapid.Bool().Draw(t, "delivery")), mms.ReadReport.Of(rapid.Bool().Draw(t, "read")),
		mms.SenderVisibility.Of(rapid.SampledFrom([]mms.Visibility{mms.Hide, mms.Show}).Draw(t, "visibility")),
		mms.ApplicID.Of("com.example.chess"),
	} {
		if rapid.Bool().Draw(t, h.Name()) {
			pdu.Add(h)
		}
	}
	mm := MM{Headers: pdu, Forwards: rapid.Uint64Range(0, 3).Draw(t, "forwards")}
	for n := range mm.Forwards {
		pdu.Add(mms.PreviouslySentBy.Of(mms.SentBy{Count: n, Address: mms.Encoded(address(t))}),
			mms.PreviouslySentDate.Of(mms.SentDate{Count: n, Date: mms.TimestampOf(date(t))}))
	}
	var parts []wsp.Part
	for n := range rapid.IntRange(1, 3).Draw(t, "parts") {
		media := rapid.SampledFrom([]string{"image/png", "text/plain", "application/smil"}).Draw(t, "type")
		data := rapid.OneOf(rapid.SliceOf(rapid.Byte()), rapid.SliceOf(rapid.SampledFrom([]byte("a.- \r\n")))).Draw(t, "data")
		parts = append(parts, wsp.NewPart(wsp.Type(media), fmt.Sprint("part", n), data))
	}
	mm.Content = payload.Of(parts...)
	return mm
}

// overTheWire stamps a mail, writes it in any style of header, and reads it again. It must be flawless.
func overTheWire(t *rapid.T, m *mm4.Mail) *mm4.Mail {
	Stamp(m, "mms.example", "1")
	styles := rapid.SliceOfN(rapid.SampledFrom([]mm4.Style{mm4.LowerCase, mm4.UpperCase, mm4.Reversed, mm4.Folded, mm4.Tight}), 0, 2).Draw(t, "styles")
	read, err := mm4.Parse(m.Styled(styles...))
	if err != nil {
		t.Fatal(err)
	}
	if _, problems := read.Content(); len(read.Problems)+len(problems) > 0 {
		t.Fatal(read.Problems, problems)
	}
	for _, h := range read.Headers {
		if h.Check() != nil || h.Doubt() != nil {
			t.Fatal(h.Check(), h.Doubt())
		}
	}
	return read
}

func lines(pdu *mms.PDU) []string {
	var all []string
	for _, h := range pdu.Headers {
		all = append(all, h.String())
	}
	slices.Sort(all)
	return all
}

func TestAnMMComesBackFromItsMail(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sent := anyMM(t)
		got := FromMail(overTheWire(t, sent.Mail("T1", mailbox)))
		if !slices.Equal(lines(got.Headers), lines(sent.Headers)) || got.Forwards != sent.Forwards {
			t.Fatalf("sent %q after %d forwards, got %q after %d", lines(sent.Headers), sent.Forwards, lines(got.Headers), got.Forwards)
		}
		if !got.Content.Type.Is(sent.Content.Type.Media) || !slices.EqualFunc(got.Content.Parts, sent.Content.Parts, func(a, b wsp.Part) bool {
			return bytes.Equal(a.Data, b.Data) && a.ContentType.Is(b.ContentType.Media)
		}) {
			t.Fatalf("sent %v, got %v", sent.Content, got.Content)
		}
	})
}

func newPDU(t mms.Type, transaction string, headers ...mms.Header) *mms.PDU {
	return mms.New(t, transaction, mms.V12, headers...)
}

func TestAReportComesBackFromItsMail(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sender, recipient, common := address(t), address(t), []mms.Header{mms.MessageID.Of(messageID(t)), mms.Date.Of(date(t))}
		status := rapid.SampledFrom([]mms.StatusCode{
			mms.StatusExpired, mms.StatusRetrieved, mms.StatusRejected, mms.StatusDeferred, mms.StatusUnrecognised, mms.StatusIndeterminate, mms.StatusForwarded,
		}).Draw(t, "status")
		sent := newPDU(mms.DeliveryInd, "", mms.To.Of(recipient), mms.Status.Of(status))
		if rapid.Bool().Draw(t, "read") {
			sent = newPDU(mms.ReadOrigInd, "", mms.To.Of(sender), mms.From.Of(mms.SenderAddress(recipient)),
				mms.ReadStatus.Of(rapid.SampledFrom([]mms.ReadCode{mms.Read, mms.DeletedUnread}).Draw(t, "read status")))
		}
		sent.Add(common...)
		to, got := ReportPDU(overTheWire(t, Report(sent, sender, "T1", mailbox)), newPDU)
		if to != sender || !slices.Equal(lines(got), lines(sent)) {
			t.Fatalf("sent %q for %s, got %q for %s", lines(sent), sender, lines(got), to)
		}
	})
}

func TestAStatusThatMM4LacksBecomesIndeterminate(t *testing.T) {
	report := Report(newPDU(mms.DeliveryInd, "", mms.To.Of("b@b.example"), mms.Status.Of(mms.StatusUnreachable)), "a@a.example", "T1", mailbox)
	if status, _ := mm4.MMStatus.Get(report); status != mms.StatusIndeterminate {
		t.Errorf("got %s", report.Bytes())
	}
}

func TestAResponseRepeatsItsRequestAndIsNotAnswered(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		transaction, mm := messageID(t), anyMM(t)
		request := overTheWire(t, mm.Mail(transaction, mailbox))
		response, to := Response(request, mm4.ServiceDenied)
		response = overTheWire(t, response)
		gotTransaction, _ := mm4.TransactionID.Get(response)
		gotID, _ := mm4.MessageID.Get(response)
		if id, _ := mms.MessageID.Get(mm.Headers); response.Type() != mm4.ForwardRes || gotTransaction != transaction || gotID != id || to != "system-user@mms.example" {
			t.Fatalf("to %s:\n%s", to, response.Bytes())
		}
		request.Set(mm4.AckRequest.Of(false))
		response.Set(mm4.AckRequest.Of(true))
		for _, m := range []*mm4.Mail{request, response} {
			if unwanted, _ := Response(m, mm4.OK); unwanted != nil {
				t.Fatalf("a response to\n%s", m.Bytes())
			}
		}
	})
}
