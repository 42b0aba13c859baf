package pushlab

import (
	"cmp"
	"context"
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/sessionlab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
)

// NewTerminal gives an actor one more simulated push receiver, on a port of its own. It is not yet registered.
func NewTerminal(s *lab.Session, actor *lab.Actor, features pushreceiver.Features) (*pushreceiver.Agent, error) {
	l, p, name := Of(s.Lab), s.Profile, "terminal "+s.IDs.Token()
	var endpoint *sipnet.Endpoint
	var err error
	http, host := httpnet.Config{Security: s.Trusting()}, p.Peers.HSP.SIP.Host
	if p.Role == catalog.HSP {
		peer := p.Peers.PushReceiver
		if sender := p.Peers.PushSender; !peer.SIP.IsSet() {
			peer.SIP.Host, peer.Advertise.Host = sender.SIP.Host, cmp.Or(peer.Advertise.Host, sender.Advertise.Host)
		}
		peer.SIP.Transport, peer.SIP.Port, peer.Advertise.Port, host = p.SUT.SIP.Transport, 0, 0, peer.SIP.Host
		endpoint, err = l.sip.Listen(catalog.PushReceiver, peer, name, s)
	} else {
		http.Tap = s.Tap(catalog.PushReceiver, s)
		inner := link.Addr{Transport: link.UDP, AddrPort: netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, 0, 5}), 0)}
		endpoint, err = sipnet.Listen(sipnet.Config{Network: l.sip.Inner, Listen: inner, IDs: s.IDs.For(name)})
	}
	if err != nil {
		return nil, err
	}
	s.Defer(func(context.Context) { endpoint.Close() })
	if features.Lenient = true; slices.Contains(features.Methods, sip.INVITE) {
		if features.Sessions.Media, err = sessionlab.NewMedia(s, catalog.PushReceiver); err != nil {
			return nil, err
		}
	}
	return pushreceiver.Start(pushreceiver.Config{
		Endpoint: endpoint, Tasks: s.Work, IDs: s.IDs.For(name), Domain: p.Domain, HSP: l.terminalNext, Trusting: true,
		HTTP: ContentClient(s.Site, http, host), Features: features,
	}).Agent(actor.User), nil
}
