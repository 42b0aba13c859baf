// Package mailtrace reads the records of SMTP: mails, and the replies to them.
package mailtrace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/content"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// Protocol is SMTP.
const Protocol trace.Protocol = "smtp"

// Format returns how its records are read.
func Format() trace.Format {
	return trace.Format{Protocol: Protocol, Read: read, Volatile: []string{
		`^\s*(?:Received:[^;]*;|Resent-Date:)\s*(?P<date>[^+-]*[+-]\d{4})`,
		`(?:^\s*(?:Resent-Message|Original-Message|Original-Envelope)-ID:\s*<?|\bENVID=)(?P<id>[^\s>\\]+)`,
	}}
}

type reading struct {
	trace.Plain
	mail *mm4.Mail // nil for a reply, and for garbage
}

func read(r *trace.Record) trace.Reading {
	var own reading
	if r.Data != nil {
		own.mail, _ = mm4.Parse(r.Data) // garbage is recorded too
	}
	return own
}

// Of returns the record's mail, or nil if it is none.
func Of(r *trace.Record) *mm4.Mail {
	own, _ := r.Reading.(reading)
	return own.mail
}

// OnMM3 reports whether the record is between a relay and Internet mail.
func OnMM3(r *trace.Record) bool {
	return r.From.Role == catalog.Internet || r.To.Role == catalog.Internet
}

func (m reading) Describe(r *trace.Record) string {
	if r.Data == nil {
		return fmt.Sprintf("  replies %d %s\n", r.Code, trace.Printable(r.Note))
	}
	if m.mail == nil {
		return ""
	}
	body, _ := m.mail.Content() // the rules judge its form
	return "\n" + trace.Indent(trace.Lines(envelope(r))+"\n"+trace.Head(r.Data)+content.Text(body.Entity))
}

func envelope(r *trace.Record) string {
	if OnMM3(r) {
		return strings.TrimSuffix(r.Envelope.Commands("\n"), "\n")
	}
	return "MAIL FROM:<" + r.Envelope.From + ">\nRCPT TO:<" + strings.Join(r.Envelope.To, ">\nRCPT TO:<") + ">"
}

func (m reading) Shown(r *trace.Record) []trace.Shown {
	if r.Data == nil {
		return []trace.Shown{trace.Show(r.ReplyField(), m.Describe(r))}
	}
	if m.mail == nil {
		return m.Plain.Shown(r)
	}
	var all []trace.Shown
	field := r.Envelope.SenderField()
	for command := range strings.Lines(trace.Lines(envelope(r))) {
		all = append(all, trace.Show(field, command))
		field = r.Envelope.RecipientsField()
	}
	body, _ := m.mail.Content() // the rules judge its form
	return append(all, content.Shown(body.Entity, r.Whole())...)
}

func (m reading) Head() (int, bool) { return 0, m.mail != nil }

func (m reading) Exchange(r *trace.Record) string { return r.Connection() }

func (m reading) Lane(r *trace.Record) string {
	switch {
	case m.mail == nil:
		return m.Plain.Lane(r)
	case OnMM3(r):
		return string(r.From.Role) + strings.Join(r.Envelope.To, " ")
	}
	return string(r.From.Role) + string(m.mail.Type())
}

func (m reading) Clues(r *trace.Record, p *profile.Profile) trace.Clues {
	c := m.Plain.Clues(r, p)
	if m.mail == nil {
		c.IsReply = r.Data == nil
		return c
	}
	for _, address := range slices.Concat(mm4.To.All(m.mail), mm4.From.All(m.mail)) {
		c.AddParties(address.Mailbox())
	}
	transaction, _ := mm4.TransactionID.Get(m.mail)
	id, _ := mm4.MessageID.Get(m.mail)
	c.AddIDs(transaction, id)
	c.BetweenSystems = m.mail.Type() != "" && m.mail.Type().Response() == ""
	return c
}
