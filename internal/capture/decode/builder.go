package decode

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// MaxDepth is how many messages within one another are taken apart.
const MaxDepth = 8

// A Carrier is what a message needs to know of those around it.
type Carrier struct {
	Protocol    Protocol
	ContentType string // of a message that is the carrier's whole body

	depth   int
	partial bool // it holds only the start of the message
}

// A Builder fills in one Message.
type Builder struct {
	Message
	Outer Carrier

	decoder Decoder
}

func (d Decoder) decode(p Protocol, data []byte, outer Carrier) Message {
	b := Builder{Message{Protocol: p, Size: len(data), Headers: []Header{}, Parts: []Part{}, Problems: Problems{}}, outer, d}
	if format := d.find(func(f Format) bool { return f.Protocol == p }); format.Decode != nil {
		format.Decode(&b, data)
	}
	if outer.partial {
		b.Problems = Problems{}
		b.Notes = append(b.Notes, "the rest is in later segments, so no problems are listed")
	}
	slices.SortStableFunc(b.Problems, func(p, q fault.Problem) int { return p.Offset - q.Offset })
	b.Type, b.StartLine = Clean(b.Type), Clean(b.StartLine)
	return b.Message
}

// Carry nests a message, and reports whether it did.
func (b *Builder) Carry(p Protocol, data []byte, partial bool) bool {
	if b.Outer.depth == MaxDepth {
		b.Notes = []string{"the messages within this one lie too deep to be shown"}
		return false
	}
	carrier := Carrier{Protocol: b.Protocol, depth: b.Outer.depth + 1, partial: partial || b.Outer.partial}
	b.Messages = append(b.Messages, b.decoder.decode(p, data, carrier))
	return true
}

// CarryBody nests a body that is a message as a whole, and reports whether it is one.
func (b *Builder) CarryBody(contentType string, body []byte) bool {
	format := b.decoder.find(func(f Format) bool { return f.IsBody != nil && f.IsBody(contentType, body) })
	if format.Protocol == "" {
		return false
	}
	b.Messages = append(b.Messages, b.decoder.decode(format.Protocol, body, Carrier{Protocol: b.Protocol, ContentType: contentType}))
	b.Parts = append(b.Parts, Part{ContentType: Clean(mime.ParseType(contentType).Media), Size: len(body)})
	return true
}

// Add adds a header.
func (b *Builder) Add(name, value string) {
	b.Headers = append(b.Headers, NewHeader(name, value, value))
}

// Report adds a fault of form, or an advisory.
func (b *Builder) Report(p fault.Problem) {
	p.Found = Clean(p.Found)
	b.Problems = append(b.Problems, p)
}

// Problem adds a fault of form.
func (b *Builder) Problem(offset int, text string) {
	b.Report(fault.Problem{Kind: fault.Malformed, Offset: offset, Found: text})
}

// Advise adds what some reading allows.
func (b *Builder) Advise(offset int, text string) {
	b.Report(fault.Problem{Kind: fault.Malformed, Offset: offset, Found: text, Advisory: true})
}

// NewHeader returns a header with its secrets masked.
func NewHeader(name, value, written string) Header {
	// The name tells what is a secret.
	masked := func(text string) string { return strings.TrimPrefix(Clean(name+": "+text), Clean(name+": ")) }
	h := Header{Name: Clean(name), Value: masked(value)}
	if written = masked(written); written != h.Value {
		h.Written = written
	}
	return h
}

// Clean makes text valid UTF-8, and masks the secrets in it.
func Clean(text string) string { return trace.Mask(wsp.Readable(text)) }
