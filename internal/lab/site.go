package lab

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
	"net/netip"
	"net/url"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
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
	hosts := []string{p.SUT.SIP.Host, p.SUT.HTTP.Host, p.SUT.SMTP.Host, p.Peers.SMSC.SMPP.Host, p.Peers.SMSC.SendSMS.Host, p.Peers.Foreign.SMTP.Host}
	hosts = append(hosts, p.SUT.MM3.Host, p.Peers.Internet.SMTP.Host, p.MSCFAddress().Host, p.SUT.MM7.Host, p.MM7URL(p.MM7Peer()).Host)
	for _, peer := range []profile.Peer{p.Peers.UA, p.Peers.HSP, p.Peers.Relay, p.Peers.PushSender, p.Peers.PushReceiver} {
		hosts = append(hosts, peer.SIP.Host, peer.HTTP.Host)
	}
	for i := range max(1, len(p.Users.List)) {
		hosts = append(hosts, p.User(i).WSP.Host)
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

// RouteToHSP is a relay's way to the HSP. It follows the Contact of a third-party REGISTER
// to another port or transport, but never to another host.
func (s Site) RouteToHSP(contact sip.URI) (sip.URI, link.Addr) {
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

// RelayURL returns where the relay serves HTTP. If the profile does not say, that is a free port beside SIP.
func (s Site) RelayURL() profile.URL {
	p := s.Profile
	url, beside := p.Peers.Relay.HTTP, cmp.Or(p.Peers.Relay.SIP.Host, p.Peers.HSP.SIP.Host)
	if p.Role == catalog.Relay {
		url, beside = p.SUT.HTTP, p.SUT.SIP.Host
	}
	if !url.IsSet() {
		url.Scheme, url.Host = "http", beside
		if p.Has(catalog.UntrustedRelay) && p.TLS.Own != nil {
			url.Scheme = "https"
		}
	}
	return url
}

// ServeRelay opens the relay's HTTP server, and returns it with the start of the URLs that UAs reach it by.
func (s Site) ServeRelay(config httpnet.Config, tasks *link.Tasks) (*httpnet.Server, string, error) {
	return s.serveHTTP(catalog.Relay, s.RelayURL(), config, tasks)
}

func (s Site) serveHTTP(role catalog.Role, url profile.URL, config httpnet.Config, tasks *link.Tasks) (*httpnet.Server, string, error) {
	config.Network, config.Security.Mutual = s.Network, false
	server, err := httpnet.Listen(config, tasks, s.Resolve(url.Address()))
	if err != nil {
		return nil, "", err
	}
	if url.Port = int(server.Addr().Port()); s.Profile.Role != role {
		url.Host = cmp.Or(s.Profile.Peer(role).Advertise.Host, s.Profile.Peers.HSP.Advertise.Host, url.Host)
	}
	return server, url.Scheme + "://" + url.HostPort.String(), nil
}

// ResolveURL is a UA's way to a URL. It leads to the relay's hosts alone, whoever has named the URL.
func (s Site) ResolveURL(u *url.URL) (link.Addr, error) {
	return s.resolveAt(catalog.Relay, s.RelayURL(), u)
}

// hostsOf lists the hosts of a role that serves HTTP at own.
func (s Site) hostsOf(role catalog.Role, own profile.URL) []string {
	if s.Profile.Role == role {
		return s.Profile.SUTHosts()
	}
	return []string{own.Host, s.Profile.Peer(role).Advertise.Host, s.Profile.Peers.HSP.Advertise.Host}
}

func (s Site) resolveAt(role catalog.Role, own profile.URL, u *url.URL) (link.Addr, error) {
	p := s.Profile
	var given profile.URL
	if err := given.UnmarshalText([]byte(u.Scheme + "://" + u.Host)); err != nil {
		return link.Addr{}, err
	}
	if !slices.ContainsFunc(s.hostsOf(role, own), func(host string) bool { return host != "" && p.SameHost(host, given.Host) }) {
		return link.Addr{}, &LackError{fmt.Sprintf("the profile does not give the host %q of a URL for the %[2]s; add it under names, with the %[2]s's address", given.Host, role.Title())}
	}
	if _, known := p.Lookup(given.Host); !known {
		given.Host = own.Host
	}
	return s.Resolve(given.Address()), nil
}

// From returns the local address for connections of a party that listens on the host.
func (s Site) From(host string) netip.Addr {
	ip, _ := s.Profile.Lookup(host)
	return ip
}

// Mail returns the SMTP settings of the relay with the given domain.
func (s Site) Mail(domain string) mailnet.Config {
	p := s.Profile
	security := s.Security(catalog.Relay)
	security.Trusting, security.Mutual = true, false // as is usual between mail servers
	return mailnet.Config{
		Network: s.Network, Domain: domain, StartTLS: p.MM4.StartTLS, Security: security, Username: p.MM4.Username, Password: p.MM4.Password.Value,
	}
}
