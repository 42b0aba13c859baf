package mm3plug

import (
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm3"
)

func editorPart() variant.Part { return variant.Part{Is: is} }

func is(m variant.Message, kind string) bool {
	mail := mailtrace.Of(m.Record)
	if mail == nil || mm3.IsMM4(mail) {
		return false
	}
	if report := mm3.ReadReport(mail); report != nil {
		return kind == "mm3" || kind == report.Kind.Name()
	}
	return kind == "mm3" || kind == "letter"
}
