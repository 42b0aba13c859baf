package mm1sipplug

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Start: start} }

// place has MM1 run over SIP unless the needs say otherwise. Without TLS the profile declares secured-link.
func place(p *profile.Profile, setup builtin.Setup) {
	if !mm1plug.Applies(p) || p.Has(catalog.MM1HTTP) {
		return
	}
	p.Capabilities = append(p.Capabilities, catalog.MM1SIP)
	transport, port := cmp.Or(setup.Settings.Transport, link.UDP), 5060
	if p.Has(catalog.TLS) || slices.Contains(setup.Needs, "no-"+catalog.SecuredLink) {
		transport, port = link.TLS, 5061
		p.Capabilities = append(p.Capabilities, catalog.TLS)
		p.TLS = profile.TLS{Own: setup.Certificate, Roots: setup.Roots, Mutual: p.Has(catalog.UntrustedRelay)}
	} else {
		p.Capabilities = append(p.Capabilities, catalog.SecuredLink)
	}
	placeRoles(p, setup, profile.Address{Transport: transport, HostPort: profile.HostPort{Port: port}})
}

// placeRoles gives each role a host, and the address and URI of each to the SUT or to a peer.
func placeRoles(p *profile.Profile, setup builtin.Setup, address profile.Address) {
	p.Names = map[string]profile.IP{}
	node := func(name string, host byte) profile.Node {
		ip := setup.Address(host)
		name = fmt.Sprint(name, ".", p.Domain)
		p.Names[name], address.Host = profile.IP{Addr: ip}, ip.String()
		return profile.Node{SIP: address, URI: profile.URI{URI: sip.URI{Scheme: "sip", Host: name}}}
	}
	ua, hsp, relay := node("handset", 11), node("hsp", 12), node("mmsc", 14)
	ua.URI = profile.URI{}
	relay.HTTP = profile.URL{Scheme: "http", HostPort: profile.HostPort{Host: relay.SIP.Host, Port: 80}, Path: "/"}
	if p.Has(catalog.UntrustedRelay) {
		relay.HTTP.Scheme, relay.HTTP.Port = "https", 443
	}
	switch p.Role {
	case catalog.UA:
		p.SUT.Node, p.Peers.HSP.Node, p.Peers.Relay.Node = ua, hsp, relay
	case catalog.HSP:
		ua.SIP.Port = 0 // a socket for each user
		p.Peers.UA.Node, p.SUT.Node, p.Peers.Relay.Node = ua, hsp, relay
	default:
		p.Peers.HSP.Node, p.SUT.Node = hsp, relay
	}
}

// Endpoint returns the one at which the SUT speaks SIP.
func Endpoint(s *builtin.SUT) *sipnet.Endpoint { return *builtin.Shared[*sipnet.Endpoint](s) }

func start(s *builtin.SUT) error {
	p := s.Profile
	if !p.Has(catalog.MM1SIP) && !p.HasPush() {
		return nil
	}
	if err := listen(s); err != nil {
		return err
	}
	switch p.Role {
	case catalog.HSP:
		prepareHSP(s)
	case catalog.UA:
		bindHandsets(s)
	case catalog.Relay:
		mm1plug.RelayOf(s).Config.SIP = &relay.SIP{
			Endpoint: Endpoint(s), URI: p.URIOf(catalog.Relay), Route: mm1siplab.RouteToHSP(s.Site), Certified: p.TLS.Mutual && !s.Settings.Trusting,
		}
	}
	return nil
}

func listen(s *builtin.SUT) error {
	p := s.Profile
	if !p.SUT.SIP.IsSet() {
		return fmt.Errorf("%s: sut.sip is missing; the %s needs it to listen on", p.Path, p.Role.Title())
	}
	endpoint, err := sipnet.Listen(sipnet.Config{
		Network: s.Network, Listen: s.Resolve(p.SUT.SIP), Host: p.SUT.SIP.Host, Security: s.Security, IDs: s.IDs.For("sut"), Edge: s.Edge,
	})
	if err != nil {
		return err
	}
	*builtin.Shared[*sipnet.Endpoint](s) = endpoint
	s.Where = p.SUT.SIP.String()
	s.AtClose(endpoint.Close)
	return nil
}

func bindHandsets(s *builtin.SUT) {
	p, device := s.Profile, ua.NewDevice(Endpoint(s))
	names := slices.Sorted(maps.Keys(p.Names))
	own := slices.IndexFunc(names, func(name string) bool { return p.SameHost(name, p.SUT.SIP.Host) })
	mm1plug.HandsetsOf(s).New = func(config ua.Config) (*ua.Agent, error) {
		if own >= 0 && !s.Settings.ContactAddress {
			config.ContactHost = names[own]
		}
		return device.Add(config), nil
	}
}

// HSPOf returns the settings of the HSP that a SUT is. SIP Push adds its own before it starts.
func HSPOf(s *builtin.SUT) *hsp.Config { return builtin.Shared[hsp.Config](s) }

func prepareHSP(s *builtin.SUT) {
	p, policy := s.Profile, hsp.DefaultPolicy()
	policy.MinExpires = cmp.Or(s.Settings.MinExpires.Seconds(), p.Parameters.MinExpires.Seconds(), policy.MinExpires)
	policy.MaxExpires = max(cmp.Or(s.Settings.MaxExpires.Seconds(), policy.MaxExpires), policy.MinExpires)
	policy.NonceLifetime = cmp.Or(time.Duration(s.Settings.NonceLifetime), time.Duration(p.Parameters.NonceLifetime), 15*time.Minute)
	policy.AKA, policy.NextNonce, policy.Open = p.Has(catalog.DigestAKA), s.Settings.NextNonce, s.Settings.Open
	policy.RefuseConcurrent = !s.Settings.AllowConcurrent
	*HSPOf(s) = hsp.Config{
		Domain: p.Domain, URI: p.URIOf(catalog.HSP), Access: Endpoint(s), Core: Endpoint(s),
		RelayURI: p.URIOf(catalog.Relay), Relay: s.Reach(catalog.Relay), Subscriber: p.FindUser, Policy: policy,
	}
	s.OnceReady(func() error {
		hsp.Start(*HSPOf(s))
		return nil
	})
}
