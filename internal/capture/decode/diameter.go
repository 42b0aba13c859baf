package decode

import (
	"encoding/binary"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// Diameter is the protocol of MM10.
const Diameter Protocol = "diameter"

// isDiameter lets one of the version, the length and the command be wrong.
func isDiameter(data []byte) bool {
	if len(data) < diameter.HeaderSize {
		return false
	}
	known := slices.Contains([]uint32{diameter.CapabilitiesExchange, diameter.DeviceWatchdog, diameter.DisconnectPeer, diameter.Published().Command},
		binary.BigEndian.Uint32(data[4:])&0xFFFFFF)
	version, length := data[0] == 1, diameter.Length(data) == len(data)
	return version && (known || length && len(data)%4 == 0 && data[4]&0x0F == 0) || known && length
}

// diameter shows the header's fields, and each AVP under its path.
func (b *builder) diameter(data []byte) {
	m, err := diameter.Published().Parse(data)
	if err != nil {
		b.problem(0, err.Error())
		return
	}
	b.Type = string(m.Type)
	for _, f := range m.Fields() {
		b.add(f.Name, f.Value)
	}
	for _, p := range m.Problems {
		if p.Advisory {
			b.advise(p.Offset, p.Text)
		} else {
			b.problem(p.Offset, p.Text)
		}
	}
	for _, a := range m.Deep() {
		if !a.InRange() && a.Known.Format != diameter.Grouped {
			b.problem(a.Offset, string(a.Name())+": the data is not a value of its type")
		}
	}
}
