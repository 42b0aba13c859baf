// Package lab puts the simulated peers of one system under test (SUT) on a network, records what passes
// between them and the SUT, and lends users to scenarios. The packages below it have the peers of each protocol.
package lab

import (
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Lab is one SUT among its peers.
type Lab struct {
	Site
	// Tasks end when the lab closes.
	Tasks *link.Tasks
	// Strays is what crossed the wire outside any scenario.
	Strays *trace.Log

	peers    []Peers
	hooks    hook.Caller
	starters []func() error
	closers  []func()
	users    *pool

	mu       sync.Mutex
	sessions []*Session           // the open ones
	owners   map[string]*Session  // by identity; a user stays with a session until the next one takes it
	byID     map[string]*Session  // by the ids in the messages seen so far
	guests   int                  // how many foreign users have been lent
	heard    map[catalog.Role]int // how often the SUT has reached each peer
	garbled  time.Time            // when the SUT last sent garbage
}

// Start opens the peers' sockets. The hooks may be nil.
func Start(site Site, parts []Part, hooks hook.Caller) (*Lab, error) {
	l := &Lab{
		Site: site, Tasks: link.NewTasks(), Strays: trace.NewLog(), hooks: hooks, users: newPool(site.Profile),
		owners: map[string]*Session{}, byID: map[string]*Session{}, heard: map[catalog.Role]int{},
	}
	if err := l.start(parts); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

func (l *Lab) start(parts []Part) error {
	for _, part := range parts {
		peers, err := part(l)
		if err != nil {
			return err
		}
		l.peers = append(l.peers, peers)
	}
	for _, start := range l.starters {
		if err := start(); err != nil {
			return err
		}
	}
	return nil
}

// OnceStarted puts something off until every part has had its say.
func (l *Lab) OnceStarted(start func() error) { l.starters = append(l.starters, start) }

// AtClose adds a task for Close. The last one added runs first.
func (l *Lab) AtClose(closer func()) { l.closers = append(l.closers, closer) }

// Close stops the peers.
func (l *Lab) Close() {
	l.Tasks.Close()
	for _, closer := range slices.Backward(l.closers) {
		closer()
	}
}

// Subscriber makes the peers know every user that a scenario has been lent, and no other.
func (l *Lab) Subscriber(identity sip.URI) (profile.User, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if session := l.owners[identity.Identity()]; session != nil {
		for _, actor := range session.Actors {
			if actor.User.Is(identity) && !actor.IsForeign() {
				return actor.User, true
			}
		}
	}
	return profile.User{}, false
}

// Trusting returns TLS settings that record what the SUT shows of itself, and leave the judging to the rules.
func (l *Lab) Trusting() network.Security {
	security := l.Security(l.Profile.Role)
	security.Trusting = true
	return security
}
