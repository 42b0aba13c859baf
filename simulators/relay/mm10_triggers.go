package relay

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// steering is what MM10 adds to a message.
type steering struct {
	legs     []leg // in place of the recipients, if the MSCF has changed the MM
	screened bool  // the MSCF has been asked about its delivery
	barred   *refusal
}

// screen asks about a submission: for a trigger in the sender's profile, and then for one on a recipient's address.
func (s *Server) screen(c *course, byProfile, byAddress diameter.Trigger, payer *account, senders ...*account) *refusal {
	if t, fires := s.triggerOf(byProfile, senders...); fires && len(c.legs) > 0 {
		if no := s.interrogate(c, t, payer); no != nil {
			return no
		}
	}
	var recipients []*account
	for _, route := range c.routes() {
		recipients = append(recipients, s.accountAt(route))
	}
	if t, fires := s.triggerOf(byAddress, recipients...); fires && len(c.legs) > 0 {
		return s.interrogate(c, t, payer)
	}
	return nil
}

// submitScreened is submit with the MSCF's say. Its text is for X-Mms-Response-Text.
func (s *Server) submitScreened(a *account, request *mms.PDU, content *payload.Content) (id string, status mms.ResponseCode, text string) {
	c := courseOf(request, a.user.Address())
	c.Origin, c.MSISDN, c.IMSI = diameter.FromMM1, a.user.MSISDN, a.imsi
	if a.known && !a.policy.Denied && content != nil {
		switch no := s.screen(c, diameter.MM1Profile, diameter.MM1Address, a, a); {
		case no == nil:
		case no.barred:
			return "", mms.ResponseCode(no.octet(byte(mms.ResponsePermanentServiceDenied))), no.text
		default:
			return "", mms.ResponseTransientNetworkProblem, ""
		}
	}
	if c.modified {
		request = request.Clone()
		c.address(request, true)
	}
	id, status = s.submit(a, request, content)
	c.steer(s.messages[id])
	return id, status, ""
}

func withText(confirmation *mms.PDU, text string) *mms.PDU {
	if text != "" {
		confirmation.Add(mms.ResponseText.Of(text))
	}
	return confirmation
}

// octet returns the status of MM1 that the MSCF has given, unless that is none of an error.
func (r *refusal) octet(fallback byte) byte {
	if n, err := strconv.ParseUint(r.code, 10, 8); err == nil && n > uint64(mms.ResponseOK) {
		return byte(n)
	}
	return fallback
}

// submitScreenedMM7 is submitScreened for a VASP.
func (s *Server) submitScreenedMM7(owner VASP, request *mm7.Message) (id string, code mm7.Code, text string) {
	if s.config.MM10 == nil {
		id, code = s.submitMM7(owner, request)
		return id, code, ""
	}
	headers, sender := interwork.FromMM7(request).Headers, owner.Address
	if from, named := mms.From.Get(headers); named {
		sender = from.String()
	}
	c := courseOf(headers, sender)
	c.legs = slices.DeleteFunc(c.legs, func(l leg) bool { return !slices.Contains(request.Recipients(), l.Address) })
	c.Origin, c.VASPID, c.VASID = diameter.FromMM7, owner.ID, request.Get("VASID")
	switch no := s.screen(c, diameter.MM7Profile, diameter.MM7Address, &account{}, slices.Collect(maps.Values(s.accounts))...); {
	case no == nil:
	case no.barred:
		if n, err := strconv.Atoi(no.code); err == nil && n >= 2000 && n < 5000 {
			return "", mm7.Code(n), no.text
		}
		return "", mm7.OperationRestricted, no.text
	default:
		return "", mm7.ServiceUnavailable, ""
	}
	if c.modified {
		request.Remove("Recipients")
		for _, route := range c.routes() {
			request.AddAddress("Bcc", mm7.AddressOf(route))
		}
	}
	id, code = s.submitMM7(owner, request)
	c.steer(s.messages[id])
	return id, code, ""
}

