package decode

import (
	"cmp"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// OctetStream is the type of content that has no other.
const OctetStream = "application/octet-stream"

// WSPParts returns the parts of a WSP multipart.
func (b *Builder) WSPParts(parts []wsp.Part) []Part {
	var out []Part
	for _, p := range parts {
		part := Part{ContentType: Clean(strings.ToLower(p.ContentType.Media)), Size: len(p.Data), Parts: b.WSPParts(p.Parts)}
		for _, h := range append(wsp.Headers{{Name: "Content-Type", Value: p.ContentType.String()}}, p.Headers...) {
			part.Headers = append(part.Headers, NewHeader(h.Name, h.Value, h.Value))
		}
		if charset, _ := p.ContentType.Param("charset"); len(p.Parts) == 0 {
			b.fill(&part, charset, p.Data)
		}
		out = append(out, part)
	}
	return out
}

// fill gives a part its content, unless that is a message.
func (b *Builder) fill(part *Part, charset string, data []byte) {
	for _, format := range b.decoder {
		if format.IsPart != nil && format.IsPart(part.ContentType, data) && b.Carry(format.Protocol, data, false) {
			return
		}
	}
	set, _ := wsp.ParseCharset(charset)
	text := wsp.Part{ContentType: wsp.Type("text/plain", wsp.Param{Name: "charset", Value: set.String()}), Data: data}
	if claimsText := charset != "" || strings.HasPrefix(part.ContentType, "text/"); IsText(data) || claimsText && !hasControls([]byte(text.Text())) {
		part.Text = Clean(text.Text())
	} else {
		part.binary = data
	}
}

// Single adds content that is all of one type.
func (b *Builder) Single(contentType, charset string, data []byte) {
	if len(data) > 0 {
		part := Part{ContentType: Clean(contentType), Size: len(data)}
		b.fill(&part, charset, data)
		b.Parts = append(b.Parts, part)
	}
}

// Body adds the parts of a body that starts at the offset.
func (b *Builder) Body(contentType string, data []byte, offset int) {
	if len(data) > 0 {
		e := mime.New(cmp.Or(contentType, OctetStream), data)
		e.Offset = offset
		b.Content(mm4.ReadPart(e))
	}
}

// Content adds the parts of a body that has been read.
func (b *Builder) Content(root mm4.Part, problems []fault.Problem) {
	for _, p := range problems {
		b.Report(p)
	}
	whole := b.MIMEPart(root)
	if b.Parts = whole.Parts; len(whole.Parts) == 0 {
		whole.Headers = nil // they are the message's own
		b.Parts = []Part{whole}
	}
}

// MIMEPart returns a part with all that it holds.
func (b *Builder) MIMEPart(p mm4.Part) Part {
	part := Part{ContentType: Clean(p.Type().Media), Size: len(p.Data)}
	for _, h := range p.Headers {
		part.Headers = append(part.Headers, NewHeader(h.Name, mm4.Header{Value: h.Value}.Text(), h.Value))
	}
	for _, child := range p.Parts {
		part.Parts = append(part.Parts, b.MIMEPart(child))
	}
	if len(p.Parts) == 0 {
		b.fill(&part, p.Type().Param("charset"), p.Data)
	}
	return part
}

// Chunk adds a piece of some content, which cannot be taken apart.
func (b *Builder) Chunk(mediaType string, data []byte) {
	part := Part{ContentType: Clean(mediaType), Size: len(data)}
	switch {
	case len(data) == 0:
		return
	case IsText(data):
		part.Text = Clean(string(data))
	default:
		part.binary = data
	}
	b.Parts = append(b.Parts, part)
}
