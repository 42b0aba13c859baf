package mm1sip

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Tracker turns records into events, and gathers the context that rules need.
type Tracker struct {
	Events []*Event

	profile *profile.Profile
	users   []profile.User
	latest  profile.User // of the scenario's users, the one whom the last REGISTER was about
	apply   func(*Event)

	states  map[string]*userState
	ways    []*way
	waiting []*Event // third-party REGISTERs that overtook the 200 they follow from
}

// A way is the requests from one role to another.
type way struct {
	from, to catalog.Role
	sip.Requests[Event]
	branches map[string]*Event // for a response that has nothing else right
}

func (t *Tracker) way(from, to trace.Party) *way {
	at := slices.IndexFunc(t.ways, func(w *way) bool { return w.from == from.Role && w.to == to.Role })
	if at < 0 {
		at, t.ways = len(t.ways), append(t.ways, &way{from: from.Role, to: to.Role, branches: map[string]*Event{}})
	}
	return t.ways[at]
}

// userState is what has been seen of one user.
type userState struct {
	registration
	login
	announcement
}

// Track returns a tracker that applies the rules once to each event, retransmissions aside.
func Track(j *judge.Judge) judge.Tracker {
	t := &Tracker{profile: j.Profile, users: j.Users, apply: judge.Visitor[*Event](j), states: map[string]*userState{}}
	if len(j.Users) > 0 {
		t.latest = j.Users[0]
	}
	return t
}

// Of returns the tracker that a judge has.
func Of(j *judge.Judge) *Tracker { return judge.TrackerOf[*Tracker](j) }

func (t *Tracker) visit(e *Event) {
	t.Events = append(t.Events, e)
	t.apply(e)
}

// Observe takes the next record.
func (t *Tracker) Observe(record *trace.Record) bool {
	e := &Event{Record: record, SIP: siptrace.Of(record), profile: t.profile, tracker: t}
	t.noteDatagram(e)
	switch {
	case record.Repeat, record.Protocol != siptrace.Protocol && record.Protocol != "":
	case e.SIP == nil:
		if uri, _ := sip.ParseURI(record.Hook().User); record.Kind == trace.HookCalled && record.Hook().Action == hook.Register {
			t.stateOf(uri).login.accepted = false // a UA that is switched on may have forgotten everything
		}
		e.state = &userState{}
		t.visit(e)
	case e.SIP.Method != "":
		t.request(e)
	default:
		t.response(e)
	}
	return false
}

// noteDatagram keeps the time of each copy of a 2xx to a UA's REGISTER, since any one may be the first to arrive.
func (t *Tracker) noteDatagram(r *Event) {
	if r.SIP == nil || r.IsStream() || r.To.Role != catalog.UA || !r.SIP.IsSuccess() || !r.SIP.Answers(sip.REGISTER) {
		return
	}
	if request := t.way(r.To, r.From).Of(r.SIP.Transaction()); request != nil {
		request.state.datagram = r.At
	}
}

// Flush visits the events that are still waiting for their context.
func (t *Tracker) Flush() {
	waiting := t.waiting
	t.waiting = nil
	for _, e := range waiting {
		t.thirdParty(e, true)
	}
}

func (t *Tracker) request(e *Event) {
	way, transaction := t.way(e.From, e.To), e.SIP.Transaction()
	if way.Of(transaction) != nil {
		return
	}
	e.sameBranch = way.branches[transaction.Branch]
	e.User = t.userOf(e)
	e.state = t.stateOf(e.User.Public)
	if e.SIP.Method == sip.REGISTER && len(t.users) > 0 {
		t.latest = e.User
	}
	switch {
	case e.SIP.Method == sip.REGISTER && e.From.Role == catalog.HSP:
		t.thirdParty(e, false)
	case e.SIP.Method == sip.REGISTER && e.From.Role == catalog.UA:
		if seconds, stated := e.SIP.Expiry(); stated && seconds == 0 {
			e.Kind = Deregister
		} else {
			e.Kind = Register
		}
		e.state.accepted = e.state.accepted && !e.startsAnew()
		t.visit(e)
		e.state.registration.sent(e)
		e.state.login.sent(e)
	case e.SIP.Method == sip.MESSAGE:
		if !e.readStatus() {
			e.Kind = Message
		}
		t.visit(e)
		e.state.announcement.told(e)
	default:
		t.visit(e)
	}
	way.Add(transaction, e)
	way.branches[transaction.Branch] = e
}

