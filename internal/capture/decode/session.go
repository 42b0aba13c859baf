package decode

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
)

// The protocols of a push session.
const (
	MSRP Protocol = "msrp"
	SDP  Protocol = "sdp"
)

var unendedFrame = regexp.MustCompile(`\n-------\S+[$+#]\z`)

// endFrame gives the end line of a saved frame the line end that copying it has left behind.
func (f *File) endFrame() {
	if f.Protocol == MSRP && unendedFrame.Match(f.Data[max(0, len(f.Data)-64):]) {
		end := "\n"
		if first, _, _ := bytes.Cut(f.Data, []byte(end)); bytes.HasSuffix(first, []byte("\r")) {
			end = "\r\n"
		}
		f.change(slices.Concat(f.Data, []byte(end)), "a line end was added to the last line")
	}
}

func (b *builder) frame(data []byte) {
	f, rest, err := msrp.Cut(data)
	if err != nil {
		b.problem(0, err.Error())
		return
	}
	b.Type, b.StartLine = cmp.Or(f.Method, strconv.Itoa(f.Status)), f.StartLine()
	for _, h := range f.Headers {
		b.add(h.Name, h.Value)
	}
	for _, p := range f.Lint() {
		b.Problems = append(b.Problems, Problem{p.Offset, clean(p.Text), p.Advisory})
	}
	if len(bytes.TrimSpace(rest)) > 0 {
		b.Notes = append(b.Notes, fmt.Sprintf("%d more bytes follow this frame, and are not shown", len(rest)))
	}
	contentType := f.Get("Content-Type")
	switch {
	case f.Range().Start > 1 || f.Flag != msrp.Last:
		b.Notes = append(b.Notes, "the body is one chunk of a message")
		if part := (Part{ContentType: clean(mime.ParseType(contentType).Media), Size: len(f.Body)}); isText(f.Body) && part.Size > 0 {
			part.Text = clean(string(f.Body))
			b.Parts = append(b.Parts, part)
		} else if part.binary = f.Body; part.Size > 0 {
			b.Parts = append(b.Parts, part)
		}
	case mime.ParseType(contentType).Media == msrp.CPIM:
		envelope, content := msrp.Unwrap(f.Body)
		b.body(content.Get("Content-Type"), content.Body, f.BodyOffset+content.Offset)
		wrapper := Part{ContentType: msrp.CPIM, Size: len(f.Body), Parts: b.Parts}
		for _, h := range slices.Concat(envelope, content.Headers) {
			wrapper.Headers = append(wrapper.Headers, header(h.Name, h.Value, h.Value))
		}
		b.Parts = []Part{wrapper}
	default:
		b.body(contentType, f.Body, f.BodyOffset)
	}
}

// description shows each line as a header that is named by its letter.
func (b *builder) description(data []byte) {
	d := sdp.Read(data)
	lines, problems := slices.Clone(d.Session), d.Lint()
	for _, s := range d.Streams {
		if lines = append(lines, s.Lines...); s.IsOpen() && s.IsMSRP() {
			problems = append(problems, s.LintMSRP()...)
		}
	}
	b.Type = "description"
	for _, line := range lines {
		b.add(string(rune(line.Type)), line.Value)
	}
	for _, p := range problems {
		b.Problems = append(b.Problems, Problem{p.Offset, clean(p.Text), p.Advisory})
	}
}
