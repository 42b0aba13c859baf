package lab

import (
	"context"
	"crypto/tls"
	"errors"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Invalid is the actor whose identity is known not to be a subscriber's.
const Invalid = "Mallory"

// IsForeign reports whether an actor's name is that of another operator's subscriber, or of someone on the Internet.
func IsForeign(name string) bool { return name == "Erin" || name == "Frank" || IsOnInternet(name) }

// promptTime is how long a person may take over a hook.
const promptTime = 15 * time.Minute

// An Actor is a user under the name that a scenario calls it by.
type Actor struct {
	Name  string
	User  profile.User
	Agent *ua.Agent // nil if the user's UA is under test, or the user is foreign
}

// IsForeign reports whether the actor is another operator's subscriber, or on the Internet.
func (a *Actor) IsForeign() bool { return IsForeign(a.Name) }

// A Session is one scenario's share of the lab.
type Session struct {
	*Lab
	Trace  *trace.Log
	Actors []*Actor

	work     *link.Tasks
	claim    claim
	indexes  []int
	cleanups []func(context.Context)
}

// Open lends a user to each name, and waits if too few are free. An exclusive session has the lab to itself.
func (l *Lab) Open(ctx context.Context, names []string, exclusive bool) (*Session, error) {
	p := l.Profile
	// With no gateway to name the sender, a handset's requests can be told apart only by time.
	exclusive = exclusive || p.Role == catalog.UA && p.Has(catalog.MM1HTTP) && p.MM1.SenderHeader == ""
	exclusive = exclusive || p.Role == catalog.MSCF // a faulty request may end the one connection
	local := slices.DeleteFunc(slices.Clone(names), IsForeign)
	s := &Session{Lab: l, Trace: trace.NewLog(), claim: claim{users: len(local), exclusive: exclusive}}
	if err := l.lacksPeerFor(names); err != nil {
		return nil, err
	}
	invalid, given := p.InvalidUser()
	if s.claim.invalid = slices.Contains(names, Invalid); s.claim.invalid {
		if s.claim.users--; !given {
			return nil, &LackError{"the profile lacks users.invalid"}
		}
	}
	var err error
	if s.indexes, err = l.users.take(ctx, s.claim); err != nil {
		return nil, err
	}
	free := s.indexes
	for _, name := range names {
		actor := &Actor{Name: name, User: invalid}
		if actor.IsForeign() {
			actor.User = l.guest(name)
		} else if name != Invalid {
			actor.User, free = p.User(free[0]), free[1:]
		}
		s.Actors = append(s.Actors, actor)
	}
	s.enrol()
	s.work = link.NewTasks()
	s.Defer(func(context.Context) { s.work.Close() })
	for _, actor := range s.Actors {
		if err := s.equip(actor); err != nil {
			s.Close(ctx)
			return nil, err
		}
	}
	return s, nil
}

func (l *Lab) guest(name string) profile.User {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.guests++; IsOnInternet(name) {
		return l.Profile.InternetUser(l.guests - 1)
	}
	return l.Profile.ForeignUser(l.guests - 1)
}

func (s *Session) enrol() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sessions = append(s.sessions, s)
	for _, actor := range s.Actors {
		s.owners[actor.User.Public.Identity()] = s
		for _, alias := range actor.User.Aliases {
			s.owners[alias.Identity()] = s
		}
	}
}

