package flow

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A Tracker turns records into events, and keeps the ledger of MMs.
type Tracker struct {
	Events     []*Event
	MMs        []*MM
	Deliveries []*Delivery
	// IsNeeded says that someone will ask about the MMs. Until it is set, records pass unread.
	IsNeeded bool

	profile  *profile.Profile
	users    []profile.User
	visitors []func(*Event)
	messages sip.Requests[Event]
}

// Track returns a tracker that applies the rules to each hook call and each message that can bear on an MM.
func Track(j *judge.Judge) *Tracker {
	t := &Tracker{profile: j.Profile, users: j.Users, IsNeeded: j.IsWatched}
	if judge.HasRules[*Event](j) {
		apply := judge.Visitor[*Event](j)
		t.Listen(func(e *Event) {
			if e.MM == nil || !e.MM.IsAltered {
				apply(e)
			}
		})
	}
	return t
}

// Of returns the tracker that a judge has.
func Of(j *judge.Judge) *Tracker { return judge.TrackerOf[*Tracker](j) }

// Listen has visit called once for each event.
func (t *Tracker) Listen(visit func(*Event)) {
	t.visitors = append(t.visitors, visit)
	t.IsNeeded = true
}

// Observe takes the next record.
func (t *Tracker) Observe(record *trace.Record) bool {
	if t.IsNeeded {
		t.observe(record)
	}
	return false
}

func (t *Tracker) observe(record *trace.Record) {
	e := &Event{
		Record: record, Profile: t.profile, ToRelay: towardsRelay(record), tracker: t,
		SIP: siptrace.Of(record), HTTP: httptrace.Of(record), Mail: mailtrace.Of(record), MM7: mm7trace.Of(record),
	}
	if !t.read(e) {
		return
	}
	var update func()
	switch {
	case e.OnMM7():
		update = t.placeMM7(e)
	case e.OnMM3():
		update = t.placeMM3(e)
	case e.Protocol == mailtrace.Protocol:
		t.placeMM1(e)
		update = t.placeMail(e)
	default:
		update = t.placeMM1(e)
		t.adopt(e)
	}
	for _, visit := range t.visitors {
		visit(e)
	}
	if t.Events = append(t.Events, e); update != nil {
		update()
	}
}

// read takes a record apart, and reports whether it is of interest.
func (t *Tracker) read(e *Event) bool {
	switch {
	case e.Kind == trace.HookCalled, e.Kind == trace.HookAnswered:
		e.User = t.userAt(e.Hook().User)
	case e.Kind != trace.Message, e.Repeat:
		return false
	case e.OnMM7():
		return t.readMM7(e)
	case e.Protocol == siptrace.Protocol:
		return t.readSIP(e)
	case e.Protocol == httptrace.Protocol:
		t.readHTTP(e)
	case e.Protocol == wsptrace.Protocol:
		e.User = t.userAmong(e.Envelope.To...)
		if push, err := wsp.DecodePush(e.Data); err == nil && (push.ContentType.Is(mms.MediaType) || payload.IsPDU(push.Data)) {
			e.PDU, e.Checks = mms.Decode(push.Data)
			e.pduAt = push.DataField()
		}
	case e.Protocol == wsptrace.BarePDU:
		e.PDU, e.Checks = mms.Options{DetachedBody: e.ToRelay && t.profile.Has(catalog.MM1SIP)}.Decode(e.Data)
		e.pduAt = e.Whole()
		if content := payload.InPDU(e.PDU); len(content.Parts) > 0 {
			e.Content = &content
		}
	case e.Data == nil:
		e.Request = e.Last(func(mail *Event) bool {
			return mail.Protocol == mailtrace.Protocol && mail.Data != nil && mail.From == e.To
		})
	}
	return true
}

func (t *Tracker) readSIP(e *Event) bool {
	// An HSP under test shows each MESSAGE twice.
	if e.SIP == nil || t.profile.Role == catalog.HSP && e.From.Role != catalog.UA && e.To.Role != catalog.UA {
		return false
	}
	transaction := e.SIP.Transaction()
	if e.SIP.Method == "" {
		if e.Request = t.messages.AnsweredBy(transaction); e.Request != nil {
			e.User = e.Request.User
		}
		return e.Request != nil && e.SIP.IsFinal()
	}
	if e.SIP.Method != sip.MESSAGE || t.messages.Of(transaction) != nil {
		return false
	}
	if t.messages.Add(transaction, e); e.ToRelay {
		e.User = t.userAmong(e.SIP.AddressURI("From").String())
	} else {
		e.User = t.userAmong(e.SIP.AddressURI("To").String(), e.SIP.URI)
	}
	e.Payload = siptrace.BodyOf(e.Record)
	e.PDU, e.Checks = e.Payload.PDU, e.Payload.Checks
	e.pduAt = e.SIP.InBody(e.Payload.Carrier.ContentField())
	if url, isReference := e.Payload.Reference(); isReference && e.ToRelay {
		if upload := e.Last(func(put *Event) bool { return put.IsHTTP("PUT") && put.IsFor(url) }); upload != nil && upload.Content != nil {
			e.Content = upload.Content.At(e.SIP.InBody(e.Payload.Content.WholeField()).Encoded())
		}
	} else if !isReference && e.Payload.Content != nil {
		e.Content = payload.InEntity(*e.Payload.Content).In(e.SIP.BodyField())
	}
	return true
}

func (t *Tracker) readHTTP(e *Event) {
	if !e.ToRelay {
		e.Request = e.Last(func(r *Event) bool { return r.Protocol == httptrace.Protocol && r.ToRelay && r.From == e.To })
	}
	if e.User = t.userAmong(e.Record.User); e.Request != nil {
		e.User = e.Request.User
	}
	if e.HTTP == nil || len(e.HTTP.Body) == 0 {
		return
	}
	entity := mime.New(e.HTTP.Get("Content-Type"), e.HTTP.Body)
	var content payload.Content
	if entity.Type().Media == mms.MediaType || payload.IsPDU(entity.Body) {
		e.PDU, e.Checks = mms.Decode(entity.Body)
		e.pduAt = e.HTTP.BodyField()
		content = payload.InPDU(e.PDU)
	} else if e.HTTP.Method != "" {
		content = payload.InEntity(entity)
	}
	if len(content.Parts) > 0 {
		e.Content = content.In(e.HTTP.BodyField())
	}
}

// userAmong returns the first user that an address names. A message that names none is the first user's.
func (t *Tracker) userAmong(addresses ...string) profile.User {
	for _, address := range addresses {
		if at := slices.IndexFunc(t.users, func(u profile.User) bool { return u.Has(address) }); at >= 0 {
			return t.users[at]
		}
	}
	if len(t.users) > 0 && (t.profile.Role == catalog.UA || len(addresses) == 0) {
		return t.users[0]
	}
	return t.userAt(append(addresses, "")[0])
}

func (t *Tracker) userAt(address string) profile.User {
	if at := slices.IndexFunc(t.users, func(u profile.User) bool { return u.Has(address) }); at >= 0 {
		return t.users[at]
	}
	identities := profile.Identities(address)
	if len(identities) == 0 {
		return profile.User{}
	}
	stranger := profile.User{Public: identities[len(identities)-1], Aliases: identities}
	if identities[0].Scheme == "tel" {
		stranger.MSISDN = identities[0].Opaque
	}
	return stranger
}
