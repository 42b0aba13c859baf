package mm1plug

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// The kinds of saved message.
const (
	savedPDU  decode.Protocol = "mms"
	savedPush decode.Protocol = "wsp"
	savedSMPP decode.Protocol = "smpp"
	savedHTTP decode.Protocol = "http"
)

func decoders() []decode.Format {
	return []decode.Format{
		{Protocol: savedPDU, Title: "MMS", IsBinary: isPDU, IsPart: isPDUPart, Decode: decodePDU},
		{Protocol: savedPush, Title: "WSP push", IsBinary: isPush, Decode: decodePush},
		{Protocol: savedSMPP, Title: "SMPP", IsBinary: isSMPP, Decode: decodeSMPP},
		{Protocol: savedHTTP, Title: "HTTP", IsText: isHTTP, Mend: mendHTTP, Decode: decodeHTTP},
	}
}

// isPDUPart finds a PDU under a wrong content type too.
func isPDUPart(mediaType string, data []byte) bool {
	return mediaType == mms.MediaType && len(data) > 0 || isPDU(data)
}

// isPDU looks for a type or a version where they belong, allowing for the wrong order.
func isPDU(data []byte) bool {
	if len(data) == 0 || data[0] < byte(mms.Bcc) || data[0] > byte(mms.CancelStatus) {
		return false
	}
	p, _ := mms.Decode(data[:min(len(data), 1024)])
	p.Headers = p.Headers[:min(len(p.Headers), 4)]
	version, hasVersion := mms.MMSVersion.Get(p)
	hasType := p.Type() >= mms.SendReq && p.Type() <= mms.CancelConf
	opensRight := data[0] == byte(mms.MessageType) || data[0] == byte(mms.TransactionID) || data[0] == byte(mms.MMSVersion)
	hasVersion = hasVersion && version.Major() == 1
	return hasType && hasVersion || opensRight && (hasType || hasVersion)
}

func isPush(data []byte) bool {
	push, err := readPush(data)
	return err == nil && strings.HasPrefix(push.ContentType.Media, "0x") ||
		strings.Contains(push.ContentType.Media, "/")
}

// isSMPP lets either the command or the length be wrong, but not both.
func isSMPP(data []byte) bool {
	if len(data) < 8 || data[4]&0x7F != 0 || data[5] != 0 {
		return false
	}
	p, _ := smpp.Parse(data)
	frame, err := smpp.ReadFrame(bytes.NewReader(data))
	return p.Command.IsKnown() || err == nil && len(frame) == len(data)
}

func decodePDU(b *decode.Builder, data []byte) {
	p, checks := mms.Options{DetachedBody: b.Outer.Protocol == decode.Protocol(siptrace.Protocol)}.Decode(data)
	if h, ok := p.Find(mms.MessageType.Field().String()); ok {
		b.Type = h.Text()
	}
	for _, h := range p.Headers {
		text := h.Text()
		if raw, ok := h.Value.(mms.Raw); ok && len(raw) > 1 && decode.IsText(raw) {
			text += fmt.Sprintf(" (%q)", []byte(raw))
		}
		b.Add(h.Name(), text)
	}
	for _, c := range checks.Problems() {
		text := c.Problem.Found
		if !strings.HasPrefix(text, c.Header) {
			text = c.Header + ": " + text
		}
		if c.Source() == mms.Spec {
			b.Problem(c.Problem.Offset, text)
		} else {
			b.Advise(c.Problem.Offset, text)
		}
	}
	if len(p.Body) > 0 {
		b.Parts = append(b.Parts, b.WSPParts(p.Parts())...)
	}
}

// readPush is wsp.DecodePush, but finds the content type and an MMS PDU although the length of the headers lies.
func readPush(data []byte) (wsp.Push, error) {
	push, err := wsp.DecodePush(data)
	if err == nil || errors.Is(err, wsp.ErrNotPush) {
		return push, err
	}
	r := wsp.NewReader(data, 2)
	r.Uintvar()
	if t := r.ContentType(); r.Fault() == nil {
		push.ContentType = t
	}
	if at := bytes.IndexByte(data[r.Offset():], byte(mms.MessageType)); at >= 0 && push.ContentType.Is(mms.MediaType) && !isPDU(push.Data) {
		push.Data = data[r.Offset()+at:]
	}
	return push, err
}

func decodePush(b *decode.Builder, data []byte) {
	push, err := readPush(data)
	b.Type = "push"
	b.Add("TID", strconv.Itoa(int(push.TransactionID)))
	b.Add("Content-Type", push.ContentType.String())
	for _, h := range push.Headers {
		b.Add(h.Name, h.Value)
	}
	if fault := new(wsp.SyntaxError); errors.As(err, &fault) {
		b.Problem(fault.Offset, "the headers of the push: "+fault.Message)
	}
	charset, _ := push.ContentType.Param("charset")
	b.Single(strings.ToLower(push.ContentType.Media), charset, push.Data)
}

func decodeSMPP(b *decode.Builder, data []byte) {
	p, err := smpp.Parse(data)
	if err != nil {
		b.Problem(0, err.Error())
		return
	}
	b.Type = p.Command.String()
	for _, f := range p.Fields {
		b.Add(f.Name, f.Value)
	}
	for _, problem := range p.Problems {
		b.Report(problem)
	}
	s, err := p.Segment()
	if err != nil && len(p.Problems) == 0 {
		b.Problem(max(bytes.LastIndex(data, p.Message.Short), 0), err.Error())
	}
	if s.Ports != (smpp.Ports{}) {
		b.Notes = append(b.Notes, fmt.Sprintf("to port %d from port %d", s.Destination, s.Source))
	}
	if !s.IsWhole() {
		b.Notes = append(b.Notes, fmt.Sprintf("segment %d of %d, reference %d", s.Number, s.Total, s.Reference))
	}
	if s.Number <= 1 && isPush(s.Data) && b.Carry(savedPush, s.Data, !s.IsWhole()) {
		b.Parts = append(b.Parts, decode.Part{ContentType: decode.OctetStream, Size: len(s.Data)})
		return
	}
	b.Single(decode.OctetStream, "", s.Data)
}
