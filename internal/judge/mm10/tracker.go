package mm10

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// An Event is a record of MM10 with its context. A pointer is nil where that was not seen.
// Rules are called before the event has changed its connection or its request.
type Event struct {
	*trace.Record
	Diameter   *diameter.Message // nil unless the record is that
	Profile    *profile.Profile
	Dictionary *diameter.Dictionary
	// Type is that of the message. An answer to an MPR is an MPA, whatever its command code.
	Type    diameter.Type
	Request *Event // of an answer
	Answer  *Event // of a request: the first
	MM      *flow.MM

	connection *connection
	due        []hook.Trigger // those that the MM fires, as far as the profile and the hooks tell
	altered    bool           // the MSCF had changed the MM before this MPR
	reused     bool           // an earlier MPR had its Session-Id
}

// A connection is what is known of one association or stream.
type connection struct {
	opened, exchanged bool
	pending           []*Event // the latest requests in either direction
}

// maxRequests is how many requests of one connection are kept for their answers.
const maxRequests = 4096

// FromSUT reports whether the system under test sent it.
func (e *Event) FromSUT() bool { return e.From.Role == e.Profile.Role }

// Is reports whether the event is a message of one of the types.
func (e *Event) Is(types ...diameter.Type) bool { return e != nil && slices.Contains(types, e.Type) }

// Name says what the event is, for a finding.
func (e *Event) Name() string {
	switch {
	case e.Diameter != nil:
		return e.Diameter.Title()
	case e.Kind == trace.Closed:
		return "the end of the connection"
	}
	return "what is not Diameter"
}

// IsGarbled reports whether the event is a message whose framing is broken.
func (e *Event) IsGarbled() bool {
	return e.Kind == trace.Message && (e.Diameter == nil || e.Diameter.Fault() != nil)
}

// A Tracker turns records into events.
type Tracker struct {
	Events []*Event

	profile     *profile.Profile
	dictionary  *diameter.Dictionary
	flow        *flow.Tracker
	visit       func(*Event)
	connections map[[2]trace.Party]*connection
	triggers    map[string][]hook.Trigger // that hooks have set, by user
	sessions    map[string]*Event
}

// Track returns a tracker that applies the rules to each record of MM10. It enters in the ledger whom the MSCF sends an MM to.
func Track(j *judge.Judge) judge.Tracker {
	mms := flow.Of(j)
	mms.IsNeeded = mms.IsNeeded || judge.HasRules[*Event](j)
	return &Tracker{
		profile: j.Profile, flow: mms, visit: judge.Visitor[*Event](j), connections: map[[2]trace.Party]*connection{},
		triggers: map[string][]hook.Trigger{}, sessions: map[string]*Event{},
	}
}

// Of returns the tracker that a judge has.
func Of(j *judge.Judge) *Tracker { return judge.TrackerOf[*Tracker](j) }

// Observe takes the next record, of any protocol.
func (t *Tracker) Observe(record *trace.Record) bool {
	if record.Kind == trace.HookAnswered && record.Hook().Action == hook.SetTriggers && record.HookAnswer().OK {
		t.triggers[record.Hook().User] = record.Hook().Triggers
	}
	if record.Protocol != diametertrace.Protocol {
		return false
	}
	if t.dictionary == nil {
		t.dictionary = t.profile.MM10.Dictionary()
	}
	e := &Event{Record: record, Diameter: diametertrace.Of(record), Profile: t.profile, Dictionary: t.dictionary, connection: t.connectionOf(record)}
	if t.profile.MM10.Draft || len(t.profile.MM10.Codes) > 0 {
		e.Diameter, _ = t.dictionary.Parse(e.Data) // what is too short has no reading
	}
	if e.Diameter != nil {
		t.place(e)
	}
	t.visit(e)
	t.Events = append(t.Events, e)
	if e.Diameter != nil {
		t.enter(e)
	}
	return true
}

func (t *Tracker) connectionOf(r *trace.Record) *connection {
	ends := [2]trace.Party{r.From, r.To}
	if r.From.Role > r.To.Role {
		ends = [2]trace.Party{r.To, r.From}
	}
	if t.connections[ends] == nil || r.Kind == trace.Opened {
		t.connections[ends] = &connection{opened: r.Kind == trace.Opened}
	}
	return t.connections[ends]
}

func (t *Tracker) place(e *Event) {
	m := e.Diameter
	if e.Type = m.Type; !m.IsRequest() {
		if e.Request = e.connection.requestOf(e); e.Request.Is(diameter.MPR) {
			e.Type, e.MM = diameter.MPA, e.Request.MM
		}
	} else if e.Is(diameter.MPR) {
		// A request that is sent again after a failover keeps its End-to-End Identifier.
		earlier := t.sessions[m.Get(diameter.SessionID)]
		e.reused = earlier != nil && earlier.Diameter.EndToEnd != m.EndToEnd
		if e.MM = t.mmOf(e); e.MM != nil {
			e.due, e.altered = t.dueFor(e.MM), e.MM.IsAltered
		}
	}
}

