package flow

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// A Letter is a mail on MM3. Its event has no Mail, so that nothing takes it for one of MM4.
type Letter struct {
	*mm4.Mail
	Report *mm3.Report // nil unless it is a DSN or an MDN
}

// IsLetter reports whether the event is a mail on MM3 other than a report.
func (e *Event) IsLetter() bool { return e != nil && e.Letter != nil && e.Letter.Report == nil }

// IsReport reports whether the event is a DSN or an MDN, as asked.
func (e *Event) IsReport(kind mm3.Kind) bool {
	return e != nil && e.Letter != nil && e.Letter.Report != nil && e.Letter.Report.Kind == kind
}

// IsFromInternet reports whether the MM came in as a mail on MM3.
func (m *MM) IsFromInternet() bool { return m != nil && m.Origin.Letter != nil }

func (l *Letter) name() string {
	switch {
	case l.Report == nil:
		return "a mail"
	case l.Report.Kind == mm3.DSN:
		return "a DSN"
	}
	return "an MDN"
}

// placeMM3 is placeMM1 for Internet mail.
func (t *Tracker) placeMM3(e *Event) (update func()) {
	if e.Mail == nil {
		if e.Request != nil {
			e.MM = e.Request.MM
		}
		return nil
	}
	e.Letter, e.Mail = &Letter{e.Mail, mm3.ReadReport(e.Mail)}, nil
	whole, _ := e.Letter.Content() // the rules judge its form
	content := payload.InPart(whole)
	switch e.Content = &content; {
	case e.Letter.Report != nil:
		t.placeLetterReport(e)
	case e.ToRelay:
		sendings := mm3.Sendings(e.Letter.Mail)
		e.User = t.userAt(sendings[len(sendings)-1].From.Mailbox())
		// Its content stays with its origin, as only the rules on MM3 know what a gateway must keep of that.
		e.MM = &MM{Origin: e, Sender: e.User, Headers: interwork.FromMail(e.Letter.Mail).Headers, ID: mm3.ID(e.Letter.Mail)}
		for _, path := range e.Envelope.To {
			e.MM.Recipients = append(e.MM.Recipients, t.userAt(path))
		}
		return func() { t.MMs = append(t.MMs, e.MM) }
	default:
		if e.MM = t.mailedAs(e); e.MM != nil {
			e.Cause = e.MM.Origin
		}
	}
	return nil
}

// mailedAs finds the MM that a mail from the relay stands for. The mail may come before the confirmation that gives the MM its id.
func (t *Tracker) mailedAs(e *Event) *MM {
	bound := func(m *MM) bool {
		return !m.IsFromInternet() && slices.ContainsFunc(slices.Concat(mms.To.All(m.Headers), mms.Cc.All(m.Headers), mms.Bcc.All(m.Headers)), t.profile.IsInternet)
	}
	named := func(m *MM) bool { return bound(m) && m.ID != "" && strings.HasPrefix(mm3.ID(e.Letter.Mail), m.ID+"@") }
	waits := func(m *MM) bool {
		return bound(m) && slices.ContainsFunc(e.Envelope.To, func(path string) bool {
			return m.IsFor(t.userAt(path)) && e.Last(func(l *Event) bool { return l.IsLetter() && l.MM == m && slices.Contains(l.Envelope.To, path) }) == nil
		})
	}
	return latest(t.MMs, func(m *MM) bool { return named(m) && waits(m) }, guess(e, waits), named, guess(e, bound))
}

// placeLetterReport gives a report the mail that it is about as its cause, and the user whom it reports on.
func (t *Tracker) placeLetterReport(e *Event) {
	report := e.Letter.Report
	crossed := func(l *Event) bool { return l.IsLetter() && l.ToRelay != e.ToRelay }
	if e.Cause = latest(t.Events, func(l *Event) bool { return crossed(l) && mm3.ID(l.Letter.Mail) == report.About() }, guess(e, crossed)); e.Cause == nil {
		return
	}
	if len(report.Recipients) > 0 {
		e.User = t.userAt(report.Recipients[0].Final)
	}
	if e.MM = e.Cause.MM; e.MM != nil && !e.ToRelay {
		e.Delivery = find(e.MM.Deliveries, func(d *Delivery) bool { return d.To.Is(e.User.Public) }, func(*Delivery) bool { return len(e.MM.Recipients) == 1 })
	}
}
