package locate

import (
	"encoding/binary"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// readAVPs pairs each AVP that is no group with the line that the decoding has for it.
func (m *message) readAVPs() {
	header := map[string]Span{"flags": {4, 5}, "command": {5, 8}, "application": {8, 12}, "hop-by-hop": {12, 16}, "end-to-end": {16, 20}}
	avps := leaves(diametertrace.Of(&m.Record).AVPs)
	for _, line := range diametertrace.Of(&m.Record).Fields() {
		f := field{layer: avpLayer, name: line.Name[strings.LastIndex(line.Name, "/")+1:], value: line.Value,
			shown: strings.TrimSpace(trace.Printable(line.Name + ": " + line.Value))}
		if span, ok := header[line.Name]; ok && span.To <= len(m.Data) {
			f.bytes = span
		} else if len(avps) > 0 && string(avps[0].Name()) == f.name {
			f.bytes, avps = m.spanOf(avps[0]), avps[1:]
		}
		m.add(f)
	}
}

func leaves(avps diameter.AVPs) (all diameter.AVPs) {
	for _, a := range avps {
		if all = append(all, leaves(a.Members)...); len(a.Members) == 0 || len(a.Data) > 0 {
			all = append(all, a)
		}
	}
	return all
}

func (m *message) spanOf(a *diameter.AVP) Span {
	const head = 8 // the code, the flags and the length
	if a.Offset+head > len(m.Data) || binary.BigEndian.Uint32(m.Data[a.Offset:]) != a.Code {
		return Span{}
	}
	length := int(binary.BigEndian.Uint32(m.Data[a.Offset+4:]) & 0xFFFFFF)
	return Span{a.Offset, min(a.Offset+max(length, head), len(m.Data))}
}