// address writes the recipients into headers: those to route by, or those to show.
func (c *course) address(headers *mms.PDU, routing bool) {
	for _, name := range []string{"To", "Cc", "Bcc"} {
		headers.Remove(name)
	}
	for _, l := range c.legs {
		switch {
		case routing:
			headers.Add(mms.Bcc.Of(l.route))
		case l.Field == "To":
			headers.Add(mms.To.Of(l.Address))
		case l.Field == "Cc":
			headers.Add(mms.Cc.Of(l.Address))
		}
	}
}

// steer gives an MM that has been accepted, and not yet routed, what the MSCF has changed. The MM may be nil.
func (c *course) steer(m *message) {
	if m != nil && c.modified {
		m.Headers, m.legs = m.Headers.Clone(), c.legs
		c.address(m.Headers, false)
		m.Headers.Set(mms.DeliveryReport.Of(c.DeliveryReport), mms.ReadReport.Of(c.ReadReply))
	}
}

// copyFor returns the MM as one recipient is to see it.
func (m *message) copyFor(l leg) *message {
	own := *m
	own.Headers, own.legs = m.Headers.Clone(), nil
	own.Headers.Remove(mms.SenderVisibility.Field().String())
	if own.Headers.Set(mms.From.Of(mms.SenderAddress(l.sender))); l.hidden {
		own.Headers.Add(mms.SenderVisibility.Of(mms.Hide))
	}
	return &own
}

// routeLegs routes an MM that the MSCF has changed, and reports whether it is one.
func (s *Server) routeLegs(m *message) bool {
	for _, l := range m.legs {
		s.route(m.copyFor(l), []string{l.route})
	}
	return len(m.legs) > 0
}

// screenDelivery reports whether a delivery has to wait for the MSCF, and if so goes on with it later.
// A recipient who is refused with a status is notified all the same, and gets that status in place of the MM.
func (s *Server) screenDelivery(m *message, a *account, address string) bool {
	t, fires := s.triggerOf(diameter.MM1Delivery, a)
	if !fires || m.screened {
		return false
	}
	from, _ := mms.From.Get(m.Headers)
	c := courseOf(m.Headers, from.String())
	own := leg{diameter.Recipient{Field: "Bcc", Address: address}, address, c.Sender, c.Hidden}
	if at := slices.IndexFunc(c.legs, func(l leg) bool { return s.accountAt(l.Address) == a }); at >= 0 {
		own.Field = c.legs[at].Field
	}
	c.legs, c.Origin, c.MSISDN = []leg{own}, s.originOf(m), a.user.MSISDN
	s.config.Tasks.Go(func(context.Context) {
		s.mu.Lock()
		defer s.mu.Unlock()
		no := s.interrogate(c, t, a)
		if no != nil && no.code == "" {
			s.reportOn(m, address, mms.StatusRejected)
			return
		}
		for _, l := range c.legs {
			screened := m.copyFor(l)
			if screened.screened, screened.barred = true, no; c.modified {
				screened.Headers.Set(mms.DeliveryReport.Of(c.DeliveryReport), mms.ReadReport.Of(c.ReadReply))
			}
			s.route(screened, []string{l.route})
		}
	})
	return true
}

func (s *Server) originOf(m *message) diameter.Origin {
	switch {
	case s.submissions[m.id] != nil:
		return diameter.FromMM7
	case s.isForeign(m.sender):
		return diameter.FromMM4
	case s.accountAt(m.sender).known:
		return diameter.FromMM1
	}
	return diameter.FromMM3
}

// barredRetrieval returns the m-retrieve-conf for an MM that the MSCF keeps from its recipient.
func (s *Server) barredRetrieval(no *refusal) *mms.PDU {
	status := mms.RetrieveCode(no.octet(byte(mms.RetrievePermanentServiceDenied)))
	pdu := s.newPDU(mms.RetrieveConf, "", mms.Date.Of(time.Now()), mms.RetrieveStatus.Of(status))
	if no.text != "" {
		pdu.Add(mms.RetrieveText.Of(no.text))
	}
	pdu.SetBody(wsp.Type("text/plain"), []byte("The message is barred."))
	return pdu
}
