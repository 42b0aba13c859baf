package payload

import (
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Content is what an MM holds, whether it travels in a PDU, in a SIP body or in a mail.
// Nested multiparts are flattened. If Type is no multipart, it is that of the one part.
type Content struct {
	Type  wsp.ContentType
	Parts []wsp.Part

	// Where it was read. Content that was put together has neither.
	whole  fault.Field
	places []fault.Field // of each part
}

const wspMultipart = "application/vnd.wap.multipart."

// Of returns the content with the given parts: related if the first is a SMIL presentation, and else mixed.
func Of(parts ...wsp.Part) Content {
	if len(parts) > 0 && parts[0].ContentType.Is("application/smil") {
		return Content{Type: wsp.Related(parts[0]), Parts: parts}
	}
	return Content{Type: wsp.Type(wsp.MediaMixed), Parts: parts}
}

// InPDU returns the content in a PDU's body.
func InPDU(p *mms.PDU) Content {
	t, _ := mms.ContentType.Get(p)
	if len(p.Body) == 0 {
		return Content{Type: t}
	}
	c := Content{Type: t, Parts: leaves(p.Parts()), whole: p.BodyField()}
	for _, part := range c.Parts {
		c.places = append(c.places, part.Field())
	}
	return c
}

func leaves(parts []wsp.Part) []wsp.Part {
	var all []wsp.Part
	for _, part := range parts {
		if len(part.Parts) > 0 {
			all = append(all, leaves(part.Parts)...)
		} else {
			all = append(all, part)
		}
	}
	return all
}

// InEntity returns the content of a MIME entity, which may also be a WSP multipart.
func InEntity(e mime.Entity) Content {
	part, _ := mm4.ReadPart(e) // the rules judge its form
	return InPart(part)
}

// InPart is InEntity for an entity that has been taken apart.
func InPart(whole mm4.Part) Content {
	c := Content{Type: wspType(whole.Type()), whole: whole.WholeField()}
	for _, leaf := range whole.Leaves() {
		part := wsp.Part{ContentType: wspType(leaf.Type()), Data: leaf.Data}
		for _, name := range []string{wsp.ContentID, wsp.ContentLocation} {
			if value := leaf.Get(name); value != "" {
				part.Headers = append(part.Headers, wsp.Header{Name: name, Value: value})
			}
		}
		if strings.HasPrefix(leaf.Type().Media, wspMultipart) {
			part.Parts, _ = wsp.DecodeBody(part.ContentType, part.Data, 0)
		}
		c.Parts = append(c.Parts, leaves([]wsp.Part{part})...)
		for len(c.places) < len(c.Parts) {
			c.places = append(c.places, leaf.WholeField())
		}
	}
	return c
}

func wspType(t mime.Type) wsp.ContentType {
	converted := wsp.Type(t.Media)
	if t.IsMultipart() {
		converted.Media = wspMultipart + strings.TrimPrefix(t.Media, "multipart/")
	}
	for _, p := range t.Params {
		if p.Name != "boundary" {
			converted.Params = append(converted.Params, wsp.Param{Name: p.Name, Value: p.Value})
		}
	}
	return converted
}

// Beside returns the Content-Type of a PDU whose content is an entity outside it. A multipart keeps its MIME name,
// as the name from WSP would announce parts within the PDU.
func Beside(e mime.Entity) wsp.ContentType {
	t := wspType(e.Type())
	t.Media = e.Type().Media
	return t
}

// MIMEType returns a content type as MIME names it.
func MIMEType(t wsp.ContentType) mime.Type {
	converted := mime.Type{Media: strings.Replace(strings.ToLower(t.Media), wspMultipart, "multipart/", 1)}
	for _, p := range t.Params {
		converted.Params = append(converted.Params, mime.Header{Name: strings.ToLower(p.Name), Value: p.Value})
	}
	return converted
}

// Into makes the content the body of a PDU.
func (c Content) Into(p *mms.PDU) {
	if !c.Type.IsMultipart() && len(c.Parts) == 1 {
		p.SetBody(c.Type, c.Parts[0].Data)
		return
	}
	p.SetParts(c.Type, c.Parts...)
}

// Size returns the number of bytes in the parts.
func (c Content) Size() int {
	size := 0
	for _, part := range c.Parts {
		size += len(part.Data)
	}
	return size
}

// Entity returns the content for SIP or HTTP, in binary. A lone part stands bare. The boundary must be random.
func (c Content) Entity(boundary string) mime.Entity {
	if len(c.Parts) == 1 {
		return mime.New(MIMEType(c.Parts[0].ContentType).String(), c.Parts[0].Data)
	}
	t := MIMEType(c.Type)
	t.Params = append(t.Params, mime.Header{Name: "boundary", Value: boundary})
	return mime.New(t.String(), mime.Join(boundary, c.entities(func(t mime.Type, data []byte, headers ...mime.Header) mime.Entity {
		return mime.New(t.String(), data, headers...)
	})...))
}

// MailEntity returns the content as a multipart that any mail server passes on unchanged.
func (c Content) MailEntity() mime.Entity {
	t := MIMEType(c.Type)
	if !t.IsMultipart() {
		t = mime.Type{Media: "multipart/mixed"}
	}
	return mm4.Multipart(t, c.entities(mm4.NewPart)...)
}

func (c Content) entities(build func(mime.Type, []byte, ...mime.Header) mime.Entity) []mime.Entity {
	var all []mime.Entity
	for _, part := range c.Parts {
		var headers []mime.Header
		for _, h := range part.Headers {
			headers = append(headers, mime.Header{Name: h.Name, Value: strings.Join(strings.Fields(h.Value), " ")})
		}
		all = append(all, build(MIMEType(part.ContentType), part.Data, headers...))
	}
	return all
}
