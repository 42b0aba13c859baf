package runner

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sync"
	"testing"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/locate"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// An audit holds each finding that the variants cause to this: it has a kind, and a field that is there has
// its true span and is marked in the report.
type audit struct {
	mu     sync.Mutex
	seen   map[sighting]bool
	kinds  map[fault.Kind]int
	faults map[string]string // an example of each, by requirement and fault
}

// A sighting tells findings apart. Those that repeat in each scenario of a variant are looked at once.
type sighting struct {
	variant, requirement, found string
	field                       fault.Field
}

func newAudit() *audit {
	return &audit{seen: map[sighting]bool{}, kinds: map[fault.Kind]int{}, faults: map[string]string{}}
}

func (a *audit) inspect(v variant.Variant, o *Outcome) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for f := range o.all() {
		key := sighting{v.ID, f.Requirement, f.Found, f.Field}
		if f.Outcome != rules.Broken && f.Outcome != rules.Disputed || a.seen[key] {
			continue
		}
		a.seen[key] = true
		a.kinds[f.Kind]++
		if flaw := flawOf(f.Result, o.log.Records()); flaw != "" {
			a.faults[f.Requirement+": "+flaw] = fmt.Sprintf("with %s in %s, %+v: %.200q", v.ID, o.Name(), f.Field, f.Found)
		}
	}
}

func (a *audit) report(t *testing.T) {
	t.Helper()
	for _, flaw := range slices.Sorted(maps.Keys(a.faults)) {
		t.Errorf("%s; %s", flaw, a.faults[flaw])
	}
	for kind := fault.Missing; kind <= fault.WrongLink; kind++ {
		if a.kinds[kind] == 0 {
			t.Errorf("no finding is of the kind %s", kind)
		}
	}
	t.Logf("findings by kind: %v", a.kinds)
}

// flawOf says what is wrong with the data of a finding, or returns "".
func flawOf(r rules.Result, records []trace.Record) string {
	field := r.Field
	switch {
	case r.Kind == fault.None:
		return "it has no kind"
	case r.Kind.IsAboutField() != (field.Name != ""):
		return "its kind and its field disagree"
	case !field.IsPresent() && r.Kind.IsAboutField() && r.Kind != fault.Missing && r.Kind != fault.Changed:
		return "its field is absent"
	case !field.IsPresent():
		return ""
	case r.Kind == fault.Missing:
		return "its missing field is there"
	case r.Record < 1 || r.Record > len(records):
		return "its field is in no record"
	}
	record := &records[r.Record-1]
	if (field.Place == fault.BesideBytes) != field.Span.IsEmpty() || !record.Whole().Span.Holds(field.Span) {
		return "its span is not within its record"
	}
	if !isField(field, record.Data) {
		return "its span is not that field"
	}
	return flawOfMark(field, record)
}

// flawOfMark wants the name in what is marked. A field that is not named in the text must be marked somewhere,
// unless the text leaves it out, as it does the preamble of a multipart.
func flawOfMark(field fault.Field, r *trace.Record) string {
	text := r.View().Text
	mark := locate.In(r, text).Find(field)
	marked := text[mark.From:mark.To]
	data := string(r.Data[field.Span.From:field.Span.To])
	isLeftOut := startsWithName(data, field.Name) && !namesIn(text, field.Name)
	switch {
	case marked == "" && !isLeftOut:
		return "the report does not mark it"
	case namesIn(text, field.Name) && !namesIn(marked, field.Name) && !hasShape(field, r.Data):
		return "the report marks something else"
	}
	return ""
}

func namesIn(text, name string) bool {
	return regexp.MustCompile(`(?im)(?:^|[\s/<:"])` + spellings(name)).MatchString(text)
}

// spellings matches a name, also in the compact form of SIP.
func spellings(name string) string {
	return `(?:` + regexp.QuoteMeta(name) + `|^` + regexp.QuoteMeta(sip.CompactName(name)) + `:)`
}

// isField tells by the bytes alone whether they can be the field.
func isField(field fault.Field, message []byte) bool {
	data := message[field.Span.From:field.Span.To]
	switch field.Place {
	case fault.BesideBytes:
		return true
	case fault.InEncoding:
		return endsBody(message[field.Span.To:])
	}
	return startsWithName(string(data), field.Name) || hasCode(data, field.Name) || hasShape(field, message) || isInWSPHead(field, data)
}

