package builtin

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// placePush sets up a push sender, a push receiver, or an HSP with no relay. An agent has page mode unless the needs say otherwise.
func (ps *Profiles) placePush(p *profile.Profile, setup Setup) {
	if p.Role != catalog.HSP && !p.Has(catalog.PageMode) && !slices.Contains(setup.Needs, "no-"+catalog.PageMode) {
		p.Capabilities = append(p.Capabilities, catalog.PageMode)
	}
	address := profile.Address{Transport: cmp.Or(setup.Settings.Transport, link.UDP), HostPort: profile.HostPort{Port: 5060}}
	if p.TLS = (profile.TLS{Own: ps.certificate, Roots: ps.roots}); p.Has(catalog.TLS) || slices.Contains(setup.Needs, "no-"+catalog.SecuredLink) {
		address.Transport, address.Port = link.TLS, 5061
		p.Capabilities = append(p.Capabilities, catalog.TLS)
	} else {
		p.Capabilities = append(p.Capabilities, catalog.SecuredLink)
	}
	node := func(host byte, uri sip.URI) profile.Node {
		address.Host = addressOf(setup.Slot, host).String()
		return profile.Node{SIP: address, URI: profile.URI{URI: uri}}
	}
	receiver, core := node(11, sip.URI{}), node(12, sip.URI{Scheme: "sip", Host: "hsp." + domain})
	sender := node(19, sip.URI{Scheme: "sip", User: "ppg", Host: domain})
	p.Names = map[string]profile.IP{core.URI.Host: {Addr: addressOf(setup.Slot, 12)}}
	sender.HTTP = profile.URL{Scheme: "http", HostPort: socket(setup.Slot, 19, 80).HostPort}
	if p.Has(catalog.SecureUserPlane) && !setup.Settings.Flips(catalog.SecureUserPlane) {
		sender.HTTP.Scheme, sender.HTTP.Port = "https", 443
	}
	switch p.Role {
	case catalog.PushSender:
		p.SUT.Node, p.Peers.HSP.Node = sender, core
	case catalog.PushReceiver:
		sender.SIP = profile.Address{} // it stands behind the simulated HSP
		p.SUT.Node, p.Peers.HSP.Node, p.Peers.PushSender.Node = receiver, core, sender
		p.Peers.Relay.HTTP = profile.URL{Scheme: "http", HostPort: socket(setup.Slot, 14, 80).HostPort, Path: "/mms"}
	default:
		p.SUT.Node, p.Peers.PushSender.Node, p.Peers.PushReceiver.Node = core, sender, receiver
	}
	p.Push = profile.Push{
		Applications: []string{sippush.MMS, "syncml.dm"},
		Types:        []string{"text/plain", "application/octet-stream", "image/gif", mms.MediaType},
		Login:        profile.Login{Username: "ppg", Password: profile.Secret{Value: "secret"}},
		UAProf: profile.UAProf{
			PageMode: profile.Attribute{Name: "SIPPushMethods", Value: "MESSAGE"}, MSRP: profile.Attribute{Name: "SIPPushMethods", Value: "INVITE"},
			MSRPRelay: profile.Attribute{Name: "MSRPRelay", Value: "Yes"},
		},
	}
}
