// Package lab puts the simulated peers of one system under test (SUT) on a network, records what passes
// between them and the SUT, and lends users to scenarios.
package lab

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/foreign"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/mailhost"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

// A Lab is the chain of UAs, HSP and relay, with the SUT in the place of one of them.
// Peers that face the SUT are on the site's network; SIP between two peers stays in memory.
type Lab struct {
	Site
	HSP      *hsp.Server    // nil if it is under test, or with MM1 over HTTP
	Relay    *relay.Server  // nil if it is under test
	Foreign  *foreign.Relay // nil unless the profile has peers.foreign
	Push     PushPeers
	Internet *mailhost.Host // nil unless the profile has peers.internet
	// Strays is what crossed the wire outside any scenario.
	Strays *trace.Log

	hooks   hook.Caller
	tasks   *link.Tasks
	bound   chan struct{}    // holds a token once the SUT has bound to the SMSC
	facing  *sipnet.Endpoint // the HSP's or relay's, towards the SUT
	inner   *network.Virtual
	device  *ua.Device       // for all simulated users, unless each gets its own
	prober  *sipnet.Endpoint // for asking whether the SUT is there
	uaNext  link.Addr        // where simulated UAs send
	closers []func()
	users   *pool
	mm10    *mm10 // nil unless the profile has an MSCF

	mu       sync.Mutex
	sessions []*Session           // the open ones
	owners   map[string]*Session  // by identity; a user stays with a session until the next one takes it
	mails    map[string]*Session  // by the ids in the MM4 mails and MM7 messages seen so far
	guests   int                  // how many foreign users have been lent
	heard    map[catalog.Role]int // how often the SUT has reached each peer
	garbled  time.Time            // when the SUT last sent something that is not SIP
}

// Start opens the peers' sockets. The hooks may be nil.
func Start(site Site, hooks hook.Caller) (*Lab, error) {
	l := &Lab{
		Site: site, Strays: trace.NewLog(), hooks: hooks, users: newPool(site.Profile),
		tasks: link.NewTasks(), bound: make(chan struct{}, 1),
		owners: map[string]*Session{}, mails: map[string]*Session{}, heard: map[catalog.Role]int{},
	}
	var err error
	switch role, overHTTP := site.Profile.Role, site.Profile.Has(catalog.MM1HTTP); {
	case role.IsPush():
		err = l.aroundPushAgent()
	case site.Profile.IsPushCore():
		err = l.aroundPushCore()
	case role == catalog.HSP:
		if err = l.aroundHSP(); err == nil && site.Profile.HasPush() {
			err = l.aroundPushCore()
		}
	case role == catalog.UA && overHTTP:
		err = l.startRelay(nil)
	case role == catalog.UA:
		err = l.aroundUA()
	case role == catalog.Relay && overHTTP:
		err = cmp.Or(l.startSMSC(), l.startMail())
	case role == catalog.Relay:
		err = cmp.Or(l.aroundRelay(), l.startMail())
	case role != catalog.VASP && role != catalog.MSCF:
		err = fmt.Errorf("there are no peers for the role %s", role)
	}
	if err == nil {
		err = l.startMM7()
	}
	if err == nil {
		err = l.startMM10()
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

// Close stops the peers.
func (l *Lab) Close() {
	l.tasks.Close()
	for _, closer := range slices.Backward(l.closers) {
		closer()
	}
}

// subscriber makes the peers know every user that a scenario has been lent, and no other.
func (l *Lab) subscriber(identity sip.URI) (profile.User, bool) {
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

// trusting returns TLS settings that record what the SUT shows of itself, and leave the judging to the rules.
func (l *Lab) trusting() network.Security {
	security := l.Security(l.Profile.Role)
	security.Trusting = true
	return security
}
