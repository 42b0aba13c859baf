package relay

import (
	"slices"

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
