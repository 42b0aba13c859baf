package mm10plug

import (
	"encoding/binary"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

const savedDiameter = decode.Protocol(diametertrace.Protocol)

func decoders() []decode.Format {
	return []decode.Format{{Protocol: savedDiameter, Title: "Diameter", IsBinary: isDiameter, Decode: decodeDiameter}}
}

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

// decodeDiameter shows the header's fields, and each AVP under its path.
func decodeDiameter(b *decode.Builder, data []byte) {
	m, err := diameter.Published().Parse(data)
	if err != nil {
		b.Problem(0, err.Error())
		return
	}
	b.Type = string(m.Type)
	for _, f := range m.Fields() {
		b.Add(f.Name, f.Value)
	}
	for _, p := range m.Problems {
		b.Report(p)
	}
	for _, a := range m.Deep() {
		if !a.InRange() && a.Known.Format != diameter.Grouped {
			b.Problem(a.Offset, string(a.Name())+": the data is not a value of its type")
		}
	}
}
