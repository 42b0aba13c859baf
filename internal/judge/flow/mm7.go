package flow

import (
	"regexp"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// OnMM7 reports whether the event is a message between relay and VASP.
func (e *Event) OnMM7() bool {
	return e != nil && e.Kind == trace.Message && (e.From.Role == catalog.VASP || e.To.Role == catalog.VASP)
}

// IsMM7 reports whether the event carries an MM7 message of one of the types.
func (e *Event) IsMM7(types ...mm7.Type) bool {
	return e.OnMM7() && slices.Contains(types, e.MM7.Type())
}

// IsCall reports whether the event is a request on MM7, whatever it holds.
func (e *Event) IsCall() bool {
	return e.OnMM7() && (e.HTTP != nil && e.HTTP.Method != "" || e.HTTP == nil && e.MM7.Type().IsRequest())
}

var bareBoundary = regexp.MustCompile(`\r?\n--`)

// readMM7 takes for SOAP all that should be: each request with a body, and each response but an HTTP error.
func (t *Tracker) readMM7(e *Event) bool {
	if e.HTTP == nil {
		e.soapAt = e.Whole()
		return e.MM7 != nil
	}
	e.soapAt = e.HTTP.BodyField()
	if e.HTTP.Method == "" {
		e.Request = e.Last(func(r *Event) bool { return r.IsCall() && r.From == e.To && r.To == e.From })
	}
	switch body := e.HTTP.Body; {
	case e.MM7 != nil && e.Lacks(trace.LineEnds):
		e.MM7 = mm7.Read(e.HTTP.Get("Content-Type"), bareBoundary.ReplaceAll(body, []byte("\r\n--")))
		e.soapAt = e.soapAt.Encoded()
	case e.MM7 == nil && len(body) > 0 && e.HTTP.Status < 300:
		e.MM7 = mm7.Read(e.HTTP.Get("Content-Type"), body)
	}
	return e.HTTP.Status/100 != 1
}

// placeMM7 is placeMM1 for MM7. The user of a request is the subscriber whom it is from or about.
func (t *Tracker) placeMM7(e *Event) (update func()) {
	if e.Request != nil {
		e.User, e.MM, e.Cause = e.Request.User, e.Request.MM, e.Request
		return t.answer(e)
	}
	if !e.MM7.Type().IsRequest() {
		return nil
	}
	given := interwork.FromMM7(e.MM7)
	if len(given.Content.Parts) > 0 {
		e.Content = given.Content.In(e.soapAt)
	}
	switch kind := e.MM7.Type(); kind {
	case mm7.SubmitReq:
		return t.submission(e, given)
	case mm7.DeliverReq:
		t.handover(e)
	case mm7.DeliveryReportReq, mm7.ReadReplyReq:
		t.reportToVASP(e)
	default:
		id := e.MM7.Get(kind.Reference())
		// A simulated VASP makes no mistakes.
		e.MM = latest(t.MMs, func(m *MM) bool { return m.IsFromVASP() && m.ID == id }, guess(e, func(m *MM) bool { return m.IsFromVASP() && e.FromSUT() }))
	}
	return nil
}

// IsFromVASP reports whether the MM came over MM7.
func (m *MM) IsFromVASP() bool { return m.Origin.OnMM7() }

// IsForVASP reports whether the MM was sent to the address that the relay routes to the VASP.
func (m *MM) IsForVASP() bool {
	code := m.Origin.Profile.MM7.ShortCode
	return code != "" && slices.ContainsFunc(slices.Concat(mms.To.All(m.Headers), mms.Cc.All(m.Headers), mms.Bcc.All(m.Headers)), m.Origin.tracker.provider(code).Has)
}

// provider is userAt for the address of a VASP.
func (t *Tracker) provider(address string) profile.User {
	user := t.userAt(address)
	if a := mm7.AddressOf(address); a.Kind == "ShortCode" {
		user.ShortCode = a.Value
	}
	return user
}

func (t *Tracker) submission(e *Event, given interwork.MM) func() {
	// A request that was challenged comes again.
	if e.MM = latest(t.MMs, func(m *MM) bool {
		return m.Origin.IsMM7(mm7.SubmitReq) && m.Origin.MM7.Transaction == e.MM7.Transaction && (m.Confirmation == nil || m.Confirmation.Status() == 401)
	}); e.MM != nil {
		return func() { e.MM.Confirmation = nil }
	}
	e.MM = &MM{Origin: e, Headers: given.Headers, Content: e.Content}
	if from, named := mms.From.Get(given.Headers); named {
		e.MM.Sender = t.provider(from.String())
	}
	for _, address := range e.MM7.Recipients() {
		e.MM.Recipients = append(e.MM.Recipients, t.userAt(address))
	}
	return func() { t.MMs = append(t.MMs, e.MM) }
}

// adopt fills in what a VASP has left to the relay, from the first that a recipient is told of it:
// the sender, and a class other than the default of MM1.
func (t *Tracker) adopt(e *Event) {
	if e.MM == nil || !e.MM.IsFromVASP() || !e.Is(mms.NotificationInd, mms.RetrieveConf) {
		return
	}
	if from, named := mms.From.Get(e.PDU); named && !e.MM.Headers.Has(mms.From.Field()) {
		e.MM.Headers.Add(mms.From.Of(from))
		e.MM.Sender = t.provider(from.String())
	}
	if class, _ := mms.MessageClass.Get(e.PDU); class == mms.ClassInformational && !e.MM.Headers.Has(mms.MessageClass.Field()) {
		e.MM.Headers.Add(mms.MessageClass.Of(class))
	}
}

// answer enters what a response says has become of an MM. What the extended forms do to it is not known, so they enter nothing.
func (t *Tracker) answer(e *Event) func() {
	m, request := e.MM, e.Request
	switch {
	case m == nil:
	case request.IsMM7(mm7.SubmitReq):
		return func() {
			if m.Confirmation = e; e.Accepts() {
				m.ID = e.MM7.Get("MessageID")
			}
		}
	case !e.MM7.Succeeds():
	case request.IsMM7(mm7.ReplaceReq):
		return func() { m.replace(request) }
	}
	return nil
}

func (m *MM) replace(request *Event) {
	m.Headers, m.Replacement = interwork.MM{Headers: m.Headers}.Replaced(request.MM7).Headers, request
	if request.Content != nil {
		m.Content = request.Content
	}
}

// handover places a DeliverReq. It has no Message ID to go by, and is of the oldest MM that the VASP has not yet had.
func (t *Tracker) handover(e *Event) {
	if senders := e.MM7.Addresses("Sender"); len(senders) > 0 {
		e.User = t.userAt(senders[0].MMS())
	}
	waits := func(m *MM) bool {
		return m.IsForVASP() && (!e.Lacks(trace.Beginning) || m.Sender.Has(e.User.Address())) &&
			e.Last(func(earlier *Event) bool { return earlier.IsMM7(mm7.DeliverReq) && earlier.MM == m }) == nil
	}
	if e.MM = find(t.MMs, waits); e.MM == nil {
		e.MM = latest(t.MMs, guess(e, (*MM).IsForVASP))
	}
	if e.MM != nil {
		e.Cause = e.MM.Origin
	}
}

func (t *Tracker) reportToVASP(e *Event) {
	recipient := ""
	if all := e.MM7.Addresses("Recipient"); len(all) > 0 {
		recipient = all[0].MMS()
	}
	e.User = t.userAt(recipient)
	// Only a report that is due can have a wrong id. Any other is a late one, about some MM of before the trace.
	due := func(m *MM) bool {
		if e.IsMM7(mm7.ReadReplyReq) {
			return m.IsFromVASP() && len(m.Reports) > 0
		}
		return m.IsFromVASP() && m.Asks(mms.DeliveryReport) && slices.ContainsFunc(m.Deliveries, func(d *Delivery) bool { return d.Fetch != nil || d.Outcome() != 0 })
	}
	e.MM = latest(t.MMs, func(m *MM) bool { return m.IsFromVASP() && m.ID == e.MM7.Get("MessageID") }, guess(e, due))
	t.placeReport(e, recipient, e.IsMM7(mm7.ReadReplyReq))
}
