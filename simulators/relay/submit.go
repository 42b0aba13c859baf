package relay

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const (
	maxLifetime = 7 * 24 * time.Hour
	// confirmationLead lets the confirmation of an MM leave before the MM does.
	confirmationLead = 5 * time.Millisecond
	// MaxStored is how many bytes of content the relay holds at a time.
	MaxStored = 512 << 20
)

// A message is an MM that has been accepted.
type message struct {
	interwork.MM
	id, sender string
	steering
	expiry time.Time
}

func (m *message) isHidden() bool {
	visibility, _ := mms.SenderVisibility.Get(m.Headers)
	return visibility == mms.Hide
}

func (m *message) asks(report mms.BoolKey) bool {
	yes, _ := report.Get(m.Headers)
	return yes
}

// act carries out a UA's PDU, and returns the confirmation if it has one. The caller holds s.mu.
func (s *Server) act(a *account, pdu *mms.PDU, content *payload.Content) *mms.PDU {
	transaction, _ := mms.TransactionID.Get(pdu)
	confirm := func(t mms.Type, id string, status mms.ResponseCode) *mms.PDU {
		if status != mms.ResponseOK {
			return s.newPDU(t, transaction, mms.ResponseStatus.Of(status))
		}
		return s.newPDU(t, transaction, mms.ResponseStatus.Of(status), mms.MessageID.Of(id))
	}
	switch pdu.Type() {
	case mms.SendReq:
		id, status, text := s.submitScreened(a, pdu, content)
		return s.keepCopy(a, pdu, withText(confirm(mms.SendConf, id, status), text))
	case mms.ForwardReq:
		if id, status := s.forward(a, pdu); !a.policy.Mute {
			return s.keepCopy(a, pdu, confirm(mms.ForwardConf, id, status))
		}
	case mms.NotifyRespInd, mms.AcknowledgeInd:
		if d := s.deliveries[transaction]; d != nil && d.to == a {
			s.answered(d, pdu)
		}
	case mms.ReadRecInd:
		s.readReport(a, pdu)
	default:
		return s.manage(a, pdu)
	}
	return nil
}

// carried reports whether a header of a request stays with the MM.
func carried(h mms.Header) bool {
	return interwork.IsQualifier(h) || slices.Contains([]mms.Field{
		mms.To.Field(), mms.Cc.Field(), mms.Date.Field(), mms.Subject.Field(), mms.MessageClass.Field(), mms.Priority.Field(),
		mms.Expiry.Field(), mms.DeliveryReport.Field(), mms.ReadReport.Field(), mms.SenderVisibility.Field(),
	}, h.Field)
}

// headersOf returns the headers of the MM that a request asks for. The sender is the account, whatever From claims.
func (s *Server) headersOf(a *account, request *mms.PDU) *mms.PDU {
	headers := s.newPDU(mms.SendReq, "", mms.From.Of(mms.SenderAddress(a.user.Address())), mms.MessageID.Of(s.config.IDs.Token()))
	for _, h := range request.Headers {
		if _, unreadable := h.Value.(mms.Raw); carried(h) && !unreadable {
			headers.Add(h)
		}
	}
	if !headers.Has(mms.Date.Field()) {
		headers.Add(mms.Date.Of(time.Now()))
	}
	return headers
}

func recipientsOf(pdu *mms.PDU) []string {
	return slices.Concat(mms.To.All(pdu), mms.Cc.All(pdu), mms.Bcc.All(pdu))
}

func (s *Server) submit(a *account, request *mms.PDU, content *payload.Content) (string, mms.ResponseCode) {
	visibility, _ := mms.SenderVisibility.Get(request)
	switch {
	case s.config.Lenient && content == nil:
		content = &payload.Content{}
	case s.config.Lenient:
	case !a.known || a.policy.Denied:
		return "", mms.ResponsePermanentServiceDenied
	case content == nil || len(recipientsOf(request)) == 0:
		return "", mms.ResponsePermanentMessageFormatCorrupt
	case visibility == mms.Hide && !s.config.AddressHiding:
		return "", mms.ResponsePermanentAddressHidingNotSupported
	}
	return s.accept(interwork.MM{Headers: s.headersOf(a, request), Content: *content}, request)
}

