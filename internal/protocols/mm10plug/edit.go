package mm10plug

import (
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/transport/link"
)

func editorPart() variant.Part {
	return variant.Part{
		Is: is, Edits: diametertrace.Protocol, TakeSettings: takeSettings,
		NewEditor: func(p *profile.Profile) variant.Editor { return editor{profile: p} },
	}
}

func is(m variant.Message, kind string) bool {
	message := diametertrace.Of(m.Record)
	return message != nil && (kind == "diameter" || kind == string(message.Type))
}

func takeSettings(s *variant.Settings) bool {
	own := s.MM10
	s.MM10 = variant.MM10{}
	return own != s.MM10
}

type editor struct {
	variant.Plain
	profile *profile.Profile
}

func (editor) Type(m variant.Message) string {
	if message := diametertrace.Of(m.Record); message != nil {
		return string(message.Type)
	}
	return ""
}

func (editor) Get(m variant.Message, name string) string {
	message := diametertrace.Of(m.Record)
	if message == nil {
		return ""
	}
	for _, f := range message.Fields() {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

// Text has an AVP to a line.
func (editor) Text(m variant.Message) []byte {
	if message := diametertrace.Of(m.Record); message != nil {
		return []byte(message.Lines())
	}
	return m.Data
}

// Change edits the AVPs. An edit that does not work leaves its mutant alive, which the self-test reports.
func (e editor) Change(edit *variant.Edit, m variant.Message, p *link.Packet, expand func(string) string) {
	if len(edit.AVPs) == 0 {
		return
	}
	d := e.profile.MM10.Dictionary()
	changed, err := d.Parse(m.Data)
	for _, line := range edit.AVPs {
		if err == nil {
			err = d.Edit(changed, expand(line))
		}
	}
	if err == nil {
		p.Data = changed.Bytes()
	}
}
