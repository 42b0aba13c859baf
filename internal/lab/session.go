package lab

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
)

// A Session is one scenario's share of the lab.
type Session struct {
	*Lab
	Trace  *trace.Log
	Actors []*Actor
	// Work ends when the session closes.
	Work *link.Tasks

	claim    claim
	indexes  []int
	cleanups []func(context.Context)
}

// Open lends a user to each name, and waits if too few are free. An exclusive session has the lab to itself.
func (l *Lab) Open(ctx context.Context, names []string, exclusive bool) (*Session, error) {
	p := l.Profile
	exclusive = exclusive || slices.ContainsFunc(l.peers, Peers.IsExclusive)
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
	s.Work = link.NewTasks()
	s.Defer(func(context.Context) { s.Work.Close() })
	for _, actor := range s.Actors {
		if err := s.equip(actor); err != nil {
			s.Close(ctx)
			return nil, err
		}
	}
	return s, nil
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

func (s *Session) equip(actor *Actor) error {
	if actor.IsForeign() {
		return nil
	}
	for _, peers := range s.peers {
		if err := peers.Equip(s, actor); err != nil {
			return err
		}
	}
	return nil
}

// IsExclusive reports whether the session has the lab to itself.
func (s *Session) IsExclusive() bool { return s.claim.exclusive }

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
