package hook

import (
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// PartsOf returns an MM's content as a hook carries it.
func PartsOf(content payload.Content) []Part {
	var parts []Part
	for _, part := range content.Parts {
		name, _ := part.Headers.Get(wsp.ContentLocation)
		parts = append(parts, Part{ContentType: payload.MIMEType(part.ContentType).String(), Name: name, Data: part.Data})
	}
	return parts
}

// ContentOf is the reverse of PartsOf.
func ContentOf(parts []Part) payload.Content {
	var all []wsp.Part
	for _, part := range parts {
		t, err := wsp.ParseContentType(part.ContentType)
		if err != nil {
			t = wsp.Type("application/octet-stream")
		}
		all = append(all, wsp.NewPart(t, part.Name, part.Data))
	}
	return payload.Of(all...)
}

// Content returns what a request asks to be sent.
func (r Request) Content() payload.Content {
	if len(r.Parts) > 0 {
		return ContentOf(r.Parts)
	}
	return payload.Of(wsp.TextPart("note.txt", r.Text))
}
