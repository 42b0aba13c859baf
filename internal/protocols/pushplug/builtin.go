package pushplug

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/protocols/mm1sipplug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Start: start} }

// Agents has the push agent that a SUT is. Session mode adds to its settings before it starts.
type Agents struct {
	Sender   pushsender.Config
	Receiver pushreceiver.Config

	sender   *pushsender.Sender
	receiver *pushreceiver.Device
}

// AgentsOf returns those of a SUT.
func AgentsOf(s *builtin.SUT) *Agents { return builtin.Shared[Agents](s) }

func start(s *builtin.SUT) error {
	switch p := s.Profile; {
	case p.Role == catalog.PushSender:
		return prepareSender(s)
	case p.Role == catalog.PushReceiver:
		prepareReceiver(s)
	case p.Role == catalog.HSP && p.HasPush():
		core := mm1sipplug.HSPOf(s)
		core.Policy.Push.Challenge = p.Push.Username != "" && !s.Settings.OpenToSender
		core.Push = &hsp.Push{Sender: p.SenderAccount(), Addr: s.Reach(catalog.PushSender), GRUU: s.Does(catalog.GRUU), RegEvent: s.Does(catalog.RegEvent)}
	}
	return nil
}

func prepareSender(s *builtin.SUT) (err error) {
	p := s.Profile
	config := pushsender.Config{
		Endpoint: mm1sipplug.Endpoint(s), Tasks: s.Tasks, IDs: s.IDs.For("sut sender"), Account: p.SenderAccount(), Domain: p.Domain,
		HSP: s.Reach(catalog.HSP), Subscriber: p.FindUser, RegEvent: s.Does(catalog.RegEvent),
	}
	if s.Does(catalog.PageMode) {
		config.Modes = append(config.Modes, hook.Inline)
	}
	if s.Does(catalog.ContentIndirection) {
		config.Modes = append(config.Modes, hook.Indirect)
		if config.HTTP, config.Base, err = pushlab.ServeContent(s.Site, httpnet.Config{Security: s.Security, Edge: s.Edge}, s.Tasks); err != nil {
			return fmt.Errorf("sut.http: %w", err)
		}
	}
	own := AgentsOf(s)
	own.Sender = config
	s.Act = actAcrossEdge(s, actAsSender)
	s.OnceReady(func() error {
		own.sender = pushsender.Start(own.Sender)
		return nil
	})
	return nil
}

func prepareReceiver(s *builtin.SUT) {
	p := s.Profile
	config := pushreceiver.Config{
		Endpoint: mm1sipplug.Endpoint(s), Tasks: s.Tasks, IDs: s.IDs.For("sut receiver"), Domain: p.Domain, HSP: s.Reach(catalog.HSP),
		HTTP: pushlab.ContentClient(s.Site, httpnet.Config{Security: s.Security, Edge: s.Edge}, p.SUT.SIP.Host), Trusting: s.Settings.Trusting,
		Deliver:  func(user profile.User, delivery hook.Delivery) { passToMMSClient(s, user, delivery) },
		Features: pushreceiver.Features{Applications: p.Push.Apps(), Types: p.Push.ContentTypes()},
	}
	if s.Does(catalog.PageMode) {
		config.Methods = append(config.Methods, sip.MESSAGE)
	}
	if s.Does(catalog.GRUU) {
		config.Instance = 1
	}
	own := AgentsOf(s)
	own.Receiver = config
	mm1plug.HandsetsOf(s).New = newMMSClient
	s.Act = actAcrossEdge(s, actAsReceiver)
	s.OnceReady(func() error {
		own.receiver = pushreceiver.Start(own.Receiver)
		return nil
	})
}

// place sets up a push sender, a push receiver, or an HSP with no relay. An agent has page mode unless the needs say otherwise.
func place(p *profile.Profile, setup builtin.Setup) {
	if !p.HasPush() {
		return
	}
	if p.Role != catalog.HSP && !p.Has(catalog.PageMode) && !slices.Contains(setup.Needs, "no-"+catalog.PageMode) {
		p.Capabilities = append(p.Capabilities, catalog.PageMode)
	}
	address := profile.Address{Transport: cmp.Or(setup.Settings.Transport, link.UDP), HostPort: profile.HostPort{Port: 5060}}
	if p.TLS = (profile.TLS{Own: setup.Certificate, Roots: setup.Roots}); p.Has(catalog.TLS) || slices.Contains(setup.Needs, "no-"+catalog.SecuredLink) {
		address.Transport, address.Port = link.TLS, 5061
		p.Capabilities = append(p.Capabilities, catalog.TLS)
	} else {
		p.Capabilities = append(p.Capabilities, catalog.SecuredLink)
	}
	node := func(host byte, uri sip.URI) profile.Node {
		address.Host = setup.Address(host).String()
		return profile.Node{SIP: address, URI: profile.URI{URI: uri}}
	}
	receiver, core := node(11, sip.URI{}), node(12, sip.URI{Scheme: "sip", Host: "hsp." + p.Domain})
	sender := node(19, sip.URI{Scheme: "sip", User: "ppg", Host: p.Domain})
	p.Names = map[string]profile.IP{core.URI.Host: {Addr: setup.Address(12)}}
	sender.HTTP = profile.URL{Scheme: "http", HostPort: setup.Socket(19, 80).HostPort}
	if p.Has(catalog.SecureUserPlane) && !setup.Settings.Flips(catalog.SecureUserPlane) {
		sender.HTTP.Scheme, sender.HTTP.Port = "https", 443
	}
	switch p.Role {
	case catalog.PushSender:
		p.SUT.Node, p.Peers.HSP.Node = sender, core
	case catalog.PushReceiver:
		sender.SIP = profile.Address{} // it stands behind the simulated HSP
		p.SUT.Node, p.Peers.HSP.Node, p.Peers.PushSender.Node = receiver, core, sender
		p.Peers.Relay.HTTP = profile.URL{Scheme: "http", HostPort: setup.Socket(14, 80).HostPort, Path: "/mms"}
	default:
		p.SUT.Node, p.Peers.PushSender.Node, p.Peers.PushReceiver.Node = core, sender, receiver
	}
	p.Push = profile.Push{
		Applications: []string{sippush.MMS, "syncml.dm"},
		Types:        []string{"text/plain", "application/octet-stream", "image/gif", mms.MediaType},
		Login:        profile.Login{Username: "ppg", Password: profile.Secret{Value: "secret"}},
		UAProf: profile.UAProf{
			PageMode: profile.Attribute{Name: "SIPPushMethods", Value: "MESSAGE"}, MSRP: profile.Attribute{Name: "SIPPushMethods", Value: "INVITE"},
			MSRPRelay: profile.Attribute{Name: "MSRPRelay", Value: "Yes"},
		},
	}
}
