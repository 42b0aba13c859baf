package mm1plug

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
)

func editorPart() variant.Part {
	return variant.Part{Is: is, Edits: httptrace.Protocol, NewEditor: func(*profile.Profile) variant.Editor { return editor{} }}
}

func is(m variant.Message, kind string) bool {
	message := httptrace.Of(m.Record)
	status, method, isResponse := strings.Cut(kind, " ")
	switch {
	case message == nil:
		return kind == "push" && m.Protocol == wsptrace.Protocol
	case isResponse:
		return variant.HasStatus(message.Status, status) && bytes.HasPrefix(m.Packet.Request, []byte(method+" "))
	}
	return kind == "http" || kind == message.Method
}

type editor struct{ variant.Plain }

func (editor) Get(m variant.Message, name string) string {
	if message := httptrace.Of(m.Record); message != nil {
		return message.Get(name)
	}
	return ""
}

func (editor) Headers(m variant.Message, status int, target string) variant.Headers {
	message := httptrace.Of(m.Record)
	if message == nil {
		return nil
	}
	message.Target = cmp.Or(target, message.Target)
	if status != 0 {
		message.Status, message.Reason = status, http.StatusText(status)
	}
	return message
}

func (editor) Answer(_ variant.Message, status int) []byte {
	return (&httpmsg.Message{Status: status, Reason: http.StatusText(status)}).Bytes()
}

func (plain editor) Replace(e *variant.Edit, m variant.Message, p *link.Packet) {
	plain.Plain.Replace(e, m, p)
	if httptrace.Of(m.Record) != nil {
		p.Data = changeBody(e, p.Data)
	}
}

// changeBody applies Body and Chunk to an HTTP message.
func changeBody(e *variant.Edit, message []byte) []byte {
	head, body, _ := bytes.Cut(message, []byte("\r\n\r\n"))
	if e.Body == nil && (e.Chunk == 0 || len(body) == 0) {
		return message
	}
	if e.Body != nil {
		body = e.Body
	}
	lines := slices.DeleteFunc(bytes.Split(head, []byte("\r\n")), func(line []byte) bool { return bytes.HasPrefix(line, []byte("Content-Length: ")) })
	head = bytes.Join(lines, []byte("\r\n"))
	if e.Chunk == 0 {
		return fmt.Appendf(head, "\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
	}
	head = append(head, "\r\nTransfer-Encoding: chunked\r\n\r\n"...)
	for chunk := range slices.Chunk(body, e.Chunk) {
		head = fmt.Appendf(head, "%x\r\n%s\r\n", len(chunk), chunk)
	}
	return append(head, "0\r\n\r\n"...)
}
