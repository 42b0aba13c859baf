package mm7plug

import (
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
)

func editorPart() variant.Part { return variant.Part{Is: is} }

func is(m variant.Message, kind string) bool {
	soap := mm7trace.Of(m.Record)
	return soap != nil && (kind == "mm7" || kind == string(soap.Type()) || kind == "Fault" && soap.Fault != nil)
}
