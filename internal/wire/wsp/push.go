package wsp

import (
	"errors"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

const pushType = 0x06

// ErrNotPush reports input that is some other kind of WSP PDU, or none.
var ErrNotPush = errors.New("not a connectionless WSP push")

// Push is a connectionless push PDU (WSP 8.2.4).
type Push struct {
	TransactionID byte
	ContentType   ContentType
	Headers       Headers
	Data          []byte
	DataOffset    int // set by decoding

	typeAt   fault.Span
	spelling Spelling
}

// MMSPush wraps an MMS PDU for the MMS client of a handset.
func MMSPush(transactionID byte, pdu []byte) Push {
	return Push{
		TransactionID: transactionID,
		ContentType:   Type(MediaMMS),
		Headers:       Headers{{ApplicationID, MMSUserAgent}},
		Data:          pdu,
	}
}

func (p Push) head() []byte { return p.Headers.append(p.ContentType.Append(nil)) }

// Encode returns the octets of the push.
func (p Push) Encode() []byte {
	head := p.spelling.Apply(p.head())
	b := AppendUintvar([]byte{p.TransactionID, pushType}, uint64(len(head)))
	return append(append(b, head...), p.Data...)
}

// DecodePush reads a push of any content type. The error is ErrNotPush or a
// *SyntaxError; with the latter, the push holds what could be read.
func DecodePush(data []byte) (Push, error) {
	if len(data) < 2 || data[1] != pushType {
		return Push{}, ErrNotPush
	}
	p := Push{TransactionID: data[0]}
	r := NewReader(data, 2)
	size := r.Uintvar()
	start := r.pos
	if !r.has(size) {
		return p, r.fault
	}
	p.DataOffset = start + int(size)
	p.Data = data[p.DataOffset:]
	r.within(size, func() {
		p.ContentType = r.ContentType()
		p.typeAt = fault.Span{From: start, To: r.pos}
		p.Headers = r.headers()
	})
	p.spelling = NewSpelling(data[start:p.DataOffset], p.head())
	if r.fault != nil {
		return p, r.fault
	}
	return p, nil
}

// DataField returns what a push that was decoded carries.
func (p Push) DataField() fault.Field {
	return fault.At("body", p.DataOffset, p.DataOffset+len(p.Data))
}

// TypeField returns the content type of a push that was decoded.
func (p Push) TypeField() fault.Field { return fault.At("Content-Type", p.typeAt.From, p.typeAt.To) }

// HeadersField returns the headers that follow it.
func (p Push) HeadersField() fault.Field { return fault.At("push headers", p.typeAt.To, p.DataOffset) }
