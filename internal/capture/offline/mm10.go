package offline

import (
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// sightDiameter goes by the command. One of the base protocol may be either side's, but it is the relay that connects.
func sightDiameter(data []byte) sighting {
	m, err := diameter.Published().Parse(data)
	if err != nil {
		return sighting{name: "a Diameter message", problem: err.Error()}
	}
	s := sighting{name: m.Title(), protocol: diametertrace.Protocol, senders: []catalog.Role{catalog.MSCF, catalog.Relay}, capabilities: []catalog.Capability{catalog.MM10}}
	switch {
	case m.Type == diameter.MPA:
		s.senders = s.senders[:1]
	case m.Type == diameter.MPR:
		s.senders = s.senders[1:]
	case m.IsRequest():
		s.senders = []catalog.Role{catalog.Relay, catalog.MSCF}
	}
	return s
}
