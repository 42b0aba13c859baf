// Package lab puts the simulated peers of one system under test (SUT) on a network, records what passes
// between them and the SUT, and lends users to scenarios.
package lab

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/hook"
	"github.com/mmspec/mmspec/internal/network"
	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

// A Lab is the chain of UAs, HSP and relay, with the SUT in the place of one of them.
// Peers that face the SUT are on the site's network; links between two peers are in memory.
type Lab struct {
	Site
	HSP   *hsp.Server   // nil if it is under test
	Relay *relay.Server // nil if it is under test
	// Strays is what crossed the wire outside any scenario.
	Strays *trace.Log

	hooks   hook.Caller
	facing  *sipnet.Endpoint // the HSP's or relay's, towards the SUT
	inner   *network.Virtual
	device  *ua.Device       // for all simulated users, unless each gets its own
	prober  *sipnet.Endpoint // for asking whether the SUT is there
	uaNext  sipnet.Addr      // where simulated UAs send
	closers []func()
	users   *pool

	mu       sync.Mutex
	sessions []*Session           // the open ones
	owners   map[string]*Session  // by identity; a user stays with a session until the next one takes it
	heard    map[catalog.Role]int // how often the SUT has reached each peer
	garbled  time.Time            // when the SUT last sent something that is not SIP
}

// Start opens the peers' sockets. The hooks may be nil.
func Start(site Site, hooks hook.Caller) (*Lab, error) {
	l := &Lab{
		Site: site, Strays: trace.NewLog(), hooks: hooks, users: newPool(site.Profile),
		owners: map[string]*Session{}, heard: map[catalog.Role]int{},
	}
	var err error
	switch site.Profile.Role {
	case catalog.HSP:
		err = l.aroundHSP()
	case catalog.UA:
		err = l.aroundUA()
	case catalog.Relay:
		err = l.aroundRelay()
	default:
		err = fmt.Errorf("there are no peers for the role %s", site.Profile.Role)
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

// Close stops the peers.
func (l *Lab) Close() {
	for _, closer := range slices.Backward(l.closers) {
		closer()
	}
}

func (l *Lab) aroundHSP() (err error) {
	if l.facing, err = l.listenShared(catalog.Relay, l.Profile.Peers.Relay); err != nil {
		return err
	}
	l.startRelay(l.facing, l.RouteToHSP)
	l.uaNext = l.Reach(catalog.HSP)
	if l.prober, err = l.listenShared(catalog.UA, l.uaPeer()); err != nil {
		return err
	}
	if device := ua.NewDevice(l.prober); l.uaPeer().SIP.Port != 0 {
		l.device = device
	}
	return nil
}

// uaPeer is where simulated UAs listen: by default on the relay's host, which the SUT can reach, each on a free port.
func (l *Lab) uaPeer() profile.Peer {
	peer, relay := l.Profile.Peers.UA, l.Profile.Peers.Relay
	if !peer.SIP.IsSet() {
		peer.SIP.Host, peer.Advertise.Host = relay.SIP.Host, cmp.Or(peer.Advertise.Host, relay.Advertise.Host)
	}
	peer.SIP.Transport = l.Profile.SUT.SIP.Transport
	return peer
}

func (l *Lab) aroundUA() error {
	core, far, err := l.innerLink(catalog.Relay)
	if err != nil {
		return err
	}
	l.startRelay(far, func(sip.URI) (sip.URI, sipnet.Addr) { return core.URI(), core.Addr() })
	l.startHSP(l.facing, core, far.Addr())
	return nil
}

func (l *Lab) aroundRelay() error {
	access, far, err := l.innerLink(catalog.UA)
	if err != nil {
		return err
	}
	l.device, l.uaNext, l.prober = ua.NewDevice(far), access.Addr(), l.facing
	l.startHSP(access, l.facing, l.Reach(catalog.Relay))
	return nil
}

// innerLink opens the HSP's endpoint towards the SUT, and returns both ends of its link to the other peer.
func (l *Lab) innerLink(peer catalog.Role) (near, far *sipnet.Endpoint, err error) {
	if l.inner, err = network.NewVirtual(); err != nil {
		return nil, nil, err
	}
	l.closers = append(l.closers, l.inner.Close)
	if l.facing, err = l.listenShared(catalog.HSP, l.Profile.Peers.HSP); err != nil {
		return nil, nil, err
	}
	if near, err = l.listenInner("inner hsp", 3); err != nil {
		return nil, nil, err
	}
	far, err = l.listenInner(string(peer), 5)
	return near, far, err
}

func (l *Lab) listenInner(name string, host byte) (*sipnet.Endpoint, error) {
	address := netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, 0, host}), 5060)
	return l.closing(sipnet.Listen(sipnet.Config{
		Network: l.inner, Listen: sipnet.Addr{Transport: sipnet.UDP, AddrPort: address}, IDs: l.IDs.For(name),
	}))
}

func (l *Lab) listenShared(role catalog.Role, peer profile.Peer) (*sipnet.Endpoint, error) {
	return l.closing(l.listen(role, peer, string(role), nil))
}

// listen opens a peer's endpoint towards the SUT. All its traffic belongs to the owner, if it has one.
func (l *Lab) listen(role catalog.Role, peer profile.Peer, name string, owner *Session) (*sipnet.Endpoint, error) {
	security := l.Security(l.Profile.Role)
	security.Trusting = true
	endpoint, err := sipnet.Listen(sipnet.Config{
		Network: l.Network, Listen: l.Resolve(peer.SIP), Host: cmp.Or(peer.Advertise.Host, peer.SIP.Host), Port: peer.Advertise.Port,
		Security: security, IDs: l.IDs.For(name), Tap: func(event sipnet.Event) { l.record(role, owner, event) },
	})
	if err != nil {
		return nil, fmt.Errorf("peers.%s.sip: %w", role, err)
	}
	return endpoint, nil
}

func (l *Lab) closing(endpoint *sipnet.Endpoint, err error) (*sipnet.Endpoint, error) {
	if err == nil {
		l.closers = append(l.closers, endpoint.Close)
	}
	return endpoint, err
}

func (l *Lab) startRelay(endpoint *sipnet.Endpoint, route func(sip.URI) (sip.URI, sipnet.Addr)) {
	l.Relay = relay.Start(relay.Config{
		Endpoint: endpoint, URI: l.Profile.URIOf(catalog.Relay), Uploads: l.Uploads(), Subscriber: l.subscriber, Route: route,
	})
}

func (l *Lab) startHSP(access, core *sipnet.Endpoint, relay sipnet.Addr) {
	policy := hsp.DefaultPolicy()
	policy.MinExpires, policy.Lenient = 1, true
	policy.AKA = l.Profile.Role == catalog.UA && l.Profile.Has(catalog.DigestAKA)
	l.HSP = hsp.Start(hsp.Config{
		Domain: l.Profile.Domain, URI: l.Profile.URIOf(catalog.HSP), Access: access, Core: core,
		RelayURI: l.Profile.URIOf(catalog.Relay), Relay: relay, Subscriber: l.subscriber, Policy: policy,
	})
}

// subscriber makes the peers know every user that a scenario has been lent, and no other.
func (l *Lab) subscriber(identity sip.URI) (profile.User, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if session := l.owners[identity.Identity()]; session != nil {
		for _, actor := range session.Actors {
			if actor.User.Is(identity) {
				return actor.User, true
			}
		}
	}
	return profile.User{}, false
}
