package offline

import (
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// takeMM7 goes by the type of a message. A fault with no detail, or what cannot be read, may be either side's.
func (s *sighting) takeMM7(m *mm7.Message) {
	s.name, s.senders = "an MM7 "+m.Name(), []catalog.Role{catalog.Relay, catalog.VASP}
	if t := m.Type(); t.IsRequest() || t.IsResponse() {
		s.senders = slices.DeleteFunc(s.senders, func(role catalog.Role) bool { return (role == catalog.Relay) != t.IsFromRelay() })
	}
	s.uses(catalog.MM7)
	switch m.Type() {
	case mm7.CancelReq:
		s.uses(catalog.MM7Cancel)
	case mm7.ReplaceReq:
		s.uses(catalog.MM7Replace)
	case mm7.ExtendedCancelReq, mm7.ExtendedReplaceReq:
		s.uses(catalog.MM7Extended)
	}
}
