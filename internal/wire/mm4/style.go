package mm4

import (
	"bytes"
	"mime/quotedprintable"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mime"
)

// A Style is one of the ways of writing the same mail that STD 11 and MIME allow.
type Style string

// The styles. The last two are for the text parts of a multipart.
const (
	LowerCase       Style = "lower-case"
	UpperCase       Style = "upper-case"
	Reversed        Style = "reversed"
	Folded          Style = "folded"
	Tight           Style = "tight"
	QuotedPrintable Style = "quoted-printable"
	EightBit        Style = "8bit"
)

// Styled is Bytes in the given styles. It passes over one that is not a style of mail.
func (m *Mail) Styled(styles ...Style) []byte {
	if len(styles) == 0 {
		return m.Bytes()
	}
	m = m.Clone()
	colon := ": "
	for _, style := range styles {
		switch style {
		case Reversed:
			slices.Reverse(m.Headers)
		case Tight:
			colon = ":"
		case QuotedPrintable, EightBit:
			m.recode(style)
		}
	}
	var out []byte
	for _, h := range m.Headers {
		if slices.Contains(styles, LowerCase) {
			h.Name = strings.ToLower(h.Name)
		} else if slices.Contains(styles, UpperCase) {
			h.Name = strings.ToUpper(h.Name)
		}
		if slices.Contains(styles, Folded) && h.Value != "" {
			out = append(out, h.Name+":\r\n"+strings.Join(foldable.FindAllString(" "+h.Value, -1), "\r\n")+"\r\n"...)
		} else {
			out = append(out, h.Name+colon+h.Value+"\r\n"...)
		}
	}
	return slices.Concat(out, []byte("\r\n"), m.Body)
}

func (m *Mail) recode(encoding Style) {
	whole, problems := m.Content()
	if len(problems) > 0 || len(whole.Parts) == 0 {
		return
	}
	var entities []mime.Entity
	for _, part := range whole.Parts {
		if media := part.Type().Media; strings.HasPrefix(media, "text/") || media == "application/smil" {
			part.Headers = slices.DeleteFunc(slices.Clone(part.Headers), func(h mime.Header) bool { return strings.EqualFold(h.Name, transferEncoding) })
			part.Headers, part.Body = append(part.Headers, mime.Header{Name: transferEncoding, Value: string(encoding)}), WithCRLF(part.Data)
			if encoding == QuotedPrintable {
				part.Body = inQuotedPrintable(part.Body)
			}
		}
		entities = append(entities, part.Entity)
	}
	m.Body = mime.Join(whole.Type().Param("boundary"), entities...)
}

func inQuotedPrintable(data []byte) []byte {
	var out bytes.Buffer
	w := quotedprintable.NewWriter(&out)
	_, _ = w.Write(data) // a buffer takes anything
	w.Close()
	return out.Bytes()
}

// WithCRLF returns text whose lines end with LF or CRLF in the form that mail has on the wire.
func WithCRLF(text []byte) []byte {
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\n"), []byte("\r\n"))
}
