package decode

import (
	"bytes"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// restoreBoundaries undoes saving with LF line ends, in a multipart that has no headers before it.
func (f *File) restoreBoundaries() {
	if bytes.HasPrefix(bytes.TrimSpace(f.Data), []byte("--")) && !bytes.Contains(f.Data, []byte("\r\n--")) {
		f.LineEndsLost = true
		f.change(withCRLF(f.Data), "LF line ends were read as CRLF")
	}
}

// soap shows an MM7 message as the elements that hold a value, each under its path within the operation.
func (b *builder) soap(data []byte) {
	m := mm7.ReadBare(data)
	if b.outer.protocol == HTTP {
		m = mm7.Read(b.outer.contentType, data)
	}
	if b.Type = string(m.Type()); m.Namespace != "" {
		b.Notes = append(b.Notes, clean("in the namespace "+m.Namespace))
	}
	if m.Transaction != "" {
		b.add("TransactionID", m.Transaction)
	}
	if m.Fault != nil {
		if !m.Type().IsResponse() {
			b.Type = "Fault"
		}
		b.add("faultcode", m.Fault.Code)
		b.add("faultstring", m.Fault.Text)
	}
	if m.Body != nil {
		b.elements("", m.Body.Children)
	}
	for _, c := range m.Checks {
		if c.Advisory {
			b.advise(c.Offset, c.Problem)
		} else if c.Problem != "" {
			b.problem(c.Offset, c.Problem)
		}
	}
	for _, attachment := range m.Attachments {
		part, problems := mm4.ReadPart(attachment)
		for _, p := range problems {
			b.problem(p.Offset, p.Text)
		}
		b.Parts = append(b.Parts, b.mimePart(part))
	}
}

func (b *builder) elements(path string, all []*mm7.Element) {
	for _, e := range all {
		name, value := path+e.Name, e.Value()
		if strings.EqualFold(e.Name, "Password") {
			value = "***"
		}
		if value != "" || len(e.Children)+len(e.Attrs) == 0 {
			b.add(name, value)
		}
		for _, a := range e.Attrs {
			b.add(name+"@"+a.Name, a.Value)
		}
		b.elements(name+"/", e.Children)
	}
}
