// Package wsptrace reads the records of WAP pushes, and of MMS PDUs that were saved alone.
package wsptrace

import (
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/content"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const (
	// Protocol is a push. It is recorded whole, however it was carried.
	Protocol trace.Protocol = "wsp"
	// BarePDU is an MMS PDU that was saved without what carried it.
	BarePDU trace.Protocol = "mms"
)

// Format returns how the records of pushes are read.
func Format() trace.Format {
	return trace.Format{Protocol: Protocol, Read: func(*trace.Record) trace.Reading { return reading{} }, Volatile: []string{
		`^\s*X-Mms-(?:Expiry|Delivery-Time|Reply-Charging-Deadline):\s*(?P<date>.*:.*)$`,
		`^\s*(?:X-Mms-Transaction-Id|(?:X-Mms-)?Message-ID):\s*["<]?(?P<id>[^\s">]+)`,
		`^\s*X-Mms-(?:Cancel|Replace|Reply-Charging)-ID:\s*(?P<id>\S+)`,
		`the PDU's bytes\n +(?P<bytes>[0-9a-f]{8}  .*(?:\n +[0-9a-f]{8}  .*)*)`, // they repeat the ids
	}}
}

type reading struct{ trace.Plain }

// EchoTime tells the network's duplicate from a relay's own retry.
func (reading) EchoTime() time.Duration { return time.Second }

func (reading) Describe(r *trace.Record) string {
	push, err := wsp.DecodePush(r.Data)
	if err != nil {
		return ""
	}
	text := trace.Lines("WSP push to " + strings.Join(r.Envelope.To, ", ") + "\nContent-Type: " + push.ContentType.String())
	for _, h := range push.Headers {
		text += trace.Lines(h.Name + ": " + h.Value)
	}
	return "\n" + trace.Indent(text+content.Text(mime.New(push.ContentType.Media, push.Data)))
}

func (w reading) Shown(r *trace.Record) []trace.Shown {
	push, err := wsp.DecodePush(r.Data)
	if err != nil {
		return w.Plain.Shown(r)
	}
	all := []trace.Shown{trace.Show(push.TypeField(), trace.Printable("Content-Type: "+push.ContentType.String()))}
	for _, h := range push.Headers {
		all = append(all, trace.Show(push.HeadersField().Named(h.Name), trace.Printable(h.Name+": "+h.Value)))
	}
	return append(all, content.ShownBody(push.ContentType.Media, push.Data, push.DataField())...)
}

func (reading) Cargo(r *trace.Record) (cargo trace.Cargo) {
	if push, err := wsp.DecodePush(r.Data); err == nil && payload.IsPDU(push.Data) {
		cargo.PDU, _ = mms.Decode(push.Data)
	}
	return cargo
}
