// Package decode finds the message in a file and shows it, with all that it carries, to people and to programs.
package decode

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// maxDepth is how many messages within one another are taken apart.
const maxDepth = 8

// A Message is one decoded message. Its text is UTF-8, with passwords masked.
// docs/schemas/decode.schema.json describes each field.
type Message struct {
	Place
	Protocol  Protocol  `json:"protocol"`
	Type      string    `json:"type"`
	Size      int       `json:"size"`
	StartLine string    `json:"startLine,omitempty"`
	Notes     []string  `json:"notes,omitempty"`
	Headers   []Header  `json:"headers"`
	Parts     []Part    `json:"parts"`
	Problems  []Problem `json:"problems"`
	Messages  []Message `json:"messages,omitempty"`
}

// A Header is a header, or a field of a binary message.
type Header struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Written string `json:"written,omitempty"` // only where it differs from Value
}

// A Part is a part of a multipart body, or the whole of any other body.
type Part struct {
	ContentType string   `json:"contentType"`
	Size        int      `json:"size"`
	Headers     []Header `json:"headers,omitempty"`
	Text        string   `json:"text,omitempty"`
	Parts       []Part   `json:"parts,omitempty"`

	binary []byte // what is neither text, nor parts, nor a message
}

// A Problem is a fault of form. Its offset counts from the start of the message that lists it.
type Problem struct {
	Offset   int    `json:"offset"`
	Text     string `json:"text"`
	Advisory bool   `json:"advisory,omitempty"`
}

// Message decodes the file's message.
func (f File) Message() Message {
	m := decode(f.Protocol, f.Data, carrier{})
	m.Notes = append(append([]string{}, f.Notes...), m.Notes...)
	return m
}

// A carrier is what a message needs to know of those around it.
type carrier struct {
	protocol    Protocol
	depth       int
	partial     bool   // it holds only the start of the message
	contentType string // of an MM7 message
}

// A builder fills in one Message.
type builder struct {
	Message
	outer carrier
}

func decode(p Protocol, data []byte, outer carrier) Message {
	b := builder{Message{Protocol: p, Size: len(data), Headers: []Header{}, Parts: []Part{}, Problems: []Problem{}}, outer}
	if read, ok := map[Protocol]func([]byte){SIP: b.sip, MSRP: b.frame, SDP: b.description, HTTP: b.http, MM3: b.letter, MM4: b.mail, MM7: b.soap, Diameter: b.diameter, SMPP: b.smpp, WSP: b.push, MMS: b.pdu}[p]; ok {
		read(data)
	}
	if outer.partial {
		b.Problems, b.Notes = []Problem{}, append(b.Notes, "the rest is in later segments, so no problems are listed")
	}
	slices.SortStableFunc(b.Problems, func(p, q Problem) int { return p.Offset - q.Offset })
	b.Type, b.StartLine = clean(b.Type), clean(b.StartLine)
	return b.Message
}

// carry nests a message, and reports whether it did.
func (b *builder) carry(p Protocol, data []byte, partial bool) bool {
	if b.outer.depth == maxDepth {
		b.Notes = []string{"the messages within this one lie too deep to be shown"}
		return false
	}
	b.Messages = append(b.Messages, decode(p, data, carrier{protocol: b.Protocol, depth: b.outer.depth + 1, partial: partial || b.outer.partial}))
	return true
}

func (b *builder) add(name, value string) { b.Headers = append(b.Headers, header(name, value, value)) }

func (b *builder) problem(offset int, text string) {
	b.Problems = append(b.Problems, Problem{Offset: offset, Text: clean(text)})
}

func (b *builder) advise(offset int, text string) {
	b.Problems = append(b.Problems, Problem{Offset: offset, Text: clean(text), Advisory: true})
}

func header(name, value, written string) Header {
	// The name tells what is a secret.
	masked := func(text string) string { return strings.TrimPrefix(clean(name+": "+text), clean(name+": ")) }
	h := Header{Name: clean(name), Value: masked(value)}
	if written = masked(written); written != h.Value {
		h.Written = written
	}
	return h
}

func clean(text string) string { return trace.Mask(wsp.Readable(text)) }
