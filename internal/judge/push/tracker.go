package push

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Tracker picks the push traffic out of a trace, and turns it into events.
type Tracker struct {
	Events []*Event

	profile  *profile.Profile
	users    []profile.User
	visitors []func(*Event)
	requests map[catalog.Role]*sip.Requests[Event] // by sender
	pushers  map[string]bool                       // the users who have had push traffic, by identity
}

// Track returns a tracker that applies the rules once to each event, retransmitted requests aside.
func Track(j *judge.Judge) judge.Tracker {
	t := &Tracker{profile: j.Profile, users: j.Users, requests: map[catalog.Role]*sip.Requests[Event]{}, pushers: map[string]bool{}}
	t.Listen(judge.Visitor[*Event](j))
	return t
}

// Of returns the tracker that a judge has.
func Of(j *judge.Judge) *Tracker { return judge.TrackerOf[*Tracker](j) }

// Listen has visit called once for each event.
func (t *Tracker) Listen(visit func(*Event)) { t.visitors = append(t.visitors, visit) }

// Observe takes the next record, and reports whether it is push traffic. The rules of MM1 must not see that.
func (t *Tracker) Observe(record *trace.Record) bool {
	if !t.profile.HasPush() {
		return false
	}
	e := &Event{
		Record: record, Profile: t.profile, tracker: t, index: len(t.Events),
		SIP: siptrace.Of(record), HTTP: httptrace.Of(record), MSRP: msrptrace.Of(record),
	}
	if e.User = t.userOf(e); t.profile.Has(catalog.MM1SIP) && !record.From.Role.IsPush() && !record.To.Role.IsPush() {
		// What an HSP tells the relay of a push receiver belongs to neither spec.
		return e.SIP != nil && t.pushers[e.User.Public.Identity()]
	}
	if t.pushers[e.User.Public.Identity()] = true; !record.Repeat && t.pair(e) {
		t.Events = append(t.Events, e)
		for _, visit := range t.visitors {
			visit(e)
		}
	}
	return true
}

// pair links requests and responses. It reports false for a request that was seen before.
func (t *Tracker) pair(e *Event) bool {
	switch {
	case e.SIP != nil && e.SIP.Method != "":
		if t.sentBy(e.From.Role).Of(e.SIP.Transaction()) != nil {
			return false
		}
		t.sentBy(e.From.Role).Add(e.SIP.Transaction(), e)
	case e.SIP != nil:
		e.Request = t.sentBy(e.To.Role).AnsweredBy(e.SIP.Transaction())
	case e.HTTP != nil && e.HTTP.Method == "":
		for _, earlier := range slices.Backward(t.Events) {
			if earlier.HTTP != nil && earlier.From == e.To {
				e.Request = earlier
				break
			}
		}
	}
	if e.Request != nil {
		if e.User = e.Request.User; e.Request.Final == nil && (e.SIP == nil || e.SIP.IsFinal()) {
			e.Request.Final = e
		}
	}
	return true
}

func (t *Tracker) sentBy(role catalog.Role) *sip.Requests[Event] {
	if t.requests[role] == nil {
		t.requests[role] = &sip.Requests[Event]{}
	}
	return t.requests[role]
}

// userOf finds the user that a record is about, even if one of its fields is wrong.
func (t *Tracker) userOf(r *Event) profile.User {
	named, _ := sip.ParseURI(cmp.Or(r.Hook().User, r.Record.User))
	uris := []sip.URI{named}
	if r.SIP != nil {
		uris = []sip.URI{r.SIP.AddressURI("To"), r.SIP.RequestURI(), r.SIP.AddressURI("From")}
	}
	for _, uri := range uris {
		if at := slices.IndexFunc(t.users, func(u profile.User) bool { return u.Is(uri) }); at >= 0 {
			return t.users[at]
		}
	}
	if len(t.users) > 0 {
		return t.users[0]
	}
	for _, uri := range uris {
		if user, known := t.profile.FindUser(uri); known {
			return user
		}
	}
	return profile.User{Public: uris[0]}
}
