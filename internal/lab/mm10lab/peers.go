// Package mm10lab puts an MSCF or a relay at the other end of the SUT's MM10.
package mm10lab

import (
	"context"
	"fmt"
	"net/netip"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/simulators/mscf"
)

// Peers is the one of MM10. All scenarios share its connections, as a product expects of one peer.
type Peers struct {
	lab.Idle
	Node *diameternet.Node // nil unless the profile has an MSCF

	mu      sync.Mutex
	ended   time.Time // when a connection last did
	links   map[[2]netip.AddrPort]*opening
	scripts map[*lab.Session]func(*diameter.Message) mscf.Rule
}

// Of returns those of a lab.
func Of(l *lab.Lab) *Peers { return lab.PeersOf[*Peers](l) }

// Settings returns the settings with which a simulator plays the relay or the MSCF on MM10.
func Settings(s lab.Site, role catalog.Role, tasks *link.Tasks) diameternet.Config {
	p := s.Profile
	config := diameternet.Config{
		SCTP:  sctpnet.Config{Network: s.Network, Carrier: sctpnet.Carrier(p.MM10.Carrier), UDPPort: uint16(p.MM10.UDPPort)},
		Tasks: tasks, IDs: s.IDs.For("diameter " + string(role)), Dictionary: p.MM10.Dictionary(), Patience: p.Timeouts.Answer() / 2,
	}
	config.Host, config.Realm = p.DiameterName(role)
	if config.PeerHost, config.PeerRealm = p.DiameterName(p.MM10Peer()); role != p.Role {
		_, config.PeerRealm = p.DiameterName(p.Role)
		config.PeerHost = p.SUT.OriginHost
	}
	return config
}

// Start starts the peer.
func Start(at *lab.Lab) (lab.Peers, error) {
	l := &Peers{Idle: lab.Idle{Lab: at}, links: map[[2]netip.AddrPort]*opening{}, scripts: map[*lab.Session]func(*diameter.Message) mscf.Rule{}}
	p := at.Profile
	if !p.MSCFAddress().IsSet() {
		return l, nil
	}
	tasks := link.NewTasks() // they outlast the lab's, for the DPR
	config := Settings(at.Site, p.MM10Peer(), tasks)
	config.Tap = l.tap(config.Dictionary)
	at.AtClose(func() {
		l.disconnect()
		tasks.Close()
	})
	if p.Role == catalog.MSCF {
		l.Node = diameternet.NewNode(config)
		return l, nil
	}
	var err error
	if l.Node, err = mscf.Start(config, at.Resolve(p.MSCFAddress()), l.decide); err != nil {
		return l, fmt.Errorf("peers.mscf.diameter: %w", err)
	}
	return l, nil
}

// disconnect sends a DPR, as a peer that vanishes without one is put on probation when it comes back (RFC 3539 3.4.1).
func (l *Peers) disconnect() {
	ctx, cancel := context.WithTimeout(context.Background(), l.Profile.Timeouts.Quiet())
	defer cancel()
	if l.Node != nil {
		l.Node.Disconnect(ctx)
	}
}

// IsExclusive is true against an MSCF, as a faulty request may end the one connection.
func (l *Peers) IsExclusive() bool { return l.Profile.Role == catalog.MSCF }

// owner goes by the parties that a relay's request names. The request may be nil.
func (l *Peers) owner(request *diameter.Message) *lab.Session {
	var clues trace.Clues
	if request != nil && l.Profile.Role == catalog.Relay {
		clues.AddParties(request.Addresses()...)
	}
	return l.Owner(clues)
}

func (l *Peers) decide(request *diameter.Message) mscf.Rule {
	owner := l.owner(request)
	l.mu.Lock()
	script := l.scripts[owner]
	l.mu.Unlock()
	if script == nil {
		return mscf.Rule{}
	}
	return script(request)
}

// Script decides the simulated MSCF's answers about the session's users, until the session ends.
func (l *Peers) Script(s *lab.Session, decide func(*diameter.Message) mscf.Rule) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.scripts[s] = decide
	s.Defer(func(context.Context) {
		l.mu.Lock()
		defer l.mu.Unlock()
		delete(l.scripts, s)
	})
}

// IsScripted reports whether Script has been called.
func (l *Peers) IsScripted(s *lab.Session) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.scripts[s] != nil
}

// AwaitSUT waits for a relay that connects on a timer of its own.
func (l *Peers) AwaitSUT(ctx context.Context) {
	if limit := time.Duration(l.Profile.MM10.Reconnect); limit > 0 && l.Node != nil && l.Profile.Role == catalog.Relay {
		ctx, cancel := context.WithTimeout(ctx, limit+l.Profile.Timeouts.Answer())
		defer cancel()
		l.Node.Await(ctx)
	}
}
