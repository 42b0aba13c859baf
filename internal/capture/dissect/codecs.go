package dissect

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

// codec returns what reads a stream of the protocol until it ends or cannot be followed, or nil.
func (h *half) codec(protocol trace.Protocol) func(*bufio.Reader) {
	switch protocol {
	case siptrace.Protocol:
		return h.frames(sip.ReadFrame)
	case httptrace.Protocol:
		return h.frames(h.readHTTP)
	case diametertrace.Protocol:
		return h.frames(readDiameter)
	case SMPP:
		return h.frames(func(in *bufio.Reader) ([]byte, error) { return smpp.ReadFrame(in) })
	case msrptrace.Protocol:
		return h.readMSRP
	case mailtrace.Protocol:
		return h.readSMTP
	}
	return nil
}

func (h *half) frames(next func(*bufio.Reader) ([]byte, error)) func(*bufio.Reader) {
	return func(in *bufio.Reader) {
		for {
			frame, err := next(in)
			if len(frame) > 0 {
				h.pass(h.message(trace.Message, frame))
			}
			if err != nil {
				return
			}
		}
	}
}

func (h *half) readHTTP(in *bufio.Reader) ([]byte, error) {
	start, _ := in.Peek(len("HTTP/1.1 100")) // ReadFrame meets the same error
	var options httpmsg.Options
	if !bytes.HasPrefix(start, []byte("HTTP/")) {
		method, _, _ := bytes.Cut(start, []byte(" "))
		h.methods = recent.Add(h.methods, string(method), maxQueue)
	} else if len(h.methods) > 0 && !bytes.Contains(start, []byte(" 1")) {
		options.Answers, h.methods = h.methods[0], h.methods[1:]
	}
	return httpmsg.ReadFrame(in, options)
}

var errLength = errors.New("the length cannot be true")

func readDiameter(in *bufio.Reader) ([]byte, error) {
	var frame bytes.Buffer
	if _, err := io.CopyN(&frame, in, diameter.HeaderSize); err != nil {
		return frame.Bytes(), err
	}
	size := diameter.Length(frame.Bytes())
	if size < diameter.HeaderSize {
		return frame.Bytes(), errLength
	}
	_, err := io.CopyN(&frame, in, int64(size-diameter.HeaderSize))
	return frame.Bytes(), err
}

// maxBody is how much of an MSRP body is kept. Of the rest, a record has the size and the checksum.
const maxBody = 4 << 20

func (h *half) readMSRP(in *bufio.Reader) {
	var body []byte
	var gap msrp.Gap
	for reader := msrp.NewReader(in); ; {
		piece, err := reader.Next()
		kept := min(len(piece.Body), maxBody-len(body))
		body, gap = append(body, piece.Body[:kept]...), gap.Then(msrp.GapOf(piece.Body[kept:]))
		if piece.Final && len(piece.Head) > 0 {
			m := h.message(trace.Message, slices.Concat(piece.Head, body, piece.Tail))
			m.Gap, body, gap = gap, nil, msrp.Gap{}
			h.pass(m)
		}
		if err != nil {
			return
		}
	}
}
