// Package fault says what is wrong with a message as data: the kind of fault, the field and its bytes, and what was
// expected and found. Codecs list their problems in this form, and each result of a rule carries one.
//
// A Field comes from the message that was read. Its span counts from the start of what that codec was given:
//
//	sip.Message, httpmsg.Message   Field(name), StartField(), BodyField()
//	mm4.Mail, msrp.Frame           Field(name), BodyField(); a frame also StartField(), EndField()
//	mime.Entity                    Field(name), BodyField()
//	sdp.Lines                      FieldOf("m="), FieldOf("a=path")
//	mms.PDU                        FieldOf(mms.From.Field()), BodyField()
//	mm7.Message                    Field(name), FieldOf(element)
//	diameter.AVPs, diameter.AVP    Field(name), Field(); for the header diameter.FlagsField() and its like
//	mm3.Report                     Field(name)
//	payload.Content                Field(), PartField(i)
//
// Field.In moves a field of what is carried, such as a PDU, to its place in the carrier.
package fault

import "fmt"

// A Problem is one fault. The zero value is none.
type Problem struct {
	Kind Kind
	// Advisory is set if some reading allows it, or receivers are asked to put up with it.
	Advisory bool
	// Field is what the problem is about. It is zero for one that is about a message as a whole.
	Field Field
	// Offset is where a codec met the problem, in what that codec was given.
	Offset int
	// Expected is the value or the message that was due, where there is just one.
	Expected string
	// Found says what arrived. It is for people, and no code may depend on its wording.
	Found string
}

// New returns a problem that a codec has met at an offset.
func New(kind Kind, field Field, offset int, format string, args ...any) Problem {
	return Problem{Kind: kind.Of(field), Field: field, Offset: offset, Found: fmt.Sprintf(format, args...)}
}

// AdvisoryIf returns the problem, marked as advisory if the condition holds.
func (p Problem) AdvisoryIf(condition bool) Problem {
	p.Advisory = condition
	return p
}

// In moves the problem's field to its place in what carries it. The offset stays as the codec gave it.
func (p Problem) In(outer Field) Problem {
	p.Field = p.Field.In(outer)
	return p
}

// Summary says what was found.
func (p Problem) Summary() string { return p.Found }

// Text says what was found, and where.
func (p Problem) Text() string { return fmt.Sprintf("%s (at byte %d)", p.Found, p.Offset) }
