// Package pushlab puts the HSP, a push sender and terminals around a SUT that takes part in SIP Push.
package pushlab

import (
	"cmp"
	"fmt"
	"net/url"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

// Peers are those of SIP Push. Each scenario adds terminals of its own.
type Peers struct {
	lab.Idle
	Sender *pushsender.Sender // nil unless one is simulated

	sip          *mm1siplab.Peers
	terminalNext link.Addr // where simulated terminals send
}

// Of returns those of a lab.
func Of(l *lab.Lab) *Peers { return lab.PeersOf[*Peers](l) }

// Start starts those that the SUT's role needs.
func Start(at *lab.Lab) (lab.Peers, error) {
	l := &Peers{Idle: lab.Idle{Lab: at}, sip: mm1siplab.Of(at)}
	switch p := at.Profile; {
	case p.Role.IsPush():
		return l, l.aroundPushAgent()
	case p.Role == catalog.HSP && p.HasPush():
		return l, l.aroundPushCore()
	}
	return l, nil
}

// Address takes the relay out of a hook's request to a push agent, which has none.
func (l *Peers) Address(request *hook.Request) {
	if l.Profile.Role.IsPush() {
		request.Relay = ""
	}
}

// Names has the hosts of the agents, unless they are the SUT's.
func (l *Peers) Names() (names []trace.Name) {
	p := l.Profile
	for _, role := range []catalog.Role{catalog.PushSender, catalog.PushReceiver} {
		if host := cmp.Or(p.Peer(role).SIP.Host, p.Peer(role).HTTP.Host); host != p.SUT.SIP.Host {
			names = append(names, trace.Name{Value: host, Word: string(role)})
		}
	}
	return names
}

// ServeContent opens the push sender's HTTP server, and returns it with the start of the URLs that receivers reach it by.
func ServeContent(s lab.Site, config httpnet.Config, tasks *link.Tasks) (*httpnet.Server, string, error) {
	return mm1lab.ServeHTTP(s, catalog.PushSender, s.Profile.ContentURL(), config, tasks)
}

// ContentClient returns the client with which a receiver on the host fetches. It reaches the sender's hosts alone.
func ContentClient(s lab.Site, config httpnet.Config, host string) *httpnet.Client {
	own := s.Profile.ContentURL()
	config.Network, config.Security.Names = s.Network, append(mm1lab.HostsOf(s, catalog.PushSender, own), s.Profile.Domain)
	return &httpnet.Client{Config: config, Local: s.From(host), Resolve: func(u *url.URL) (link.Addr, error) {
		return mm1lab.ResolveAt(s, catalog.PushSender, own, u)
	}}
}

// aroundPushAgent puts the HSP before a sender or a receiver under test, and the other agent behind it.
func (l *Peers) aroundPushAgent() error {
	if l.Profile.Role == catalog.PushSender {
		access, _, err := l.sip.InnerLink(catalog.PushReceiver)
		if err == nil {
			l.terminalNext, l.sip.Prober = access.Addr(), l.sip.Facing
			l.startPushCore(access, l.sip.Facing, l.Reach(catalog.PushSender))
		}
		return err
	}
	core, far, err := l.sip.InnerLink(catalog.PushSender)
	if err != nil {
		return err
	}
	l.startPushCore(l.sip.Facing, core, far.Addr())
	return l.startSender(far, core.Addr())
}

func (l *Peers) startPushCore(access, core *sipnet.Endpoint, sender link.Addr) {
	p, policy := l.Profile, hsp.DefaultPolicy()
	policy.MinExpires, policy.Lenient, policy.AKA = 1, true, p.Role == catalog.PushReceiver && p.Has(catalog.DigestAKA)
	l.sip.HSP = hsp.Start(hsp.Config{
		Domain: p.Domain, URI: p.URIOf(catalog.HSP), Access: access, Core: core, Subscriber: l.Subscriber, Policy: policy,
		Push: &hsp.Push{Sender: p.SenderAccount(), Addr: sender, GRUU: true, RegEvent: true},
	})
}

// aroundPushCore gives an HSP under test a push sender, beside any relay.
func (l *Peers) aroundPushCore() error {
	endpoint, err := l.sip.ListenShared(catalog.PushSender, l.Profile.Peers.PushSender)
	if err != nil {
		return err
	}
	if l.terminalNext = l.Reach(catalog.HSP); l.Profile.IsPushCore() {
		l.sip.Facing, l.sip.Prober = endpoint, endpoint
	}
	return l.startSender(endpoint, l.Reach(catalog.HSP))
}

func (l *Peers) startSender(endpoint *sipnet.Endpoint, core link.Addr) error {
	p, http := l.Profile, httpnet.Config{Security: l.Trusting()}
	if p.Role == catalog.PushReceiver {
		http.Tap = l.Tap(catalog.PushSender, nil)
	}
	server, base, err := ServeContent(l.Site, http, l.Tasks)
	if err != nil {
		return fmt.Errorf("peers.push-sender.http: %w", err)
	}
	l.Sender = pushsender.Start(pushsender.Config{
		Endpoint: endpoint, Tasks: l.Tasks, IDs: l.IDs.For("push sender peer"), Account: p.SenderAccount(), Domain: p.Domain, HSP: core,
		Subscriber: l.Subscriber, HTTP: server, Base: base, Modes: []hook.Mode{hook.Inline, hook.Indirect}, Lenient: true,
	})
	return nil
}
