package decode

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const octetStream = "application/octet-stream"

func (b *builder) pdu(data []byte) {
	p, checks := mms.Options{DetachedBody: b.outer.protocol == SIP}.Decode(data)
	if h, ok := p.Find(mms.MessageType.Field().String()); ok {
		b.Type = h.Text()
	}
	for _, h := range p.Headers {
		text := h.Text()
		if raw, ok := h.Value.(mms.Raw); ok && len(raw) > 1 && isText(raw) {
			text += fmt.Sprintf(" (%q)", []byte(raw))
		}
		b.add(h.Name(), text)
	}
	for _, c := range checks.Problems() {
		text := c.Problem
		if !strings.HasPrefix(text, c.Header) {
			text = c.Header + ": " + text
		}
		if c.Source() == mms.Spec {
			b.problem(c.Offset, text)
		} else {
			b.advise(c.Offset, text)
		}
	}
	if len(p.Body) > 0 {
		b.Parts = append(b.Parts, b.wspParts(p.Parts())...)
	}
}

func (b *builder) wspParts(parts []wsp.Part) []Part {
	var out []Part
	for _, p := range parts {
		part := Part{ContentType: clean(strings.ToLower(p.ContentType.Media)), Size: len(p.Data), Parts: b.wspParts(p.Parts)}
		for _, h := range append(wsp.Headers{{Name: "Content-Type", Value: p.ContentType.String()}}, p.Headers...) {
			part.Headers = append(part.Headers, header(h.Name, h.Value, h.Value))
		}
		if charset, _ := p.ContentType.Param("charset"); len(p.Parts) == 0 {
			b.fill(&part, charset, p.Data)
		}
		out = append(out, part)
	}
	return out
}

// fill gives a part its content. A PDU is found under a wrong content type too.
func (b *builder) fill(part *Part, charset string, data []byte) {
	if (part.ContentType == mms.MediaType && len(data) > 0 || isPDU(data)) && b.carry(MMS, data, false) {
		return
	}
	if part.ContentType == sdp.MediaType && b.carry(SDP, data, false) {
		return
	}
	set, _ := wsp.ParseCharset(charset)
	text := wsp.Part{ContentType: wsp.Type("text/plain", wsp.Param{Name: "charset", Value: set.String()}), Data: data}
	if claimsText := charset != "" || strings.HasPrefix(part.ContentType, "text/"); isText(data) || claimsText && !hasControls([]byte(text.Text())) {
		part.Text = clean(text.Text())
	} else {
		part.binary = data
	}
}

func (b *builder) single(contentType, charset string, data []byte) {
	if len(data) > 0 {
		part := Part{ContentType: clean(contentType), Size: len(data)}
		b.fill(&part, charset, data)
		b.Parts = append(b.Parts, part)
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

func (b *builder) push(data []byte) {
	push, err := readPush(data)
	b.Type = "push"
	b.add("TID", strconv.Itoa(int(push.TransactionID)))
	b.add("Content-Type", push.ContentType.String())
	for _, h := range push.Headers {
		b.add(h.Name, h.Value)
	}
	if fault := new(wsp.SyntaxError); errors.As(err, &fault) {
		b.problem(fault.Offset, "the headers of the push: "+fault.Message)
	}
	charset, _ := push.ContentType.Param("charset")
	b.single(strings.ToLower(push.ContentType.Media), charset, push.Data)
}

func (b *builder) smpp(data []byte) {
	p, err := smpp.Parse(data)
	if err != nil {
		b.problem(0, err.Error())
		return
	}
	b.Type = p.Command.String()
	for _, f := range p.Fields {
		b.add(f.Name, f.Value)
	}
	for _, problem := range p.Problems {
		b.problem(problem.Offset, problem.Text)
	}
	s, err := p.Segment()
	if err != nil && len(p.Problems) == 0 {
		b.problem(max(bytes.LastIndex(data, p.Message.Short), 0), err.Error())
	}
	if s.Ports != (smpp.Ports{}) {
		b.Notes = append(b.Notes, fmt.Sprintf("to port %d from port %d", s.Destination, s.Source))
	}
	if !s.IsWhole() {
		b.Notes = append(b.Notes, fmt.Sprintf("segment %d of %d, reference %d", s.Number, s.Total, s.Reference))
	}
	if s.Number <= 1 && isPush(s.Data) && b.carry(WSP, s.Data, !s.IsWhole()) {
		b.Parts = append(b.Parts, Part{ContentType: octetStream, Size: len(s.Data)})
		return
	}
	b.single(octetStream, "", s.Data)
}
