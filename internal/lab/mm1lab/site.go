package mm1lab

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
)

// RelayURL returns where the relay serves HTTP. If the profile does not say, that is a free port beside SIP.
func RelayURL(s lab.Site) profile.URL {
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
func ServeRelay(s lab.Site, config httpnet.Config, tasks *link.Tasks) (*httpnet.Server, string, error) {
	return ServeHTTP(s, catalog.Relay, RelayURL(s), config, tasks)
}

// ServeHTTP opens a role's HTTP server, and returns it with the start of the URLs that others reach it by.
func ServeHTTP(s lab.Site, role catalog.Role, url profile.URL, config httpnet.Config, tasks *link.Tasks) (*httpnet.Server, string, error) {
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
func ResolveURL(s lab.Site) func(*url.URL) (link.Addr, error) {
	return func(u *url.URL) (link.Addr, error) { return ResolveAt(s, catalog.Relay, RelayURL(s), u) }
}

// HostsOf lists the hosts of a role that serves HTTP at own.
func HostsOf(s lab.Site, role catalog.Role, own profile.URL) []string {
	if s.Profile.Role == role {
		return s.Profile.SUTHosts()
	}
	return []string{own.Host, s.Profile.Peer(role).Advertise.Host, s.Profile.Peers.HSP.Advertise.Host}
}

// ResolveAt leads to the hosts of a role that serves HTTP at own, and to no other.
func ResolveAt(s lab.Site, role catalog.Role, own profile.URL, u *url.URL) (link.Addr, error) {
	p := s.Profile
	var given profile.URL
	if err := given.UnmarshalText([]byte(u.Scheme + "://" + u.Host)); err != nil {
		return link.Addr{}, err
	}
	if !slices.ContainsFunc(HostsOf(s, role, own), func(host string) bool { return host != "" && p.SameHost(host, given.Host) }) {
		return link.Addr{}, &lab.LackError{Reason: fmt.Sprintf("the profile does not give the host %q of a URL for the %[2]s; add it under names, with the %[2]s's address", given.Host, role.Title())}
	}
	if _, known := p.Lookup(given.Host); !known {
		given.Host = own.Host
	}
	return s.Resolve(given.Address()), nil
}
