package mms

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Place returns the name and value of a header that was decoded.
func (h Header) Place() fault.Field { return fault.At(h.Name(), h.Offset, h.Offset+h.Length) }

// FieldOf returns the first header f of a PDU that was decoded. The PDU may be nil.
func (p *PDU) FieldOf(f Field) fault.Field {
	if p == nil || !p.Has(f) {
		return fault.Absent(f.String())
	}
	return p.Headers[p.index(f)].Place()
}

// BodyField returns the body of a PDU that was decoded, which is absent if it is empty.
func (p *PDU) BodyField() fault.Field {
	from := 0
	for _, h := range p.Headers {
		from += h.Length
	}
	return fault.At("body", from, from+len(p.Body))
}

// placeProblems gives each problem its kind and its field, which are known only once all headers have been read.
func (d *decoder) placeProblems() {
	for _, c := range d.checks {
		if c.Problem != nil {
			c.Problem.Field = d.fieldOf(c)
			c.Problem.Kind = faultOf(c.Kind).Of(c.Problem.Field)
		}
	}
}

func (d *decoder) fieldOf(c Check) fault.Field {
	p := c.Problem
	body := d.pdu.BodyField()
	switch {
	case faultOf(c.Kind) == fault.Missing:
		return fault.Absent(cmp.Or(c.Header, body.Name))
	case p.Field.Span == body.Span && c.Header == Field(ContentType).String() && c.Kind != wsp.KindPartText:
		return d.pdu.FieldOf(Field(ContentType)) // the body's own type is a header of the PDU
	case p.Field.IsPresent():
		return p.Field
	}
	for _, h := range slices.Backward(d.pdu.Headers) {
		if c.Header != "" && h.Name() == c.Header && h.Offset <= p.Offset {
			return h.Place()
		}
	}
	if c.Kind == KindNoBody {
		return body
	}
	return fault.At("header", p.Offset, len(d.data))
}

// faultOf returns the kind of fault that the breach of a rule is.
func faultOf(kind Kind) fault.Kind {
	switch kind {
	case KindMandatory, KindRecipient, KindAcceptedID, KindRetrievedID, KindReplyCharging, KindBodyPresent, KindStatusBody:
		return fault.Missing
	case KindForeignHeader, KindRepeated, KindNoBody, KindUnassignedHeader, wsp.KindLimit:
		return fault.Forbidden
	case KindTypeFirst, KindTransactionSecond, KindVersionNext, KindContentTypeLast:
		return fault.Misplaced
	case KindTypeVersion, KindAutoReport, KindRelativeExpiry, KindInsertAddress, wsp.KindRelatedStart, wsp.KindRelatedRoot:
		return fault.Wrong
	}
	return fault.Malformed
}
