package mm10plug

import (
	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

func offlinePart() offline.Part {
	return offline.Part{
		Sight: sight, Posts: posts, Rework: rework, Guess: guess, Implies: implies,
		Links: []offline.Link{{Protocol: diametertrace.Protocol, KeepsUnfinished: true, Greets: diametertrace.Greets}},
	}
}

func posts(p *profile.Profile) []offline.Post {
	return []offline.Post{{Role: catalog.MSCF, Protocol: diametertrace.Protocol, Address: p.MSCFAddress()}}
}

// rework reads a message again with the profile's codes, if it has its own.
func rework(p *profile.Profile) func(*dissect.Message) bool {
	hasOwnCodes := p != nil && (p.MM10.Draft || len(p.MM10.Codes) > 0)
	return func(m *dissect.Message) bool {
		if hasOwnCodes && m.Kind == trace.Message && m.Protocol == diametertrace.Protocol {
			m.Reading = diametertrace.Read(p.MM10.Dictionary(), m.Data)
		}
		return true
	}
}

// guess takes the side that asks, or that has connected, for the relay.
func guess(s *offline.Seen, g *offline.Guess) {
	if s.Protocol != diametertrace.Protocol {
		return
	}
	m := diametertrace.Of(s.Record)
	g.Pair = offline.Pair{From: catalog.Relay, To: catalog.MSCF}
	g.IsSure = m != nil && (m.Type == diameter.MPR || m.Type == diameter.MPA)
	if g.IsSure && m.Type == diameter.MPA || !g.IsSure && !s.FromClient {
		g.Pair = g.Reverse()
	}
}

func implies(s *offline.Seen, uses []catalog.Capability) []catalog.Capability {
	switch {
	case diametertrace.Of(s.Record) == nil:
		return uses
	case s.Transport == link.SCTP:
		return append(uses, catalog.MM10, catalog.SCTP)
	}
	return append(uses, catalog.MM10)
}

func sight(f decode.File, s *offline.Sighting) {
	if f.Protocol == savedDiameter {
		*s = sightDiameter(f.Data)
		s.Receiver = offline.Between(catalog.Relay, catalog.MSCF)
	}
}

// sightDiameter goes by the command. One of the base protocol may be either side's, but it is the relay that connects.
func sightDiameter(data []byte) offline.Sighting {
	m, err := diameter.Published().Parse(data)
	if err != nil {
		return offline.Sighting{Name: "a Diameter message", Problem: err.Error()}
	}
	s := offline.Sighting{Name: m.Title(), Protocol: diametertrace.Protocol, Senders: []catalog.Role{catalog.MSCF, catalog.Relay}, Capabilities: []catalog.Capability{catalog.MM10}}
	switch {
	case m.Type == diameter.MPA:
		s.Senders = s.Senders[:1]
	case m.Type == diameter.MPR:
		s.Senders = s.Senders[1:]
	case m.IsRequest():
		s.Senders = []catalog.Role{catalog.Relay, catalog.MSCF}
	}
	return s
}
