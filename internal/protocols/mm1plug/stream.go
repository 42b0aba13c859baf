package mm1plug

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"regexp"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func codecs() []dissect.Codec {
	readSMPP := func(in *bufio.Reader) ([]byte, error) { return smpp.ReadFrame(in) }
	return []dissect.Codec{
		{Protocol: httptrace.Protocol, StartsText: startsHTTP, Follow: func() dissect.Stream { return &httpStream{} }},
		{Protocol: shortMessages, StartsBinary: startsSMPP, Follow: dissect.Frames(readSMPP).Follow},
		{Protocol: wsptrace.Protocol, IsDatagram: isPushDatagram},
	}
}

// shortMessages is the protocol of a message that is one SMPP PDU. A trace has only the pushes that they add up to.
const shortMessages trace.Protocol = "smpp"

var knownStart = regexp.MustCompile(`^(?:HTTP/1\.[01] \d{3}|(?:GET|POST|PUT|HEAD|DELETE|OPTIONS) )`)

func startsHTTP(s dissect.Start) bool {
	isHTTP2 := bytes.HasPrefix(s.Line, []byte("PRI "))
	return (s.Aligned || knownStart.Match(s.Line)) && dissect.HasVersion(s.Line, "HTTP/") && !isHTTP2
}

// An httpStream keeps the methods of the requests that await a response, as the response to HEAD has no body.
type httpStream struct{ methods []string }

func (s *httpStream) Read(h *dissect.Half, in *bufio.Reader) { dissect.Frames(s.readFrame).Read(h, in) }

func (s *httpStream) Gap() { s.methods = nil }

func (s *httpStream) readFrame(in *bufio.Reader) ([]byte, error) {
	start, _ := in.Peek(len("HTTP/1.1 100")) // ReadFrame meets the same error
	var options httpmsg.Options
	if !bytes.HasPrefix(start, []byte("HTTP/")) {
		method, _, _ := bytes.Cut(start, []byte(" "))
		s.methods = recent.Add(s.methods, string(method), dissect.MaxQueue)
	} else if len(s.methods) > 0 && !bytes.Contains(start, []byte(" 1")) {
		options.Answers, s.methods = s.methods[0], s.methods[1:]
	}
	return httpmsg.ReadFrame(in, options)
}

func startsSMPP(data []byte) bool {
	size, command := binary.BigEndian.Uint32(data), smpp.Command(binary.BigEndian.Uint32(data[4:]))
	return data[0] == 0 && size >= dissect.BinaryStart && size <= smpp.MaxSize && command.IsKnown()
}

// isPushDatagram knows a connectionless push of WSP by its content type, as one byte alone would be chance.
func isPushDatagram(data []byte) bool {
	const pushType = 0x06
	if len(data) < 4 || data[1] != pushType {
		return false
	}
	push, err := wsp.DecodePush(data)
	return err == nil && slices.ContainsFunc([]string{"application/vnd.wap.", "text/vnd.wap."}, func(prefix string) bool {
		return bytes.HasPrefix(bytes.ToLower([]byte(push.ContentType.Media)), []byte(prefix))
	})
}
