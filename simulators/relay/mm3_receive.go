package relay

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// maxHops is how many Received headers a mail may have before it is taken to be in a loop.
const maxHops = 100

// ReceiveInternetMail takes a mail from the Internet.
func (s *Server) ReceiveInternetMail(envelope trace.Envelope, data []byte) {
	mail, err := mm4.Parse(data)
	s.mu.Lock()
	defer s.mu.Unlock()
	var letters []*letter
	for _, path := range envelope.To {
		l := &letter{envelope: envelope, path: path, to: s.accountAt(path)}
		if err == nil {
			l.head = &mm4.Mail{Headers: mail.Headers}
		}
		switch {
		case !l.to.known:
			s.notify(l, mm3.Failed, "5.1.1", "There is no such subscriber.")
		case err != nil:
			s.notify(l, mm3.Failed, "5.6.0", "The mail has no headers.")
		case mail.Has(mm3.Sensitivity.Name()):
			s.notify(l, mm3.Failed, "5.6.0", "MMS cannot keep a message from being forwarded.")
		case len(mail.All(mm3.Received.Name())) > maxHops:
			s.notify(l, mm3.Failed, "5.4.6", "The mail has passed too many hosts.")
		case !s.takeReport(l.to, mail):
			letters = append(letters, l)
		}
	}
	for _, l := range letters {
		s.takeLetter(l, mail)
	}
}

// takeLetter makes an MM for one recipient, as each may have asked for other reports.
func (s *Server) takeLetter(l *letter, mail *mm4.Mail) {
	headers, resent := mm3.FromMail(mail, s.addressAt, time.Now())
	if !headers.Has(mms.MessageID.Field()) {
		headers.Add(mms.MessageID.Of(s.config.IDs.Token()))
	}
	if l.envelope.ByMode == mm3.ByReturn {
		headers.Add(mms.Expiry.Of(mms.After(time.Duration(l.envelope.By) * time.Second)))
	}
	if ask := l.ask(); ask.Wants(mm3.Success) || slices.Contains(ask.Notify, mm3.Never) {
		headers.Add(mms.DeliveryReport.Of(ask.Wants(mm3.Success)))
	}
	if l.envelope.From == "" {
		headers.Add(mms.MessageClass.Of(mms.ClassAuto))
	}
	if l.message = s.store(interwork.MM{Headers: headers, Content: mm3.Content(mail), Forwards: resent}); l.message == nil {
		s.notify(l, mm3.Failed, "4.3.1", "The relay has no room for the message.")
		return
	}
	s.keepLetter(l)
	s.deliver(l.message, l.to.user.Address())
	if l.envelope.ByMode == mm3.ByNotify {
		s.notify(l, mm3.Relayed, "2.0.0", "The message has gone on to MMS, which cannot tell you if it is late.")
	}
}

// addressAt gives a subscriber its address on MM1, and leaves any other mailbox as it is.
func (s *Server) addressAt(a mm4.Address) string {
	if to := s.accountAt(a.Mailbox()); to.known && strings.EqualFold(a.Domain, s.config.MM3.Domain) {
		return to.user.Address()
	}
	return a.Mailbox()
}

// takeReport turns a DSN or an MDN on an MM into reports for its sender.
// It returns false for any other mail, and for a report that was not asked for, which is then an MM like any other.
func (s *Server) takeReport(to *account, mail *mm4.Mail) bool {
	report := mm3.ReadReport(mail)
	if report == nil || len(report.Recipients) == 0 {
		return false
	}
	id, ours := strings.CutSuffix(report.About(), "@"+s.config.MM3.Domain)
	if !ours {
		id = report.EnvelopeID
	}
	// The MM may have expired since.
	m, request := s.messages[id], map[mm3.Kind]mms.BoolKey{mm3.DSN: mms.DeliveryReport, mm3.MDN: mms.ReadReport}[report.Kind]
	if m == nil && !ours || m != nil && (s.accountAt(m.sender) != to || !m.asks(request)) {
		return false
	}
	date, dated := mm4.Date.Get(mail)
	if !dated {
		date = time.Now()
	}
	statuses := map[string]mms.StatusCode{mm3.Delivered: mms.StatusRetrieved, mm3.Failed: mms.StatusUnreachable, mm3.Relayed: mms.StatusForwarded}
	for _, one := range report.Recipients {
		if status, final := statuses[one.Outcome]; report.Kind == mm3.DSN && final {
			s.tell(to, outgoing{pdu: s.deliveryReport(id, cmp.Or(one.Original, one.Final), status, date)})
		} else if read, mapped := readStatusOf(one); report.Kind == mm3.MDN && mapped {
			s.tell(to, outgoing{pdu: s.newPDU(mms.ReadOrigInd, "", mms.MessageID.Of(id), mms.To.Of(to.user.Address()),
				mms.From.Of(mms.SenderAddress(one.Final)), mms.Date.Of(date), mms.ReadStatus.Of(read))})
		}
	}
	return true
}

func readStatusOf(one mm3.Recipient) (mms.ReadCode, bool) {
	if one.Outcome == mm3.Displayed {
		return mms.Read, true
	}
	return mms.DeletedUnread, one.Outcome == mm3.Deleted || one.Automatic && (one.Outcome == mm3.Denied || one.Outcome == mm3.Failed)
}
