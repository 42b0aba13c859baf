package mm3

import (
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// Mail returns the mail that carries the report. Of Returned, it holds the headers.
func (r *Report) Mail(from, to mm4.Address, id string, date time.Time) *mm4.Mail {
	subject := map[Kind]string{DSN: "Delivery report", MDN: "Read report"}[r.Kind]
	m := &mm4.Mail{Headers: []mm4.Header{
		Dated(mm4.Date, date), mm4.From.Of(from), mm4.To.Of(to), mm4.MailID.Of(id), mm4.Subject.Of(subject),
		{Name: "Auto-Submitted", Value: "auto-replied"},
	}}
	parts := []mime.Entity{
		mm4.NewPart(mime.ParseType("text/plain; charset=utf-8"), []byte(r.Text+"\r\n")),
		mime.New("message/"+string(r.Kind), []byte(r.fields())),
	}
	if r.Returned != nil {
		head := (&mm4.Mail{Headers: r.Returned.Headers}).Bytes()
		parts = append(parts, mime.New("text/rfc822-headers", head[:len(head)-len("\r\n")]))
	}
	m.SetBody(mm4.Multipart(mime.Type{Media: reportMedia, Params: []mime.Header{{Name: "report-type", Value: string(r.Kind)}}}, parts...))
	return m
}

func (r *Report) fields() string {
	var b strings.Builder
	field := func(start, value string) {
		if value != "" {
			b.WriteString(start + strings.Join(strings.Fields(value), " ") + "\r\n")
		}
	}
	if r.Kind == DSN {
		field("Original-Envelope-ID: ", r.EnvelopeID)
		field("Reporting-MTA: dns; ", r.Reporter)
		field("DSN-Gateway: dns; ", r.Gateway)
	} else {
		field("Reporting-UA: ", r.Reporter)
		field("MDN-Gateway: dns; ", r.Gateway)
	}
	for _, one := range r.Recipients {
		if r.Kind == DSN {
			b.WriteString("\r\n")
		}
		field("Original-Recipient: rfc822; ", one.Original)
		field("Final-Recipient: rfc822; ", one.Final)
		if r.Kind == DSN {
			field("Action: ", one.Outcome)
			field("Status: ", one.Status)
			continue
		}
		if r.MessageID != "" {
			field("Original-Message-ID: ", "<"+r.MessageID+">")
		}
		mode := "manual-action"
		if one.Automatic {
			mode = "automatic-action"
		}
		field("Disposition: "+mode+"/MDN-sent-automatically; ", one.Outcome)
	}
	return b.String()
}
