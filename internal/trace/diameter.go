package trace

import (
	"fmt"
	"strings"
)

// Diameter is the protocol of MM10. A record holds one message or, where the framing broke, what had arrived of it.
const Diameter Protocol = "diameter"

// maxFields is how many AVPs of one message are shown.
const maxFields = 400

// avps shows a Diameter message, and its bytes if they are not sound.
func (r *Record) avps() string {
	m := r.Diameter
	text, fields := string(m.Type)+"\n", m.Fields()
	for _, f := range fields[:min(len(fields), maxFields)] {
		text += strings.TrimSuffix(Printable(f.Name+": "+f.Value[:min(len(f.Value), maxShown)]), " ") + "\n"
	}
	if len(fields) > maxFields {
		text += fmt.Sprintf("... %d fields in all\n", len(fields))
	}
	if len(m.Problems) > 0 {
		text += "\n" + lines(m.Problems[0].String()) + hexDump(r.Data)
	}
	return text
}
