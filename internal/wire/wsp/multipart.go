package wsp

import (
	"errors"
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Limits of decoding. What lies beyond them stays undecoded, with a KindLimit problem.
const (
	MaxDepth = 8    // multiparts within one another
	MaxParts = 4096 // at all depths together
)

// DecodeBody checks the content of type t that fills data from offset on, and
// returns its parts if it is a multipart. Offsets count from the start of data.
func DecodeBody(t ContentType, data []byte, offset int) ([]Part, []Check) {
	d := bodyDecoder{data: data, budget: MaxParts}
	offset = min(max(offset, 0), len(data))
	parts := d.content(t, offset, len(data), 1)
	place(d.checks, fault.At("body", offset, len(data)))
	return parts, d.checks
}

// IsMultipartAt reports whether the count and lengths of a multipart at offset fit data exactly.
func IsMultipartAt(data []byte, offset int) bool {
	l := readLayout(NewReader(data, offset), MaxParts)
	return l.fault == nil && !l.limited && l.count == uint64(len(l.entries))
}

// layout is what the count and the lengths alone say about a multipart.
type layout struct {
	count   uint64
	entries []entry
	fault   *SyntaxError
	limited bool
}

type entry struct{ start, head, data, end int }

func readLayout(r *Reader, limit int) layout {
	l := layout{count: r.Uintvar()}
	for r.More() {
		if len(l.entries) == limit {
			l.limited = true
			break
		}
		e := entry{start: r.pos}
		headSize, dataSize := r.Uintvar(), r.Uintvar()
		e.head = r.pos
		if headSize == 0 {
			r.Fail(e.start, "a headers length of 0 leaves no room for the content type")
		}
		if r.take(headSize); r.fault != nil {
			break
		}
		e.data, e.end = r.pos, r.end
		if r.take(dataSize); r.fault == nil {
			e.end = r.pos
		}
		// A part that is cut short is still worth showing.
		l.entries = append(l.entries, e)
	}
	l.fault = r.fault
	return l
}

type bodyDecoder struct {
	data   []byte
	budget int
	checks []Check
}

func (d *bodyDecoder) check(kind Kind, header string, offset int, met bool, problem string) {
	d.checks = append(d.checks, Check{kind, header, unless(met, offset, problem)})
}

func (d *bodyDecoder) content(t ContentType, start, end, depth int) []Part {
	if !t.IsMultipart() {
		d.checkText(t, start, end)
		return nil
	}
	if depth > MaxDepth {
		d.check(KindLimit, "", start, false, fmt.Sprintf("multiparts are nested more than %d deep", MaxDepth))
		return nil
	}
	l := readLayout(NewReader(d.data[:end], start), d.budget)
	d.budget -= len(l.entries)
	sound := d.checkLayout(l, start)
	mark, legible := len(d.checks), true
	var parts []Part
	for _, e := range l.entries {
		part, ok := d.part(e, depth)
		parts = append(parts, part)
		legible = legible && ok
	}
	switch {
	case !sound:
		// With one length wrong, no part is known to lie where we read it.
		d.checks = d.checks[:mark]
	case legible && uint64(len(parts)) >= l.count && t.Is(MediaRelated): // else the root may be what is lost
		d.checkRelated(t, parts, start)
	}
	return parts
}

func (d *bodyDecoder) checkLayout(l layout, start int) (sound bool) {
	found := uint64(len(l.entries))
	switch {
	case l.limited:
		d.check(KindLimit, "", start, false, fmt.Sprintf("the body has more than %d parts", MaxParts))
		return false
	case l.fault != nil:
		d.check(KindPartLength, "", l.fault.Offset, false, "the lengths of the parts do not fit the body: "+l.fault.Message)
		return false
	}
	d.check(KindPartLength, "", start, true, "")
	problem := fmt.Sprintf("the body announces %d parts and holds %d", l.count, found)
	// A count of 0 may mean "not counted", so it is a rule of its own.
	if found > 0 {
		d.check(KindPartCountZero, "", start, l.count > 0, problem)
	}
	if l.count > 0 || found == 0 {
		d.check(KindPartCount, "", start, l.count == found, problem)
	}
	return true
}

func (d *bodyDecoder) part(e entry, depth int) (p Part, legible bool) {
	p = Part{Data: d.data[e.data:e.end:e.end], Offset: e.start, Length: e.end - e.start, DataOffset: e.data, headOffset: e.head}
	r := NewReader(d.data[:e.data], e.head)
	r.frames = 1
	mark := len(d.checks)
	p.ContentType = r.ContentType()
	if d.checkRead(KindPartContentType, "Content-Type", e.head, r) {
		start := r.pos
		p.Headers = r.headers()
		if start < e.data && d.checkRead(KindPartHeaders, "", start, r) {
			d.keepContentIDChecks(r.checks)
		}
	}
	place(d.checks[mark:], p.HeadField())
	if r.fault == nil {
		p.Parts = d.content(p.ContentType, e.data, e.end, depth+1)
	}
	place(d.checks[mark:], p.Field())
	p.spelling = NewSpelling(d.data[e.head:e.data], p.head())
	return p, r.fault == nil
}

func (d *bodyDecoder) keepContentIDChecks(checks []Check) {
	for _, c := range checks {
		if c.Kind == KindPartContentID {
			c.Header = ContentID
			d.checks = append(d.checks, c)
		}
	}
}

func (d *bodyDecoder) checkRead(kind Kind, header string, start int, r *Reader) bool {
	if r.fault != nil {
		d.check(kind, header, r.fault.Offset, false, r.fault.Message)
		return false
	}
	d.check(kind, header, start, true, "")
	return true
}

func (d *bodyDecoder) checkText(t ContentType, start, end int) {
	charset := t.Charset()
	if charset == NoCharset || !t.hasPrefix("text/") {
		return
	}
	d.check(KindCharsetAny, "Content-Type", start, charset != AnyCharset, `the text names "any" as its character set`)
	if _, err := charset.Decode(d.data[start:end]); !errors.Is(err, ErrUnknownCharset) {
		d.check(KindPartText, "Content-Type", start, err == nil, "the text is not valid "+charset.String())
	}
}
