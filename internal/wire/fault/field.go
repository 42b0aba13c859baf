package fault

import "bytes"

// A Span is the bytes from From up to, and without, To.
type Span struct{ From, To int }

// IsEmpty reports whether the span has no bytes.
func (s Span) IsEmpty() bool { return s.To <= s.From }

// Holds reports whether all of another span lies within this one.
func (s Span) Holds(inner Span) bool { return s.From <= inner.From && inner.To <= s.To }

// A Place says how a field relates to its span.
type Place uint8

// The places.
const (
	Nowhere     Place = iota // the field is not there
	InBytes                  // the span is the field's own bytes
	InEncoding               // the span is a body or part that holds the field in chunks, base64 or another character set
	BesideBytes              // the field is there, but not in the bytes: in an SMTP envelope, say, or a hook's answer
)

// String returns the name that results.json has for the place.
func (p Place) String() string {
	return [...]string{Nowhere: "absent", InBytes: "bytes", InEncoding: "encoded", BesideBytes: "beside"}[p]
}

// A Field is a named piece of a message: a header, a line, an element, an AVP, a part or a body.
type Field struct {
	Name  string
	Span  Span
	Place Place
}

// At returns the field that lies in these bytes. With no bytes it is absent.
func At(name string, from, to int) Field {
	if to <= from {
		return Absent(name)
	}
	return Field{Name: name, Span: Span{from, to}, Place: InBytes}
}

// Absent returns a field that is not there.
func Absent(name string) Field { return Field{Name: name} }

// Beside returns a field that is there, but has no bytes in the message.
func Beside(name string) Field { return Field{Name: name, Place: BesideBytes} }

// Line returns the line of data in which an offset lies. Its line end is left out, unless it has nothing else.
func Line(name string, data []byte, offset int) Field {
	offset = max(0, min(offset, len(data)-1))
	from := bytes.LastIndexByte(data[:offset], '\n') + 1
	for line := range bytes.Lines(data[from:]) {
		if text := bytes.TrimRight(line, "\r\n"); len(text) > 0 {
			line = text
		}
		return At(name, from, from+len(line))
	}
	return Absent(name)
}

// IsPresent reports whether the field is there.
func (f Field) IsPresent() bool { return f.Place != Nowhere }

// Or returns the field if it is there, and else the other if that is.
func (f Field) Or(other Field) Field {
	if !f.IsPresent() && other.IsPresent() {
		return other
	}
	return f
}

// Named returns the same bytes under another name.
func (f Field) Named(name string) Field {
	f.Name = name
	return f
}

// Through returns the field stretched to the end of a later one.
func (f Field) Through(last Field) Field {
	if f.Place == InBytes && last.Place == InBytes {
		f.Span.To = max(f.Span.To, last.Span.To)
	}
	return f
}

// Encoded returns the field as one whose bytes are not those that were read from it, so that no offset leads into it.
func (f Field) Encoded() Field {
	if f.Place == InBytes {
		f.Place = InEncoding
	}
	return f
}

// In returns a field whose span counts from the start of outer as one that counts from where outer's does.
func (f Field) In(outer Field) Field {
	switch {
	case f.Span.IsEmpty():
		return f
	case outer.Place == InBytes:
		f.Span = Span{outer.Span.From + f.Span.From, outer.Span.From + f.Span.To}
		return f
	case outer.Place == InEncoding:
		return outer.Named(f.Name)
	}
	return Beside(f.Name)
}
