// Package sessionlab gives simulated push agents the MSRP endpoints for their sessions.
package sessionlab

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// pushHost returns the address of a host that the profile gives for the SUT or for a peer of SIP Push.
func pushHost(s lab.Site, host string) (netip.Addr, bool) {
	p := s.Profile
	for _, peer := range []profile.Peer{p.Peers.HSP, p.Peers.PushSender, p.Peers.PushReceiver} {
		if peer.SIP.IsSet() && (p.SameHost(host, peer.SIP.Host) || peer.Advertise.Host != "" && p.SameHost(host, peer.Advertise.Host)) {
			return p.Lookup(peer.SIP.Host)
		}
	}
	if !p.IsSUTHost(host) {
		return netip.Addr{}, false
	}
	if ip, known := p.Lookup(host); known {
		return ip, true
	}
	return p.Lookup(p.SUT.SIP.Host)
}

// Settings returns the settings of an MSRP endpoint on a free port of the host. It reaches only the profile's hosts.
func Settings(s lab.Site, host string, secure bool, name string) msrpnet.Config {
	config := msrpnet.Config{
		Network: s.Network, Listen: s.Resolve(profile.Address{Transport: link.TCP, HostPort: profile.HostPort{Host: host}}), Host: host, IDs: s.IDs.For(name),
		Resolve: func(hop msrp.URI) (link.Addr, error) {
			ip, known := pushHost(s, hop.Host)
			if !known {
				return link.Addr{}, &lab.LackError{Reason: fmt.Sprintf("the profile does not give the host %q of an MSRP path; add it to sut.aliases", hop.Host)}
			}
			return link.Addr{AddrPort: netip.AddrPortFrom(ip, uint16(hop.Port))}, nil
		},
	}
	if secure {
		config.Listen.Transport = link.TLS
	}
	return config
}

// NewMedia gives a simulated push sender or receiver an MSRP endpoint for this scenario alone.
func NewMedia(s *lab.Session, role catalog.Role) (pushsession.Media, error) {
	p := s.Profile
	peers := []profile.Peer{p.Peer(role), p.Peers.HSP, p.Peers.PushSender}
	peer := peers[slices.IndexFunc(peers, func(peer profile.Peer) bool { return peer.SIP.IsSet() })] // the profile has one of the last two
	if p.Has(catalog.SecureUserPlane) && p.TLS.Own == nil && role == catalog.PushReceiver {
		return pushsession.Media{}, &lab.LackError{Reason: "the profile lacks tls.certificate, which MSRP over TLS needs"}
	}
	config := Settings(s.Site, peer.SIP.Host, p.Has(catalog.SecureUserPlane), "media "+s.IDs.Token())
	config.Host, config.Security, config.Patience = cmp.Or(peer.Advertise.Host, peer.SIP.Host), s.Trusting(), p.Timeouts.Answer()
	if tap, ok := s.Network.(interface{ Abridged(int64) network.Network }); ok {
		config.Network = tap.Abridged(msrpnet.MaxRecorded)
	}
	var media pushsession.Media
	if p.Role == catalog.HSP {
		media.Direct = func(contact sip.URI) (link.Addr, bool) { return direct(s.Site, contact) }
	} else {
		config.Tap = s.Tap(role, s)
	}
	var err error
	if media.Endpoint, err = msrpnet.Listen(config); err == nil {
		s.Defer(func(context.Context) { media.Close() })
	}
	return media, err
}

// direct leads from one simulated agent to the other, past an HSP that has not recorded its route.
func direct(s lab.Site, contact sip.URI) (link.Addr, bool) {
	ip, known := pushHost(s, contact.Host)
	return link.Addr{Transport: cmp.Or(contact.Transport(), link.UDP), AddrPort: netip.AddrPortFrom(ip, uint16(contact.EffectivePort()))}, known
}
