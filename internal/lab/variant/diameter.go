package variant

import (
	"reflect"
	"slices"

	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// MM10 are the settings of a relay or an MSCF that bear on MM10 alone.
type MM10 struct {
	Transport  string        `yaml:"transport"`   // in place of SCTP
	Checksum   sctp.Checksum `yaml:"checksum"`    // in place of CRC-32c
	Draft      bool          `yaml:"draft"`       // the profile declares the draft's forms
	AsksAlways bool          `yaml:"asks-always"` // relay: has a trigger that nobody has set
}

// touch reports whether the settings could make a difference to a scenario with that traffic.
func (s Settings) touch(t *Traffic) bool {
	others := s
	others.MM10 = MM10{}
	return !reflect.ValueOf(others).IsZero() ||
		s.MM10 != MM10{} && slices.ContainsFunc(t.seen, func(s sighting) bool { return s.Protocol == diametertrace.Protocol })
}

// changeAVPs edits a Diameter message. An edit that does not work leaves its mutant alive, which the self-test reports.
func (e *edge) changeAVPs(lines []string, m message) []byte {
	d := e.profile.MM10.Dictionary()
	changed, err := d.Parse(m.Data)
	for _, line := range lines {
		if err == nil {
			err = d.Edit(changed, e.expand(m, false)(line))
		}
	}
	if err != nil {
		return m.Data
	}
	return changed.Bytes()
}

func field(m *diameter.Message, name string) string {
	for _, f := range m.Fields() {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}
