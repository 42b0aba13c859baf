// Package plug says what a protocol brings to each layer of the harness.
package plug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Protocol is all the parts of one protocol. Any may be empty.
type Protocol struct {
	Name string
	// Formats read its records.
	Formats []trace.Format
	Judge   judge.Part
}

// A Set is protocols in the order in which they build on each other.
type Set []Protocol

func gather[T any](s Set, parts func(Protocol) []T) (all []T) {
	for _, p := range s {
		all = append(all, parts(p)...)
	}
	return all
}

// Formats returns how records are read.
func (s Set) Formats() *trace.Formats {
	return trace.NewFormats(gather(s, func(p Protocol) []trace.Format { return p.Formats })...)
}

// Book returns the rules.
func (s Set) Book(c *catalog.Catalog) (*judge.Book, error) {
	return judge.NewBook(c, gather(s, func(p Protocol) []judge.Part { return []judge.Part{p.Judge} })...)
}
