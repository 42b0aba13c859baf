package sessionplug

import (
	"strings"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

func editorPart() variant.Part {
	return variant.Part{Is: is, Edits: msrptrace.Protocol, NewEditor: func(*profile.Profile) variant.Editor { return editor{} }}
}

func is(m variant.Message, kind string) bool {
	f := msrptrace.Of(m.Record)
	if f == nil {
		return false
	}
	if status, isResponse := strings.CutSuffix(kind, " msrp"); isResponse {
		return f.Method == "" && variant.HasStatus(f.Status, status)
	}
	return kind == "msrp" || kind == f.Method
}

type editor struct{ variant.Plain }

func (editor) Headers(m variant.Message, status int, _ string) variant.Headers {
	f := msrptrace.Of(m.Record)
	if f == nil {
		return nil
	}
	if status != 0 {
		f.Status, f.Comment = status, msrp.Comment(status)
	}
	return f
}

func (editor) Answer(m variant.Message, status int) []byte {
	return msrptrace.Of(m.Record).Response(status).Bytes()
}
