package relay

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// Options are the optional services on MM1.
type Options struct {
	MMBox, Delete, ReplyCharging bool
	// Applications names an MM's applications in its notification and its reports. The MM itself always has them.
	Applications bool
}

func applicationFields() []mms.Field {
	return []mms.Field{mms.ApplicID.Field(), mms.ReplyApplicID.Field(), mms.AuxApplicInfo.Field()}
}

// only returns those of a PDU's headers that have one of the fields, and can be read.
func only(pdu *mms.PDU, fields ...mms.Field) []mms.Header {
	return slices.DeleteFunc(slices.Clone(pdu.Headers), func(h mms.Header) bool {
		_, unreadable := h.Value.(mms.Raw)
		return unreadable || !slices.Contains(fields, h.Field)
	})
}

// announce adds to a notification what the optional services have to say of its MM.
func (s *Server) announce(notice *mms.PDU, m *message) {
	notice.Add(only(m.Headers, append(chargingFields(), mms.DistributionIndicator.Field())...)...)
	s.addApplications(notice, m.Headers)
	notice.RaiseVersion()
}

// addApplications gives a PDU the application identifiers of another.
func (s *Server) addApplications(pdu, from *mms.PDU) *mms.PDU {
	if s.config.Applications {
		pdu.Add(only(from, applicationFields()...)...)
	}
	return pdu.RaiseVersion()
}

// deliveryReport goes back to the application that asked for replies, if there is one.
func (s *Server) deliveryReport(m *message, recipient string, status mms.StatusCode) *mms.PDU {
	id, reply, aux := interwork.ReportApplications(m.Headers)
	back := &mms.PDU{Headers: slices.DeleteFunc(
		[]mms.Header{mms.ApplicID.Of(id), mms.ReplyApplicID.Of(reply), mms.AuxApplicInfo.Of(aux)},
		func(h mms.Header) bool { return h.Text() == "" })}
	report := s.newPDU(mms.DeliveryInd, "", mms.MessageID.Of(m.id), mms.To.Of(recipient), mms.Date.Of(time.Now()), mms.Status.Of(status))
	return s.addApplications(report, back)
}
