package relay

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// MM3 sets up the gateway to Internet mail, which follows RFC 4356.
type MM3 struct {
	mm3.Gateway
	IsInternet func(address string) bool
	Send       mailnet.Sender

	letters map[letterKey]*letter // the server's mutex guards it
}

func (s *Server) isInternet(address string) bool {
	return s.config.MM3 != nil && s.config.MM3.IsInternet(address)
}

// fitForMail returns the status with which an MM is refused because mail cannot carry it, or Ok.
func (s *Server) fitForMail(mm interwork.MM, request *mms.PDU, recipients []string) mms.ResponseCode {
	if !slices.ContainsFunc(recipients, s.isInternet) {
		return mms.ResponseOK
	}
	visibility, _ := mms.SenderVisibility.Get(request)
	switch charging, _ := mms.ReplyCharging.Get(request); {
	case visibility == mms.Hide:
		return mms.ResponsePermanentAddressHidingNotSupported
	case charging == mms.ChargingAccepted, charging == mms.ChargingAcceptedTextOnly, request.Has(mms.ReplyChargingID.Field()):
		return mms.ResponsePermanentReplyChargingNotSupported
	}
	addresses := slices.Clone(recipients)
	for _, by := range mms.PreviouslySentBy.All(mm.Headers) {
		addresses = append(addresses, by.Address.String())
	}
	for _, address := range slices.Concat(addresses, recipientsOf(mm.Headers)) {
		if _, err := s.config.MM3.Mailbox(address); err != nil {
			return mms.ResponsePermanentSendingAddressUnresolved
		}
	}
	return mms.ResponseOK
}

// routeToInternet gives each recipient a transaction, so that a refusal concerns one alone. The caller holds s.mu.
func (s *Server) routeToInternet(m *message, recipients []string) {
	for _, address := range recipients {
		if !s.isInternet(address) {
			continue
		}
		mail, err := s.config.MM3.ToMail(m.Headers, m.Content, time.Now())
		left := int(math.Ceil(time.Until(m.expiry).Seconds()))
		switch {
		case err != nil:
			s.reportOn(m, address, mms.StatusUnreachable)
		case left < 1:
			s.reportOn(m, address, mms.StatusExpired)
		default:
			s.sendLetter(m, address, s.envelopeOf(m, address, left), mail.Bytes())
		}
	}
}

func (s *Server) envelopeOf(m *message, address string, secondsLeft int) trace.Envelope {
	to, _ := s.config.MM3.Mailbox(address) // fitForMail has checked it
	e := trace.Envelope{To: []string{to.Mailbox()}}
	if class, _ := mms.MessageClass.Get(m.Headers); class != mms.ClassAuto {
		from, _ := s.config.MM3.Mailbox(m.sender)
		e.From = from.Mailbox()
	}
	if m.Headers.Has(mms.Expiry.Field()) {
		e.By, e.ByMode = secondsLeft, mm3.ByReturn
	}
	if yes, stated := mms.DeliveryReport.Get(m.Headers); yes {
		e.EnvelopeID, e.Return = m.id, "HDRS"
		e.SetAsk(e.To[0], mm3.Ask{Notify: []string{mm3.Success, mm3.Failure}, Original: e.To[0]})
	} else if stated {
		e.SetAsk(e.To[0], mm3.Ask{Notify: []string{mm3.Never}, Original: e.To[0]})
	}
	return e
}

// sendLetter tries once. A forwarder is told at once that the rest is not known, as TS 23.140 7.1.4 has it.
func (s *Server) sendLetter(m *message, address string, envelope trace.Envelope, data []byte) {
	s.config.Tasks.Go(func(ctx context.Context) {
		err := s.config.MM3.Send(ctx, envelope, data)
		s.mu.Lock()
		defer s.mu.Unlock()
		if err != nil {
			s.reportOn(m, address, mms.StatusUnreachable)
		} else if m.Forwards > 0 {
			s.reportOn(m, address, mms.StatusIndeterminate)
		}
	})
}
