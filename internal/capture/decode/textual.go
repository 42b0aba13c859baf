package decode

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func (b *builder) sip(data []byte) {
	m, err := sip.Parse(data)
	if err != nil {
		b.problem(0, err.Error())
		return
	}
	b.Type, b.StartLine = cmp.Or(m.Method, strconv.Itoa(m.Status)), m.StartLine()
	for _, h := range m.Headers {
		value := h.Value
		if one := (sip.Message{Headers: []sip.Header{h}}); h.Is("From") {
			if from, ok := one.Address("From"); ok {
				value = from.URI.String()
			}
		}
		b.Headers = append(b.Headers, header(h.Name, value, h.Value))
	}
	for _, p := range m.Lint(false) {
		b.problem(p.Offset, p.Text)
	}
	// The body is a slice of data, so its capacity tells where it starts.
	b.body(m.Get("Content-Type"), m.Body, cap(data)-cap(m.Body))
}

func (b *builder) http(data []byte) {
	m, err := httpmsg.Parse(data)
	if err != nil {
		b.problem(0, err.Error())
		return
	}
	b.Type, b.StartLine = cmp.Or(m.Method, strconv.Itoa(m.Status)), m.StartLine()
	for _, h := range slices.Concat(m.Headers, m.Trailers) {
		b.add(h.Name, h.Value)
	}
	for _, p := range m.Problems {
		b.problem(p.Offset, p.Text)
	}
	if slices.ContainsFunc(m.Tokens("Content-Encoding"), func(coding string) bool { return coding != "identity" }) {
		b.Notes = append(b.Notes, "the body is left in its Content-Encoding")
		b.body("", m.Body, m.BodyOffset)
		return
	}
	if contentType := m.Get("Content-Type"); mm7.Is(contentType, m.Body) {
		b.Messages = append(b.Messages, decode(MM7, m.Body, carrier{protocol: HTTP, contentType: contentType}))
		b.Parts = append(b.Parts, Part{ContentType: clean(mime.ParseType(contentType).Media), Size: len(m.Body)})
		return
	}
	b.body(m.Get("Content-Type"), m.Body, m.BodyOffset)
}

func (b *builder) mail(data []byte) {
	m, err := mm4.Parse(data)
	if err != nil {
		b.problem(0, err.Error())
		return
	}
	stated, _ := m.Find(mm4.MessageType.Name())
	b.Type = cmp.Or(string(m.Type()), stated.Value)
	for _, p := range m.Problems {
		b.problem(p.Offset, p.Text)
	}
	for _, h := range m.Headers {
		value := h.Text()
		if h.Is(mm4.From.Name()) {
			if from := mm4.ParseAddresses(h.Value); len(from) == 1 {
				value = from[0].Mailbox()
			}
		}
		b.Headers = append(b.Headers, header(h.Name, value, h.Value))
		if err := h.Check(); err != nil {
			b.problem(h.Offset, err.Error())
		}
		if err := h.Doubt(); err != nil {
			b.advise(h.Offset, err.Error())
		}
	}
	if len(m.Body) > 0 {
		b.content(m.Content())
	}
}

func (b *builder) body(contentType string, data []byte, offset int) {
	if len(data) > 0 {
		e := mime.New(cmp.Or(contentType, octetStream), data)
		e.Offset = offset
		b.content(mm4.ReadPart(e))
	}
}

func (b *builder) content(root mm4.Part, problems []mm4.Problem) {
	for _, p := range problems {
		b.problem(p.Offset, p.Text)
	}
	whole := b.mimePart(root)
	if b.Parts = whole.Parts; len(whole.Parts) == 0 {
		whole.Headers = nil // they are the message's own
		b.Parts = []Part{whole}
	}
}

func (b *builder) mimePart(p mm4.Part) Part {
	part := Part{ContentType: clean(p.Type().Media), Size: len(p.Data)}
	for _, h := range p.Headers {
		part.Headers = append(part.Headers, header(h.Name, mm4.Header{Value: h.Value}.Text(), h.Value))
	}
	for _, child := range p.Parts {
		part.Parts = append(part.Parts, b.mimePart(child))
	}
	if len(p.Parts) == 0 {
		b.fill(&part, p.Type().Param("charset"), p.Data)
	}
	return part
}
