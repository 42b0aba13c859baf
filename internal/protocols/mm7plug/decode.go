package mm7plug

import (
	"bytes"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

const savedSOAP = decode.Protocol(mm7trace.Bare)

func decoders() []decode.Format {
	return []decode.Format{{
		Protocol: savedSOAP, Title: "MM7", Mend: restoreBoundaries, Decode: decodeSOAP,
		IsText: func(data []byte) bool { return mm7.Is("", data) }, IsBody: mm7.Is,
	}}
}

// restoreBoundaries undoes saving with LF line ends, in a multipart that has no headers before it.
func restoreBoundaries(f *decode.File) {
	if bytes.HasPrefix(bytes.TrimSpace(f.Data), []byte("--")) && !bytes.Contains(f.Data, []byte("\r\n--")) {
		f.LineEndsLost = true
		f.Change(decode.WithCRLF(f.Data), "LF line ends were read as CRLF")
	}
}

// decodeSOAP shows an MM7 message as the elements that hold a value, each under its path within the operation.
func decodeSOAP(b *decode.Builder, data []byte) {
	m := mm7.ReadBare(data)
	if b.Outer.Protocol != "" {
		m = mm7.Read(b.Outer.ContentType, data)
	}
	if b.Type = string(m.Type()); m.Namespace != "" {
		b.Notes = append(b.Notes, decode.Clean("in the namespace "+m.Namespace))
	}
	if m.Transaction != "" {
		b.Add("TransactionID", m.Transaction)
	}
	if m.Fault != nil {
		if !m.Type().IsResponse() {
			b.Type = "Fault"
		}
		b.Add("faultcode", m.Fault.Code)
		b.Add("faultstring", m.Fault.Text)
	}
	if m.Body != nil {
		addElements(b, "", m.Body.Children)
	}
	for _, c := range m.Checks {
		if c.Problem != nil {
			b.Report(*c.Problem)
		}
	}
	for _, attachment := range m.Attachments {
		part, problems := mm4.ReadPart(attachment)
		for _, p := range problems {
			b.Report(p)
		}
		b.Parts = append(b.Parts, b.MIMEPart(part))
	}
}

func addElements(b *decode.Builder, path string, all []*mm7.Element) {
	for _, e := range all {
		name, value := path+e.Name, e.Value()
		if strings.EqualFold(e.Name, "Password") {
			value = "***"
		}
		if value != "" || len(e.Children)+len(e.Attrs) == 0 {
			b.Add(name, value)
		}
		for _, a := range e.Attrs {
			b.Add(name+"@"+a.Name, a.Value)
		}
		addElements(b, name+"/", e.Children)
	}
}
