package relay

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// MM4 sets up the exchange with the one other relay.
type MM4 struct {
	Domain, PeerDomain string
	IsForeign          func(address string) bool
	Send               mailnet.Sender
}

func (s *Server) isForeign(address string) bool {
	return s.config.MM4 != nil && s.config.MM4.IsForeign(address)
}

func (s *Server) mailbox(address string) mm4.Address {
	if s.isForeign(address) {
		return mm4.AddressOf(address, s.config.MM4.PeerDomain)
	}
	return mm4.AddressOf(address, s.config.MM4.Domain)
}

// mail sends a mail to MMS addresses. The caller holds s.mu.
func (s *Server) mail(m *mm4.Mail, recipients []string) {
	var mailboxes []string
	for _, address := range recipients {
		mailboxes = append(mailboxes, s.mailbox(address).Mailbox())
	}
	from := interwork.Stamp(m, s.config.MM4.Domain, s.config.IDs.Token())
	s.config.Tasks.Go(func(ctx context.Context) {
		_ = s.config.MM4.Send(ctx, trace.Envelope{From: from, To: mailboxes}, m.Bytes()) // one try
	})
}

func (s *Server) routeOnward(m *message, recipients []string) {
	if len(recipients) > 0 {
		transaction := s.config.IDs.Token()
		s.routed[transaction] = m
		s.after(time.Until(m.expiry)+time.Minute, func() { delete(s.routed, transaction) }) // a response may never come
		s.mail(m.Mail(transaction, s.mailbox), recipients)
	}
}

// ReceiveMail takes a mail from the other relay.
func (s *Server) ReceiveMail(envelope trace.Envelope, data []byte) {
	m, err := mm4.Parse(data)
	if err != nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	status := mm4.OK
	switch m.Type() {
	case mm4.ForwardReq:
		status = s.takeMM(envelope, m)
	case mm4.DeliveryReportReq, mm4.ReadReportReq:
		if sender, pdu := interwork.ReportPDU(m, s.newPDU); s.accountAt(sender).known || s.submissionOf(pdu) != nil {
			s.report(sender, pdu)
		} else {
			status = mm4.MessageNotFound
		}
	case mm4.ForwardRes:
		s.takeResponse(m)
	}
	if response, to := interwork.Response(m, status); response != nil {
		s.mail(response, []string{to})
	}
}

func (s *Server) takeMM(envelope trace.Envelope, mail *mm4.Mail) mm4.RequestCode {
	for _, mandatory := range []string{mm4.MMSVersion.Name(), mm4.TransactionID.Name(), mm4.MessageID.Name(), mm4.From.Name(), mm4.Date.Name(), "Content-Type"} {
		if !mail.Has(mandatory) {
			return mm4.MessageFormatCorrupt
		}
	}
	var recipients []string
	for _, mailbox := range envelope.To {
		if s.accountAt(mailbox).known {
			recipients = append(recipients, s.accountAt(mailbox).user.Address())
		}
	}
	if len(recipients) == 0 {
		return mm4.SendingAddressUnresolved
	}
	m := s.store(interwork.FromMail(mail))
	if m == nil {
		return mm4.NetworkProblem
	}
	if !m.isHidden() || s.config.AddressHiding {
		for _, address := range recipients {
			s.deliver(m, address)
		}
		return mm4.OK
	}
	for _, address := range recipients {
		s.reportOn(m, address, mms.StatusRejected)
	}
	return mm4.ServiceDenied
}

// takeResponse tells a hidden sender of a refusal in a new MM, where no delivery report will (TS 23.140 7.1.9).
func (s *Server) takeResponse(response *mm4.Mail) {
	transaction, _ := mm4.TransactionID.Get(response)
	m := s.routed[transaction]
	delete(s.routed, transaction)
	if status, _ := mm4.RequestStatus.Get(response); m == nil || status == mm4.OK || !m.isHidden() || m.asks(mms.DeliveryReport) {
		return
	}
	headers := s.newPDU(mms.SendReq, "", mms.From.Of(mms.SenderAddress("postmaster@"+s.config.MM4.Domain)),
		mms.MessageID.Of(s.config.IDs.Token()), mms.Date.Of(time.Now()), mms.MessageClass.Of(mms.ClassAuto))
	if notice := s.store(interwork.MM{Headers: headers, Content: media.Text("Your anonymous message was refused.")}); notice != nil {
		s.deliver(notice, m.sender)
	}
}
