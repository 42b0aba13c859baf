package mm4plug

import (
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

func editorPart() variant.Part {
	return variant.Part{Is: is, Edits: mailtrace.Protocol, NewEditor: func(*profile.Profile) variant.Editor { return editor{} }}
}

func is(m variant.Message, kind string) bool {
	mail := mailtrace.Of(m.Record)
	return mail != nil && mm3.IsMM4(mail) && (kind == "mail" || kind == string(mail.Type()))
}

type editor struct{ variant.Plain }

func (editor) Type(m variant.Message) string {
	if mail := mailtrace.Of(m.Record); mail != nil {
		return string(mail.Type())
	}
	return ""
}

func (editor) Get(m variant.Message, name string) string {
	mail := mailtrace.Of(m.Record)
	if mail == nil {
		return ""
	}
	h, _ := mail.Find(name)
	return h.Value
}

// Text has the envelope too.
func (editor) Text(m variant.Message) []byte { return withEnvelope(m.Packet) }

func withEnvelope(p link.Packet) []byte {
	return append([]byte(p.Envelope.Commands("\r\n")), p.Data...)
}

func (editor) Headers(m variant.Message, _ int, _ string) variant.Headers {
	if mail := mailtrace.Of(m.Record); mail != nil {
		return mailHeaders{mail}
	}
	return nil
}

type mailHeaders struct{ *mm4.Mail }

func (m mailHeaders) Set(name string, values ...string) {
	if len(values) == 0 {
		m.Remove(name)
	}
	for _, value := range values {
		m.Mail.Set(mm4.Header{Name: name, Value: value})
	}
}

func (editor) Change(e *variant.Edit, _ variant.Message, p *link.Packet, _ func(string) string) {
	var styles []mm4.Style
	for _, style := range e.Style {
		styles = append(styles, mm4.Style(style))
	}
	if mail, err := mm4.Parse(p.Data); err == nil && len(styles) > 0 {
		p.Data = mail.Styled(styles...)
	}
}

func (editor) Replace(e *variant.Edit, _ variant.Message, p *link.Packet) {
	if e.Replace.Regexp != nil {
		p.Envelope, p.Data = trace.CutCommands(e.Replace.ReplaceAll(withEnvelope(*p), []byte(e.With)))
	}
}