// requestOf falls back on what else an answer repeats, so that one with a wrong identifier is still judged in its context.
func (c *connection) requestOf(e *Event) *Event {
	m := e.Diameter
	for _, test := range []func(*diameter.Message) bool{
		func(r *diameter.Message) bool { return r.HopByHop == m.HopByHop },
		func(r *diameter.Message) bool { return e.FromSUT() && r.EndToEnd == m.EndToEnd },
		func(r *diameter.Message) bool {
			return e.FromSUT() && !e.Lacks(trace.Context) && r.Command == m.Command && r.Get(diameter.SessionID) == m.Get(diameter.SessionID) && (c.opened || r.Has(diameter.SessionID))
		},
	} {
		for _, request := range slices.Backward(c.pending) {
			if request.From == e.To && test(request.Diameter) {
				return request
			}
		}
	}
	return nil
}

func (t *Tracker) enter(e *Event) {
	switch c, m := e.connection, e.Diameter; {
	case m.IsRequest():
		if c.pending = recent.Add(c.pending, e, maxRequests); e.Is(diameter.MPR) && m.Has(diameter.SessionID) {
			t.sessions[m.Get(diameter.SessionID)] = e
		}
	case e.Is(diameter.CEA):
		c.exchanged = c.exchanged || m.Result()/1000 == 2
	}
	if e.Request == nil || e.Request.Answer != nil {
		return
	}
	if e.Request.Answer = e; e.MM != nil && e.Diameter.Result() == diameter.LimitedSuccess {
		e.MM.IsAltered = true
		redirect(e)
	}
}

// redirect enters in an MM where a 2002 sends it.
func redirect(e *Event) {
	address := func(group *diameter.AVP, name diameter.Name) string {
		return diameter.ParseRecipient(group.Members.Get(name)).Address
	}
	var left, reached []profile.User
	for _, group := range e.Diameter.All(diameter.ResultRecipient) {
		target := cmp.Or(address(group, diameter.RouteingAddress), address(group, diameter.RecipientAddress))
		if target == "" {
			continue
		}
		reached = append(reached, e.MM.Origin.UserAt(target))
		for _, asked := range e.Request.Diameter.All(diameter.InitialRecipient) {
			if asked.Members.Get(diameter.SequenceNumber) == group.Members.Get(diameter.SequenceNumber) {
				left = append(left, e.MM.Origin.UserAt(address(asked, diameter.RecipientAddress)))
			}
		}
	}
	e.MM.Recipients = slices.DeleteFunc(slices.Clone(e.MM.Recipients), func(u profile.User) bool {
		return slices.ContainsFunc(left, func(gone profile.User) bool { return u.Is(gone.Public) })
	})
	for _, user := range reached {
		if !e.MM.IsFor(user) {
			e.MM.Recipients = append(e.MM.Recipients, user)
		}
	}
}

// mmOf has no Message ID to go by. It takes the latest MM with the most parties in common, and of those one that is not yet asked about.
func (t *Tracker) mmOf(e *Event) (best *flow.MM) {
	addresses, most := e.Diameter.Addresses(), 0
	trigger, _ := e.Diameter.Trigger()
	for _, m := range t.flow.MMs {
		score := 0
		for _, user := range append([]profile.User{m.Sender}, m.Recipients...) {
			if slices.ContainsFunc(addresses, user.Has) {
				score += 2
			}
		}
		if score > 0 && !slices.ContainsFunc(t.Events[max(0, len(t.Events)-maxRequests):], func(earlier *Event) bool {
			return earlier.MM == m && earlier.Is(diameter.MPR) && earlier.hasTrigger(trigger)
		}) {
			score++
		}
		// In a capture its MM may be missing, so it takes two parties and one that is not yet asked about.
		if score > 0 && score >= most && (!e.Lacks(trace.Beginning) || score >= 5 && score%2 == 1) {
			best, most = m, score
		}
	}
	return best
}

func (e *Event) hasTrigger(events ...diameter.Trigger) bool {
	trigger, valid := e.Diameter.Trigger()
	return valid && slices.Contains(events, trigger)
}

// dueFor returns the triggers that an MM fires, by their event.
func (t *Tracker) dueFor(m *flow.MM) []hook.Trigger {
	var due []hook.Trigger
	add := func(event diameter.Trigger, applies func(user string) bool) {
		var all []hook.Trigger
		for user, own := range t.triggers {
			if applies(user) {
				all = append(all, own...)
			}
		}
		due = append(due, slices.DeleteFunc(append(all, t.profile.MM10.Standing()...), func(t hook.Trigger) bool { return t.Event != event })...)
	}
	receives := func(user string) bool { return m.IsFor(m.Origin.UserAt(user)) }
	if m.Origin.Is(mms.SendReq, mms.ForwardReq) {
		add(diameter.MM1Profile, m.Sender.Has)
		add(diameter.MM1Address, receives)
	} else if m.IsFromVASP() {
		add(diameter.MM7Profile, func(string) bool { return true })
		add(diameter.MM7Address, receives)
	}
	add(diameter.MM1Delivery, receives)
	return due
}
