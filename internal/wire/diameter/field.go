package diameter

import "github.com/mmspec/mmspec/internal/wire/fault"

// LengthField returns the Message Length of any message.
func LengthField() fault.Field { return fault.At("Message Length", 1, 4) }

// CommandField returns the command code of any message.
func CommandField() fault.Field { return fault.At("command", 5, 8) }

// FlagsField returns the command flags of any message.
func FlagsField() fault.Field { return fault.At("flags", 4, 5) }

// ApplicationField returns the Application-ID of any message.
func ApplicationField() fault.Field { return fault.At("application", 8, 12) }

// HopByHopField returns the Hop-by-Hop Identifier of any message.
func HopByHopField() fault.Field { return fault.At("hop-by-hop", 12, 16) }

// EndToEndField returns the End-to-End Identifier of any message.
func EndToEndField() fault.Field { return fault.At("end-to-end", 16, 20) }

// Field returns the AVP, header and data.
func (a *AVP) Field() fault.Field { return fault.At(string(a.Name()), a.Offset, a.End) }

// Field returns the first AVP with the name.
func (s AVPs) Field(name Name) fault.Field {
	if a := s.First(name); a != nil {
		return a.Field()
	}
	return fault.Absent(string(name))
}

// ResultField returns the AVP in which an answer gives its result.
func (s AVPs) ResultField() fault.Field { return s.Field(ResultCode).Or(s.Field(ExperimentalResult)) }
