package flow

import (
	"net/url"
	"slices"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// placeMM1 gives an event its cause, MM and delivery. It returns what enters the event in the ledger, or nil.
func (t *Tracker) placeMM1(e *Event) (update func()) {
	if e.Request != nil {
		e.MM, e.Delivery = e.Request.MM, e.Request.Delivery
	}
	switch {
	case e.Is(mms.SendReq, mms.ForwardReq):
		return t.request(e)
	case e.Is(mms.SendConf, mms.ForwardConf):
		return t.confirmation(e)
	case e.ConfirmsManagement():
		e.Cause = e.managed()
	case e.Is(mms.NotificationInd):
		return t.notification(e)
	case e.Is(mms.DeliveryInd, mms.ReadOrigInd):
		t.report(e)
	case e.Delivers() && e.Delivery != nil:
		e.Cause = e.Delivery.Notice()
		return func() { e.Delivery.Retrieval = e }
	case e.ToRelay:
		return t.followUp(e)
	}
	return nil
}

func (t *Tracker) request(e *Event) func() {
	transaction := transactionOf(e)
	// A request that was challenged or lost comes again.
	if e.MM = find(t.MMs, func(m *MM) bool {
		return m.transaction == transaction && m.Confirmation == nil && m.Origin.Is(e.PDU.Type()) && m.Sender.Is(e.User.Public)
	}); e.MM != nil {
		e.Delivery = e.MM.Origin.Delivery
		return nil
	}
	e.MM = &MM{Origin: e, Sender: e.User, Headers: e.PDU, Content: e.Content, transaction: transaction}
	for _, address := range slices.Concat(mms.To.All(e.PDU), mms.Cc.All(e.PDU), mms.Bcc.All(e.PDU)) {
		e.MM.Recipients = append(e.MM.Recipients, t.userAt(address))
	}
	if e.Is(mms.ForwardReq) {
		location, _ := mms.ContentLocation.Get(e.PDU)
		e.Delivery = latest(t.deliveriesTo(e), func(d *Delivery) bool {
			return slices.Contains([]string{d.Location(), d.URL(), d.URL() + d.Transaction()}, location)
		}, guess(e, e.mayBeWrong))
	}
	if e.Delivery != nil {
		e.Cause = e.Delivery.Notice()
		e.MM.inherit(e.Delivery.MM)
	}
	if e.Lacks(trace.Beginning) && e.Is(mms.ForwardReq) && e.MM.Original == nil {
		return nil // nothing can be compared with an MM of which most is unknown
	}
	return func() {
		if t.MMs = append(t.MMs, e.MM); e.Delivery != nil {
			e.Delivery.Forward = e
		}
	}
}

// mayBeWrong is the last resort in finding what a UA refers to. A simulated UA makes no mistakes.
func (e *Event) mayBeWrong(*Delivery) bool { return e.FromSUT() }

func (m *MM) inherit(original *MM) {
	if original == nil {
		return
	}
	m.Original, m.Content, m.Forwards, m.Headers = original, original.Content, original.Forwards+1, m.Headers.Clone()
	m.History = append(slices.Clone(original.History), Hop{original.Sender, original.Times(), original.IsHidden()})
	for _, h := range original.Headers.Headers {
		if slices.Contains([]mms.Field{mms.Subject.Field(), mms.MessageClass.Field(), mms.Priority.Field()}, h.Field) {
			m.Headers.Set(h)
		}
	}
}

func (t *Tracker) confirmation(e *Event) func() {
	asks := func(m *MM) bool { return m.Origin.Is(e.PDU.Type()-1) && m.Sender.Is(e.User.Public) }
	if e.Request != nil && !e.Request.Is(mms.SendReq, mms.ForwardReq) {
		e.MM = nil // it comes in answer to something else, and so confirms nothing
		return nil
	}
	if e.MM == nil {
		e.MM = find(t.MMs,
			func(m *MM) bool { return asks(m) && m.transaction == transactionOf(e) },
			guess(e, func(m *MM) bool { return asks(m) && m.Confirmation == nil }))
	}
	if e.MM == nil {
		return nil
	}
	e.Cause, e.Delivery = e.MM.Origin, e.MM.Origin.Delivery
	return func() {
		if e.MM.Confirmation, e.MM.ID = e, messageIDOf(e); e.Delivery != nil && !e.Accepts() {
			e.Delivery.Forward = nil
		}
	}
}

// notification has no Message ID to go by. It is for the oldest MM of which its recipient has not yet heard.
func (t *Tracker) notification(e *Event) func() {
	subject, _ := mms.Subject.Get(e.PDU)
	waits := func(m *MM) bool { return m.IsFor(e.User) && m.DeliveryTo(e.User) == nil }
	taken := func(m *MM) bool {
		return waits(m) && (m.Confirmation == nil || m.Origin.IsMail() || m.Confirmation.Accepts())
	}
	fresh := &Delivery{To: e.User, Notices: []*Event{e}, MM: find(t.MMs,
		func(m *MM) bool { own, _ := mms.Subject.Get(m.Headers); return taken(m) && own == subject }, guess(e, taken), guess(e, waits))}
	if e.Delivery = latest(t.deliveriesTo(e), func(d *Delivery) bool {
		sameID, samePlace := d.Transaction() == fresh.Transaction(), d.URL() == fresh.URL()
		return sameID && samePlace || fresh.MM == nil && (sameID || samePlace && d.URL() != "")
	}); e.Delivery != nil {
		e.MM = e.Delivery.MM
		return func() { e.Delivery.Notices = append(e.Delivery.Notices, e) }
	}
	if e.Delivery, e.MM = fresh, fresh.MM; e.MM != nil {
		e.Cause = e.MM.Origin
	}
	return func() {
		if t.Deliveries = append(t.Deliveries, fresh); e.MM != nil {
			e.MM.Deliveries = append(e.MM.Deliveries, fresh)
		}
	}
}

func (t *Tracker) deliveriesTo(e *Event) []*Delivery {
	return slices.DeleteFunc(slices.Clone(t.Deliveries), func(d *Delivery) bool { return !d.To.Is(e.User.Public) })
}

// IsFor reports whether an HTTP request is aimed at a URL's path and query.
func (e *Event) IsFor(target string) bool {
	want, wantErr := url.Parse(target)
	got, gotErr := url.Parse(e.HTTP.Target)
	return wantErr == nil && gotErr == nil && target != "" && want.Path == got.Path && want.RawQuery == got.RawQuery
}

// followUp places what a UA does about an MM of which it has been notified.
func (t *Tracker) followUp(e *Event) func() {
	var refers func(*Delivery) bool
	var enter func(*Delivery)
	switch {
	case e.IsHTTP("GET"):
		refers = func(d *Delivery) bool { return e.IsFor(d.URL()) || e.IsFor(d.URL()+d.Transaction()) }
		enter = func(d *Delivery) { d.Fetch = e }
	case e.Is(mms.NotifyRespInd):
		refers = func(d *Delivery) bool { return d.Transaction() == transactionOf(e) }
		enter = func(d *Delivery) { d.Response = e }
	case e.Is(mms.AcknowledgeInd):
		refers = func(d *Delivery) bool { return d.Retrieval != nil && transactionOf(d.Retrieval) == transactionOf(e) }
		enter = func(d *Delivery) { d.Acknowledgement = e }
	case e.Is(mms.ReadRecInd):
		refers = func(d *Delivery) bool { return d.Retrieval != nil && messageIDOf(d.Retrieval) == messageIDOf(e) }
		enter = func(d *Delivery) {
			if d.MM != nil {
				d.MM.Reports = append(d.MM.Reports, e)
			}
		}
	default:
		return nil
	}
	d := latest(t.deliveriesTo(e), refers, guess(e, func(*Delivery) bool { return e.FromSUT() && !e.IsForBox() || e.PDU != nil }))
	if d == nil {
		return nil
	}
	if e.Delivery, e.MM, e.Cause = d, d.MM, d.Notice(); e.Is(mms.AcknowledgeInd, mms.ReadRecInd) {
		e.Cause = d.Retrieval
	}
	return func() { enter(d) }
}

// report places a delivery or read report on its way to the sender.
func (t *Tracker) report(e *Event) {
	own := func(m *MM) bool { return m.Sender.Is(e.User.Public) }
	e.MM = latest(t.MMs, func(m *MM) bool { return own(m) && m.ID == messageIDOf(e) }, guess(e, own))
	recipient, _ := mms.To.Get(e.PDU)
	if from, _ := mms.From.Get(e.PDU); e.Is(mms.ReadOrigInd) {
		recipient = from.String()
	}
	t.placeReport(e, recipient, e.Is(mms.ReadOrigInd))
}

// placeReport finds the delivery that a report is about, and the report that came in if it passes one on.
func (t *Tracker) placeReport(e *Event, recipient string, read bool) {
	if e.MM == nil {
		return
	}
	e.Delivery = find(e.MM.Deliveries, func(d *Delivery) bool { return d.To.Has(recipient) }, func(*Delivery) bool { return len(e.MM.Recipients) == 1 })
	alike := func(r *Event) bool { return r.IsReadReport() == read }
	e.Cause = latest(e.MM.Reports, func(r *Event) bool { return alike(r) && r.User.Has(recipient) }, func(r *Event) bool {
		return alike(r) && e.Delivery == nil || alike(r) && len(e.MM.Recipients) == 1
	})
}
