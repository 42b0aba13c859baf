// Package plug says what a protocol brings to each layer of the harness.
package plug

import (
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Protocol is all the parts of one protocol. Any may be empty.
type Protocol struct {
	// Formats read its records.
	Formats []trace.Format
	// Judge has its rules, and Steps the phrases of its scenarios.
	Judge judge.Part
	Steps steps.Part

	// Peers stand around a SUT in a live run, and Probes show whether they reach it.
	Peers  lab.Part
	Probes func(*profile.Profile, *Probes)
	// Builtin is its share of the built-in SUT, and Editor changes that SUT's messages for mutants and dialects.
	Builtin builtin.Part
	Editor  variant.Part

	// Decoders show its saved messages, and Codecs find its messages in a capture. Offline gives both their roles.
	Decoders []decode.Format
	Codecs   []dissect.Codec
	Offline  offline.Part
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

// Decoder returns what shows saved messages. A later protocol is asked first whether it knows some bytes.
func (s Set) Decoder() decode.Decoder {
	d := gather(s, func(p Protocol) []decode.Format { return p.Decoders })
	slices.Reverse(d)
	return d
}

// Codecs returns what finds the messages in a capture, in the same order.
func (s Set) Codecs() dissect.Codecs {
	codecs := gather(s, func(p Protocol) []dissect.Codec { return p.Codecs })
	slices.Reverse(codecs)
	return codecs
}

// Reader returns what reads saved traffic. The profile may be nil.
func (s Set) Reader(p *profile.Profile) offline.Reader {
	return offline.Reader{
		Profile: p,
		Formats: s.Formats(),
		Parts:   gather(s, func(p Protocol) []offline.Part { return []offline.Part{p.Offline} }),
		Decoder: s.Decoder(),
		Codecs:  s.Codecs(),
	}
}

// Library returns the steps, and one for each rule of the book.
func (s Set) Library(book *judge.Book) (*steps.Library, error) {
	return steps.NewLibrary(book.Entries(), s.stepParts()...)
}

// Parameters lists what the phrases of the steps can hold.
func (s Set) Parameters() []steps.Parameter { return steps.Parameters(s.stepParts()...) }

func (s Set) stepParts() []steps.Part {
	return gather(s, func(p Protocol) []steps.Part { return []steps.Part{p.Steps} })
}

// Peers returns what starts the peers of a lab.
func (s Set) Peers() []lab.Part {
	all := gather(s, func(p Protocol) []lab.Part { return []lab.Part{p.Peers} })
	return slices.DeleteFunc(all, func(part lab.Part) bool { return part == nil })
}

// Maker returns what makes built-in SUTs.
func (s Set) Maker() builtin.Maker {
	editors := gather(s, func(p Protocol) []variant.Part { return []variant.Part{p.Editor} })
	return builtin.Maker{
		Parts:   gather(s, func(p Protocol) []builtin.Part { return []builtin.Part{p.Builtin} }),
		Editors: variant.Editors{Formats: s.Formats(), Parts: editors},
	}
}
