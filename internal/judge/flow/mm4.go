package flow

import (
	"slices"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// IsReadReport reports whether the event is a read report on MM1 or MM4.
func (e *Event) IsReadReport() bool {
	return e.Is(mms.ReadRecInd, mms.ReadOrigInd) || e.IsMail(mm4.ReadReportReq)
}

// placeMail is placeMM1 for MM4. The user of a mail is the one in its From.
func (t *Tracker) placeMail(e *Event) (update func()) {
	if e.Mail == nil || isBounce(e.Mail) {
		if e.Request != nil {
			e.MM = e.Request.MM
		}
		return nil
	}
	from, _ := mm4.From.Get(e.Mail)
	id, _ := mm4.MessageID.Get(e.Mail)
	// Reports and responses concern an MM that has crossed MM4 the other way.
	crossed := func(m *MM) bool { return m.Origin.IsMail() != e.ToRelay }
	e.User, e.MailType = t.userAt(from.Mailbox()), t.typeOf(e)
	switch {
	case e.MailType == mm4.ForwardReq && e.ToRelay:
		return t.arrival(e)
	case e.MailType == mm4.ForwardReq:
		return t.departure(e, id)
	case e.MailType.Response() == "":
		if e.Cause = t.requestOf(e, e.MailType); e.Cause == nil {
			return nil
		}
		if e.MM = e.Cause.MM; e.MM != nil && e.MailType == mm4.ForwardRes && !e.ToRelay {
			return func() { e.MM.Confirmation = e }
		}
	default:
		e.MM = latest(t.MMs, func(m *MM) bool { return crossed(m) && m.isKnownAs(id) }, guess(e, crossed))
		if e.MM != nil && e.ToRelay {
			return func() { e.MM.Reports = append(e.MM.Reports, e) }
		}
		t.placeReport(e, from.Mailbox(), e.IsReadReport())
	}
	return nil
}

// isBounce reports whether a mail is a mail server's own notice (RFC 3462), which has no MailType.
func isBounce(m *mm4.Mail) bool {
	label, _ := m.Find("Content-Type")
	return !m.Has(mm4.MessageType.Name()) && mime.ParseType(label.Value).Media == "multipart/report"
}

func (m *MM) isKnownAs(id string) bool {
	return m.ID == id || slices.ContainsFunc(m.Routed, func(e *Event) bool { own, _ := mm4.MessageID.Get(e.Mail); return own == id })
}

func (t *Tracker) typeOf(e *Event) mm4.Type {
	switch m := e.Mail; {
	case m.Type() != "":
		return m.Type()
	case m.Has(mm4.MMStatus.Name()):
		return mm4.DeliveryReportReq
	case m.Has(mm4.ReadStatus.Name()):
		return mm4.ReadReportReq
	case !m.Has(mm4.RequestStatus.Name()):
		return mm4.ForwardReq
	}
	if request := t.requestOf(e, ""); request != nil {
		return request.MailType.Response()
	}
	return mm4.ForwardRes
}

// requestOf finds the request that a response of the given type, or of any, answers.
func (t *Tracker) requestOf(e *Event, response mm4.Type) *Event {
	asks := func(r *Event) bool {
		return r.IsMail() && r.ToRelay != e.ToRelay && r.MailType.Response() != "" && (response == "" || r.MailType.Response() == response)
	}
	repeats := func(key mm4.IDKey) func(*Event) bool {
		want, _ := key.Get(e.Mail)
		return func(r *Event) bool {
			if !asks(r) {
				return false
			}
			id, _ := key.Get(r.Mail)
			return id == want
		}
	}
	return latest(t.Events, repeats(mm4.TransactionID), guess(e, repeats(mm4.MessageID)), guess(e, asks))
}

func (t *Tracker) arrival(e *Event) func() {
	mm := interwork.FromMail(e.Mail)
	e.Content, e.MM = &mm.Content, &MM{Origin: e, Sender: e.User, Headers: mm.Headers, Content: &mm.Content, Forwards: mm.Forwards}
	e.MM.ID, _ = mm4.MessageID.Get(e.Mail)
	for _, mailbox := range e.Envelope.To {
		e.MM.Recipients = append(e.MM.Recipients, t.userAt(mailbox))
	}
	senders := mm4.PreviouslySentBy.All(e.Mail)
	slices.SortStableFunc(senders, func(a, b mm4.SentBy) int { return int(a.Count) - int(b.Count) })
	for _, by := range senders {
		hop := Hop{Sender: t.userAt(by.Address.Mailbox())}
		for _, on := range mm4.PreviouslySentDate.All(e.Mail) {
			if on.Count == by.Count {
				hop.Times = append(hop.Times, on.Date)
			}
		}
		e.MM.History = append(e.MM.History, hop)
	}
	return func() { t.MMs = append(t.MMs, e.MM) }
}

// departure may come before the confirmation that gives the MM its id.
func (t *Tracker) departure(e *Event, id string) func() {
	whole, _ := e.Mail.Content() // the rules judge its form
	content := payload.InPart(whole)
	foreign := func(m *MM) bool {
		return !m.Origin.IsMail() && slices.ContainsFunc(m.Recipients, func(r profile.User) bool { return t.profile.IsForeign(r.Address()) })
	}
	unrouted := func(m *MM) bool { return foreign(m) && len(m.Routed) == 0 }
	// A mail that is sent again is not taken for that of a later MM.
	again := func(m *MM) bool {
		return foreign(m) && m.isKnownAs(id) && slices.ContainsFunc(e.Envelope.To, func(path string) bool { return m.IsFor(t.userAt(path)) })
	}
	e.Content, e.MM = &content, find(t.MMs, func(m *MM) bool { return unrouted(m) && m.ID == id }, again, guess(e, unrouted))
	if e.MM == nil {
		e.MM = latest(t.MMs, func(m *MM) bool { return foreign(m) && m.isKnownAs(id) }, guess(e, foreign))
	}
	if e.MM == nil {
		return nil
	}
	e.Cause = e.MM.Origin
	return func() { e.MM.Routed = append(e.MM.Routed, e) }
}
