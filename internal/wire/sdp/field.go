package sdp

import (
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Field returns the whole description.
func (d *Description) Field() fault.Field { return d.whole }

// FieldOf returns the first line with a name such as "m=" or "a=path".
func (ls Lines) FieldOf(name string) fault.Field {
	for _, line := range ls {
		if field := line.field(); strings.EqualFold(field.Name, name) {
			return field.Named(name)
		}
	}
	return fault.Absent(name)
}

// DirectionField returns the line that Direction goes by.
func (s Stream) DirectionField() fault.Field {
	name := "a=" + s.Direction()
	return s.FieldOf(name).Or(s.session.FieldOf(name)).Named("direction")
}

func (l Line) field() fault.Field {
	name := string(rune(l.Type)) + "="
	if l.Type == 'a' {
		key, _, _ := strings.Cut(l.Value, ":")
		name += strings.TrimSpace(key)
	}
	from := l.base + l.Offset
	return fault.At(name, from, from+len("x=")+len(l.Value))
}
