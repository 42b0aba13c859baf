package mm4

import (
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Field returns the header's lines.
func (h Header) Field() fault.Field { return fault.At(h.Name, h.Offset, h.End) }

// Field returns the first header with the given name.
func (m *Mail) Field(name string) fault.Field {
	h, _ := m.Find(name)
	return h.Field().Named(name)
}

// FieldWith returns the first header that has one of the names and holds the text, or else what Field does for the first name.
func (m *Mail) FieldWith(text string, names ...string) fault.Field {
	for _, name := range names {
		for _, h := range m.All(name) {
			if strings.Contains(h.Value, text) {
				return h.Field().Named(name)
			}
		}
	}
	return m.Field(names[0])
}

// BodyField returns the body, which is absent if it is empty.
func (m *Mail) BodyField() fault.Field {
	return fault.At("body", m.BodyOffset, m.BodyOffset+len(m.Body))
}

// InMail gives a field of the mail's content its place in the mail. The headers of the outermost part are the mail's.
func (m *Mail) InMail(f fault.Field) fault.Field {
	if f.Place == fault.BesideBytes {
		return m.Field(f.Name)
	}
	return f
}

// Field returns the first header of the part with the given name.
func (p Part) Field(name string) fault.Field { return p.placed(p.Entity.Field(name)) }

// WholeField returns the part's headers and body together.
func (p Part) WholeField() fault.Field { return p.placed(p.Entity.WholeField()) }

// ContentField returns the part's body, as what holds Data.
func (p Part) ContentField() fault.Field { return p.placed(p.Entity.ContentField()) }

func (p Part) placed(f fault.Field) fault.Field {
	if p.encodedIn.IsPresent() {
		return f.In(p.encodedIn)
	}
	return f
}
