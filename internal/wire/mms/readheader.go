package mms

import (
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// lookahead is how many sound headers confirm that a guessed boundary is one.
const lookahead = 2

// reading is one attempt to read a header.
type reading struct {
	valueReader
	header     Header
	valueStart int
}

func (r *reading) faultless() bool {
	return r.Fault() == nil && r.unassigned == "" &&
		!slices.ContainsFunc(r.Checks(), func(c wsp.Check) bool { return c.Problem != nil })
}

// startsHeader reports whether a header can begin with this octet.
func startsHeader(c byte) bool { return c > ' ' && c != 0x7F }

func (d *decoder) read(offset int, ignoreLengths bool) *reading {
	return new(reading).at(d, offset, ignoreLengths)
}

func (r *reading) at(d *decoder, offset int, ignoreLengths bool) *reading {
	r.Reset(d.data, offset)
	r.IgnoreLengths, r.unassigned, r.header = ignoreLengths, "", Header{}
	if r.Peek() < firstOctet {
		r.header.Token = r.Token()
		r.valueStart = r.Offset()
		r.header.Value = Text(r.Text())
		return r
	}
	r.header.Field = Field(r.Octet())
	r.valueStart = r.Offset()
	r.header.Value = r.value(d.typ, r.header.Field)
	return r
}

// soundEnd returns where the header at offset ends, if it is well formed.
func (d *decoder) soundEnd(offset int) (end int, f Field, ok bool) {
	r := d.read(offset, false)
	return r.Offset(), r.header.Field, r.Fault() == nil && r.header.Field != firstOctet
}

// inStep reports whether offset looks like the boundary between two headers.
func (d *decoder) inStep(offset int) bool {
	for range lookahead {
		if offset == len(d.data) {
			return true
		}
		end, f, ok := d.soundEnd(offset)
		if !ok || f == Field(ContentType) {
			return ok
		}
		offset = end
	}
	return true
}

// header reads and checks the header at offset, and returns where it ends.
func (d *decoder) header(offset int) int {
	r := d.current.at(d, offset, false)
	end := r.Offset()
	if r.Fault() == nil {
		d.checkHeader(r, offset)
	} else {
		r, end = d.salvage(r, offset)
		d.distrust(r.valueStart, end)
		// A wrong length in the header before shows only now.
		if n := len(d.pdu.Headers); n > 0 {
			d.distrust(d.pdu.Headers[n-1].Offset+1, offset)
		}
	}
	h := r.header
	h.Offset, h.Length = offset, end-offset
	h.spelling = wsp.NewSpelling(d.data[offset:end], h.canonical())
	d.pdu.Headers = append(d.pdu.Headers, h)
	if !d.lost {
		d.trusted = len(d.pdu.Headers)
	}
	return end
}

// distrust notes a value that may have swallowed a header, which one octet cannot.
func (d *decoder) distrust(start, end int) {
	if end > start+1 {
		d.suspect = append(d.suspect, d.data[start:end]...)
	}
}

// salvage reports one problem for a malformed header, and finds where the next begins.
func (d *decoder) salvage(r *reading, offset int) (*reading, int) {
	name, fault := r.header.Name(), r.Fault()
	if unframed := d.read(offset, true); unframed.faultless() && d.inStep(unframed.Offset()) {
		d.check(Rule{Kind: KindValueLength}, name, r.valueStart, false, "the Value-length does not match the value: "+fault.Message)
		return unframed, unframed.Offset()
	}
	end, found := d.nextBoundary(r)
	rule := d.valueRule(r.header.Field)
	if fault.Truncated && (!found || end == len(d.data)) {
		rule, end, found = Rule{Kind: KindTruncated}, len(d.data), false
	}
	d.check(rule, name, fault.Offset, false, fault.Message)
	d.lost = d.lost || !found
	r.header.Value = Raw(d.data[r.valueStart:end:end])
	return r, end
}

// nextBoundary tries the ends that a malformed value may have: where its first
// octet says, after that octet, and after a run of text.
func (d *decoder) nextBoundary(r *reading) (end int, found bool) {
	if r.header.Field == 0 && r.header.Token == "" {
		return len(d.data), false
	}
	// A value of one octet that lacks its top bit only looks like a length.
	if end := r.valueStart + 1; r.header.Field.info().grammar.oneOctet() && end <= len(d.data) && d.data[r.valueStart] < ' ' && d.inStep(end) {
		return end, true
	}
	skipper := wsp.NewReader(d.data, r.valueStart)
	skipper.Skip()
	stated := skipper.Offset()
	if skipper.Fault() != nil {
		stated = len(d.data)
	} else if r.header.Field == Field(ContentType) || d.inStep(stated) {
		return stated, true
	}
	if r.Fault().Truncated {
		return stated, false
	}
	afterText := r.valueStart + bytes.IndexByte(d.data[r.valueStart:], 0) + 1
	for _, end := range []int{r.valueStart + 1, afterText} {
		if end <= len(d.data) && d.inStep(end) {
			return end, true
		}
	}
	return stated, false
}

// valueRule is the rule that a malformed value of this header breaks.
func (d *decoder) valueRule(f Field) Rule {
	switch {
	case f == 0:
		return Rule{Kind: KindApplicationHeader}
	case d.typ.counts(f):
		return Rule{Kind: KindCounted}
	case f.info().grammar == opaqueForm:
		return Rule{Kind: KindValueLength} // all that can be wrong with a value of unknown form
	}
	return Rule{Kind: KindValue, Field: f}
}
