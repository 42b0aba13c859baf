package builtin

import (
	"crypto/tls"
	"crypto/x509"
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

const domain = "mms.example"

// Profiles makes the profiles of the built-in SUT on the virtual network.
type Profiles struct {
	parts       []Part
	certificate *tls.Certificate
	roots       *x509.CertPool
}

// NewProfiles makes the certificate that all parties share.
func (m Maker) NewProfiles() (*Profiles, error) {
	certificate, err := pki.SelfSigned(domain)
	if err != nil {
		return nil, err
	}
	roots := x509.NewCertPool()
	roots.AddCert(certificate.Leaf)
	return &Profiles{m.Parts, certificate, roots}, nil
}

// A Setup is what one scenario needs of the built-in SUT.
type Setup struct {
	Role  catalog.Role
	Needs []catalog.Capability
	// Slot gives the scenario addresses and users of its own, so that all traces can merge into one capture.
	// They have the same length in every slot, so that lengths on the wire do not depend on it.
	Slot     int
	Settings variant.Settings

	// Certificate and Roots are those that all parties share. For fills them in.
	Certificate *tls.Certificate
	Roots       *x509.CertPool
}

// For returns the profile of a SUT that meets the set-up's needs.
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
	setup.Certificate, setup.Roots = ps.certificate, ps.roots
	for _, part := range ps.parts {
		if part.Place != nil {
			part.Place(p, setup)
		}
	}
	return p
}

// Address returns the set-up's own address for one of its hosts.
func (s Setup) Address(host byte) netip.Addr {
	return netip.AddrFrom4([4]byte{10, byte(100 + s.Slot/100%100), byte(100 + s.Slot%100), host})
}

// Socket returns a TCP address on one of them.
func (s Setup) Socket(host byte, port int) profile.Address {
	return profile.Address{Transport: link.TCP, HostPort: profile.HostPort{Host: s.Address(host).String(), Port: port}}
}
