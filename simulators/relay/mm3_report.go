package relay

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// A letter is a mail from the Internet for one recipient, with what reports on it need.
type letter struct {
	envelope trace.Envelope
	path     string
	to       *account
	head     *mm4.Mail // nil if the mail had no headers
	message  *message  // nil if it was turned down
	read     bool      // an MDN has been sent, and there may be only one
}

type letterKey struct {
	id string
	to *account
}

func (l *letter) ask() mm3.Ask { return l.envelope.Asks[l.path] }

// keepLetter holds a letter a little longer than its MM, so that the expiry can be reported.
func (s *Server) keepLetter(l *letter) {
	g, key := s.config.MM3, letterKey{l.message.id, l.to}
	if g.letters == nil {
		g.letters = map[letterKey]*letter{}
	}
	g.letters[key] = l
	s.after(time.Until(l.message.expiry)+time.Minute, func() {
		if g.letters[key] == l {
			delete(g.letters, key)
		}
	})
}

func (s *Server) letterFor(id string, to *account) *letter {
	if s.config.MM3 == nil {
		return nil
	}
	return s.config.MM3.letters[letterKey{id, to}]
}

// concludeLetter reports by a DSN how a delivery has ended. It returns false if the MM is not from the Internet.
func (s *Server) concludeLetter(d *delivery, status mms.StatusCode) bool {
	l := s.letterFor(d.id, d.to)
	switch {
	case l == nil:
		return false
	case status == mms.StatusExpired:
		s.notify(l, mm3.Failed, "5.4.7", "The message expired before it was retrieved.")
	case !d.refused:
		s.notify(l, mm3.Delivered, "2.0.0", "The status of the message on MMS is: "+status.String()+".")
	}
	return true
}

// notify sends a DSN, if the envelope calls for one.
func (s *Server) notify(l *letter, action, status, text string) {
	due := map[string]bool{
		mm3.Failed: l.ask().Wants(mm3.Failure), mm3.Delivered: l.ask().Wants(mm3.Success), mm3.Relayed: !slices.Contains(l.ask().Notify, mm3.Never),
	}
	if !due[action] || l.envelope.From == "" {
		return
	}
	report := &mm3.Report{
		Kind: mm3.DSN, Text: text, EnvelopeID: l.envelope.EnvelopeID,
		Recipients: []mm3.Recipient{{Original: l.ask().Original, Final: l.path, Outcome: action, Status: status}},
	}
	if l.message != nil && action != mm3.Relayed { // the rest are the gateway's own, and translate nothing
		report.Gateway = s.config.MM3.Domain
	}
	s.mailReport(l, report, mm4.AddressOf(l.envelope.From, ""))
}

// readLetter turns a read report into an MDN. It returns false if the MM is not from the Internet.
func (s *Server) readLetter(reader *account, id string, status mms.ReadCode) bool {
	l := s.letterFor(id, reader)
	if l == nil {
		return false
	}
	outcome := mm3.Displayed
	if status == mms.DeletedUnread {
		outcome = mm3.Deleted
	}
	if to, asked := mm3.NotificationTo.Get(l.head); asked && !l.read {
		l.read = true
		s.mailReport(l, &mm3.Report{
			Kind: mm3.MDN, Text: "The status of the message on MMS is: " + status.String() + ".", Gateway: s.config.MM3.Domain, MessageID: mm3.ID(l.head),
			Recipients: []mm3.Recipient{{Original: l.ask().Original, Final: l.path, Outcome: outcome}},
		}, to)
	}
	return true
}

func (s *Server) mailReport(l *letter, report *mm3.Report, to mm4.Address) {
	g := s.config.MM3
	report.Reporter, report.Returned = g.Domain, l.head
	mail := report.Mail(mm4.AddressOf(l.path, g.Domain), to, g.MailID(s.config.IDs.Token()), time.Now().UTC())
	s.config.Tasks.Go(func(ctx context.Context) {
		_ = g.Send(ctx, trace.Envelope{To: []string{to.Mailbox()}}, mail.Bytes()) // no report is made on a report
	})
}
