package mm1siplab

import (
	"context"
	"crypto/tls"
	"errors"
	"net/netip"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// RouteToHSP is a relay's way to the HSP. It follows the Contact of a third-party REGISTER
// to another port or transport, but never to another host.
func RouteToHSP(s lab.Site) func(sip.URI) (sip.URI, link.Addr) {
	return func(contact sip.URI) (sip.URI, link.Addr) { return route(s, contact) }
}

func route(s lab.Site, contact sip.URI) (sip.URI, link.Addr) {
	p, next := s.Profile, s.Reach(catalog.HSP)
	if !contact.IsSIP() {
		return p.URIOf(catalog.HSP), next
	}
	if contact.Port != 0 && p.SameHost(contact.Host, p.AddressOf(catalog.HSP).Host) {
		next = link.Addr{Transport: contact.Transport(), AddrPort: netip.AddrPortFrom(next.Addr(), uint16(contact.Port))}
		if next.Transport != link.TCP && next.Transport != link.TLS {
			next.Transport = link.UDP
		}
	}
	return contact, next
}

// Present makes the peer that faces the SUT show another certificate, or none, until restore is called.
// That touches every connection, so the session must be exclusive.
func Present(s *lab.Session, certificate *tls.Certificate) (restore func(), err error) {
	if !s.IsExclusive() {
		return nil, errors.New("a scenario that changes a certificate needs the tag @exclusive")
	}
	own := Of(s.Lab).Facing.Present(certificate)
	restore = func() { Of(s.Lab).Facing.Present(own) }
	s.Defer(func(context.Context) { restore() })
	return restore, nil
}

// Repeat sends the SUT a datagram of the trace again, as a network that duplicates it would.
func Repeat(s *lab.Session, r trace.Record) error {
	return Of(s.Lab).Facing.Repeat(r.Data, link.Addr{Transport: r.Transport, AddrPort: r.To.Addr})
}
