package mm4plug

import (
	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

func offlinePart() offline.Part {
	return offline.Part{
		Sight: sight, Posts: posts, Guess: guess, Implies: implies,
		Links: []offline.Link{{Protocol: mailtrace.Protocol, ServesMany: true, HostSuffices: true, IsMutual: true, Peer: peer}},
	}
}

func sight(f decode.File, s *offline.Sighting) {
	if f.Protocol != savedMail {
		return
	}
	*s = offline.Sighting{
		Name: "an MM4 mail", Protocol: mailtrace.Protocol, Capabilities: []catalog.Capability{catalog.MM4},
		Senders: []catalog.Role{catalog.Relay}, Receiver: offline.To(catalog.Foreign),
	}
	if m, err := mm4.Parse(f.Data); err == nil && m.Type() != "" {
		s.Name = "an " + string(m.Type())
	}
}

func posts(p *profile.Profile) []offline.Post {
	return []offline.Post{
		{Role: p.Role, Protocol: mailtrace.Protocol, Address: p.SUT.SMTP},
		{Role: catalog.Foreign, Protocol: mailtrace.Protocol, Address: p.Peers.Foreign.SMTP},
	}
}

// IsMM4 reports whether a mail has a header that only MM4 has.
func IsMM4(m *mm4.Mail) bool {
	return m.Has(mm4.MessageType.Name()) || m.Has(mm4.TransactionID.Name()) || m.Has("X-Mms-3GPP-MMS-Version")
}

func guess(s *offline.Seen, g *offline.Guess) {
	if s.Protocol != mailtrace.Protocol {
		return
	}
	g.IsSure = s.Data != nil
	if m := mailtrace.Of(s.Record); m != nil && IsMM4(m) {
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.Foreign}
	}
}

// peer allows for one listener that takes both MM4 and Internet mail.
func peer(_ *profile.Profile, s *offline.Seen, listed, guessed catalog.Role) catalog.Role {
	switch m := mailtrace.Of(s.Record); {
	case listed != "" && (listed != catalog.Foreign || guessed != catalog.Internet):
		return listed
	case m != nil && !IsMM4(m):
		return catalog.Internet
	}
	return catalog.Foreign
}

func implies(s *offline.Seen, uses []catalog.Capability) []catalog.Capability {
	if mailtrace.Of(s.Record) == nil || mailtrace.OnMM3(s.Record) {
		return uses
	}
	return append(uses, catalog.MM4)
}
