package relay

import (
	"math"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// maxNotifications is how often an unanswered notification is sent.
const maxNotifications = 3

// A delivery is an MM on its way to one subscriber.
type delivery struct {
	*message
	to      *account
	address string
	token   string // ends its URL, and is the id of its transactions

	notice   *mms.PDU
	notified int
	answered bool
	deferred bool
	refused  bool // the recipient allows no delivery report
}

// deliver notifies a recipient, if it is a subscriber. The caller holds s.mu.
func (s *Server) deliver(m *message, address string) {
	a := s.accountAt(address)
	if !a.known || s.screenDelivery(m, a, address) {
		return
	}
	d := &delivery{message: m, to: a, address: address, token: s.config.IDs.Token()}
	s.deliveries[d.token] = d
	if time.Now().Before(m.expiry) { // it may have expired while it was held back
		s.tell(a, outgoing{delivery: d})
	}
	s.after(time.Until(m.expiry), func() { s.conclude(d, mms.StatusExpired) })
}

func (s *Server) urlOf(kind string, a *account, token string) string {
	return s.config.Base + "/" + kind + "/" + url.PathEscape(a.user.Public.User) + "/" + token
}

// contentID names the part of a SIP notification that holds the MM or refers to it.
func (d *delivery) contentID() string { return "mm@" + d.token }

// deliveryAt returns the delivery that a URL, a path or a cid: URL refers to, or nil.
func (s *Server) deliveryAt(reference string) *delivery {
	return s.deliveries[reference[strings.LastIndexAny(reference, "/@")+1:]]
}

// notification returns the PDU to send now, or nil if it is no longer needed. A repeat is the same as the first.
func (s *Server) notification(d *delivery) *mms.PDU {
	if s.deliveries[d.token] != d || d.answered {
		return nil
	}
	if d.notified++; d.notified < maxNotifications && s.config.NotificationRetry > 0 {
		s.after(s.config.NotificationRetry, func() { s.tell(d.to, outgoing{delivery: d}) })
	}
	if d.notice != nil {
		return d.notice
	}
	location := s.urlOf("mm", d.to, d.token)
	if s.config.SIP != nil {
		location = "cid:" + d.contentID()
	}
	d.notice = s.newPDU(mms.NotificationInd, d.token, mms.MessageClass.Of(mms.ClassPersonal))
	d.notice.Set(d.visible(mms.From.Field(), mms.Subject.Field(), mms.MessageClass.Field(), mms.DeliveryReport.Field())...)
	d.notice.Add(mms.MessageSize.Of(uint64(d.Content.Size())), mms.ContentLocation.Of(location),
		mms.Expiry.Of(mms.After(time.Duration(math.Ceil(time.Until(d.expiry).Seconds()))*time.Second)))
	s.announce(d.notice, d.message)
	return d.notice
}

// visible returns those of the given headers that the recipient may see.
func (d *delivery) visible(fields ...mms.Field) []mms.Header {
	return slices.DeleteFunc(slices.Clone(d.Headers.Headers), func(h mms.Header) bool {
		return !slices.Contains(fields, h.Field) || h.Field == mms.From.Field() && d.isHidden()
	})
}

// retrieval returns the m-retrieve-conf. It asks for an acknowledgement unless the notification's answer will serve as one.
func (s *Server) retrieval(d *delivery) *mms.PDU {
	transaction := ""
	if d.deferred {
		transaction = d.token
	}
	pdu := s.newPDU(mms.RetrieveConf, transaction, d.visible(
		mms.MessageID.Field(), mms.Date.Field(), mms.From.Field(), mms.To.Field(), mms.Cc.Field(), mms.Subject.Field(),
		mms.MessageClass.Field(), mms.Priority.Field(), mms.DeliveryReport.Field(), mms.ReadReport.Field(),
		mms.PreviouslySentBy.Field(), mms.PreviouslySentDate.Field(), mms.DistributionIndicator.Field(), mms.ReplaceID.Field())...)
	for _, h := range d.Headers.Headers {
		if interwork.IsQualifier(h) {
			pdu.Add(h)
		}
	}
	pdu.Add(append(d.visible(chargingFields()...), mms.RetrieveStatus.Of(mms.RetrieveOK))...)
	d.Content.Into(pdu)
	return pdu
}

func (d *delivery) refuses(pdu *mms.PDU) {
	if allowed, stated := mms.ReportAllowed.Get(pdu); stated {
		d.refused = !allowed
	}
}

// answered takes an m-notifyresp-ind or an m-acknowledge-ind.
func (s *Server) answered(d *delivery, pdu *mms.PDU) {
	d.answered = true
	d.refuses(pdu)
	switch status, _ := mms.Status.Get(pdu); {
	case pdu.Type() == mms.AcknowledgeInd:
		s.conclude(d, mms.StatusRetrieved)
	case status == mms.StatusRetrieved, status == mms.StatusRejected:
		s.conclude(d, status)
	default:
		d.deferred = true
	}
}

// conclude ends a delivery, and reports on it once if that is wanted and allowed.
func (s *Server) conclude(d *delivery, status mms.StatusCode) {
	if s.deliveries[d.token] != d {
		return
	}
	delete(s.deliveries, d.token)
	if !s.concludeLetter(d, status) && !d.refused {
		s.reportOn(d.message, d.address, status)
	}
}
