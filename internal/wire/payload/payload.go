// Package payload carries an MM's content between its encodings, and reads and writes the body of a SIP MESSAGE
// on MM1 (X.S0016-312 3.2.3 to 3.2.8): a PDU alone, or in a multipart beside the content or a reference to it.
package payload

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// Bare returns the body that holds only a PDU.
func Bare(pdu *mms.PDU) mime.Entity { return mime.New(mms.MediaType, pdu.Encode()) }

// Related returns the multipart/related body that holds a PDU and the content, or a reference to it.
// The id must be random: it makes the boundary.
func Related(id string, pdu *mms.PDU, content mime.Entity, contentFirst bool) mime.Entity {
	start := "<pdu@" + id + ">"
	t := mime.Type{Media: "multipart/related", Params: []mime.Header{
		{Name: "boundary", Value: id}, {Name: "type", Value: mms.MediaType}, {Name: "start", Value: start},
	}}
	root := mime.New(mms.MediaType, pdu.Encode(), mime.Header{Name: "Content-ID", Value: start})
	if contentFirst {
		return mime.New(t.String(), mime.Join(id, content, root))
	}
	return mime.New(t.String(), mime.Join(id, root, content))
}

// A Payload is a body taken apart.
type Payload struct {
	Type     mime.Type
	Parts    []mime.Entity // of a multipart
	Problems []fault.Problem

	Carrier mime.Entity // what holds the PDU
	PDU     *mms.PDU    // nil if there is none
	Checks  mms.Checks
	Content *mime.Entity // the first other part, if any
}

// Read takes a SIP body apart. A PDU under a wrong content type is still found, by its first bytes.
func Read(contentType string, body []byte) Payload {
	p := Payload{Type: mime.ParseType(contentType)}
	candidates := []mime.Entity{mime.New(contentType, body)}
	if p.Type.IsMultipart() {
		p.Parts, p.Problems = mime.Split(p.Type.Param("boundary"), body)
		candidates = p.Parts
	}
	at := slices.IndexFunc(candidates, func(e mime.Entity) bool { return e.Type().Media == mms.MediaType })
	if at < 0 {
		at = slices.IndexFunc(candidates, looksLikePDU)
	}
	if at < 0 {
		return p
	}
	p.Carrier = candidates[at]
	data, err := p.Carrier.Content()
	if err != nil {
		p.Problems = append(p.Problems, fault.New(fault.Malformed, p.Carrier.WholeField(), p.Carrier.Offset, "%v", err))
	}
	p.PDU, p.Checks = mms.Options{DetachedBody: true}.Decode(data)
	if others := slices.Delete(slices.Clone(candidates), at, at+1); len(others) > 0 {
		p.Content = &others[0]
	}
	return p
}

func looksLikePDU(e mime.Entity) bool {
	data, _ := e.Content()
	return IsPDU(data)
}

// IsPDU reports whether bytes start as an MMS PDU does.
func IsPDU(data []byte) bool {
	return len(data) > 3 && mms.Field(data[0]) == mms.MessageType.Field() &&
		mms.Type(data[1]) >= mms.SendReq && mms.Type(data[1]) <= mms.CancelConf
}
