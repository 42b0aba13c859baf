// Package mm1lab puts the simulated relay, UAs and SMSC around a SUT, with MM1 over HTTP unless a binding adds its own.
package mm1lab

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/smsc"
)

// Peers are those of MM1.
type Peers struct {
	lab.Idle
	Relay *relay.Server // nil unless one is simulated

	bound chan struct{} // holds a token once the SUT has bound to the SMSC
}

// Of returns those of a lab.
func Of(l *lab.Lab) *Peers { return lab.PeersOf[*Peers](l) }

// Start starts those that MM1 over HTTP needs.
func Start(at *lab.Lab) (lab.Peers, error) {
	l := &Peers{Idle: lab.Idle{Lab: at}, bound: make(chan struct{}, 1)}
	switch p := at.Profile; {
	case !p.Has(catalog.MM1HTTP):
	case p.Role == catalog.UA:
		return l, l.StartRelay(nil)
	case p.Role == catalog.Relay:
		return l, l.startSMSC()
	}
	return l, nil
}

// StartRelay starts the simulated relay: with MM1 over SIP or, given none, over HTTP.
func (l *Peers) StartRelay(overSIP *relay.SIP) error {
	p, http := l.Profile, httpnet.Config{Security: l.Trusting()}
	if p.Role == catalog.UA {
		http.Tap, http.Edge = l.Tap(catalog.Relay, nil), l.gateway
	}
	server, base, err := ServeRelay(l.Site, http, l.Tasks)
	if err != nil {
		return fmt.Errorf("peers.relay.http: %w", err)
	}
	pusher := &smsc.Pusher{Network: l.Network, Local: server.Addr().Addr(), Resolve: l.Resolve, Tap: l.tapPushes}
	l.Relay = relay.Start(relay.Config{
		Tasks: l.Tasks, IDs: l.IDs.For("relay peer"), Subscriber: l.Subscriber,
		Features: relay.Features{Lenient: p.Role == catalog.UA, AddressHiding: true, Forwarding: true, Options: relay.Options{Applications: true}},
		HTTP:     server, Base: base, SIP: overSIP, Push: pusher.Push, SenderHeader: p.MM1.Header(),
	})
	return nil
}

// gateway names the sender of a handset's request to the simulated relay, as an operator's gateway would.
func (l *Peers) gateway(p link.Packet) []link.Packet {
	header, only := l.Profile.MM1.Header(), l.Owner(trace.Clues{})
	if request, err := httpmsg.Parse(p.Data); err == nil && p.Inbound && only != nil && !request.Has(header) {
		request.Add(header, only.Actors[0].User.MSISDN)
		p.Data = request.Bytes()
	}
	return []link.Packet{p}
}

// IsExclusive is true where no gateway names the sender, as a handset's requests can then be told apart only by time.
func (l *Peers) IsExclusive() bool {
	p := l.Profile
	return p.Role == catalog.UA && p.Has(catalog.MM1HTTP) && p.MM1.SenderHeader == ""
}

// Probe asks over HTTP, and takes any response for a sign of life.
func (l *Peers) Probe(ctx context.Context) (asked bool, err error) {
	if l.Profile.Role == catalog.UA {
		return true, l.ProbeByHook(ctx, func(*lab.Session) error { return nil }) // there is no registration to see
	}
	ctx, cancel := context.WithTimeout(ctx, l.Profile.Timeouts.Answer())
	defer cancel()
	if _, err := newClient(l.Lab).Do(ctx, RelayURL(l.Site).String(), &httpmsg.Message{Method: http.MethodGet}); err != nil {
		return true, fmt.Errorf("the relay at %s cannot be reached: %w", RelayURL(l.Site), err)
	}
	return true, nil
}

// Names are the hosts of the SUT and of the roles of MM1.
func (l *Peers) Names() []trace.Name {
	p := l.Profile
	return []trace.Name{
		{Value: cmp.Or(p.SUT.SIP.Host, p.SUT.HTTP.Host, p.SUT.MM7.Host), Word: "sut"},
		{Value: p.Peers.UA.SIP.Host, Word: "ua"},
		{Value: p.Peers.HSP.SIP.Host, Word: "hsp"},
		{Value: cmp.Or(p.Peers.Relay.SIP.Host, p.Peers.Relay.HTTP.Host), Word: "relay"},
	}
}
