package builtin

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const domain = "mms.example"

// Profiles makes the profiles of the built-in SUT on the virtual network.
type Profiles struct {
	certificate *tls.Certificate
	roots       *x509.CertPool
}

// NewProfiles makes the certificate that all parties share.
func NewProfiles() (*Profiles, error) {
	certificate, err := pki.SelfSigned(domain)
	if err != nil {
		return nil, err
	}
	roots := x509.NewCertPool()
	roots.AddCert(certificate.Leaf)
	return &Profiles{certificate, roots}, nil
}

// A Setup is what one scenario needs of the built-in SUT.
type Setup struct {
	Role  catalog.Role
	Needs []catalog.Capability
	// Slot gives the scenario addresses and users of its own, so that all traces can merge into one capture.
	// They have the same length in every slot, so that lengths on the wire do not depend on it.
	Slot     int
	Settings variant.Settings
}

// For returns the profile of a SUT that meets the set-up's needs. MM1 runs over SIP unless they say otherwise,
// and without TLS the profile declares secured-link.
func (ps *Profiles) For(setup Setup) *profile.Profile {
	first := 10000 + 10*(setup.Slot%5000) // also a port
	p := &profile.Profile{
		Version: profile.Version, Name: "the built-in " + setup.Role.Title(), Role: setup.Role, Domain: domain,
		Users: profile.Users{Pattern: "user{n}", First: &first, Invalid: "nobody", Account: profile.Account{
			MSISDN: "+155501{n}", Password: profile.Secret{Value: "secret"},
			AKA: profile.AKA{K: profile.Secret{Value: "000102030405060708090a0b0c0d0e0f"}, OP: profile.Secret{Value: "101112131415161718191a1b1c1d1e1f"}},
		}},
		Parameters: profile.Parameters{
			MinExpires: profile.Duration(time.Minute), NonceLifetime: profile.Duration(15 * time.Minute), CongestionRetry: profile.Duration(time.Minute),
			TimerLag:          profile.Duration(time.Second),
			NotificationRetry: profile.Duration(30 * time.Second), Qualifiers: []profile.Qualifier{{Header: mms.ApplicID.Of("com.example.chess")}},
		},
	}
	for _, need := range setup.Needs {
		if _, negated := need.Negated(); !negated {
			p.Capabilities = append(p.Capabilities, need)
		}
	}
	if p.Role == catalog.MSCF || p.Has(catalog.MM10) {
		placeMM10(p, setup)
	}
	if p.Role == catalog.MSCF {
		return p
	}
	if p.HasPush() {
		ps.placePush(p, setup)
		return p
	}
	if p.Role != catalog.VASP {
		ps.placeMM1(p, setup)
	} else if !p.Has(catalog.MM7) {
		p.Capabilities = append(p.Capabilities, catalog.MM7)
	}
	if p.Has(catalog.MM7) {
		ps.placeMM7(p, setup)
	}
	return p
}

func (ps *Profiles) placeMM1(p *profile.Profile, setup Setup) {
	if p.MM1.ExplicitFrom = setup.Settings.ExplicitFrom; p.Role == catalog.Relay {
		placeMM4(p, setup.Slot)
		placeMM3(p, setup.Slot)
	}
	if p.Has(catalog.MM1HTTP) {
		placeHTTP(p, setup)
		return
	}
	p.Capabilities = append(p.Capabilities, catalog.MM1SIP)
	transport, port := cmp.Or(setup.Settings.Transport, link.UDP), 5060
	if p.Has(catalog.TLS) || slices.Contains(setup.Needs, "no-"+catalog.SecuredLink) {
		transport, port = link.TLS, 5061
		p.Capabilities = append(p.Capabilities, catalog.TLS)
		p.TLS = profile.TLS{Own: ps.certificate, Roots: ps.roots, Mutual: p.Has(catalog.UntrustedRelay)}
	} else {
		p.Capabilities = append(p.Capabilities, catalog.SecuredLink)
	}
	place(p, setup.Slot, profile.Address{Transport: transport, HostPort: profile.HostPort{Port: port}})
}

// place gives each role a host, and the address and URI of each to the SUT or to a peer.
func place(p *profile.Profile, slot int, address profile.Address) {
	p.Names = map[string]profile.IP{}
	node := func(name string, host byte) profile.Node {
		ip := addressOf(slot, host)
		name = fmt.Sprint(name, ".", domain)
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

func addressOf(slot int, host byte) netip.Addr {
	return netip.AddrFrom4([4]byte{10, byte(100 + slot/100%100), byte(100 + slot%100), host})
}

func socket(slot int, host byte, port int) profile.Address {
	return profile.Address{Transport: link.TCP, HostPort: profile.HostPort{Host: addressOf(slot, host).String(), Port: port}}
}

func placeMM4(p *profile.Profile, slot int) {
	p.SUT.SMTP = socket(slot, 14, 25)
	p.Peers.Foreign = profile.Foreign{SMTP: socket(slot, 16, 25), Domain: "foreign.example", MSISDN: fmt.Sprintf("+1666%04d{n:3}", slot)}
}

func placeHTTP(p *profile.Profile, setup Setup) {
	p.Users.Invalid = "+15559999999"
	mmsc := profile.URL{Scheme: "http", HostPort: socket(setup.Slot, 14, 80).HostPort, Path: "/mms"}
	if p.Role == catalog.UA {
		p.Peers.Relay.HTTP, p.MM1.SenderHeader = mmsc, p.MM1.Header()
	} else {
		p.SUT.HTTP = mmsc
	}
	switch {
	case p.Role == catalog.UA, setup.Settings.Push == "wsp":
		p.Users.WSP = fmt.Sprintf("udp://%s:{n}", addressOf(setup.Slot, 11))
	case setup.Settings.Push == "sendsms":
		p.Peers.SMSC.SendSMS = profile.URL{Scheme: "http", HostPort: socket(setup.Slot, 15, 13013).HostPort, Path: "/cgi-bin/sendsms"}
	default:
		p.Peers.SMSC.SMPP = socket(setup.Slot, 15, 2775)
	}
}
