package mm1plug

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Twin: twin, Start: start} }

// Applies reports whether the built-in SUT of a profile has MM1.
func Applies(p *profile.Profile) bool {
	return slices.Contains([]catalog.Role{catalog.UA, catalog.HSP, catalog.Relay}, p.Role) && !p.HasPush()
}

// twin has a scenario that suits both bindings run once more, over HTTP.
func twin(role catalog.Role, needs []catalog.Capability) catalog.Capability {
	if role != catalog.UA && role != catalog.Relay || slices.Contains(needs, catalog.MM1SIP) || slices.Contains(needs, catalog.MM1HTTP) {
		return ""
	}
	return catalog.MM1HTTP
}

func place(p *profile.Profile, setup builtin.Setup) {
	p.MM1.ExplicitFrom = setup.Settings.ExplicitFrom
	if Applies(p) && p.Has(catalog.MM1HTTP) {
		placeHTTP(p, setup)
	}
}

func placeHTTP(p *profile.Profile, setup builtin.Setup) {
	p.Users.Invalid = "+15559999999"
	mmsc := profile.URL{Scheme: "http", HostPort: setup.Socket(14, 80).HostPort, Path: "/mms"}
	if p.Role == catalog.UA {
		p.Peers.Relay.HTTP, p.MM1.SenderHeader = mmsc, p.MM1.Header()
	} else {
		p.SUT.HTTP = mmsc
	}
	switch {
	case p.Role == catalog.UA, setup.Settings.Push == "wsp":
		p.Users.WSP = fmt.Sprintf("udp://%s:{n}", setup.Address(11))
	case setup.Settings.Push == "sendsms":
		p.Peers.SMSC.SendSMS = profile.URL{Scheme: "http", HostPort: setup.Socket(15, 13013).HostPort, Path: "/cgi-bin/sendsms"}
	default:
		p.Peers.SMSC.SMPP = setup.Socket(15, 2775)
	}
}

func start(s *builtin.SUT) error {
	switch s.Profile.Role {
	case catalog.UA:
		startHandsets(s)
	case catalog.Relay:
		return prepareRelay(s)
	}
	return nil
}
