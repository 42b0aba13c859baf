// Package mailhost simulates a server of Internet mail and the readers behind it, as a relay under test meets them on MM3.
package mailhost

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// A Host takes all mail but that for closed mailboxes. When it reports on a mail is up to the scenario.
type Host struct {
	Domain string
	IDs    *ids.Source

	mu     sync.Mutex
	closed []string
}

// A Letter is a mail with its envelope.
type Letter struct {
	Envelope trace.Envelope
	Mail     *mm4.Mail
}

// CloseMailbox makes the host refuse each mail that has the mailbox among its recipients.
func (h *Host) CloseMailbox(mailbox string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.closed = append(h.closed, strings.ToLower(mailbox))
}

// Refuses reports whether a mail is for a closed mailbox.
func (h *Host) Refuses(envelope trace.Envelope) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.ContainsFunc(envelope.To, func(path string) bool { return slices.Contains(h.closed, strings.ToLower(path)) })
}

// now is in a zone off the hour, so that a relay which drops the zone gets the time wrong.
func now() time.Time { return time.Now().In(time.FixedZone("", (5*60+30)*60)) }

func (h *Host) newID() string { return h.IDs.Token() + "@" + h.Domain }

// Write returns a mail as a user's mail program would write it.
func (h *Host) Write(from string, to []string, body mime.Entity) Letter {
	var recipients []mm4.Address
	for _, mailbox := range to {
		recipients = append(recipients, mm4.AddressOf(mailbox, ""))
	}
	sender := mm4.AddressOf(from, "")
	sender.Name = "A Friend"
	m := &mm4.Mail{Headers: []mm4.Header{
		mm3.Trace("desk."+h.Domain, h.Domain, "ESMTP", now()),
		mm3.Dated(mm4.Date, now()), mm4.From.Of(sender), mm4.To.Of(recipients...), mm4.MailID.Of(h.newID()),
	}}
	m.SetBody(body)
	return Letter{trace.Envelope{From: from, To: to}, m}
}

// ErrNotAsked is returned for a report that the mail did not ask for, and that no server or reader would send.
var ErrNotAsked = errors.New("the mail does not ask for that report")

// DSN returns the notification of an action on a mail, for some of the paths in its envelope.
// With an alias, the mail has been passed on to that mailbox, and only ORCPT tells whom it was sent to.
func (h *Host) DSN(about Letter, action, alias string, paths ...string) (Letter, error) {
	e := about.Envelope
	report := mm3.Report{Kind: mm3.DSN, Text: "Your message: " + action + ".", Reporter: h.Domain, EnvelopeID: e.EnvelopeID, Returned: about.Mail}
	for _, path := range paths {
		ask, status := e.Asks[path], "2.0.0"
		due := ask.Wants(mm3.Success)
		switch action {
		case mm3.Failed:
			status, due = "5.1.1", ask.Wants(mm3.Failure)
		case mm3.Delayed: // servers are known to send these unasked
			status, due = "4.4.1", !slices.Contains(ask.Notify, mm3.Never)
		}
		if !due || e.From == "" || alias != "" && ask.Original == "" {
			return Letter{}, ErrNotAsked
		}
		one := mm3.Recipient{Original: ask.Original, Final: path, Outcome: action, Status: status}
		if alias != "" {
			one.Final = alias
		}
		report.Recipients = append(report.Recipients, one)
	}
	m := report.Mail(mm4.Address{Local: "MAILER-DAEMON", Domain: h.Domain}, mm4.AddressOf(e.From, ""), h.newID(), now())
	return Letter{trace.Envelope{To: []string{e.From}}, m}, nil
}

// MDN returns the notification of what a reader has done with a mail. All but displaying it is done by a program.
func (h *Host) MDN(about Letter, disposition, reader string) (Letter, error) {
	to, asked := mm3.NotificationTo.Get(about.Mail)
	if !asked {
		return Letter{}, ErrNotAsked
	}
	report := mm3.Report{
		Kind: mm3.MDN, Text: "Your message: " + disposition + ".", Reporter: "desk." + h.Domain, MessageID: mm3.ID(about.Mail), Returned: about.Mail,
		Recipients: []mm3.Recipient{{Final: reader, Outcome: disposition, Automatic: disposition != mm3.Displayed}},
	}
	return Letter{trace.Envelope{To: []string{to.Mailbox()}}, report.Mail(mm4.AddressOf(reader, ""), to, h.newID(), now())}, nil
}
