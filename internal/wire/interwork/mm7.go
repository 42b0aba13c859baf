package interwork

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// ElementOf returns the name of the MM7 element that stands for a header, or "".
func ElementOf(field mms.Field) string {
	switch field {
	case mms.MessageClass.Field():
		return "MessageClass"
	case mms.Date.Field():
		return "TimeStamp"
	case mms.DeliveryTime.Field():
		return "EarliestDeliveryTime"
	case mms.Expiry.Field():
		return "ExpiryDate"
	case mms.DeliveryReport.Field():
		return "DeliveryReport"
	case mms.ReadReport.Field():
		return "ReadReply"
	case mms.Priority.Field():
		return "Priority"
	case mms.Subject.Field():
		return "Subject"
	case mms.DistributionIndicator.Field():
		return "DistributionIndicator"
	case mms.ApplicID.Field():
		return "ApplicID"
	case mms.ReplyApplicID.Field():
		return "ReplyApplicID"
	case mms.AuxApplicInfo.Field():
		return "AuxApplicInfo"
	case mms.ContentClass.Field():
		return "ContentClass"
	case mms.DRMContent.Field():
		return "DRMContent"
	case mms.ReplaceID.Field():
		return "ReplaceID"
	}
	return ""
}

func headerOf(field mms.Field, text string) (mms.Header, bool) {
	switch field {
	case mms.DeliveryReport.Field(), mms.ReadReport.Field(), mms.DistributionIndicator.Field(), mms.DRMContent.Field():
		yes, ok := mm7.ParseBool(text)
		return mms.BoolKey(field).Of(yes), ok
	case mms.DeliveryTime.Field(), mms.Expiry.Field():
		t, ok := mm7.ParseTime(text)
		return mms.Key[mms.Time](field).Of(t), ok
	case mms.Date.Field():
		date, zoned, _ := mm7.ParseDate(text)
		return mms.Date.Of(date), zoned
	case mms.MessageClass.Field(), mms.Priority.Field(), mms.ContentClass.Field():
		h, err := mms.ParseHeader(mms.SendReq, field.String(), text)
		return h, err == nil && text != ""
	}
	return mms.TextKey(field).Of(text), text != ""
}

func elementText(h mms.Header) string {
	switch v := h.Value.(type) {
	case mms.YesNo:
		return strconv.FormatBool(bool(v))
	case mms.Time:
		return mm7.FormatTime(v)
	case mms.Timestamp:
		return mm7.FormatDate(v.Time())
	case mms.Raw:
		return ""
	}
	return h.Text()
}

// FromMM7 reads what a request says of an MM, as far as it can be read. To and Cc include the addresses that are only for display.
func FromMM7(m *mm7.Message) MM {
	mm := MM{Headers: mms.New(mms.SendReq, "", mms.V12)}
	if from := append(m.Addresses("SenderAddress"), m.Addresses("Sender")...); len(from) > 0 {
		mm.Headers.Add(mms.From.Of(mms.SenderAddress(from[0].MMS())))
	}
	for _, key := range []mms.TextKey{mms.To, mms.Cc, mms.Bcc} {
		for _, address := range m.Addresses(key.Field().String()) {
			mm.Headers.Add(key.Of(address.MMS()))
		}
	}
	for field := mms.Bcc.Field(); field <= mms.CancelStatus.Field(); field++ {
		if element := ElementOf(field); element != "" {
			if h, ok := headerOf(field, m.Get(element)); ok {
				mm.Headers.Add(h)
			}
		}
	}
	for i, attachment := range m.Attachments {
		content := payload.InEntity(attachment)
		if i > 0 {
			content = mm.Content.Join(content)
		}
		mm.Content = content
	}
	return mm
}