func (t *Tracker) response(e *Event) {
	way, transaction := t.way(e.To, e.From), e.SIP.Transaction()
	if e.Request = way.AnsweredBy(transaction); e.Request == nil {
		e.Request = way.branches[transaction.Branch]
	}
	if e.Request != nil {
		e.User, e.state = e.Request.User, e.Request.state
	} else {
		e.state = &userState{}
	}
	t.visit(e)
	switch {
	case e.Answers(Register, Deregister):
		e.state.registration.answered(e, e.state.login.answered(e))
		t.Flush()
	case e.Answers(ThirdPartyRegister):
		e.state.announcement.answer = e.SIP.Status
	case e.Answers(Message) && e.To.Role == catalog.UA && (e.SIP.Status == 401 || e.SIP.Status == 407):
		e.state.login.answered(e)
	}
}

// userOf finds the user that a request is about, even if one of its fields is wrong.
func (t *Tracker) userOf(e *Event) profile.User {
	fields := []string{"To", requestURI, "From"}
	if e.SIP.Method != sip.REGISTER && (e.From.Role == catalog.UA || e.To.Role == catalog.Relay) {
		fields = []string{"From"}
	} else if e.Lacks(trace.Beginning) && e.From.Role != catalog.UA {
		fields = fields[:1] // the others may name someone else who is in the capture
	}
	for _, field := range fields {
		uri, _ := e.uriIn(field)
		if user, ok := t.find(uri); ok {
			return user
		}
	}
	if uri, _ := e.uriIn(fields[0]); e.Lacks(trace.Beginning) {
		return profile.User{Public: uri}
	}
	return t.latest
}

func (t *Tracker) find(uri sip.URI) (profile.User, bool) {
	for _, user := range t.users {
		if user.Is(uri) {
			return user, true
		}
	}
	if len(t.users) > 0 {
		return profile.User{}, false
	}
	return t.profile.FindUser(uri)
}

func (t *Tracker) stateOf(user sip.URI) *userState {
	key := user.Identity()
	state := t.states[key]
	if state == nil {
		state = &userState{}
		t.states[key] = state
	}
	return state
}

// registration is the state of a user's registration, as seen between UA and HSP.
type registration struct {
	last     *Event // the latest REGISTER
	pending  bool   // it has no final response yet
	contacts []sip.URI
	least    int64 // from the latest 423
	tooBrief bool  // the latest final response was that 423
	granted  int64
	until    time.Time
	datagram time.Time // when a 2xx last went out on UDP
	route    []sip.Address
	former   []sip.Address // Service-Route values that a later 200 dropped
	grants   []*grant      // the latest, and earlier ones that the relay has not heard of
}

// A grant is a 2xx to a REGISTER that changes a binding.
type grant struct {
	request   *Event
	removal   bool
	seconds   int64
	stated    bool
	shared    bool // the user has had other contacts too
	announced bool
}

func (r *registration) isLive(at time.Time) bool { return at.Before(r.until) }

func (r *registration) sent(e *Event) {
	r.last, r.pending = e, true
	for _, contact := range e.SIP.Addresses("Contact") {
		if contact.URI.IsSIP() && !slices.ContainsFunc(r.contacts, contact.URI.Same) {
			r.contacts = append(r.contacts, contact.URI)
		}
	}
}

// answered takes a final response. A UA owes nothing to a 2xx from an HSP that it cannot trust.
func (r *registration) answered(e *Event, trusted bool) {
	r.pending = r.pending && r.last != e.Request
	if r.tooBrief = e.SIP.Status == 423; r.tooBrief {
		r.least, _ = e.SIP.Number("Min-Expires")
	}
	if !e.SIP.IsSuccess() || !e.Request.SIP.Has("Contact") {
		return
	}
	g := grantOf(e)
	r.grants = append(r.grants, g)
	r.former, r.route = append(r.former, r.route...), e.SIP.Addresses("Service-Route")
	r.granted, r.until = g.seconds, time.Time{}
	if !g.removal && (trusted || e.FromSUT()) {
		r.until = e.At.Add(time.Duration(min(g.seconds, 1<<32)) * time.Second)
	}
}

func grantOf(e *Event) *grant {
	g := &grant{request: e.Request, removal: e.Request.Is(Deregister), stated: true}
	contact := e.Request.SIP.Addresses("Contact")
	for _, listed := range e.SIP.Addresses("Contact") {
		g.shared = g.shared || len(contact) == 0 || !listed.URI.Same(contact[0].URI)
	}
	g.shared = g.shared || len(e.state.contacts) > 1
	if g.removal || len(contact) == 0 {
		return g
	}
	if g.seconds, g.stated = e.SIP.Granted(contact[0].URI); !g.stated {
		g.seconds, g.stated = e.SIP.Number("Expires")
	}
	if !g.stated {
		g.seconds, _ = e.Request.SIP.Expiry()
	}
	return g
}
