package lab

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"
	"net/url"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

// PushPeers are the peers of a SUT that takes part in SIP Push. Each scenario adds terminals of its own.
type PushPeers struct {
	Sender *pushsender.Sender // nil if it is under test

	terminalNext link.Addr // where simulated terminals send
}

// ServeContent opens the push sender's HTTP server, and returns it with the start of the URLs that receivers reach it by.
func (s Site) ServeContent(config httpnet.Config, tasks *link.Tasks) (*httpnet.Server, string, error) {
	return s.serveHTTP(catalog.PushSender, s.Profile.ContentURL(), config, tasks)
}

// ContentClient returns the client with which a receiver on the host fetches. It reaches the sender's hosts alone.
func (s Site) ContentClient(config httpnet.Config, host string) *httpnet.Client {
	own := s.Profile.ContentURL()
	config.Network, config.Security.Names = s.Network, append(s.hostsOf(catalog.PushSender, own), s.Profile.Domain)
	return &httpnet.Client{Config: config, Local: s.From(host), Resolve: func(u *url.URL) (link.Addr, error) {
		return s.resolveAt(catalog.PushSender, own, u)
	}}
}

// aroundPushAgent puts the HSP before a sender or a receiver under test, and the other agent behind it.
func (l *Lab) aroundPushAgent() error {
	if l.Profile.Role == catalog.PushSender {
		access, _, err := l.innerLink(catalog.PushReceiver)
		if err == nil {
			l.Push.terminalNext, l.prober = access.Addr(), l.facing
			l.startPushCore(access, l.facing, l.Reach(catalog.PushSender))
		}
		return err
	}
	core, far, err := l.innerLink(catalog.PushSender)
	if err != nil {
		return err
	}
	l.startPushCore(l.facing, core, far.Addr())
	return l.startSender(far, core.Addr())
}

func (l *Lab) startPushCore(access, core *sipnet.Endpoint, sender link.Addr) {
	p, policy := l.Profile, hsp.DefaultPolicy()
	policy.MinExpires, policy.Lenient, policy.AKA = 1, true, p.Role == catalog.PushReceiver && p.Has(catalog.DigestAKA)
	l.HSP = hsp.Start(hsp.Config{
		Domain: p.Domain, URI: p.URIOf(catalog.HSP), Access: access, Core: core, Subscriber: l.subscriber, Policy: policy,
		Push: &hsp.Push{Sender: p.SenderAccount(), Addr: sender, GRUU: true, RegEvent: true},
	})
}

// aroundPushCore gives an HSP under test a push sender, beside any relay.
func (l *Lab) aroundPushCore() error {
	endpoint, err := l.listenShared(catalog.PushSender, l.Profile.Peers.PushSender)
	if err != nil {
		return err
	}
	if l.Push.terminalNext = l.Reach(catalog.HSP); l.Profile.IsPushCore() {
		l.facing, l.prober = endpoint, endpoint
	}
	return l.startSender(endpoint, l.Reach(catalog.HSP))
}

func (l *Lab) startSender(endpoint *sipnet.Endpoint, core link.Addr) error {
	p, http := l.Profile, httpnet.Config{Security: l.trusting()}
	if p.Role == catalog.PushReceiver {
		http.Tap = l.tap(catalog.PushSender, nil)
	}
	server, base, err := l.ServeContent(http, l.tasks)
	if err != nil {
		return fmt.Errorf("peers.push-sender.http: %w", err)
	}
	l.Push.Sender = pushsender.Start(pushsender.Config{
		Endpoint: endpoint, Tasks: l.tasks, IDs: l.IDs.For("push sender peer"), Account: p.SenderAccount(), Domain: p.Domain, HSP: core,
		Subscriber: l.subscriber, HTTP: server, Base: base, Modes: []hook.Mode{hook.Inline, hook.Indirect}, Lenient: true,
	})
	return nil
}

// NewTerminal gives an actor one more simulated push receiver, on a port of its own. It is not yet registered.
func (s *Session) NewTerminal(actor *Actor, features pushreceiver.Features) (*pushreceiver.Agent, error) {
	p, name := s.Profile, "terminal "+s.IDs.Token()
	var endpoint *sipnet.Endpoint
	var err error
	http, host := httpnet.Config{Security: s.trusting()}, p.Peers.HSP.SIP.Host
	if p.Role == catalog.HSP {
		peer := p.Peers.PushReceiver
		if sender := p.Peers.PushSender; !peer.SIP.IsSet() {
			peer.SIP.Host, peer.Advertise.Host = sender.SIP.Host, cmp.Or(peer.Advertise.Host, sender.Advertise.Host)
		}
		peer.SIP.Transport, peer.SIP.Port, peer.Advertise.Port, host = p.SUT.SIP.Transport, 0, 0, peer.SIP.Host
		endpoint, err = s.listen(catalog.PushReceiver, peer, name, s)
	} else {
		http.Tap = s.tap(catalog.PushReceiver, s)
		inner := link.Addr{Transport: link.UDP, AddrPort: netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, 0, 5}), 0)}
		endpoint, err = sipnet.Listen(sipnet.Config{Network: s.inner, Listen: inner, IDs: s.IDs.For(name)})
	}
	if err != nil {
		return nil, err
	}
	s.Defer(func(context.Context) { endpoint.Close() })
	if features.Lenient = true; slices.Contains(features.Methods, sip.INVITE) {
		if features.Sessions.Media, err = s.NewMedia(catalog.PushReceiver); err != nil {
			return nil, err
		}
	}
	return pushreceiver.Start(pushreceiver.Config{
		Endpoint: endpoint, Tasks: s.work, IDs: s.IDs.For(name), Domain: p.Domain, HSP: s.Push.terminalNext, Trusting: true,
		HTTP: s.ContentClient(http, host), Features: features,
	}).Agent(actor.User), nil
}
