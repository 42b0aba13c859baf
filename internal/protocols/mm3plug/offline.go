package mm3plug

import (
	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

func offlinePart() offline.Part { return offline.Part{Sight: sight, Guess: guess, Implies: implies} }

func guess(s *offline.Seen, g *offline.Guess) {
	if m := mailtrace.Of(s.Record); m != nil && mm3.Is(m) {
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.Internet}
	}
}

func implies(s *offline.Seen, uses []catalog.Capability) []catalog.Capability {
	if !mailtrace.OnMM3(s.Record) {
		return uses
	}
	return append(uses, catalog.MM3, catalog.RFC4356)
}

func sight(f decode.File, s *offline.Sighting) {
	if f.Protocol == savedLetter {
		*s = sightMM3(f.Data)
		s.Receiver = offline.To(catalog.Internet)
	}
}

func sightMM3(data []byte) offline.Sighting {
	s := offline.Sighting{
		Name: "a mail on MM3", Protocol: mailtrace.Protocol,
		Senders: []catalog.Role{catalog.Relay}, Capabilities: []catalog.Capability{catalog.MM3, catalog.RFC4356},
	}
	m, err := mm4.Parse(data)
	if err != nil {
		return offline.Sighting{Name: s.Name, Problem: err.Error()}
	}
	switch report := mm3.ReadReport(m); {
	case report == nil && !mm3.SaysWithMMS(m) && !m.Has(mm4.MessageClass.Name()):
		return offline.Sighting{Name: "a report in mail", Excuse: "it is neither a DSN nor an MDN"}
	case report == nil:
	case report.Kind == mm3.DSN:
		s.Name = "a DSN"
	default:
		s.Name = "an MDN"
	}
	return s
}
