package payload

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Field returns all of the content. The content may be nil.
func (c *Content) Field() fault.Field {
	const name = "content"
	if c == nil || len(c.Parts) == 0 {
		return fault.Absent(name)
	}
	return c.whole.Or(fault.Beside(name)).Named(name)
}

// PartField returns one of the parts, with its headers.
func (c *Content) PartField(i int) fault.Field {
	const name = "part"
	if i >= len(c.places) {
		return c.Field().Named(name)
	}
	return c.places[i].Or(c.Field()).Named(name)
}

// In returns the content with its fields moved to their places in what carries it.
func (c Content) In(outer fault.Field) *Content {
	c.whole = c.whole.In(outer)
	c.places = slices.Clone(c.places)
	for i, place := range c.places {
		c.places[i] = place.In(outer)
	}
	return &c
}

// At returns the content as one that lies somewhere within a field.
func (c Content) At(field fault.Field) *Content {
	c.whole = field
	c.places = nil
	return &c
}

// Join returns the parts of two contents that were read, as one content.
func (c Content) Join(next Content) Content {
	joined := Of(slices.Concat(c.Parts, next.Parts)...)
	joined.whole = c.whole.Through(next.whole)
	joined.places = slices.Concat(c.places, next.places)
	return joined
}
