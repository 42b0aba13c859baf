package mime

import (
	"bytes"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Field returns the first header with the given name. That of an entity made by New lies beside its bytes.
func (e Entity) Field(name string) fault.Field {
	field := fault.Absent(name)
	at := e.Offset - len(e.head)
	for raw := range bytes.Lines(e.head) {
		line := string(bytes.TrimRight(raw, "\r\n"))
		own := fault.At(name, at, at+len(line))
		written, _, _ := cutHeader(line)
		switch {
		case field.IsPresent() && strings.IndexAny(line, " \t") != 0:
			return field
		case field.IsPresent():
			field = field.Through(own)
		case strings.EqualFold(written, name):
			field = own
		}
		at += len(raw)
	}
	if !field.IsPresent() && e.Get(name) != "" {
		return fault.Beside(name)
	}
	return field
}

// BodyField returns the body as it was written, which is absent if it is empty.
func (e Entity) BodyField() fault.Field { return fault.At("body", e.Offset, e.Offset+len(e.Body)) }

// ContentField returns the body as what holds Content.
func (e Entity) ContentField() fault.Field {
	switch strings.ToLower(e.Get("Content-Transfer-Encoding")) {
	case "base64", "quoted-printable":
		return e.BodyField().Encoded()
	}
	return e.BodyField()
}

// WholeField returns the headers and the body together.
func (e Entity) WholeField() fault.Field {
	return fault.At("part", e.Offset-len(e.head), e.Offset+len(e.Body))
}
