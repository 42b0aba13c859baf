package sessionplug

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
)

// The kinds of saved message.
const (
	savedFrame = decode.Protocol(msrptrace.Protocol)
	savedSDP   = decode.Protocol(msrptrace.BareSDP)
)

func decoders() []decode.Format {
	isSDP := func(mediaType string, _ []byte) bool { return mediaType == sdp.MediaType }
	return []decode.Format{
		{Protocol: savedSDP, Title: "SDP", IsText: sdp.Is, IsPart: isSDP, Decode: decodeDescription}, // it may have either line end
		{Protocol: savedFrame, Title: "MSRP", IsText: msrp.Is, Mend: mendFrame, Decode: decodeFrame},
	}
}

func mendFrame(f *decode.File) {
	endFrame(f)
	f.RestoreCRLF(nil)
}

var unendedFrame = regexp.MustCompile(`\n-------\S+[$+#]\z`)

// endFrame gives the end line of a saved frame the line end that copying it has left behind.
func endFrame(f *decode.File) {
	if unendedFrame.Match(f.Data[max(0, len(f.Data)-64):]) {
		end := "\n"
		if first, _, _ := bytes.Cut(f.Data, []byte(end)); bytes.HasSuffix(first, []byte("\r")) {
			end = "\r\n"
		}
		f.Change(slices.Concat(f.Data, []byte(end)), "a line end was added to the last line")
	}
}

func decodeFrame(b *decode.Builder, data []byte) {
	f, rest, err := msrp.Cut(data)
	if err != nil {
		b.Problem(0, err.Error())
		return
	}
	b.Type, b.StartLine = cmp.Or(f.Method, strconv.Itoa(f.Status)), f.StartLine()
	for _, h := range f.Headers {
		b.Add(h.Name, h.Value)
	}
	for _, p := range f.Lint() {
		b.Report(p)
	}
	if len(bytes.TrimSpace(rest)) > 0 {
		b.Notes = append(b.Notes, fmt.Sprintf("%d more bytes follow this frame, and are not shown", len(rest)))
	}
	contentType := f.Get("Content-Type")
	switch {
	case f.Range().Start > 1 || f.Flag != msrp.Last:
		b.Notes = append(b.Notes, "the body is one chunk of a message")
		b.Chunk(mime.ParseType(contentType).Media, f.Body)
	case mime.ParseType(contentType).Media == msrp.CPIM:
		envelope, content := msrp.Unwrap(f.Body)
		b.Body(content.Get("Content-Type"), content.Body, f.BodyOffset+content.Offset)
		wrapper := decode.Part{ContentType: msrp.CPIM, Size: len(f.Body), Parts: b.Parts}
		for _, h := range slices.Concat(envelope, content.Headers) {
			wrapper.Headers = append(wrapper.Headers, decode.NewHeader(h.Name, h.Value, h.Value))
		}
		b.Parts = []decode.Part{wrapper}
	default:
		b.Body(contentType, f.Body, f.BodyOffset)
	}
}

// decodeDescription shows each line as a header that is named by its letter.
func decodeDescription(b *decode.Builder, data []byte) {
	d := sdp.Read(data)
	lines, problems := slices.Clone(d.Session), d.Lint()
	for _, s := range d.Streams {
		if lines = append(lines, s.Lines...); s.IsOpen() && s.IsMSRP() {
			problems = append(problems, s.LintMSRP()...)
		}
	}
	b.Type = "description"
	for _, line := range lines {
		b.Add(string(rune(line.Type)), line.Value)
	}
	for _, p := range problems {
		b.Report(p)
	}
}
