package interwork

import (
	"cmp"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// Stamp adds what the sending relay itself puts into a mail, and returns the path for MAIL FROM.
// A request asks for a response, unless it says otherwise.
func Stamp(m *mm4.Mail, domain, id string) string {
	system := mm4.Address{Local: "system-user", Domain: domain}
	m.Add(mm4.Sender.Of(system), mm4.MailID.Of(id+"@"+domain))
	if m.Type().Response() == "" {
		m.Add(mm4.From.Of(system))
	} else {
		m.Add(mm4.OriginatorSystem.Of(system), mm4.AckRequest.Of(true))
	}
	return system.Mailbox()
}

func plainText(m *mm4.Mail) *mm4.Mail {
	m.SetBody(mm4.NewPart(mime.Type{Media: "text/plain"}, nil))
	return m
}

// Response returns the response that a request asks for and the mailbox that it goes to, or nil.
func Response(request *mm4.Mail, status mm4.RequestCode) (*mm4.Mail, string) {
	system, _ := mm4.OriginatorSystem.Get(request)
	sender, _ := mm4.Sender.Get(request)
	to := cmp.Or(system, sender)
	if asked, _ := mm4.AckRequest.Get(request); !asked || request.Type().Response() == "" || to.Local == "" {
		return nil, ""
	}
	transaction, _ := mm4.TransactionID.Get(request)
	id, _ := mm4.MessageID.Get(request)
	return plainText(mm4.New(request.Type().Response(), transaction, id, mm4.RequestStatus.Of(status), mm4.To.Of(to), mm4.Date.Of(time.Now()))), to.Mailbox()
}

// Report turns an m-delivery-ind or m-read-orig-ind into the request that takes it to the MM's sender.
func Report(pdu *mms.PDU, sender, transaction string, mailbox func(string) mm4.Address) *mm4.Mail {
	id, _ := mms.MessageID.Get(pdu)
	date, _ := mms.Date.Get(pdu)
	recipient, _ := mms.To.Get(pdu)
	status, _ := mms.Status.Get(pdu)
	if mm4.MMStatus.Of(status).Check() != nil { // MM1 has values that MM4 lacks
		status = mms.StatusIndeterminate
	}
	t, outcome := mm4.DeliveryReportReq, mm4.MMStatus.Of(status)
	if read, isRead := mms.ReadStatus.Get(pdu); isRead {
		reader, _ := mms.From.Get(pdu)
		t, outcome, recipient = mm4.ReadReportReq, mm4.ReadStatus.Of(read), reader.String()
	}
	return plainText(mm4.New(t, transaction, id, mm4.From.Of(mailbox(recipient)), mm4.To.Of(mailbox(sender)), mm4.Date.Of(date), outcome))
}

// ReportPDU is the reverse of Report. It also returns the sender whom the report is for.
func ReportPDU(m *mm4.Mail, newPDU func(mms.Type, string, ...mms.Header) *mms.PDU) (string, *mms.PDU) {
	id, _ := mm4.MessageID.Get(m)
	recipient, _ := mm4.From.Get(m)
	sender, _ := mm4.To.Get(m)
	date, _ := mm4.Date.Get(m)
	if m.Type() == mm4.ReadReportReq {
		read, _ := mm4.ReadStatus.Get(m)
		return sender.MMS(), newPDU(mms.ReadOrigInd, "", mms.MessageID.Of(id), mms.To.Of(sender.MMS()),
			mms.From.Of(mms.SenderAddress(recipient.MMS())), mms.Date.Of(date), mms.ReadStatus.Of(cmp.Or(read, mms.Read)))
	}
	status, _ := mm4.MMStatus.Get(m)
	return sender.MMS(), newPDU(mms.DeliveryInd, "", mms.MessageID.Of(id), mms.To.Of(recipient.MMS()), mms.Date.Of(date),
		mms.Status.Of(cmp.Or(status, mms.StatusIndeterminate)))
}
