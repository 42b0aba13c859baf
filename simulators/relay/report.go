package relay

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// reportOn sends a delivery report, if the MM asks for one. It goes back to the application that asked for replies.
func (s *Server) reportOn(m *message, recipient string, status mms.StatusCode) {
	if !m.asks(mms.DeliveryReport) {
		return
	}
	id, reply, aux := interwork.ReportApplications(m.Headers)
	back := &mms.PDU{Headers: slices.DeleteFunc(
		[]mms.Header{mms.ApplicID.Of(id), mms.ReplyApplicID.Of(reply), mms.AuxApplicInfo.Of(aux)},
		func(h mms.Header) bool { return h.Text() == "" })}
	s.report(m.sender, s.addApplications(s.deliveryReport(m.id, recipient, status, time.Now()), back))
}

// deliveryReport speaks at least MMS 1.2 if it has the status that came with that version.
func (s *Server) deliveryReport(id, recipient string, status mms.StatusCode, date time.Time) *mms.PDU {
	report := s.newPDU(mms.DeliveryInd, "", mms.MessageID.Of(id), mms.To.Of(recipient), mms.Date.Of(date), mms.Status.Of(status))
	if version, _ := mms.MMSVersion.Get(report); status == mms.StatusUnreachable {
		report.Set(mms.MMSVersion.Of(max(version, mms.V12)))
	}
	return report
}

// readReport turns an m-read-rec-ind into an m-read-orig-ind. The sender may be hidden from the reader, but not from us.
func (s *Server) readReport(a *account, pdu *mms.PDU) {
	id, _ := mms.MessageID.Get(pdu)
	status, stated := mms.ReadStatus.Get(pdu)
	if m := s.messages[id]; stated && !s.readLetter(a, id, status) && m != nil && a.known {
		s.report(m.sender, s.addApplications(s.newPDU(mms.ReadOrigInd, "", mms.MessageID.Of(id), mms.To.Of(m.sender),
			mms.From.Of(mms.SenderAddress(a.user.Address())), mms.Date.Of(time.Now()), mms.ReadStatus.Of(status)), pdu))
	}
}

// report sends a delivery or read report to an MM's sender, here, at another relay or at a VASP.
func (s *Server) report(sender string, pdu *mms.PDU) {
	if sub := s.submissionOf(pdu); sub != nil {
		s.reportToVASP(sub, pdu)
	} else if a := s.accountAt(sender); a.known {
		s.tell(a, outgoing{pdu: pdu})
	} else if s.isForeign(sender) {
		s.mail(interwork.Report(pdu, sender, s.config.IDs.Token(), s.mailbox), []string{sender})
	}
}
