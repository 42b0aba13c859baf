// Package mm1siplab puts the chain of UAs, HSP and relay on SIP, with the SUT in the place of one of them.
// Peers that face the SUT are on the site's network; SIP between two peers stays in memory.
package mm1siplab

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Peers are those that speak SIP. SIP Push puts its own among them.
type Peers struct {
	lab.Idle
	HSP    *hsp.Server      // nil unless one is simulated
	Facing *sipnet.Endpoint // the HSP's or relay's, towards the SUT
	Prober *sipnet.Endpoint // for asking whether the SUT is there
	Inner  *network.Virtual // between two peers

	device *ua.Device // for all simulated users, unless each gets its own
	uaNext link.Addr  // where simulated UAs send
}

// Of returns those of a lab.
func Of(l *lab.Lab) *Peers { return lab.PeersOf[*Peers](l) }

// Start starts those that MM1 over SIP needs.
func Start(at *lab.Lab) (lab.Peers, error) {
	l := &Peers{Idle: lab.Idle{Lab: at}}
	switch p := at.Profile; {
	case !p.Has(catalog.MM1SIP):
	case p.Role == catalog.HSP:
		return l, l.aroundHSP()
	case p.Role == catalog.UA:
		return l, l.aroundUA()
	case p.Role == catalog.Relay:
		return l, l.aroundRelay()
	}
	return l, nil
}

func (l *Peers) aroundHSP() (err error) {
	if l.Facing, err = l.ListenShared(catalog.Relay, l.Profile.Peers.Relay); err != nil {
		return err
	}
	if err = mm1lab.Of(l.Lab).StartRelay(&relay.SIP{Endpoint: l.Facing, URI: l.Profile.URIOf(catalog.Relay), Route: RouteToHSP(l.Site)}); err != nil {
		return err
	}
	l.uaNext = l.Reach(catalog.HSP)
	if l.Prober, err = l.ListenShared(catalog.UA, l.uaPeer()); err != nil {
		return err
	}
	if device := ua.NewDevice(l.Prober); l.uaPeer().SIP.Port != 0 {
		l.device = device
	}
	return nil
}

// uaPeer is where simulated UAs listen: by default on the relay's host, which the SUT can reach, each on a free port.
func (l *Peers) uaPeer() profile.Peer {
	peer, relay := l.Profile.Peers.UA, l.Profile.Peers.Relay
	if !peer.SIP.IsSet() {
		peer.SIP.Host, peer.Advertise.Host = relay.SIP.Host, cmp.Or(peer.Advertise.Host, relay.Advertise.Host)
	}
	peer.SIP.Transport = l.Profile.SUT.SIP.Transport
	return peer
}

func (l *Peers) aroundUA() error {
	core, far, err := l.InnerLink(catalog.Relay)
	if err != nil {
		return err
	}
	l.startHSP(l.Facing, core, far.Addr())
	return mm1lab.Of(l.Lab).StartRelay(&relay.SIP{
		Endpoint: far, URI: l.Profile.URIOf(catalog.Relay), Route: func(sip.URI) (sip.URI, link.Addr) { return core.URI(), core.Addr() },
	})
}

func (l *Peers) aroundRelay() error {
	access, far, err := l.InnerLink(catalog.UA)
	if err != nil {
		return err
	}
	l.device, l.uaNext, l.Prober = ua.NewDevice(far), access.Addr(), l.Facing
	l.startHSP(access, l.Facing, l.Reach(catalog.Relay))
	return nil
}

// InnerLink opens the HSP's endpoint towards the SUT, and returns both ends of its link to the other peer.
func (l *Peers) InnerLink(peer catalog.Role) (near, far *sipnet.Endpoint, err error) {
	l.Inner = network.NewVirtual()
	l.AtClose(l.Inner.Close)
	if l.Facing, err = l.ListenShared(catalog.HSP, l.Profile.Peers.HSP); err != nil {
		return nil, nil, err
	}
	if near, err = l.listenInner("inner hsp", 3); err != nil {
		return nil, nil, err
	}
	far, err = l.listenInner(string(peer), 5)
	return near, far, err
}

func (l *Peers) listenInner(name string, host byte) (*sipnet.Endpoint, error) {
	address := netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, 0, host}), 5060)
	return l.closing(sipnet.Listen(sipnet.Config{
		Network: l.Inner, Listen: link.Addr{Transport: link.UDP, AddrPort: address}, IDs: l.IDs.For(name),
	}))
}

// ListenShared opens a peer's endpoint towards the SUT, for all scenarios.
func (l *Peers) ListenShared(role catalog.Role, peer profile.Peer) (*sipnet.Endpoint, error) {
	return l.closing(l.Listen(role, peer, string(role), nil))
}

// Listen opens a peer's endpoint towards the SUT. All its traffic belongs to the owner, if it has one.
func (l *Peers) Listen(role catalog.Role, peer profile.Peer, name string, owner *lab.Session) (*sipnet.Endpoint, error) {
	endpoint, err := sipnet.Listen(sipnet.Config{
		Network: l.Network, Listen: l.Resolve(peer.SIP), Host: cmp.Or(peer.Advertise.Host, peer.SIP.Host), Port: peer.Advertise.Port,
		Security: l.Trusting(), IDs: l.IDs.For(name), Tap: l.Tap(role, owner),
	})
	if err != nil {
		return nil, fmt.Errorf("peers.%s.sip: %w", role, err)
	}
	return endpoint, nil
}

func (l *Peers) closing(endpoint *sipnet.Endpoint, err error) (*sipnet.Endpoint, error) {
	if err == nil {
		l.AtClose(endpoint.Close)
	}
	return endpoint, err
}

func (l *Peers) startHSP(access, core *sipnet.Endpoint, relay link.Addr) {
	policy := hsp.DefaultPolicy()
	policy.MinExpires, policy.Lenient = 1, true
	policy.AKA = l.Profile.Role == catalog.UA && l.Profile.Has(catalog.DigestAKA)
	l.HSP = hsp.Start(hsp.Config{
		Domain: l.Profile.Domain, URI: l.Profile.URIOf(catalog.HSP), Access: access, Core: core,
		RelayURI: l.Profile.URIOf(catalog.Relay), Relay: relay, Subscriber: l.Subscriber, Policy: policy,
	})
}

// Equip gives an actor a clean slate at the simulated HSP, and a simulated UA unless that is under test.
func (l *Peers) Equip(s *lab.Session, actor *lab.Actor) error {
	if l.HSP != nil {
		l.HSP.Forget(actor.User)
	}
	if !l.uaNext.IsValid() {
		return nil
	}
	config, device := mm1lab.AgentSettings(s, actor), l.device
	config.HSP = l.uaNext
	if device == nil {
		endpoint, err := l.Listen(catalog.UA, l.uaPeer(), "ua "+s.IDs.Token(), s)
		if err != nil {
			return err
		}
		s.Defer(func(context.Context) { endpoint.Close() })
		device = ua.NewDevice(endpoint)
	}
	actor.Agent = device.Add(config)
	return nil
}
