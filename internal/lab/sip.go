package lab

import (
	"cmp"
	"fmt"
	"net/netip"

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

func (l *Lab) aroundHSP() (err error) {
	if l.facing, err = l.listenShared(catalog.Relay, l.Profile.Peers.Relay); err != nil {
		return err
	}
	if err = l.startRelay(&relay.SIP{Endpoint: l.facing, URI: l.Profile.URIOf(catalog.Relay), Route: l.RouteToHSP}); err != nil {
		return err
	}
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
	l.startHSP(l.facing, core, far.Addr())
	return l.startRelay(&relay.SIP{
		Endpoint: far, URI: l.Profile.URIOf(catalog.Relay), Route: func(sip.URI) (sip.URI, link.Addr) { return core.URI(), core.Addr() },
	})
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
	l.inner = network.NewVirtual()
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
		Network: l.inner, Listen: link.Addr{Transport: link.UDP, AddrPort: address}, IDs: l.IDs.For(name),
	}))
}

func (l *Lab) listenShared(role catalog.Role, peer profile.Peer) (*sipnet.Endpoint, error) {
	return l.closing(l.listen(role, peer, string(role), nil))
}

// listen opens a peer's endpoint towards the SUT. All its traffic belongs to the owner, if it has one.
func (l *Lab) listen(role catalog.Role, peer profile.Peer, name string, owner *Session) (*sipnet.Endpoint, error) {
	endpoint, err := sipnet.Listen(sipnet.Config{
		Network: l.Network, Listen: l.Resolve(peer.SIP), Host: cmp.Or(peer.Advertise.Host, peer.SIP.Host), Port: peer.Advertise.Port,
		Security: l.trusting(), IDs: l.IDs.For(name), Tap: l.tap(role, owner),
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

func (l *Lab) startHSP(access, core *sipnet.Endpoint, relay link.Addr) {
	policy := hsp.DefaultPolicy()
	policy.MinExpires, policy.Lenient = 1, true
	policy.AKA = l.Profile.Role == catalog.UA && l.Profile.Has(catalog.DigestAKA)
	l.HSP = hsp.Start(hsp.Config{
		Domain: l.Profile.Domain, URI: l.Profile.URIOf(catalog.HSP), Access: access, Core: core,
		RelayURI: l.Profile.URIOf(catalog.Relay), Relay: relay, Subscriber: l.subscriber, Policy: policy,
	})
}