// equip gives an actor a clean slate at the peers, and a simulated UA unless the UA is under test.
func (s *Session) equip(actor *Actor) error {
	if actor.IsForeign() {
		return nil
	}
	if s.HSP != nil {
		s.HSP.Forget(actor.User)
	}
	if s.Relay != nil {
		s.Relay.Forget(actor.User.Public)
	}
	if s.Profile.Role == catalog.UA || s.Profile.Role == catalog.VASP || s.Profile.Role == catalog.MSCF || s.Profile.Role.IsPush() || s.Profile.IsPushCore() {
		return nil
	}
	config := ua.Config{
		User: actor.User, Tasks: s.work, IDs: s.IDs.For("agent " + s.IDs.Token()), HTTP: s.clientOf(actor), MM1: s.Profile.MM1,
		Domain: s.Profile.Domain, HSP: s.uaNext, RelayURI: s.Profile.URIOf(catalog.Relay), Trusting: true,
	}
	if s.Profile.Has(catalog.MM1HTTP) {
		config.MMSC = s.RelayURL().String()
		actor.Agent = ua.New(config)
		return s.catchPushes(actor)
	}
	device := s.device
	if device == nil {
		endpoint, err := s.listen(catalog.UA, s.uaPeer(), "ua "+s.IDs.Token(), s)
		if err != nil {
			return err
		}
		s.Defer(func(context.Context) { endpoint.Close() })
		device = ua.NewDevice(endpoint)
	}
	actor.Agent = device.Add(config)
	return nil
}

// Actor returns the actor with the given name, or nil.
func (s *Session) Actor(name string) *Actor {
	if i := slices.IndexFunc(s.Actors, func(a *Actor) bool { return a.Name == name }); i >= 0 {
		return s.Actors[i]
	}
	return nil
}

// Users returns the actors' users.
func (s *Session) Users() []profile.User {
	var users []profile.User
	for _, actor := range s.Actors {
		users = append(users, actor.User)
	}
	return users
}

// Defer adds a task for Close. The last one added runs first.
func (s *Session) Defer(cleanup func(context.Context)) { s.cleanups = append(s.cleanups, cleanup) }

// Close cleans up, even after an interrupt, and gives the users back.
// What the SUT sends about them later still goes into the session's trace.
func (s *Session) Close(ctx context.Context) {
	// All is deferred, so that after a panic in one clean-up the next scenarios still get the sockets and the users.
	defer s.release()
	for _, cleanup := range s.cleanups {
		defer cleanup(context.WithoutCancel(ctx))
	}
}

func (s *Session) release() {
	s.mu.Lock()
	s.sessions = slices.DeleteFunc(s.sessions, func(open *Session) bool { return open == s })
	s.mu.Unlock()
	s.users.giveBack(s.claim, s.indexes)
}

// Present makes the peer that faces the SUT show another certificate, or none, until restore is called.
// That touches every connection, so the session must be exclusive.
func (s *Session) Present(certificate *tls.Certificate) (restore func(), err error) {
	if !s.claim.exclusive {
		return nil, errors.New("a scenario that changes a certificate needs the tag @exclusive")
	}
	own := s.facing.Present(certificate)
	restore = func() { s.facing.Present(own) }
	s.Defer(func(context.Context) { restore() })
	return restore, nil
}

// Repeat sends the SUT a datagram of the trace again, as a network that duplicates it would.
func (s *Session) Repeat(r trace.Record) error {
	return s.facing.Repeat(r.Data, link.Addr{Transport: r.Transport, AddrPort: r.To.Addr})
}

// Ask calls a hook for an actor. An action that the profile does not offer is unsupported.
func (s *Session) Ask(ctx context.Context, actor *Actor, request hook.Request) (hook.Response, error) {
	if s.hooks == nil || !s.Profile.Hooks.Offers(request.Action) {
		return hook.Response{Unsupported: true}, nil
	}
	limit := s.Profile.Timeouts.Hook()
	if s.Profile.Hooks.Prompt {
		limit = promptTime
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	request.Version, request.User, request.Relay = hook.Version, actor.User.Public.String(), s.Profile.URIOf(catalog.Relay).String()
	if s.Profile.Role == catalog.VASP {
		request.Relay, request.VASP = s.Profile.Peers.Relay.MM7.String(), s.Profile.MM7.Address()
	}
	if s.Profile.Role.IsPush() {
		request.Relay = ""
	}
	s.Trace.Add(trace.Record{Kind: trace.HookCalled, Call: &trace.Call{Request: request}})
	response, err := s.hooks(ctx, request)
	answered := trace.Record{Kind: trace.HookAnswered, Call: &trace.Call{Request: request, Response: response}}
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("no answer within " + limit.String())
	}
	if err != nil {
		answered.Note = err.Error()
	}
	s.Trace.Add(answered)
	return response, err
}
