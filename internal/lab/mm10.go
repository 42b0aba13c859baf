package lab

import (
	"context"
	"fmt"
	"net/netip"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/simulators/mscf"
)

// Diameter returns the settings with which a simulator plays the relay or the MSCF on MM10.
func (s Site) Diameter(role catalog.Role, tasks *link.Tasks) diameternet.Config {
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

// mm10 is the peer at the other end of the SUT's MM10. All scenarios share its connections, as a product expects of one peer.
type mm10 struct {
	*diameternet.Node

	mu      sync.Mutex
	ended   time.Time // when a connection last did
	links   map[[2]netip.AddrPort]*opening
	scripts map[*Session]func(*diameter.Message) mscf.Rule
}

// An opening is how a connection began, and the traces that show it.
type opening struct {
	records []trace.Record
	shown   map[*trace.Log]bool
}

func (l *Lab) startMM10() (err error) {
	p := l.Profile
	if !p.MSCFAddress().IsSet() {
		return nil
	}
	tasks := link.NewTasks()
	config := l.Diameter(p.MM10Peer(), tasks)
	l.mm10 = &mm10{links: map[[2]netip.AddrPort]*opening{}, scripts: map[*Session]func(*diameter.Message) mscf.Rule{}}
	if config.Tap = l.tapMM10(config.Dictionary); p.Role == catalog.MSCF {
		l.mm10.Node = diameternet.NewNode(config)
	} else if l.mm10.Node, err = mscf.Start(config, l.Resolve(p.MSCFAddress()), l.decide); err != nil {
		err = fmt.Errorf("peers.mscf.diameter: %w", err)
	}
	l.closers = append(l.closers, func() {
		// A peer that vanishes without a DPR is put on probation when it comes back (RFC 3539 3.4.1).
		ctx, cancel := context.WithTimeout(context.Background(), p.Timeouts.Quiet())
		defer cancel()
		l.mm10.Disconnect(ctx)
		tasks.Close()
	})
	return err
}

func (l *Lab) decide(request *diameter.Message) mscf.Rule {
	owner := l.ownerOnMM10(request)
	l.mm10.mu.Lock()
	script := l.mm10.scripts[owner]
	l.mm10.mu.Unlock()
	if script == nil {
		return mscf.Rule{}
	}
	return script(request)
}

// ownerOnMM10 goes by the parties that a request names. The request may be nil.
func (l *Lab) ownerOnMM10(request *diameter.Message) *Session {
	var addresses []string
	if request != nil && l.Profile.Role == catalog.Relay {
		addresses = request.Addresses()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, address := range addresses {
		for _, uri := range profile.Identities(address) {
			if owner := l.owners[uri.Identity()]; owner != nil {
				return owner
			}
		}
	}
	if len(l.sessions) == 1 {
		return l.sessions[0]
	}
	return nil
}

// tapMM10 starts each trace that a connection appears in with that connection's opening, which the rules need.
func (l *Lab) tapMM10(d *diameter.Dictionary) link.Tap {
	return func(event link.Event) {
		r := l.recordOf(event, l.Profile.MM10Peer(), l.Profile.Role)
		r.Checksum = event.Checksum
		if r.Kind == trace.Message {
			r.Reading = diametertrace.Read(d, r.Data)
		}
		about, err := d.Parse(event.Request)
		if err != nil {
			about = diametertrace.Of(&r)
		}
		owner, log := l.ownerOnMM10(about), l.Strays
		if owner != nil {
			log = owner.Trace
		}
		l.mu.Lock()
		if event.Inbound && r.Kind == trace.Message {
			l.heard[r.To.Role]++
		}
		l.mu.Unlock()
		l.mm10.add(log, [2]netip.AddrPort{event.Local, event.Remote.AddrPort}, r)
	}
}

func (m *mm10) add(log *trace.Log, ends [2]netip.AddrPort, r trace.Record) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if r.Kind == trace.Opened {
		m.links[ends] = &opening{shown: map[*trace.Log]bool{}}
	}
	if o := m.links[ends]; o != nil {
		if !o.shown[log] {
			for _, earlier := range o.records {
				log.Add(earlier)
			}
		}
		o.shown[log] = true
		if greets := diametertrace.Of(&r) != nil && diametertrace.Of(&r).Command == diameter.CapabilitiesExchange; r.Kind == trace.Opened || greets && len(o.records) < 3 {
			o.records, o.shown = append(o.records, r), map[*trace.Log]bool{log: true}
		}
	}
	if log.Add(r); r.Kind == trace.Closed {
		m.ended = time.Now()
		delete(m.links, ends)
	}
}

// MM10 returns the peer at the other end of the SUT's MM10, or nil.
func (l *Lab) MM10() *diameternet.Node {
	if l.mm10 == nil {
		return nil
	}
	return l.mm10.Node
}

// Script decides the simulated MSCF's answers about the session's users, until the session ends.
func (s *Session) Script(decide func(*diameter.Message) mscf.Rule) {
	s.mm10.mu.Lock()
	defer s.mm10.mu.Unlock()
	s.mm10.scripts[s] = decide
	s.Defer(func(context.Context) {
		s.mm10.mu.Lock()
		defer s.mm10.mu.Unlock()
		delete(s.mm10.scripts, s)
	})
}

// IsScripted reports whether Script has been called.
func (s *Session) IsScripted() bool {
	s.mm10.mu.Lock()
	defer s.mm10.mu.Unlock()
	return s.mm10.scripts[s] != nil
}

// AwaitMSCF waits for a relay that connects on a timer of its own.
func (l *Lab) AwaitMSCF(ctx context.Context) {
	if limit := time.Duration(l.Profile.MM10.Reconnect); limit > 0 && l.mm10 != nil && l.Profile.Role == catalog.Relay {
		ctx, cancel := context.WithTimeout(ctx, limit+l.Profile.Timeouts.Answer())
		defer cancel()
		l.mm10.Await(ctx)
	}
}

// PostAs sends the relay an HTTP request in an actor's name, as a gateway would.
func (s *Session) PostAs(ctx context.Context, actor *Actor, request *httpmsg.Message) error {
	request.Add(s.Profile.MM1.Header(), actor.User.MSISDN)
	_, err := s.clientOf(actor).Do(ctx, s.RelayURL().String(), request)
	return err
}