// startsWithName takes a header, a line of SDP or of a status body, and an XML element.
func startsWithName(text, name string) bool {
	return regexp.MustCompile(`(?i)^(?:<(?:[\w-]+:)?)?` + spellings(name)).MatchString(text)
}

// hasCode takes a header of a PDU, a PDU within another, and an AVP.
func hasCode(data []byte, name string) bool {
	if code, known := mms.ParseField(name); known && data[0] == byte(code) {
		return true
	}
	if len(data) > 1 && data[0] == byte(mms.MessageType) && mms.Type(data[1]).String() == name {
		return true
	}
	avp, known := diameter.Published().Lookup(diameter.Name(name))
	return known && len(data) >= 4 && binary.BigEndian.Uint32(data) == avp.Code
}

// isInWSPHead takes a header of a part or of a push, whose span is all the headers or all the part.
func isInWSPHead(field fault.Field, data []byte) bool {
	switch field.Name {
	case "Content-Type":
		r := wsp.NewReader(data, 0)
		r.ContentType()
		return r.Fault() == nil && !r.More() || isWSPPart(data)
	case wsp.ContentID:
		return bytes.Contains(data, []byte{0xC0})
	case wsp.ApplicationID:
		return bytes.Contains(data, []byte{0xAF})
	}
	return false
}

func isWSPPart(data []byte) bool {
	r := wsp.NewReader(data, 0)
	size := r.Uintvar() + r.Uintvar()
	return r.Fault() == nil && size >= uint64(len(data)-r.Offset())
}

// endsBody reports whether what follows some bytes is the end of the message, a boundary, an end line or the last chunk.
func endsBody(rest []byte) bool {
	rest = bytes.TrimLeft(rest, "\r\n")
	return len(rest) == 0 || bytes.HasPrefix(rest, []byte("--")) || bytes.HasPrefix(rest, []byte("0\r\n"))
}

// hasShape takes the fields that have neither their name nor a code in their bytes.
func hasShape(field fault.Field, message []byte) bool {
	data := message[field.Span.From:field.Span.To]
	rest := message[field.Span.To:]
	fixed := map[string]fault.Span{
		"version": {From: 0, To: 1}, "Message Length": {From: 1, To: 4}, "flags": {From: 4, To: 5}, "command": {From: 5, To: 8},
		"application": {From: 8, To: 12}, "hop-by-hop": {From: 12, To: 16}, "end-to-end": {From: 16, To: 20},
		"PDU type": {From: 1, To: 2}, "message": {From: 0, To: len(message)},
	}
	switch field.Name {
	case "status line", "request line", "Request-URI":
		return field.Span.From == 0 && !bytes.Contains(data, []byte("\n")) && bytes.HasPrefix(rest, []byte("\r\n"))
	case "body", "content", "header":
		return endsBody(rest)
	case "part":
		return endsBody(rest) || isWSPPart(data)
	case "part headers":
		return bytes.Contains(data, []byte{0xC0})
	case "push headers":
		return field.Span.From == 2 && int(data[0]) == len(data)-1
	case "XML":
		return data[0] == '<'
	case "SDP":
		return bytes.HasPrefix(data, []byte("v="))
	case "direction":
		return regexp.MustCompile(`^a=(?:sendrecv|sendonly|recvonly|inactive)$`).Match(data)
	}
	return fixed[field.Name] == field.Span
}

func TestTheAuditCanFail(t *testing.T) {
	record := trace.Record{Seq: 1, Protocol: siptrace.Protocol, Data: []byte("SIP/2.0 200 OK\r\nTo: x\r\nFrom: y\r\n\r\n")}
	record.Reading = siptrace.Format().Read(&record)
	to := siptrace.Of(&record).Field("To")
	for want, suspect := range map[string]rules.Suspect{
		"":                                  rules.Wrong(to),
		"it has no kind":                    {},
		"its span is not that field":        rules.Wrong(to.Named("From")),
		"its span is not within its record": rules.Wrong(to.In(fault.At("body", 30, 60))),
		"the report does not mark it":       rules.Reported("errors"),
	} {
		result := suspect.Breach("a fault")
		result.Record = record.Seq
		if got := flawOf(result, []trace.Record{record}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
