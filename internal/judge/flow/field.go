package flow

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// The spans of these fields count from the start of the event's Data. So do those of its Content.

// HeaderField returns a header of the SIP or HTTP message, or of the mail.
func (e *Event) HeaderField(name string) fault.Field {
	switch {
	case e.SIP != nil:
		return e.SIP.Field(name)
	case e.HTTP != nil:
		return e.HTTP.Field(name)
	case e.Mail != nil:
		return e.Mail.Field(name)
	case e.Letter != nil:
		return e.Letter.Field(name)
	}
	return fault.Absent(name)
}

// PDUField returns the first header f of the PDU.
func (e *Event) PDUField(f mms.Field) fault.Field { return e.InPDU(e.PDU.FieldOf(f)) }

// PDUFieldWith returns the first header of the PDU that is one of the fields and holds the text, or else the first field.
func (e *Event) PDUFieldWith(text string, fields ...mms.Field) fault.Field {
	for _, h := range e.PDU.Headers {
		if slices.Contains(fields, h.Field) && strings.Contains(h.Text(), text) {
			return e.InPDU(h.Place())
		}
	}
	return e.PDUField(fields[0])
}

// InPDU gives a field of the PDU its place in the record.
func (e *Event) InPDU(f fault.Field) fault.Field { return f.In(e.pduAt) }

// PDUProblem returns the problem of one of Checks, with its field in its place in the record.
func (e *Event) PDUProblem(c mms.Check) fault.Problem { return c.Problem.In(e.pduAt) }

// ElementField returns the first element of the MM7 message that has the name.
func (e *Event) ElementField(name string) fault.Field { return e.InSOAP(e.MM7.Field(name)) }

// InSOAP gives a field of the MM7 message its place in the record.
func (e *Event) InSOAP(f fault.Field) fault.Field {
	if f.Place == fault.BesideBytes && e.HTTP != nil {
		return e.HTTP.Field(f.Name)
	}
	return f.In(e.soapAt)
}

// StartField returns the request line or the status line, or the code of an SMTP reply.
func (e *Event) StartField() fault.Field {
	switch {
	case e.SIP != nil:
		return e.SIP.StartField()
	case e.HTTP != nil:
		return e.HTTP.StartField()
	case e.Code != 0:
		return e.ReplyField()
	}
	return e.Whole()
}

// TypeField returns what says which message the event is, and so what its Name goes by.
func (e *Event) TypeField() fault.Field {
	switch {
	case e.PDU != nil:
		return e.PDUField(mms.MessageType.Field())
	case e.Mail != nil:
		return e.Mail.Field(mm4.MessageType.Name())
	case e.Letter != nil:
		return e.Letter.Field("Content-Type")
	}
	return e.InSOAP(e.MM7.TypeField()).Or(e.StartField())
}

// OutcomeField returns the innermost field in which a response says how its request has fared.
func (e *Event) OutcomeField() fault.Field {
	for _, f := range []mms.Field{mms.ResponseStatus.Field(), mms.RetrieveStatus.Field(), mms.StoreStatus.Field(), mms.CancelStatus.Field()} {
		if field := e.PDUField(f); field.IsPresent() {
			return field
		}
	}
	if e.Mail != nil {
		return e.Mail.Field(mm4.RequestStatus.Name())
	}
	return e.ElementField("StatusCode").Or(e.StartField())
}
