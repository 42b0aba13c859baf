package mm4plug

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

const savedMail decode.Protocol = "mm4"

func decoders() []decode.Format {
	return []decode.Format{{
		Protocol: savedMail, Title: "MM4", IsText: isSaved, Mend: MendMail, Decode: DecodeMail, Hint: hint,
		IsRecord: func(r *trace.Record) bool { return r.Protocol == mailtrace.Protocol },
	}}
}

// ReadSaved returns the mail in a file, or nil.
func ReadSaved(data []byte) *mm4.Mail {
	if len(decode.StartLine(data)) > 0 {
		return nil
	}
	m, _ := mm4.Parse(data) // nil for what is no mail
	return m
}

func isSaved(data []byte) bool {
	m := ReadSaved(data)
	return m != nil && slices.ContainsFunc(m.Headers, func(h mm4.Header) bool { return strings.HasPrefix(strings.ToLower(h.Name), "x-mms-") })
}

func hint(data []byte) string {
	if m, err := mm4.Parse(data); err == nil && m.Has("From") && len(m.Headers) > 1 {
		return `this mail has no X-Mms- header, is no DSN or MDN, and has no Received header "with MMS"`
	}
	return ""
}

// MendMail undoes saving with LF line ends.
func MendMail(f *decode.File) { f.RestoreCRLF(nil) }

// DecodeMail shows the headers and parts of any mail.
func DecodeMail(b *decode.Builder, data []byte) {
	m, err := mm4.Parse(data)
	if err != nil {
		b.Problem(0, err.Error())
		return
	}
	stated, _ := m.Find(mm4.MessageType.Name())
	b.Type = cmp.Or(string(m.Type()), stated.Value)
	for _, p := range m.Problems {
		b.Report(p)
	}
	for _, h := range m.Headers {
		value := h.Text()
		if h.Is(mm4.From.Name()) {
			if from := mm4.ParseAddresses(h.Value); len(from) == 1 {
				value = from[0].Mailbox()
			}
		}
		b.Headers = append(b.Headers, decode.NewHeader(h.Name, value, h.Value))
		if err := h.Check(); err != nil {
			b.Problem(h.Offset, err.Error())
		}
		if err := h.Doubt(); err != nil {
			b.Advise(h.Offset, err.Error())
		}
	}
	if len(m.Body) > 0 {
		b.Content(m.Content())
	}
}