// forward follows TS 23.140 7.1.4.
func (s *Server) forward(a *account, request *mms.PDU) (string, mms.ResponseCode) {
	location, _ := mms.ContentLocation.Get(request)
	d := s.deliveryAt(location)
	switch {
	case s.config.Lenient:
		return s.config.IDs.Token(), mms.ResponseOK
	case !a.known || a.policy.Denied || !s.config.Forwarding:
		return "", mms.ResponsePermanentServiceDenied
	case d == nil || d.to != a:
		return "", mms.ResponsePermanentMessageNotFound
	case d.barred != nil:
		return "", mms.ResponsePermanentServiceDenied
	case d.Headers.Has(mms.ReplyCharging.Field()):
		return "", mms.ResponsePermanentReplyChargingForwardingDenied
	}
	headers := s.headersOf(a, request)
	for _, h := range d.Headers.Headers {
		if interwork.IsQualifier(h) || slices.Contains([]mms.Field{
			mms.Subject.Field(), mms.MessageClass.Field(), mms.Priority.Field(), mms.PreviouslySentBy.Field(), mms.PreviouslySentDate.Field(),
			mms.DistributionIndicator.Field(),
		}, h.Field) {
			headers.Add(h)
		}
	}
	if sent, _ := mms.Date.Get(d.Headers); !d.isHidden() {
		headers.Add(mms.PreviouslySentBy.Of(mms.SentBy{Count: d.Forwards, Address: mms.Encoded(d.sender)}),
			mms.PreviouslySentDate.Of(mms.SentDate{Count: d.Forwards, Date: mms.TimestampOf(sent)}))
	}
	id, status := s.accept(interwork.MM{Headers: headers, Content: d.Content, Forwards: d.Forwards + 1}, request)
	if status == mms.ResponseOK {
		d.refuses(request)
		s.conclude(d, mms.StatusForwarded)
	}
	return id, status
}

// accept takes an MM from a UA, and routes it to the request's recipients, now or at the time that it asks for.
func (s *Server) accept(mm interwork.MM, request *mms.PDU) (string, mms.ResponseCode) {
	recipients := slices.DeleteFunc(recipientsOf(request), func(address string) bool {
		return !s.accountAt(address).known && !s.isForeign(address) && !s.isVASP(address) && !s.isInternet(address)
	})
	if len(recipients) == 0 && !s.config.Lenient {
		return "", mms.ResponsePermanentSendingAddressUnresolved
	}
	if status := s.fitForMail(mm, request, recipients); status != mms.ResponseOK {
		return "", status
	}
	if status := s.checkCharging(mm, request); status != mms.ResponseOK {
		return "", status
	}
	m := s.store(mm)
	if m == nil {
		return "", mms.ResponseTransientFailure
	}
	s.charge(m, request)
	s.after(s.holdTime(request), func() { s.route(m, recipients) })
	return m.id, mms.ResponseOK
}

// holdTime returns how long an MM with the given headers waits before it is routed.
func (s *Server) holdTime(headers *mms.PDU) time.Duration {
	if earliest, ok := mms.DeliveryTime.Get(headers); ok && s.config.DeferredDelivery {
		return max(time.Until(earliest.Resolve(time.Now())), confirmationLead)
	}
	return confirmationLead
}

// route sends an MM on its way to each recipient.
func (s *Server) route(m *message, recipients []string) {
	if s.routeLegs(m) {
		return
	}
	for _, address := range recipients {
		if s.isVASP(address) {
			s.deliverToVASP(m, address)
		} else {
			s.deliver(m, address)
		}
	}
	s.routeToInternet(m, recipients)
	s.routeOnward(m, slices.DeleteFunc(recipients, func(address string) bool { return !s.isForeign(address) }))
}

// store keeps an MM until it expires. It returns nil if there is no room.
func (s *Server) store(mm interwork.MM) *message {
	if s.stored+mm.Content.Size() > MaxStored {
		return nil
	}
	from, _ := mms.From.Get(mm.Headers)
	m := &message{MM: mm, sender: from.String(), expiry: time.Now().Add(maxLifetime)}
	m.id, _ = mms.MessageID.Get(mm.Headers)
	if expiry, ok := mms.Expiry.Get(mm.Headers); ok && expiry.Resolve(time.Now()).Before(m.expiry) {
		m.expiry = expiry.Resolve(time.Now())
	}
	// On MM3 and MM4 the id is a stranger's word, and must not displace another MM.
	s.messages[m.id], s.stored = cmp.Or(s.messages[m.id], m), s.stored+mm.Content.Size()
	s.after(time.Until(m.expiry), func() {
		s.stored -= mm.Content.Size()
		if s.messages[m.id] == m {
			delete(s.messages, m.id)
		}
	})
	return m
}

// after runs f with s.mu held, when a timer has run out.
func (s *Server) after(d time.Duration, f func()) {
	s.config.Tasks.After(d, func(context.Context) {
		s.mu.Lock()
		defer s.mu.Unlock()
		f()
	})
}

// Deliver stores an MM for a user as if it had been submitted, and notifies the user.
func (s *Server) Deliver(user sip.URI, mm interwork.MM) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if m := s.store(mm); m != nil {
		s.deliver(m, s.accountOf(user).user.Address())
	}
}
