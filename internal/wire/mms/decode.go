package mms

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// MaxHeaders is how many headers are decoded. What follows them is left in
// Body, with a wsp.KindLimit problem.
const MaxHeaders = 4096

// Options adapt decoding to the way the PDU was carried.
type Options struct {
	// DetachedBody says that the content may travel apart from the PDU, as in
	// MM1 over SIP. The PDU may then end after a Content-Type of any value.
	DetachedBody bool
}

// Decode reads a PDU, and never returns nil. The PDU shares memory with data.
func Decode(data []byte) (*PDU, Checks) { return Options{}.Decode(data) }

// Decode is like the function Decode, with these options.
func (o Options) Decode(data []byte) (*PDU, Checks) {
	d := &decoder{Options: o, data: data, checks: make(Checks, 0, 32), pdu: PDU{Headers: make([]Header, 0, 8)}}
	d.headers()
	if d.typ.counts(Field(ResponseStatus)) && d.pdu.index(Field(MessageType)) > 0 {
		// The headers before a misplaced type were read in the wrong form.
		d = &decoder{Options: o, data: data, typ: d.typ}
		d.headers()
	}
	d.checkPDU()
	d.placeProblems()
	if len(d.pdu.Headers) == 0 {
		d.pdu.Headers = nil
	}
	return new(d.pdu), d.checks
}

type decoder struct {
	Options
	data    []byte
	pdu     PDU
	checks  Checks
	typ     Type
	version Version

	// lost is set once the boundaries between headers are in doubt. Reading goes
	// on, but only the first trusted headers are judged.
	lost    bool
	trusted int
	// suspect holds the octets of faulty values, which may have swallowed a header.
	suspect   []byte
	bodyStart int
	current   reading // its memory serves each header in turn
}

// check records a check while headers are read. The problem is kept only when it is not met.
func (d *decoder) check(rule Rule, header string, offset int, met bool, problem string) {
	if !d.lost {
		d.record(rule, header, offset, met, problem)
	}
}

func (d *decoder) record(rule Rule, header string, offset int, met bool, problem string) {
	c := Check{Rule: rule, Header: header}
	if !met {
		c.Problem = &fault.Problem{Offset: offset, Found: problem}
	}
	d.checks = append(d.checks, c)
}

func (d *decoder) headers() {
	offset, end := 0, len(d.data)
	for typed := false; offset < end && d.atHeader(offset); {
		offset = d.header(offset)
		h := d.pdu.Headers[len(d.pdu.Headers)-1]
		if t, ok := h.Value.(Type); ok && d.typ == 0 {
			d.typ = t
		}
		if v, ok := h.Value.(Version); ok && d.version == 0 {
			d.version = v
		}
		if h.Field == Field(ContentType) && !typed {
			typed, end = true, d.findBody(h, offset)
		}
	}
	if offset > 0 {
		d.check(Rule{Kind: KindTruncated}, "", offset, true, "")
		d.check(Rule{Kind: KindHeaderName}, "", 0, true, "")
	}
	d.bodyStart = offset
	if offset < len(d.data) {
		d.pdu.Body = slices.Clip(d.data[offset:])
	}
}

// atHeader reports whether another header begins at offset.
func (d *decoder) atHeader(offset int) bool {
	switch c := d.data[offset]; {
	case len(d.pdu.Headers) == MaxHeaders:
		d.check(Rule{Kind: wsp.KindLimit}, "", offset, false, fmt.Sprintf("the PDU has more than %d headers", MaxHeaders))
	case startsHeader(c):
		return true
	case c != 0 && d.typ.assigned() && wsp.IsMultipartAt(d.data, offset):
		return false // a body that lacks its Content-Type
	default:
		d.check(Rule{Kind: KindHeaderName}, "", offset, false, fmt.Sprintf("no header begins with 0x%02X", c))
	}
	d.lost = true
	return false
}

// findBody returns where the body begins. That should be right after
// Content-Type, at offset, but headers misplaced there would otherwise show up
// as a broken body and as missing.
func (d *decoder) findBody(contentType Header, offset int) int {
	media, ok := contentType.Value.(Media)
	if !ok {
		return offset
	}
	multipart := wsp.ContentType(media).IsMultipart()
	if multipart && wsp.IsMultipartAt(d.data, offset) {
		return offset
	}
	body := offset
	bodyless := d.DetachedBody || d.typ.assigned() && !d.typ.hasBody()
	for at, n := offset, 0; at < len(d.data) && n < MaxHeaders; n++ {
		end, f, ok := d.soundEnd(at)
		if !ok || f != 0 && !f.assigned() {
			break
		}
		if bodyless && end == len(d.data) || multipart && (end == len(d.data) || wsp.IsMultipartAt(d.data, end)) {
			return end
		}
		// Other content can be any octets, so only a header known to be missing counts.
		if !multipart && slices.Contains(d.typ.mandatory(), f) && !d.pdu.Has(f) && f != Field(ContentType) {
			body = end
		}
		at = end
	}
	return body
}
