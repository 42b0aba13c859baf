package dissect

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

// errUnseen ends a stream in the middle, through no fault of its sender.
var errUnseen = errors.New("the capture does not show the rest")

const (
	diameterPPID = 46
	maxQueue     = 1024 // requests of a connection that await their answers
)

// A connection cuts both sides' bytes into messages.
type connection struct {
	*sink
	link      capture.Link
	transport string
	piece     capture.Piece // the latest
	halves    [2]*half
	protocol  trace.Protocol
	tls       *session
	over      bool // one side has ended

	methods []string // of the HTTP requests that await a response
	mail    mailSession
}

// A half is one side. The codecs pull from a reader, so each runs as a coroutine that yields when it lacks bytes.
type half struct {
	*connection
	side    capture.Side
	aligned bool   // the next byte starts a message
	start   []byte // what has come while the protocol is undecided

	resume  func() (struct{}, bool) // nil unless a codec is at work
	stop    func()
	yield   func(struct{}) bool
	pending []byte
	hungUp  bool          // the other side has ended the connection
	latest  capture.Frame // that brought bytes
	err     error
}

// restart forgets the protocol, at the start of the connection and of TLS.
func (c *connection) restart(aligned bool) {
	for side, h := range c.halves {
		if h != nil {
			h.end(errUnseen)
		}
		c.halves[side] = &half{connection: c, side: capture.Side(side), aligned: aligned}
	}
}

func (c *connection) flow(side capture.Side) capture.Flow {
	if side == 0 {
		return c.link.Flow
	}
	return c.link.Reverse()
}

func (c *connection) Take(p capture.Piece) {
	if c.mail.startsTLS {
		c.restart(true)
		c.mail = mailSession{}
	}
	if c.piece = p; c.tls != nil {
		c.tls.take(p.Side, p.Data)
	} else {
		c.halves[p.Side].take(p.Data)
	}
}

func (c *connection) End(frame capture.Frame, side capture.Side, how capture.End) {
	c.piece.Frame = frame
	h, blamed := c.halves[side], how == capture.Finished && !c.over
	if c.tls != nil && how == capture.Gap {
		c.tls.giveUp("the capture lacks some of its bytes")
	}
	// Half a message is its sender's fault unless the other side hung up first.
	if blamed {
		h.settle()
		h.end(io.EOF)
	} else {
		h.hungUp = c.over && how != capture.Gap
		h.end(errUnseen)
	}
	if how == capture.Gap {
		c.halves[side], c.methods = &half{connection: c, side: side}, nil
		return
	}
	if !c.over && how != capture.Unseen && c.isLasting() {
		h.emit(trace.Closed, nil)
	}
	c.over = c.over || how != capture.Unseen
}

// isLasting reports whether a trace shows when such a connection opens and closes.
func (c *connection) isLasting() bool {
	return c.protocol == siptrace.Protocol || c.protocol == msrptrace.Protocol || c.protocol == diametertrace.Protocol
}

func (h *half) take(data []byte) {
	if h.resume != nil {
		h.feed(data)
		return
	}
	// A segment most often starts a message, even where the bytes before it were none.
	protocol := detect(data, h.aligned && len(h.start) == 0, h.protocol)
	if len(h.start) > 0 && (h.aligned || protocol == "" || protocol == undecided) {
		data = append(h.start, data...)
		protocol = detect(data, h.aligned, h.protocol)
	}
	if h.link.SCTP && h.piece.PPID == diameterPPID {
		protocol = diametertrace.Protocol
	}
	if h.start = nil; protocol == undecided {
		h.start = bytes.Clone(data)
		return
	}
	h.begin(protocol, data)
}

// settle judges the bytes that never showed a protocol, if the flow has one.
func (h *half) settle() {
	if h.resume == nil && len(bytes.Trim(h.start, "\r\n")) > 0 {
		h.begin("", h.start)
	}
}

func (h *half) begin(protocol trace.Protocol, data []byte) {
	if protocol == "" && h.aligned {
		protocol = cmp.Or(h.protocol, h.expect(h.flow(h.side)))
	}
	if protocol == tls && h.tls == nil {
		if h.aligned || h.protocol == "" {
			h.tls, h.transport = newSession(h.connection), "tls"
			h.tls.take(h.side, data)
		}
		return
	}
	read := h.codec(protocol)
	if read == nil || h.protocol != "" && h.protocol != protocol {
		h.aligned = false
		return
	}
	if first := h.protocol == ""; first {
		if h.protocol = protocol; h.link.Whole && h.isLasting() {
			h.halves[0].emit(trace.Opened, nil)
		}
	}
	h.resume, h.stop = iter.Pull(func(yield func(struct{}) bool) {
		h.yield = yield
		read(bufio.NewReader(h))
	})
	h.feed(data)
}

// feed runs the codec until it has used the bytes. One that has lost its place looks for the next message.
func (h *half) feed(data []byte) {
	h.pending, h.latest = data, h.piece.Frame
	if _, alive := h.resume(); !alive {
		h.resume, h.aligned = nil, false
	}
	h.pending = nil
}

func (h *half) end(err error) {
	if h.resume != nil {
		h.err = err
		h.stop()
		h.resume = nil
	}
}

func (h *half) Read(p []byte) (int, error) {
	for len(h.pending) == 0 {
		if h.err != nil || !h.yield(struct{}{}) {
			return 0, h.err
		}
	}
	n := copy(p, h.pending)
	h.pending = h.pending[n:]
	return n, nil
}

func (h *half) message(kind trace.Kind, data []byte) *Message {
	m := newMessage(h.piece.Frame, h.flow(h.side), h.protocol, h.transport)
	if m.Kind, m.Data, m.FromClient = kind, data, h.side == 0; h.piece.Side == h.side {
		m.Checksum = h.piece.Checksum
	}
	if h.tls != nil {
		m.TLS = &h.tls.Handshake
	}
	return m
}

func (h *half) emit(kind trace.Kind, data []byte) { h.Message(h.message(kind, data)) }

// pass hands on what a codec has read, whole or not.
func (h *half) pass(m *Message) {
	if !errors.Is(h.err, errUnseen) {
		h.Message(m)
	} else if h.hungUp && h.Unfinished != nil {
		m.Frame, m.At = h.latest.Number, h.latest.At
		h.Unfinished(m)
	}
}
