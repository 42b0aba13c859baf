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
)

// errUnseen ends a stream in the middle, through no fault of its sender.
var errUnseen = errors.New("the capture does not show the rest")

// A connection cuts both sides' bytes into messages.
type connection struct {
	*sink
	link      capture.Link
	transport string
	piece     capture.Piece // the latest
	halves    [2]*Half
	protocol  trace.Protocol
	tls       *session
	over      bool // one side has ended

	stream    Stream // nil until a codec has started
	isLasting bool
	startsTLS bool // the two sides have agreed on it
}

// A Half is one side. The codecs pull from a reader, so each runs as a coroutine that yields when it lacks bytes.
type Half struct {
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
		c.halves[side] = &Half{connection: c, side: capture.Side(side), aligned: aligned}
	}
}

func (c *connection) flow(side capture.Side) capture.Flow {
	if side == 0 {
		return c.link.Flow
	}
	return c.link.Reverse()
}

func (c *connection) Take(p capture.Piece) {
	if c.startsTLS {
		c.restart(true)
		c.stream, c.startsTLS = nil, false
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
		c.halves[side] = &Half{connection: c, side: side}
		if c.stream != nil {
			c.stream.Gap()
		}
		return
	}
	if !c.over && how != capture.Unseen && c.isLasting {
		h.emit(trace.Closed, nil)
	}
	c.over = c.over || how != capture.Unseen
}

func (h *Half) take(data []byte) {
	if h.resume != nil {
		h.feed(data)
		return
	}
	// A segment most often starts a message, even where the bytes before it were none.
	protocol := h.Codecs.detect(data, h.aligned && len(h.start) == 0, h.protocol)
	if len(h.start) > 0 && (h.aligned || protocol == "" || protocol == undecided) {
		data = append(h.start, data...)
		protocol = h.Codecs.detect(data, h.aligned, h.protocol)
	}
	if h.link.SCTP && h.piece.PPID != 0 {
		protocol = cmp.Or(h.Codecs.find(func(c *Codec) bool { return c.PPID == h.piece.PPID }).Protocol, protocol)
	}
	if h.start = nil; protocol == undecided {
		h.start = bytes.Clone(data)
		return
	}
	h.begin(protocol, data)
}

// settle judges the bytes that never showed a protocol, if the flow has one.
func (h *Half) settle() {
	if h.resume == nil && len(bytes.Trim(h.start, "\r\n")) > 0 {
		h.begin("", h.start)
	}
}

func (h *Half) begin(protocol trace.Protocol, data []byte) {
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
	codec := h.Codecs.of(protocol)
	if codec.Follow == nil || h.protocol != "" && h.protocol != protocol {
		h.aligned = false
		return
	}
	if h.protocol == "" {
		h.protocol, h.isLasting = protocol, codec.IsLasting
		if h.link.Whole && h.isLasting {
			h.halves[0].emit(trace.Opened, nil)
		}
	}
	if h.stream == nil {
		h.stream = codec.Follow()
	}
	h.resume, h.stop = iter.Pull(func(yield func(struct{}) bool) {
		h.yield = yield
		h.stream.Read(h, bufio.NewReader(h))
	})
	h.feed(data)
}

// feed runs the codec until it has used the bytes. One that has lost its place looks for the next message.
func (h *Half) feed(data []byte) {
	h.pending, h.latest = data, h.piece.Frame
	if _, alive := h.resume(); !alive {
		h.resume, h.aligned = nil, false
	}
	h.pending = nil
}

func (h *Half) end(err error) {
	if h.resume != nil {
		h.err = err
		h.stop()
		h.resume = nil
	}
}

// Read gives a codec the side's bytes.
func (h *Half) Read(p []byte) (int, error) {
	for len(h.pending) == 0 {
		if h.err != nil || !h.yield(struct{}{}) {
			return 0, h.err
		}
	}
	n := copy(p, h.pending)
	h.pending = h.pending[n:]
	return n, nil
}

func (h *Half) message(kind trace.Kind, data []byte) *Message {
	m := newMessage(h.piece.Frame, h.flow(h.side), h.protocol, h.transport)
	if m.Kind, m.Data, m.FromClient = kind, data, h.side == 0; h.piece.Side == h.side {
		m.Checksum = h.piece.Checksum
	}
	if h.tls != nil {
		m.TLS = &h.tls.Handshake
	}
	return m
}

func (h *Half) emit(kind trace.Kind, data []byte) { h.Message(h.message(kind, data)) }

// Pass hands on what a codec has read, whole or not.
func (h *Half) Pass(m *Message) {
	if !errors.Is(h.err, errUnseen) {
		h.Message(m)
	} else if h.hungUp && h.Unfinished != nil {
		m.Frame, m.At = h.latest.Number, h.latest.At
		h.Unfinished(m)
	}
}

// NewMessage returns a message of this side, in the latest frame.
func (h *Half) NewMessage(data []byte) *Message { return h.message(trace.Message, data) }

// Emit hands on a message that is known to be whole.
func (h *Half) Emit(m *Message) { h.Message(m) }

// ExpectTLS says that the next bytes of either side start TLS.
func (h *Half) ExpectTLS() { h.startsTLS = true }
