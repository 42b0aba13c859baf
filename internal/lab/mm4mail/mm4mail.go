// Package mm4mail writes the mails that the simulated foreign relay sends to a relay.
package mm4mail

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// A Writer writes for the foreign relay of a profile.
type Writer struct {
	Profile *profile.Profile
	IDs     *ids.Source
}

// A Draft is a mail that has not been stamped, and the mailboxes that it is for.
type Draft struct {
	Mail       *mm4.Mail
	Recipients []string
}

// Mailbox returns how MM4 writes an MMS address of either operator.
func (w Writer) Mailbox(address string) mm4.Address {
	if w.Profile.IsForeign(address) {
		return mm4.AddressOf(address, w.Profile.Peers.Foreign.Domain)
	}
	return mm4.AddressOf(address, w.Profile.MailDomain())
}

// Forward returns the MM4_forward.REQ for an MM from an address. Its headers are given as those of MM1.
func (w Writer) Forward(sender string, to, headers []mms.Header, content payload.Content) Draft {
	pdu := mms.New(mms.SendReq, "", mms.V12, mms.From.Of(mms.SenderAddress(sender)), mms.MessageID.Of(w.IDs.Token()), mms.Date.Of(time.Now()))
	pdu.Add(to...)
	mms.Apply(pdu, headers)
	var recipients []string
	for _, address := range slices.Concat(mms.To.All(pdu), mms.Cc.All(pdu), mms.Bcc.All(pdu)) {
		if !w.Profile.IsForeign(address) {
			recipients = append(recipients, w.Mailbox(address).Mailbox())
		}
	}
	mm := interwork.MM{Headers: pdu, Content: content, Forwards: uint64(len(mms.PreviouslySentBy.All(pdu)))}
	return Draft{mm.Mail(w.IDs.Token(), w.Mailbox), recipients}
}

// Report returns the report of a type that tells the sender of an MM that the reader has retrieved or read it.
func (w Writer) Report(t mm4.Type, messageID, reader, sender string) Draft {
	pdu := mms.New(mms.DeliveryInd, "", mms.V12, mms.MessageID.Of(messageID), mms.Date.Of(time.Now()))
	if t == mm4.ReadReportReq {
		pdu.Add(mms.From.Of(mms.SenderAddress(reader)), mms.ReadStatus.Of(mms.Read))
	} else {
		pdu.Add(mms.To.Of(reader), mms.Status.Of(mms.StatusRetrieved))
	}
	report := interwork.Report(pdu, sender, w.IDs.Token(), w.Mailbox)
	if report.Type() == mm4.DeliveryReportReq {
		report.Add(mm4.ForwardToOriginator.Of(true)) // some relays demand it
	}
	return Draft{report, []string{w.Mailbox(sender).Mailbox()}}
}

// Seal stamps a draft, gives it the written headers in place of its own of those names, and returns its envelope.
// A header with no value only removes.
func (w Writer) Seal(d Draft, written []mm4.Header) trace.Envelope {
	domain := w.Profile.Peers.Foreign.Domain
	from := interwork.Stamp(d.Mail, domain, w.IDs.Token())
	if template := w.Profile.MM4.OriginatorSystem; template != "" {
		sender, _ := mm4.From.Get(d.Mail)
		number, _, _ := strings.Cut(sender.Local, "/")
		value := strings.NewReplacer("{domain}", domain, "{sender}", number).Replace(template)
		d.Mail.Set(mm4.Header{Name: mm4.OriginatorSystem.Name(), Value: value})
	}
	for _, h := range written {
		d.Mail.Remove(h.Name)
	}
	d.Mail.Add(slices.DeleteFunc(slices.Clone(written), func(h mm4.Header) bool { return h.Value == "" })...)
	if sender, stated := mm4.Sender.Get(d.Mail); stated {
		from = sender.Mailbox() // 8.4.4.2 has the two agree
	}
	return trace.Envelope{From: from, To: d.Recipients}
}
