package mm1plug

import (
	"net/http"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func offlinePart() offline.Part {
	return offline.Part{
		Sight: sight, Gather: gather, Posts: posts, Guess: guess, Implies: implies,
		Rework: func(p *profile.Profile) func(*dissect.Message) bool { return (&pushes{profile: p}).take },
		Links: []offline.Link{
			{Protocol: httptrace.Protocol, ServesMany: true, KeepsRoles: true, AnyPort: true},
			{Protocol: wsptrace.Protocol, Address: addressPush},
		},
	}
}

func posts(p *profile.Profile) (all []offline.Post) {
	for _, role := range catalog.Roles() {
		all = append(all, offline.Post{Role: role, Protocol: httptrace.Protocol, Address: p.NodeOf(role).HTTP.Address()})
	}
	return append(all,
		offline.Post{Role: catalog.SMSC, Protocol: shortMessages, Address: p.Peers.SMSC.SMPP},
		offline.Post{Role: catalog.SMSC, Protocol: httptrace.Protocol, Address: p.Peers.SMSC.SendSMS.Address()})
}

func guess(s *offline.Seen, g *offline.Guess) {
	switch m := httptrace.Of(s.Record); {
	case s.Protocol == wsptrace.Protocol && s.IsStream():
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.SMSC}
	case s.Protocol == wsptrace.Protocol:
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.UA}
	case m == nil, s.Cargo.PDU == nil && m.Method != http.MethodGet && m.Method != http.MethodPut:
	case m.Method == "":
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.UA}
	default:
		g.Pair = offline.Pair{From: catalog.UA, To: catalog.Relay}
	}
}

func implies(seen *offline.Seen, uses []catalog.Capability) []catalog.Capability {
	pdu := seen.Cargo.PDU
	if pdu == nil {
		return uses
	}
	s := offline.Sighting{Capabilities: uses}
	SightPDU(&s, pdu)
	if seen.Protocol != siptrace.Protocol && pdu.Type() != mms.RetrieveConf { // both bindings retrieve over HTTP
		s.Uses(catalog.MM1HTTP)
	}
	if seen.Cargo.HasContent && pdu.Type() == mms.NotificationInd {
		s.Uses(catalog.DirectNotification)
	}
	return s.Capabilities
}
