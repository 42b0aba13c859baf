package mm1lab

import (
	"cmp"
	"context"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Equip gives an actor a clean slate at the simulated relay and, against a relay with MM1 over HTTP, a simulated UA.
func (l *Peers) Equip(s *lab.Session, actor *lab.Actor) error {
	if l.Relay != nil {
		l.Relay.Forget(actor.User.Public)
	}
	if l.Profile.Role != catalog.Relay || !l.Profile.Has(catalog.MM1HTTP) {
		return nil
	}
	config := AgentSettings(s, actor)
	config.MMSC = RelayURL(l.Site).String()
	actor.Agent = ua.New(config)
	return catchPushes(s, actor)
}

// AgentSettings returns those of an actor's simulated UA that every binding shares.
func AgentSettings(s *lab.Session, actor *lab.Actor) ua.Config {
	return ua.Config{
		User: actor.User, Tasks: s.Work, IDs: s.IDs.For("agent " + s.IDs.Token()), HTTP: clientOf(s, actor), MM1: s.Profile.MM1,
		Domain: s.Profile.Domain, RelayURI: s.Profile.URIOf(catalog.Relay), Trusting: true,
	}
}

// clientOf returns the HTTP client of a simulated UA.
func clientOf(s *lab.Session, actor *lab.Actor) *httpnet.Client {
	client := newClient(s.Lab)
	client.Tap = func(event link.Event) {
		r := s.RecordOf(event, catalog.UA, catalog.Relay)
		r.User = actor.User.Public.String()
		s.Record(r, event, s)
	}
	return client
}

func newClient(l *lab.Lab) *httpnet.Client {
	peers := l.Profile.Peers
	return &httpnet.Client{
		Config: httpnet.Config{Network: l.Network, Security: l.Trusting()}, Resolve: ResolveURL(l.Site),
		Local: l.From(cmp.Or(peers.UA.SIP.Host, peers.HSP.SIP.Host, peers.SMSC.SMPP.Host, peers.SMSC.SendSMS.Host, l.Profile.User(0).WSP.Host)),
	}
}

// PostAs sends the relay an HTTP request in an actor's name, as a gateway would.
func PostAs(ctx context.Context, s *lab.Session, actor *lab.Actor, request *httpmsg.Message) error {
	request.Add(s.Profile.MM1.Header(), actor.User.MSISDN)
	_, err := clientOf(s, actor).Do(ctx, RelayURL(s.Site).String(), request)
	return err
}
