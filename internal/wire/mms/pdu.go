// Package mms reads and writes the binary PDUs of OMA MMS 1.0 to 1.3.
//
// A PDU is an ordered list of headers and a body, and is written just as it
// stands, right or wrong. Each well-known header is a typed constant that builds
// and reads it:
//
//	p := mms.New(mms.SendReq, "T1", mms.V12, mms.From.Of(mms.InsertAddress()), mms.To.Of(bob))
//	to, ok := mms.To.Get(p)
//
// Decoding never fails. It returns what could be read, and the checks that the
// octets met or broke. Verdicts are left to the caller.
package mms

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// MediaType is the media type of a PDU.
const MediaType = wsp.MediaMMS

// PDU is one MMS protocol data unit.
type PDU struct {
	Headers []Header
	Body    []byte // all that follows the headers
}

// New returns a PDU that opens with its type, transaction id and version. An
// empty transaction id is left out, as reports have none.
func New(t Type, transactionID string, v Version, headers ...Header) *PDU {
	p := &PDU{Headers: []Header{MessageType.Of(t), MMSVersion.Of(v)}}
	if transactionID != "" {
		p.Add(TransactionID.Of(transactionID))
	}
	p.Add(headers...)
	return p
}

// Type returns the type of the PDU, or zero when it states none.
func (p *PDU) Type() Type {
	t, _ := MessageType.Get(p)
	return t
}

// Has reports whether the header is present, readable or not.
func (p *PDU) Has(f Field) bool { return p.index(f) >= 0 }

func (p *PDU) index(f Field) int {
	return slices.IndexFunc(p.Headers, func(h Header) bool { return h.Field == f })
}

// Find returns the first header of that name, in any letter case.
func (p *PDU) Find(name string) (Header, bool) {
	if i := slices.IndexFunc(p.Headers, RawHeader(name, nil).sameName); i >= 0 {
		return p.Headers[i], true
	}
	return Header{}, false
}

// Add inserts each header at the last place where the order rules allow it.
// For any other order, edit Headers.
func (p *PDU) Add(headers ...Header) {
	for _, h := range headers {
		at := len(p.Headers)
		for at > 0 && rank(p.Headers[at-1].Field) > rank(h.Field) {
			at--
		}
		p.Headers = slices.Insert(p.Headers, at, h)
	}
}

// leadingFields open a PDU, in this order.
func leadingFields() []Field {
	return []Field{Field(MessageType), Field(TransactionID), Field(MMSVersion)}
}

func rank(f Field) int {
	leading := leadingFields()
	if i := slices.Index(leading, f); i >= 0 {
		return i
	}
	if f == Field(ContentType) {
		return len(leading) + 1
	}
	return len(leading)
}

// Set puts each header in the place of the first of its name and drops the
// others of that name. A header that is not there yet is added.
func (p *PDU) Set(headers ...Header) {
	for _, h := range headers {
		if at := slices.IndexFunc(p.Headers, h.sameName); at >= 0 {
			p.Headers = slices.Insert(slices.DeleteFunc(p.Headers, h.sameName), at, h)
		} else {
			p.Add(h)
		}
	}
}

// Remove drops every header of that name, and reports whether there was one.
func (p *PDU) Remove(name string) bool {
	before := len(p.Headers)
	p.Headers = slices.DeleteFunc(p.Headers, RawHeader(name, nil).sameName)
	return len(p.Headers) < before
}

// SetBody sets Content-Type and the body.
func (p *PDU) SetBody(t wsp.ContentType, body []byte) {
	p.Set(ContentType.Of(t))
	p.Body = body
}

// SetParts sets Content-Type, which should be a multipart type, and a body of these parts.
func (p *PDU) SetParts(t wsp.ContentType, parts ...wsp.Part) {
	p.SetBody(t, wsp.EncodeMultipart(parts...))
}

// Parts decodes the body. One that is not a multipart is returned as a single
// part. Offsets count from the start of the encoded PDU.
func (p *PDU) Parts() []wsp.Part {
	t, ok := ContentType.Get(p)
	if !ok || len(p.Body) == 0 {
		return nil
	}
	data := p.Encode()
	offset := len(data) - len(p.Body)
	if !t.IsMultipart() {
		return []wsp.Part{{ContentType: t, Data: data[offset:], Offset: offset, Length: len(p.Body), DataOffset: offset}}
	}
	parts, _ := wsp.DecodeBody(t, data, offset)
	return parts
}

// Clone returns a copy whose list of headers and body can be changed freely.
func (p *PDU) Clone() *PDU { return &PDU{slices.Clone(p.Headers), slices.Clone(p.Body)} }

// Encode returns the octets of the PDU. For a decoded PDU they are those of the
// input, whatever it was, apart from the headers changed since.
func (p *PDU) Encode() []byte {
	var b []byte
	for _, h := range p.Headers {
		b = append(b, h.Encode()...)
	}
	return append(b, p.Body...)
}
