// Package interwork maps an MM between the headers of MM1 and an MM4_forward.REQ (TS 23.140 8.4.4.2).
package interwork

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// An MM is a multimedia message as a relay holds it.
type MM struct {
	// Headers are those of an m-send-req, with a real From and with the Message-ID and any Previously-Sent headers.
	Headers  *mms.PDU
	Content  payload.Content
	Forwards uint64
}

// IsQualifier reports whether a header passes from end to end under its own name, without meaning anything to a relay.
func IsQualifier(h mms.Header) bool {
	return h.Field == 0 || slices.Contains([]mms.Field{
		mms.ApplicID.Field(), mms.ReplyApplicID.Field(), mms.AuxApplicInfo.Field(), mms.ContentClass.Field(), mms.DRMContent.Field(),
	}, h.Field)
}

// carry adds to a list the header that holds a value, if there is one.
func carry[V, H any](list *[]H, of func(V) H) func(V, bool) {
	return func(value V, present bool) {
		if present {
			*list = append(*list, of(value))
		}
	}
}

// Mail returns the request that routes the MM onward. The function gives the mailbox of an MM1 address.
func (mm MM) Mail(transaction string, mailbox func(string) mm4.Address) *mm4.Mail {
	p := mm.Headers
	id, _ := mms.MessageID.Get(p)
	from, _ := mms.From.Get(p)
	headers := []mm4.Header{mm4.From.Of(mailbox(from.String()))}
	for _, key := range []struct {
		mm1 mms.TextKey
		mm4 mm4.AddressKey
	}{{mms.To, mm4.To}, {mms.Cc, mm4.Cc}} {
		var mailboxes []mm4.Address
		for _, address := range key.mm1.All(p) {
			mailboxes = append(mailboxes, mailbox(address))
		}
		if len(mailboxes) > 0 {
			headers = append(headers, key.mm4.Of(mailboxes...))
		}
	}
	carry(&headers, mm4.Date.Of)(mms.Date.Get(p))
	carry(&headers, mm4.Subject.Of)(mms.Subject.Get(p))
	carry(&headers, mm4.MessageClass.Of)(mms.MessageClass.Get(p))
	carry(&headers, mm4.Priority.Of)(mms.Priority.Get(p))
	carry(&headers, mm4.Expiry.Of)(mms.Expiry.Get(p))
	carry(&headers, mm4.DeliveryReport.Of)(mms.DeliveryReport.Get(p))
	carry(&headers, mm4.ReadReply.Of)(mms.ReadReport.Get(p))
	carry(&headers, mm4.SenderVisibility.Of)(mms.SenderVisibility.Get(p))
	carry(&headers, mm4.ForwardCounter.Of)(mm.Forwards, mm.Forwards > 0)
	for _, by := range mms.PreviouslySentBy.All(p) {
		headers = append(headers, mm4.PreviouslySentBy.Of(mm4.SentBy{Count: by.Count, Address: mailbox(by.Address.String())}))
	}
	for _, on := range mms.PreviouslySentDate.All(p) {
		headers = append(headers, mm4.PreviouslySentDate.Of(mm4.SentDate{Count: on.Count, Date: on.Date.Time()}))
	}
	for _, h := range p.Headers {
		if IsQualifier(h) && strings.HasPrefix(h.Name(), "X-") {
			headers = append(headers, mm4.TextKey(h.Name()).Of(h.Text()))
		}
	}
	m := mm4.New(mm4.ForwardReq, transaction, id, headers...)
	m.SetBody(mm.Content.MailEntity())
	return m
}

// FromMail reads the MM in an MM4_forward.REQ, as far as it can be read.
func FromMail(m *mm4.Mail) MM {
	var headers []mms.Header
	if from, ok := mm4.From.Get(m); ok {
		headers = append(headers, mms.From.Of(mms.SenderAddress(from.MMS())))
	}
	for _, to := range mm4.To.All(m) {
		headers = append(headers, mms.To.Of(to.MMS()))
	}
	for _, cc := range mm4.Cc.All(m) {
		headers = append(headers, mms.Cc.Of(cc.MMS()))
	}
	carry(&headers, mms.MessageID.Of)(mm4.MessageID.Get(m))
	carry(&headers, mms.Date.Of)(mm4.Date.Get(m))
	carry(&headers, mms.Subject.Of)(mm4.Subject.Get(m))
	class, _ := mm4.MessageClass.Get(m)
	carry(&headers, mms.MessageClass.Of)(class, wsp.IsToken(string(class))) // MM1 cannot hold every quoted string
	carry(&headers, mms.Priority.Of)(mm4.Priority.Get(m))
	carry(&headers, mms.Expiry.Of)(mm4.Expiry.Get(m))
	carry(&headers, mms.DeliveryReport.Of)(mm4.DeliveryReport.Get(m))
	carry(&headers, mms.ReadReport.Of)(mm4.ReadReply.Get(m))
	carry(&headers, mms.SenderVisibility.Of)(mm4.SenderVisibility.Get(m))
	forwards, _ := mm4.ForwardCounter.Get(m)
	for _, by := range mm4.PreviouslySentBy.All(m) {
		headers = append(headers, mms.PreviouslySentBy.Of(mms.SentBy{Count: by.Count, Address: mms.Encoded(by.Address.MMS())}))
		forwards = max(forwards, by.Count+1)
	}
	for _, on := range mm4.PreviouslySentDate.All(m) {
		headers = append(headers, mms.PreviouslySentDate.Of(mms.SentDate{Count: on.Count, Date: mms.TimestampOf(on.Date)}))
	}
	for _, h := range m.Headers {
		if qualifier, err := mms.ParseHeader(mms.SendReq, h.Name, h.Text()); err == nil && qualifier.Field != 0 && IsQualifier(qualifier) {
			headers = append(headers, qualifier)
		}
	}
	content, _ := m.Content() // the rules judge its form
	return MM{Headers: mms.New(mms.SendReq, "", mms.V12, headers...), Content: payload.InPart(content), Forwards: forwards}
}
