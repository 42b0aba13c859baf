// Package builtin makes a role's simulator the system under test (SUT) that a profile describes.
package builtin

import (
	"cmp"
	"fmt"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/ua"
	"github.com/mmspec/mmspec/simulators/vasp"
)

// A SUT is a running simulator.
type SUT struct {
	site     lab.Site
	settings variant.Settings
	edge     link.Edge
	security network.Security
	tasks    *link.Tasks
	endpoint *sipnet.Endpoint // nil with MM1 over HTTP
	device   *ua.Device
	relay    *relay.Server
	vasp     *vasp.VASP
	push     pushAgents

	mu     sync.Mutex
	agents map[string]*ua.Agent
}

// Start starts the SUT of the site's profile, changed as the variant says.
func Start(site lab.Site, v variant.Variant) (*SUT, error) {
	p := site.Profile
	s := &SUT{site: site, settings: v.Settings, edge: v.Edge(p), tasks: link.NewTasks(), agents: map[string]*ua.Agent{}}
	err := s.secure()
	if err == nil && (p.Has(catalog.MM1SIP) || p.HasPush()) {
		err = s.listen()
	}
	switch {
	case err != nil:
	case p.Role == catalog.HSP:
		s.startHSP()
	case p.Role == catalog.Relay:
		err = s.startRelay()
	case p.Role == catalog.MSCF:
		err = s.startMSCF()
	case p.Role == catalog.VASP:
		err = s.startVASP()
	case p.Role == catalog.PushSender:
		err = s.startPushSender()
	case p.Role == catalog.PushReceiver:
		err = s.startPushReceiver()
	case s.endpoint != nil:
		s.device = ua.NewDevice(s.endpoint)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *SUT) secure() (err error) {
	p, far := s.site.Profile, catalog.HSP
	if p.Role == catalog.HSP {
		far = catalog.Relay
	}
	s.security = s.site.Security(far)
	s.security.Trusting = s.settings.Trusting
	switch {
	case s.security.Certificate == nil && (p.SUT.SIP.Transport == link.TLS || p.SUT.HTTP.Scheme == "https" || p.SUT.MM7.Scheme == "https"):
		return fmt.Errorf("%s: tls.certificate is missing; the %s needs it to listen with TLS", p.Path, p.Role.Title())
	case s.security.Certificate != nil && s.settings.ForgedCertificate:
		s.security.Certificate, err = pki.SelfSigned(p.Domain)
	}
	return err
}

func (s *SUT) listen() (err error) {
	p := s.site.Profile
	if !p.SUT.SIP.IsSet() {
		return fmt.Errorf("%s: sut.sip is missing; the %s needs it to listen on", p.Path, p.Role.Title())
	}
	s.endpoint, err = sipnet.Listen(sipnet.Config{
		Network: s.site.Network, Listen: s.site.Resolve(p.SUT.SIP), Host: p.SUT.SIP.Host,
		Security: s.security, IDs: s.site.IDs.For("sut"), Edge: s.edge,
	})
	return err
}

// Where says at which address the SUT is reached.
func (s *SUT) Where() string {
	switch p := s.site.Profile; {
	case s.endpoint != nil:
		return p.SUT.SIP.String()
	case s.relay != nil:
		return p.SUT.HTTP.String()
	case p.Role == catalog.MSCF:
		return p.SUT.Diameter.String()
	case s.vasp != nil:
		return p.SUT.MM7.String()
	default:
		return p.User(0).WSP.String()
	}
}

// Close stops the SUT.
func (s *SUT) Close() {
	s.tasks.Close()
	if s.endpoint != nil {
		s.endpoint.Close()
	}
}

func (s *SUT) startHSP() {
	p, policy := s.site.Profile, hsp.DefaultPolicy()
	policy.MinExpires = cmp.Or(s.settings.MinExpires.Seconds(), p.Parameters.MinExpires.Seconds(), policy.MinExpires)
	policy.MaxExpires = max(cmp.Or(s.settings.MaxExpires.Seconds(), policy.MaxExpires), policy.MinExpires)
	policy.NonceLifetime = cmp.Or(time.Duration(s.settings.NonceLifetime), time.Duration(p.Parameters.NonceLifetime), 15*time.Minute)
	policy.AKA, policy.NextNonce, policy.Open = p.Has(catalog.DigestAKA), s.settings.NextNonce, s.settings.Open
	policy.RefuseConcurrent = !s.settings.AllowConcurrent
	push := s.pushCore(&policy)
	hsp.Start(hsp.Config{
		Domain: p.Domain, URI: p.URIOf(catalog.HSP), Access: s.endpoint, Core: s.endpoint, Push: push,
		RelayURI: p.URIOf(catalog.Relay), Relay: s.site.Reach(catalog.Relay), Subscriber: p.FindUser, Policy: policy,
	})
}
