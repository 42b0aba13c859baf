package relay

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// An offer is a sender's promise to pay for one reply from each recipient (TS 23.140 7.1.10).
type offer struct {
	payer    *account
	open     []*account // those who have not yet replied
	terms    *mms.PDU
	deadline time.Time
}

func chargingFields() []mms.Field {
	return []mms.Field{mms.ReplyCharging.Field(), mms.ReplyChargingDeadline.Field(), mms.ReplyChargingSize.Field(), mms.ReplyChargingID.Field()}
}

// checkCharging says whether the relay can honour what a request asks of reply charging. The caller holds s.mu.
func (s *Server) checkCharging(mm interwork.MM, request *mms.PDU) mms.ResponseCode {
	offers, replies := request.Has(mms.ReplyCharging.Field()), request.Has(mms.ReplyChargingID.Field())
	wish, _ := mms.ReplyCharging.Get(request)
	id, _ := mms.ReplyChargingID.Get(request)
	isStranger := func(address string) bool { return !s.accountAt(address).known }
	switch o := s.offers[id]; {
	case s.config.Lenient, !offers && !replies:
	case !s.config.ReplyCharging:
		return mms.ResponsePermanentReplyChargingNotSupported
	case offers && (wish != mms.ChargingRequested && wish != mms.ChargingRequestedTextOnly || slices.ContainsFunc(recipientsOf(request), isStranger)):
		return mms.ResponsePermanentReplyChargingRequestNotAccepted
	case replies && (o == nil || !s.covers(o, mm, recipientsOf(request))):
		return mms.ResponsePermanentReplyChargingLimitationsNotMet
	}
	return mms.ResponseOK
}

// covers reports whether an offer pays for a reply.
func (s *Server) covers(o *offer, reply interwork.MM, recipients []string) bool {
	from, _ := mms.From.Get(reply.Headers)
	kind, _ := mms.ReplyCharging.Get(o.terms)
	size, limited := mms.ReplyChargingSize.Get(o.terms)
	isMedia := func(p wsp.Part) bool {
		return !strings.HasPrefix(strings.ToLower(p.ContentType.Media), "text/") && !p.ContentType.Is("application/smil")
	}
	return slices.Contains(o.open, s.accountAt(from.String())) && time.Now().Before(o.deadline) &&
		!slices.ContainsFunc(recipients, func(address string) bool { return s.accountAt(address) != o.payer }) &&
		(!limited || uint64(reply.Content.Size()) <= size) &&
		(kind != mms.ChargingAcceptedTextOnly || !slices.ContainsFunc(reply.Content.Parts, isMedia))
}

// charge uses up the offer that an accepted MM replies to, and grants the one that it makes.
func (s *Server) charge(m *message, request *mms.PDU) {
	sender := s.accountAt(m.sender)
	if id, _ := mms.ReplyChargingID.Get(request); s.offers[id] != nil {
		s.offers[id].open = slices.DeleteFunc(s.offers[id].open, func(a *account) bool { return a == sender })
		m.Headers.Add(mms.ReplyChargingID.Of(id))
	}
	wish, offers := mms.ReplyCharging.Get(request)
	if !offers {
		return
	}
	o := &offer{payer: sender, terms: m.Headers, deadline: time.Now().Add(maxLifetime)}
	if asked, stated := mms.ReplyChargingDeadline.Get(request); stated && asked.Resolve(time.Now()).Before(o.deadline) {
		o.deadline = asked.Resolve(time.Now())
	}
	for _, address := range recipientsOf(request) {
		o.open = append(o.open, s.accountAt(address))
	}
	granted := mms.ChargingAccepted
	if wish == mms.ChargingRequestedTextOnly {
		granted = mms.ChargingAcceptedTextOnly
	}
	// A date stays true however long the MM waits.
	m.Headers.Add(mms.ReplyCharging.Of(granted), mms.ReplyChargingDeadline.Of(mms.At(o.deadline)))
	m.Headers.Add(only(request, mms.ReplyChargingSize.Field())...)
	s.offers[m.id] = o
	s.after(time.Until(o.deadline), func() { delete(s.offers, m.id) })
}
