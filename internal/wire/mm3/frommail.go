package mm3

import (
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// FromMail follows RFC 4356 2.1.3.3, as far as a mail's headers go. It returns those of an m-send-req,
// and how often the mail was resent. The function gives the MM1 address of a mailbox.
func FromMail(m *mm4.Mail, address func(mm4.Address) string, now time.Time) (*mms.PDU, uint64) {
	sendings := Sendings(m)
	for i := range sendings {
		if sendings[i].Date.IsZero() {
			sendings[i].Date = now
		}
	}
	resent := len(sendings) - 1
	p := mms.New(mms.SendReq, "", mms.V12, mms.Date.Of(sendings[resent].Date))
	if from := sendings[resent].From; from.Local != "" {
		p.Add(mms.From.Of(mms.SenderAddress(from.Mailbox())))
	}
	for i, s := range sendings[:resent] {
		p.Add(mms.PreviouslySentBy.Of(mms.SentBy{Count: uint64(i), Address: mms.Encoded(s.From.Mailbox())}),
			mms.PreviouslySentDate.Of(mms.SentDate{Count: uint64(i), Date: mms.TimestampOf(s.Date)}))
	}
	to, cc := mm4.To.All(m), mm4.Cc.All(m)
	if latest, stated := m.Find(ResentTo.Name()); stated {
		copied, _ := m.Find(ResentCc.Name())
		to, cc = mm4.ParseAddresses(latest.Value), mm4.ParseAddresses(copied.Value)
	}
	for _, a := range to {
		p.Add(mms.To.Of(address(a)))
	}
	for _, a := range cc {
		p.Add(mms.Cc.Of(address(a)))
	}
	if id := ID(m); id != "" {
		p.Add(mms.MessageID.Of(id))
	}
	if subject, ok := mm4.Subject.Get(m); ok {
		p.Add(mms.Subject.Of(subject))
	}
	if priority := priorityOf(m); priority != mms.PriorityNormal {
		p.Add(mms.Priority.Of(priority))
	}
	if m.Has(NotificationTo.Name()) {
		p.Add(mms.ReadReport.Of(true))
	}
	for _, name := range Unlisted() {
		if h, found := m.Find(name); found && IsASCII(h.Value) {
			p.Add(mms.Application(name, h.Value))
		}
	}
	return p, uint64(resent)
}

func priorityOf(m *mm4.Mail) mms.PriorityLevel {
	value, stated := Importance.Get(m)
	if !stated {
		value, _ = XPriority.Get(m)
	}
	switch first, _, _ := strings.Cut(strings.ToLower(value), " "); first {
	case "high", "1", "2":
		return mms.PriorityHigh
	case "low", "4", "5":
		return mms.PriorityLow
	}
	return mms.PriorityNormal
}

// IsProtected reports whether a mail is signed or encrypted as a whole (RFC 1847).
func IsProtected(m *mm4.Mail) bool {
	media := typeOf(m).Media
	return media == "multipart/signed" || media == "multipart/encrypted"
}

// Content returns a mail's body as that of an MM. A protected one stays whole, as a signature covers the headers of its part.
func Content(m *mm4.Mail) payload.Content {
	whole, _ := m.Content() // what can be read of it is passed on
	content := payload.InPart(whole)
	switch t := whole.Type(); {
	case IsProtected(m):
		label := wsp.Type(t.Media)
		for _, p := range t.Params {
			label.Params = append(label.Params, wsp.Param{Name: p.Name, Value: p.Value})
		}
		return payload.Of(wsp.Part{ContentType: label, Data: whole.Data})
	case t.IsMultipart() && t.Media != "multipart/related" && t.Media != "multipart/alternative":
		content.Type = wsp.Type(wsp.MediaMixed) // WSP has no other multiparts
	}
	return content
}
