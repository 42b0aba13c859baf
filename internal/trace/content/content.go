// Package content shows the body of a message as text, whichever protocol carries it.
package content

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// maxEnvelope is how many bytes of a SOAP envelope are shown.
const maxEnvelope = 16 << 10

// dumpHeading stands above the bytes of a PDU that has a problem.
const dumpHeading = "the PDU's bytes"

// Text shows an entity's content, with multiparts and MMS PDUs taken apart.
func Text(e mime.Entity) string { return body(e, 0) }

// Message shows the head of a text protocol's message as it was written, and its body.
func Message(data []byte, contentType string, body []byte) string {
	return "\n" + trace.Indent(trace.Head(data)+Text(mime.New(contentType, body)))
}

func body(e mime.Entity, depth int) string {
	content, err := e.Content()
	switch t := e.Type(); {
	case len(e.Body) == 0:
		return ""
	case err != nil || depth > wsp.MaxDepth:
		return "\n" + trace.Dump(e.Body)
	case t.IsMultipart():
		if parts, _ := mime.Split(t.Param("boundary"), content); len(parts) > 0 {
			return multipart(parts, depth)
		}
	case isPDU(t, content):
		return "\n" + pdu(content, depth)
	case len(content) <= maxEnvelope && mm7.Is("", content):
		return "\n" + trace.Lines(strings.TrimSpace(trace.Mask(strings.ReplaceAll(string(content), "\r\n", "\n"))))
	}
	return "\n" + trace.Dump(content)
}

func isPDU(t mime.Type, content []byte) bool {
	return t.Media == mms.MediaType && len(content) > 0 && mms.Field(content[0]) == mms.MessageType.Field()
}

func multipart(parts []mime.Entity, depth int) string {
	var b strings.Builder
	for i, part := range parts {
		var fields strings.Builder
		for _, h := range part.Headers {
			fields.WriteString(trace.Lines(h.Name + ": " + h.Value))
		}
		fmt.Fprintf(&b, "\npart %d\n%s", i+1, trace.Indent(fields.String()+body(part, depth+1)))
	}
	return b.String()
}

func pdu(data []byte, depth int) string {
	p, checks := mms.Options{DetachedBody: true}.Decode(data)
	var b strings.Builder
	for _, h := range p.Headers {
		b.WriteString(trace.Printable(h.Name()+": "+h.Text()) + "\n")
	}
	if len(p.Body) > 0 {
		b.WriteString(wspParts(p.Parts(), depth))
	}
	if len(checks.Problems()) > 0 {
		b.WriteString("\n" + dumpHeading + "\n" + trace.Indent(trace.HexDump(data)))
	}
	return b.String()
}

func holdsPDU(part wsp.Part, depth int) bool {
	return part.ContentType.Is(mms.MediaType) && depth < wsp.MaxDepth && bytes.HasPrefix(part.Data, []byte{byte(mms.MessageType)})
}

func wspParts(parts []wsp.Part, depth int) string {
	var b strings.Builder
	for i, part := range parts {
		text := trace.Printable("Content-Type: "+part.ContentType.String()) + "\n"
		for _, h := range part.Headers {
			text += trace.Printable(h.Name+": "+h.Value) + "\n"
		}
		switch {
		case len(part.Parts) > 0:
			text += wspParts(part.Parts, depth)
		case holdsPDU(part, depth):
			text += "\n" + pdu(part.Data, depth+1)
		default:
			text += "\n" + trace.Dump(part.Data)
		}
		fmt.Fprintf(&b, "\npart %d\n%s", i+1, trace.Indent(text))
	}
	return b.String()
}
