package variant

import (
	"slices"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// A Message is a packet, read as its protocol says.
type Message struct {
	*trace.Record
	Packet link.Packet

	pdu    *mms.PDU
	editor Editor
	parts  []Part
}

// A reader has an editor for each protocol of one edge.
type reader struct {
	Editors
	editors map[trace.Protocol]Editor
}

func (es Editors) newReader(p *profile.Profile) reader {
	r := reader{es, map[trace.Protocol]Editor{}}
	for _, part := range es.Parts {
		if part.NewEditor != nil {
			r.editors[part.Edits] = part.NewEditor(p)
		}
	}
	return r
}

func (r reader) read(p link.Packet) Message {
	m := Message{Record: &trace.Record{Protocol: p.Protocol, Data: p.Data}, Packet: p, editor: Plain{}, parts: r.Parts}
	r.Formats.Read(m.Record)
	m.pdu = m.Cargo().PDU
	if editor, found := r.editors[p.Protocol]; found {
		m.editor = editor
	}
	return m
}

// noted lets a message's editor see it, and returns what that has made of it.
func (r reader) noted(m Message) Message {
	data, isRepeat := m.editor.Note(m)
	if data != nil {
		m.Packet.Data = data
		m = r.read(m.Packet)
	}
	m.Repeat = isRepeat
	return m
}

// requestText is the text of the request that a message answers.
func (r reader) requestText(m Message) []byte {
	return r.read(link.Packet{Protocol: m.Protocol, Data: m.editor.Request(m)}).text()
}

// is reports whether the message is of the kind that an edit names.
func (m Message) is(kind string) bool {
	switch {
	case kind == "":
		return false
	case m.pdu != nil && (kind == "pdu" || kind == m.pdu.Type().String()), kind == "hook" && m.Protocol == trace.Hook:
		return true
	}
	return slices.ContainsFunc(m.parts, func(part Part) bool { return part.Is != nil && part.Is(m, kind) })
}

// text is what patterns are matched against: what the editor gives, and the PDU's headers a line each.
func (m Message) text() []byte {
	text := m.editor.Text(m)
	if m.pdu != nil {
		text = append(slices.Clip(text), '\n')
		for _, h := range m.pdu.Headers {
			text = append(text, h.String()+"\n"...)
		}
	}
	return text
}

// typeName is the name under which references find the latest message of its kind, or "".
func (m Message) typeName() string {
	if m.pdu != nil {
		return m.pdu.Type().String()
	}
	return m.editor.Type(m)
}

// get returns a header of the PDU or else of what carries it. The zero Message has none.
func (m Message) get(name string, inPDU bool) string {
	if m.Record == nil {
		return ""
	}
	if !inPDU || m.pdu == nil {
		return m.editor.Get(m, name)
	}
	if h, found := m.pdu.Find(name); found {
		return h.Text()
	}
	return ""
}
