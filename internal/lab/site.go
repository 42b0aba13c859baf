package lab

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A Site is a network with the addresses of a profile on it. Simulators reach only hosts that come from here.
type Site struct {
	Profile *profile.Profile
	Network network.Network
	IDs     *ids.Source
	Formats *trace.Formats
	KeyLog  io.Writer // gets the secrets of TLS, if it is set
}

// ResolveNames adds to the profile's name table each host of an address that only DNS knows.
func ResolveNames(ctx context.Context, p *profile.Profile) error {
	for _, host := range p.Hosts() {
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
func (s Site) Resolve(address profile.Address) link.Addr {
	ip, _ := s.Profile.Lookup(address.Host)
	return link.Addr{Transport: address.Transport, AddrPort: netip.AddrPortFrom(ip, uint16(address.Port))}
}

// Reach returns where a role is reached. An advertised name that we cannot resolve stands for where the peer listens.
func (s Site) Reach(role catalog.Role) link.Addr {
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
	return network.Security{Certificate: p.TLS.Own, Roots: p.TLS.Roots, Mutual: p.TLS.Mutual, Names: slices.Compact(names), KeyLog: s.KeyLog}
}

// From returns the local address for connections of a party that listens on the host.
func (s Site) From(host string) netip.Addr {
	ip, _ := s.Profile.Lookup(host)
	return ip
}
