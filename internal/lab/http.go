package lab

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/smsc"
)

// startRelay starts the simulated relay: with MM1 over SIP or, given none, over HTTP.
func (l *Lab) startRelay(overSIP *relay.SIP) error {
	p, http := l.Profile, httpnet.Config{Security: l.trusting()}
	if p.Role == catalog.UA {
		http.Tap, http.Edge = l.tap(catalog.Relay, nil), l.gateway
	}
	server, base, err := l.ServeRelay(http, l.tasks)
	if err != nil {
		return fmt.Errorf("peers.relay.http: %w", err)
	}
	pusher := &smsc.Pusher{Network: l.Network, Local: server.Addr().Addr(), Resolve: l.Resolve, Tap: l.tapPushes}
	l.Relay = relay.Start(relay.Config{
		Tasks: l.tasks, IDs: l.IDs.For("relay peer"), Subscriber: l.subscriber,
		Features: relay.Features{Lenient: p.Role == catalog.UA, AddressHiding: true, Forwarding: true, Options: relay.Options{Applications: true}},
		HTTP:     server, Base: base, SIP: overSIP, Push: pusher.Push, SenderHeader: p.MM1.Header(),
	})
	return nil
}

// gateway names the sender of a handset's request to the simulated relay, as an operator's gateway would.
func (l *Lab) gateway(p link.Packet) []link.Packet {
	l.mu.Lock()
	defer l.mu.Unlock()
	if request, err := httpmsg.Parse(p.Data); err == nil && p.Inbound && len(l.sessions) == 1 && !request.Has(l.Profile.MM1.Header()) {
		request.Add(l.Profile.MM1.Header(), l.sessions[0].Actors[0].User.MSISDN)
		p.Data = request.Bytes()
	}
	return []link.Packet{p}
}

// clientOf returns the HTTP client of a simulated UA.
func (s *Session) clientOf(actor *Actor) *httpnet.Client {
	client := s.newClient()
	client.Tap = func(event link.Event) {
		r := s.recordOf(event, catalog.UA, catalog.Relay)
		r.User = actor.User.Public.String()
		s.record(r, event, s)
	}
	return client
}

func (l *Lab) newClient() *httpnet.Client {
	peers := l.Profile.Peers
	return &httpnet.Client{
		Config: httpnet.Config{Network: l.Network, Security: l.trusting()}, Resolve: l.ResolveURL,
		Local: l.From(cmp.Or(peers.UA.SIP.Host, peers.HSP.SIP.Host, peers.SMSC.SMPP.Host, peers.SMSC.SendSMS.Host, l.Profile.User(0).WSP.Host)),
	}
}

func (l *Lab) startSMSC() error {
	given := l.Profile.Peers.SMSC
	center := &smsc.Center{Network: l.Network, Tasks: l.tasks, Tap: l.tap(catalog.SMSC, nil), IDs: l.IDs.For("smsc")}
	if given.SMPP.IsSet() {
		err := center.ServeSMPP(l.Resolve(given.SMPP).AddrPort, smsc.Account{SystemID: given.SystemID, Password: given.Password.Value}, func() {
			select {
			case l.bound <- struct{}{}:
			default:
			}
		})
		if err != nil {
			return fmt.Errorf("peers.smsc.smpp: %w", err)
		}
	}
	if given.SendSMS.IsSet() {
		if err := center.ServeSendSMS(l.Resolve(given.SendSMS.Address()).AddrPort); err != nil {
			return fmt.Errorf("peers.smsc.sendsms: %w", err)
		}
	}
	return nil
}

// AwaitBind gives a relay that keeps an SMPP session open the time to find the SMSC. Others bind for each push.
func (l *Lab) AwaitBind(ctx context.Context) {
	if !l.Profile.Peers.SMSC.SMPP.IsSet() {
		return
	}
	select {
	case <-l.bound:
	case <-time.After(2 * l.Profile.Timeouts.Quiet()):
	case <-ctx.Done():
	}
}

// catchPushes listens where the relay pushes to a user on UDP, if it does.
func (s *Session) catchPushes(actor *Actor) error {
	if !actor.User.WSP.IsSet() {
		return nil
	}
	center := &smsc.Center{Network: s.Network, Tasks: s.work, Tap: s.tap(catalog.UA, s)}
	return center.ServeUDP(s.Resolve(actor.User.WSP).AddrPort, actor.User.MSISDN)
}

// PushPeer returns the peer at which the relay's pushes and MESSAGEs for a user arrive.
func (l *Lab) PushPeer() catalog.Role {
	switch p := l.Profile; {
	case p.Role == catalog.Relay && p.Has(catalog.MM1SIP):
		return catalog.HSP
	case p.Peers.SMSC.SMPP.IsSet() || p.Peers.SMSC.SendSMS.IsSet():
		return catalog.SMSC
	}
	return catalog.UA
}

// probeHTTP takes any response for a sign of life.
func (l *Lab) probeHTTP(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, l.Profile.Timeouts.Answer())
	defer cancel()
	if _, err := l.newClient().Do(ctx, l.RelayURL().String(), &httpmsg.Message{Method: "GET"}); err != nil {
		return fmt.Errorf("the relay at %s cannot be reached: %w", l.RelayURL(), err)
	}
	return nil
}
