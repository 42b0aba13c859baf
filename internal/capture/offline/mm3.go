package offline

import (
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

func sightMM3(data []byte) sighting {
	s := sighting{
		name: "a mail on MM3", protocol: mailtrace.Protocol, senders: []catalog.Role{catalog.Relay}, capabilities: []catalog.Capability{catalog.MM3, catalog.RFC4356},
	}
	m, err := mm4.Parse(data)
	if err != nil {
		return sighting{name: s.name, problem: err.Error()}
	}
	switch report := mm3.ReadReport(m); {
	case report == nil && !mm3.SaysWithMMS(m) && !m.Has(mm4.MessageClass.Name()):
		return sighting{name: "a report in mail", excuse: "it is neither a DSN nor an MDN"}
	case report == nil:
	case report.Kind == mm3.DSN:
		s.name = "a DSN"
	default:
		s.name = "an MDN"
	}
	return s
}
