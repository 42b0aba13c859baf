package offline

import (
	"crypto/x509"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/support/pki"
)

// certify notes what the SUT showed of itself on the record's TLS connection.
func (c *cast) certify(it *item, m *dissect.Message) {
	p, own := c.Profile, it.From.Addr
	if m.TLS == nil || p == nil {
		return
	}
	if it.To.Role == p.Role {
		own = it.To.Addr
	}
	chain, names := m.TLS.ClientChain, []string(nil)
	if own != m.TLS.Client {
		chain, names = m.TLS.ServerChain, append(p.SUTHosts(), p.URIOf(p.Role).Host, p.Domain)
	}
	var leaf *x509.Certificate
	if len(chain) > 0 {
		leaf = chain[0]
	}
	shown, known := c.certificates[leaf]
	if !known {
		if err := pki.Verify(chain, p.TLS.Roots, names); err != nil {
			shown.Problem = err.Error()
		}
		if shown.Presented = leaf != nil; len(c.certificates) > 1024 {
			clear(c.certificates)
		}
		c.certificates[leaf] = shown
	}
	it.Certificate = shown
}
