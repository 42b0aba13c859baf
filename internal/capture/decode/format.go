package decode

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
)

// A Protocol names a kind of message.
type Protocol string

// A Format is how one kind of message is found and shown. All but Protocol and Decode are optional.
type Format struct {
	Protocol Protocol
	Title    string // in the list of what is known
	Decode   func(b *Builder, data []byte)

	// IsBinary knows the message by the bytes of a file, and IsText by a file's text in UTF-8.
	IsBinary, IsText func(data []byte) bool
	// Mend undoes what saving did to such a text.
	Mend func(*File)
	// Hint says why a file that resembles the message is not taken for one.
	Hint func(data []byte) string

	// IsBody knows the message as the whole body of another, and IsPart as one of its parts.
	IsBody, IsPart func(contentType string, data []byte) bool
	// IsRecord knows it in a capture, where the two name their protocol differently.
	IsRecord func(*trace.Record) bool
}

// A Decoder is all the formats. Of several that know a message, the first has it.
type Decoder []Format

// File returns a message that is known to be of a protocol.
func (d Decoder) File(p Protocol, data []byte) File { return File{Protocol: p, Data: data, decoder: d} }

// Record returns the message of a record that has been read.
func (d Decoder) Record(r *trace.Record) File {
	format := d.find(func(f Format) bool { return f.IsRecord != nil && f.IsRecord(r) })
	return d.File(cmp.Or(format.Protocol, Protocol(r.Protocol)), r.Data)
}

// find returns the zero value if no format matches.
func (d Decoder) find(match func(Format) bool) Format {
	if at := slices.IndexFunc(d, match); at >= 0 {
		return d[at]
	}
	return Format{}
}

func (d Decoder) binary(data []byte) Format {
	return d.find(func(f Format) bool { return f.IsBinary != nil && f.IsBinary(data) })
}

func (d Decoder) text(data []byte) Format {
	return d.find(func(f Format) bool { return f.IsText != nil && f.IsText(data) })
}

// titles lists what is known.
func (d Decoder) titles() string {
	var titles []string
	for _, f := range slices.Backward(d) {
		if f.Title != "" {
			titles = append(titles, f.Title)
		}
	}
	return strings.Join(titles, ", ")
}