// IntoMM7 gives a request those of the MM's headers that it has a place for, and any content. It leaves out the sender.
func (mm MM) IntoMM7(m *mm7.Message) {
	for _, h := range mm.Headers.Headers {
		switch element := ElementOf(h.Field); {
		case slices.Contains([]string{"To", "Cc", "Bcc"}, h.Name()) && m.Type().Has(h.Name()):
			m.AddAddress(h.Name(), mm7.AddressOf(h.Text()))
		case IsQualifier(h) && m.Edition(mm7.Edition{}).Schema.IsRelease5(): // these came with Release 6
		case m.Type().Has(element):
			m.Set(element, elementText(h))
		}
	}
	switch parts := mm.Content.Parts; len(parts) {
	case 0:
	case 1:
		var headers []mime.Header
		for _, name := range []string{wsp.ContentLocation, wsp.ContentID} {
			if value, _ := parts[0].Headers.Get(name); strings.Trim(value, "<> ") != "" {
				headers = append(headers, mime.Header{Name: name, Value: strings.Join(strings.Fields(value), " ")})
			}
		}
		headers = slices.Insert(headers, 0, mime.Header{Name: "Content-Transfer-Encoding", Value: "binary"})
		m.Attach(mime.New(payload.MIMEType(parts[0].ContentType).String(), parts[0].Data, headers...))
	default:
		m.Attach(mm.Content.MailEntity())
	}
}

// Replaced returns the MM with what a ReplaceReq or extendedReplaceReq gives in place of its own. Its sender stays.
func (mm MM) Replaced(request *mm7.Message) MM {
	given := FromMM7(request)
	mm.Headers = mm.Headers.Clone()
	for _, h := range given.Headers.Headers {
		if ElementOf(h.Field) != "" {
			mm.Headers.Set(h)
		}
	}
	if len(given.Content.Parts) > 0 {
		mm.Content = given.Content
	}
	return mm
}

// ReportApplications returns the ApplicID, ReplyApplicID and AuxApplicInfo of a report on an MM with the given headers.
// A report goes back to the application that asked for replies.
func ReportApplications(original *mms.PDU) (id, reply, aux string) {
	target, _ := mms.ApplicID.Get(original)
	source, _ := mms.ReplyApplicID.Get(original)
	aux, _ = mms.AuxApplicInfo.Get(original)
	if source == "" || source == target {
		return target, "", aux
	}
	return source, target, aux
}

// ReportMM7 turns an m-delivery-ind or m-read-orig-ind into the request that takes it to the VASP that submitted the MM.
func ReportMM7(pdu, original *mms.PDU, edition mm7.Edition, transaction string) *mm7.Message {
	id, _ := mms.MessageID.Get(pdu)
	date, _ := mms.Date.Get(pdu)
	recipient, _ := mms.To.Get(pdu)
	status, _ := mms.Status.Get(pdu)
	if !slices.Contains([]mms.StatusCode{mms.StatusExpired, mms.StatusRetrieved, mms.StatusRejected, mms.StatusForwarded}, status) {
		status = mms.StatusIndeterminate
	}
	t, dateName, outcome := mm7.DeliveryReportReq, "Date", status.String()
	if read, isRead := mms.ReadStatus.Get(pdu); isRead {
		reader, _ := mms.From.Get(pdu)
		t, dateName, recipient = mm7.ReadReplyReq, "TimeStamp", reader.String()
		outcome, _, _ = strings.Cut(read.String(), " ") // Read or Deleted
	}
	m := mm7.New(t, edition, transaction)
	sender, _ := mms.From.Get(original)
	m.Set("MessageID", id)
	m.AddAddress("Recipient", mm7.AddressOf(recipient))
	m.AddAddress("Sender", mm7.AddressOf(sender.String()))
	m.Set(dateName, mm7.FormatDate(date))
	m.Set("MMStatus", outcome)
	if application, reply, aux := ReportApplications(original); !edition.Schema.IsRelease5() {
		m.Set("ApplicID", application)
		m.Set("ReplyApplicID", reply)
		m.Set("AuxApplicInfo", aux)
	}
	return m
}
