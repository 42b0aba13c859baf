package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/trace"
)

func isHandshakeWith(peer catalog.Role) func(*event) bool {
	return func(e *event) bool {
		kind := e.Record.Kind
		return (kind == trace.Opened || kind == trace.HandshakeFailed) && e.Transport == "tls" && (e.To.Role == peer || e.From.Role == peer)
	}
}

// forgeCertificate makes a peer show a certificate that has the right names, but comes from no trusted authority.
func (c call) forgeCertificate(peer catalog.Role) result {
	p := c.Profile
	if p.Peer(peer).SIP.Transport != "tls" && p.SUT.SIP.Transport != "tls" || peer == catalog.Relay && p.Peers.Relay.SIP.Transport != "tls" {
		return rules.Skip("the profile's peers.%s.sip is not a tls:// address", peer)
	}
	forged, err := pki.SelfSigned(p.URIOf(peer).Host, p.AddressOf(peer).Host, p.Domain)
	if err == nil {
		c.restore, err = mm1siplab.Present(c.Session, forged)
	}
	if err != nil {
		return rules.Unclear("%v", err)
	}
	c.LetArrive() // the old connections have been closed
	return result{}
}

func (c call) needsMutualTLS() result {
	if !c.Profile.TLS.Mutual {
		return rules.Skip("the profile lacks tls.mutual")
	}
	return result{}
}
