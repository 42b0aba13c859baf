package msrp

import "github.com/mmspec/mmspec/internal/wire/fault"

// Field returns the first header with the given name.
func (f *Frame) Field(name string) fault.Field {
	h, _ := f.Find(name)
	return fault.At(name, h.Offset, h.End)
}

// StartField returns the first line.
func (f *Frame) StartField() fault.Field {
	if f.Method == "" {
		return fault.At("status line", 0, f.startEnd)
	}
	return fault.At("request line", 0, f.startEnd)
}

// BodyField returns what was kept of the body. If that is empty, it is the empty line before it.
func (f *Frame) BodyField() fault.Field {
	if f.Body != nil && len(f.Body) == 0 {
		return fault.At("body", f.BodyOffset-1, f.BodyOffset)
	}
	return fault.At("body", f.BodyOffset, f.BodyOffset+len(f.Body))
}

// EndField returns the end line.
func (f *Frame) EndField() fault.Field { return fault.At("end line", f.endLine.From, f.endLine.To) }
