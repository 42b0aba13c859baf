// Package builtin makes a role's simulator the system under test (SUT) that a profile describes.
package builtin

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/pki"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/variant"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Roles lists the roles that have a simulator.
func Roles() []catalog.Role { return []catalog.Role{catalog.UA, catalog.HSP, catalog.Relay} }

// A SUT is a running simulator.
type SUT struct {
	site     lab.Site
	settings variant.Settings
	endpoint *sipnet.Endpoint
	device   *ua.Device
	relay    *relay.Server
}

// Start starts the SUT of the site's profile, changed as the variant says.
func Start(site lab.Site, v variant.Variant) (*SUT, error) {
	p := site.Profile
	if !slices.Contains(Roles(), p.Role) {
		return nil, fmt.Errorf("there is no simulator for the role %s; there is one for each of %v", p.Role, Roles())
	}
	if !p.SUT.SIP.IsSet() {
		return nil, fmt.Errorf("%s: sut.sip is missing; the %s needs it to listen on", p.Path, p.Role.Title())
	}
	s := &SUT{site: site, settings: v.Settings}
	if err := s.listen(v); err != nil {
		return nil, err
	}
	switch p.Role {
	case catalog.HSP:
		s.startHSP()
	case catalog.Relay:
		s.relay = relay.Start(relay.Config{
			Endpoint: s.endpoint, URI: p.URIOf(catalog.Relay), Uploads: site.Uploads(), Subscriber: p.FindUser, Route: site.RouteToHSP,
			Certified: p.TLS.Mutual && !s.settings.Trusting,
		})
	default:
		s.device = ua.NewDevice(s.endpoint)
	}
	return s, nil
}

func (s *SUT) listen(v variant.Variant) (err error) {
	p, far := s.site.Profile, catalog.HSP
	if p.Role == catalog.HSP {
		far = catalog.Relay
	}
	security := s.site.Security(far)
	security.Trusting = s.settings.Trusting
	if p.SUT.SIP.Transport == sipnet.TLS && security.Certificate == nil {
		return fmt.Errorf("%s: tls.certificate is missing; the %s needs it to listen on %s", p.Path, p.Role.Title(), p.SUT.SIP)
	}
	if s.settings.ForgedCertificate && security.Certificate != nil {
		if security.Certificate, err = pki.SelfSigned(p.Domain); err != nil {
			return err
		}
	}
	s.endpoint, err = sipnet.Listen(sipnet.Config{
		Network: s.site.Network, Listen: s.site.Resolve(p.SUT.SIP), Host: p.SUT.SIP.Host,
		Security: security, IDs: s.site.IDs.For("sut"), Edge: v.Edge(p),
	})
	return err
}

// Close stops the SUT.
func (s *SUT) Close() { s.endpoint.Close() }

func (s *SUT) startHSP() {
	p, policy := s.site.Profile, hsp.DefaultPolicy()
	policy.MinExpires = cmp.Or(s.settings.MinExpires.Seconds(), p.Parameters.MinExpires.Seconds(), policy.MinExpires)
	policy.MaxExpires = max(cmp.Or(s.settings.MaxExpires.Seconds(), policy.MaxExpires), policy.MinExpires)
	policy.NonceLifetime = cmp.Or(time.Duration(s.settings.NonceLifetime), time.Duration(p.Parameters.NonceLifetime), 15*time.Minute)
	policy.AKA, policy.NextNonce, policy.Open = p.Has(catalog.DigestAKA), s.settings.NextNonce, s.settings.Open
	policy.RefuseConcurrent = !s.settings.AllowConcurrent
	hsp.Start(hsp.Config{
		Domain: p.Domain, URI: p.URIOf(catalog.HSP), Access: s.endpoint, Core: s.endpoint,
		RelayURI: p.URIOf(catalog.Relay), Relay: s.site.Reach(catalog.Relay), Subscriber: p.FindUser, Policy: policy,
	})
}

func (s *SUT) agent(identity sip.URI) *ua.Agent {
	if agent := s.device.Find(identity); agent != nil {
		return agent
	}
	p := s.site.Profile
	user, _ := p.FindUser(identity)
	config := ua.Config{
		User: user, Domain: p.Domain, HSP: s.site.Reach(catalog.HSP), RelayURI: p.URIOf(catalog.Relay), Trusting: s.settings.Trusting,
		CongestionRetry: cmp.Or(time.Duration(s.settings.CongestionRetry), time.Duration(p.Parameters.CongestionRetry), time.Minute),
	}
	for _, name := range slices.Sorted(maps.Keys(p.Names)) {
		if p.SameHost(name, p.SUT.SIP.Host) && !s.settings.ContactAddress {
			config.ContactHost = name
			break
		}
	}
	return s.device.Add(config)
}
