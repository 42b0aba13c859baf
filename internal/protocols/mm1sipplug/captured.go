package mm1sipplug

import (
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func offlinePart() offline.Part {
	return offline.Part{
		Sight: sight, Posts: posts, Guess: guess, Implies: implies,
		Links: []offline.Link{{Protocol: siptrace.Protocol, HostSuffices: true, Peer: peer, User: user}},
	}
}

func posts(p *profile.Profile) (all []offline.Post) {
	for _, role := range catalog.Roles() {
		all = append(all,
			offline.Post{Role: role, Protocol: siptrace.Protocol, Address: p.NodeOf(role).SIP},
			offline.Post{Role: role, Protocol: siptrace.Protocol, Address: p.AddressOf(role)})
	}
	return all
}

func peer(p *profile.Profile, _ *offline.Seen, listed, guessed catalog.Role) catalog.Role {
	switch {
	case listed != "":
		return listed
	case p.Role != catalog.HSP:
		return catalog.HSP
	case guessed.IsPush() && !p.HasPush():
		return catalog.UA
	}
	return ""
}

func user(r *trace.Record) string {
	switch m := siptrace.Of(r); {
	case m == nil:
		return ""
	case r.From.Role == catalog.UA || r.To.Role == catalog.Relay:
		return m.AddressURI("From").String()
	default:
		return m.AddressURI("To").String()
	}
}

func implies(s *offline.Seen, uses []catalog.Capability) []catalog.Capability {
	switch {
	case siptrace.Of(s.Record) == nil:
		return uses
	case s.Transport == link.TLS:
		return append(uses, catalog.MM1SIP, catalog.TLS)
	}
	return append(uses, catalog.MM1SIP)
}

func guess(s *offline.Seen, g *offline.Guess) {
	m := siptrace.Of(s.Record)
	if m == nil {
		return
	}
	g.Pair, g.IsSure = guessRequest(m, s.Cargo.PDU)
	if m.Method == "" {
		g.Pair = g.Reverse()
	}
}

// guessRequest returns the roles of a request or, for a response, those of the request that it answers.
func guessRequest(m *sip.Message, pdu *mms.PDU) (roles offline.Pair, sure bool) {
	const ua, hsp, relay = catalog.UA, catalog.HSP, catalog.Relay
	from, to := m.AddressURI("From"), m.AddressURI("To")
	if m.IsRequest(sip.REGISTER) || m.Answers(sip.REGISTER) {
		if !from.Same(to) && (from.User == "" || from.Same(m.AddressURI("Contact"))) {
			return offline.Pair{From: hsp, To: relay}, true
		}
		return offline.Pair{From: ua, To: hsp}, from.Same(to)
	}
	// A URI with no user is a server's.
	fromUA := from.User != "" || from.Opaque != ""
	if pdu != nil && pdu.Type() >= mms.SendReq && pdu.Type() <= mms.CancelConf {
		fromUA, sure = pdu.Type().IsFromClient(), true
	}
	switch proxied := len(m.List("Via")) > 1; {
	case proxied && fromUA:
		return offline.Pair{From: hsp, To: relay}, sure
	case proxied:
		return offline.Pair{From: hsp, To: ua}, sure
	case fromUA:
		return offline.Pair{From: ua, To: hsp}, sure
	}
	return offline.Pair{From: relay, To: hsp}, sure
}
