package wsp

import (
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Part is one entry of a multipart body.
type Part struct {
	ContentType ContentType
	Headers     Headers
	Data        []byte

	// The rest is set by decoding and ignored by encoding.
	Parts          []Part // what Data holds, when it is itself a multipart
	Offset, Length int    // of the whole entry
	DataOffset     int

	headOffset int
	spelling   Spelling
}

// NewPart returns a part whose Content-Location is name and whose Content-ID is <name>.
func NewPart(t ContentType, name string, data []byte) Part {
	return Part{ContentType: t, Headers: Headers{{ContentID, "<" + name + ">"}, {ContentLocation, name}}, Data: data}
}

// TextPart returns a part of plain text in UTF-8.
func TextPart(name, text string) Part {
	return NewPart(Type("text/plain", Param{"charset", UTF8.String()}), name, []byte(text))
}

// Related returns the type of a multipart.related body with the given root.
func Related(root Part) ContentType {
	t := Type(MediaRelated, Param{"type", root.ContentType.Media})
	if id, ok := root.Headers.Get(ContentID); ok {
		t.Params = append(t.Params, Param{"start", id})
	}
	return t
}

// ID returns the Content-ID without its angle brackets.
func (p Part) ID() (string, bool) {
	id, ok := p.Headers.Get(ContentID)
	return bareID(id), ok
}

// bareID also drops the closing quote that some senders add to a Quoted-string.
func bareID(id string) string { return strings.Trim(id, `<>" `) }

// Text returns the data as UTF-8 without a byte order mark, going by the charset parameter.
func (p Part) Text() string {
	text, _ := p.ContentType.Charset().Decode(p.Data) // the best reading serves
	return strings.TrimPrefix(text, "\uFEFF")
}

func (p Part) head() []byte { return p.Headers.append(p.ContentType.Append(nil)) }

// EncodeMultipart returns a multipart body. To nest it, make it the Data of a
// part. A decoded part keeps the octets of its headers unless they were changed.
func EncodeMultipart(parts ...Part) []byte {
	b := AppendUintvar(nil, uint64(len(parts)))
	for _, p := range parts {
		head := p.spelling.Apply(p.head())
		b = AppendUintvar(b, uint64(len(head)))
		b = AppendUintvar(b, uint64(len(p.Data)))
		b = append(append(b, head...), p.Data...)
	}
	return b
}

// Field returns the whole entry of a part that was decoded.
func (p Part) Field() fault.Field { return fault.At("part", p.Offset, p.Offset+p.Length) }

// HeadField returns the content type and the headers of an entry that was decoded.
func (p Part) HeadField() fault.Field {
	return fault.At("part headers", max(p.headOffset, p.Offset), p.DataOffset)
}

// DataField returns the data of an entry that was decoded.
func (p Part) DataField() fault.Field {
	return fault.At("part", p.DataOffset, p.DataOffset+len(p.Data))
}
