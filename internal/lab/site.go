package lab

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/ids"
	"github.com/mmspec/mmspec/internal/network"
	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Site is a network with the addresses of a profile on it. Simulators reach only hosts that come from here.
type Site struct {
	Profile *profile.Profile
	Network network.Network
	IDs     *ids.Source
}

// ResolveNames adds to the profile's name table each host of an address that only DNS knows.
func ResolveNames(ctx context.Context, p *profile.Profile) error {
	hosts := []string{p.SUT.SIP.Host, p.SUT.HTTP.Host}
	for _, peer := range []profile.Peer{p.Peers.UA, p.Peers.HSP, p.Peers.Relay} {
		hosts = append(hosts, peer.SIP.Host, peer.HTTP.Host)
	}
	for _, host := range hosts {
		if _, known := p.Lookup(host); known || host == "" {
			continue
		}
		ips, err := net.DefaultResolver.LookupNetIP(ctx, "ip", host)
		if err != nil {
			return fmt.Errorf("%s: the host %s has no address; mend it, or add it under names: %w", p.Path, host, err)
		}
		if p.Names == nil {
			p.Names = map[string]profile.IP{}
		}
		// IPv4 first, so that two ends that both say localhost meet.
		p.Names[host] = profile.IP{Addr: slices.MinFunc(ips, func(a, b netip.Addr) int { return a.Unmap().Compare(b.Unmap()) }).Unmap()}
	}
	return nil
}

// Resolve turns an address of the profile into one on the network.
func (s Site) Resolve(address profile.Address) sipnet.Addr {
	ip, _ := s.Profile.Lookup(address.Host)
	return sipnet.Addr{Transport: address.Transport, AddrPort: netip.AddrPortFrom(ip, uint16(address.Port))}
}

// Reach returns where a role is reached. An advertised name that we cannot resolve stands for where the peer listens.
func (s Site) Reach(role catalog.Role) sipnet.Addr {
	if addr := s.Resolve(s.Profile.AddressOf(role)); addr.Addr().IsValid() {
		return addr
	}
	return s.Resolve(s.Profile.Peer(role).SIP)
}

// Security returns the TLS settings for talking to a role.
func (s Site) Security(far catalog.Role) network.Security {
	p := s.Profile
	names := []string{p.URIOf(far).Host, p.AddressOf(far).Host, p.Domain}
	if far == p.Role {
		names = append(names, p.SUTHosts()...)
	}
	return network.Security{Certificate: p.TLS.Own, Roots: p.TLS.Roots, Mutual: p.TLS.Mutual, Names: slices.Compact(names)}
}

// RouteToHSP is a relay's way to the HSP. It follows the Contact of a third-party REGISTER
// to another port or transport, but never to another host.
func (s Site) RouteToHSP(contact sip.URI) (sip.URI, sipnet.Addr) {
	p, next := s.Profile, s.Reach(catalog.HSP)
	if !contact.IsSIP() {
		return p.URIOf(catalog.HSP), next
	}
	if contact.Port != 0 && p.SameHost(contact.Host, p.AddressOf(catalog.HSP).Host) {
		next = sipnet.Addr{Transport: contact.Transport(), AddrPort: netip.AddrPortFrom(next.Addr(), uint16(contact.Port))}
		if next.Transport != sipnet.TCP && next.Transport != sipnet.TLS {
			next.Transport = sipnet.UDP
		}
	}
	return contact, next
}

// Uploads returns the HTTP URI below which a relay takes uploads.
func (s Site) Uploads() string {
	return "http://" + sip.HostPort(s.Profile.URIOf(catalog.Relay).Host, 0) + "/upload/"
}
