// Package dissect finds the messages in a capture by their content, on any port.
package dissect

import (
	"bytes"
	"crypto/x509"
	"io"
	"net/netip"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// SMPP is the protocol of a message that is one SMPP PDU. A trace has only the pushes that they add up to.
const SMPP trace.Protocol = "smpp"

// A Message is a record that has addresses but no roles, and has not been read.
type Message struct {
	trace.Record
	FromClient bool // its sender opened the connection, as far as the capture shows
	TLS        *Handshake
}

// A Handshake has the certificates that the two ends of a TLS connection showed.
type Handshake struct {
	Client                   netip.AddrPort
	ClientChain, ServerChain []*x509.Certificate
}

// A Reader says what to do with a capture.
type Reader struct {
	Keys Keys
	// Expect, if set, names the protocol of a flow whose content shows none, so that garbage can be judged.
	Expect  func(capture.Flow) trace.Protocol
	Message func(*Message)
	// Unfinished, if set, gets what there is of a message whose connection was ended by the other side.
	Unfinished func(*Message)
	Note       func(capture.Frame, capture.Note) // optional
}

// Read passes on each message as soon as its last frame has come. An error ends the capture there.
func (r Reader) Read(in io.Reader) (Stats, error) {
	s := &sink{Reader: r}
	var err error
	s.stats.Stats, err = capture.Read(in, s)
	return s.stats, err
}

type sink struct {
	Reader
	stats Stats
}

func (s *sink) expect(flow capture.Flow) trace.Protocol {
	if s.Expect == nil {
		return ""
	}
	return s.Expect(flow)
}

func (s *sink) Note(frame capture.Frame, note capture.Note) {
	if s.Reader.Note != nil {
		s.Reader.Note(frame, note)
	}
}

func (s *sink) Datagram(frame capture.Frame, flow capture.Flow, data []byte) {
	var protocol trace.Protocol
	switch {
	case sip.IsKeepAlive(data):
		return
	case isSIP(firstLine(data)):
		protocol = siptrace.Protocol
	case isPush(data):
		protocol = wsptrace.Protocol
	default:
		if protocol = s.expect(flow); protocol != siptrace.Protocol && protocol != wsptrace.Protocol {
			return
		}
	}
	m := newMessage(frame, flow, protocol, "udp")
	m.Data = bytes.Clone(data)
	s.Message(m)
}

func newMessage(frame capture.Frame, flow capture.Flow, protocol trace.Protocol, transport string) *Message {
	m := &Message{}
	m.Frame, m.At, m.Protocol, m.Transport, m.From.Addr, m.To.Addr = frame.Number, frame.At, protocol, transport, flow.From, flow.To
	return m
}

func (s *sink) Connection(_ capture.Frame, link capture.Link) capture.Connection {
	c := &connection{sink: s, link: link, transport: "tcp"}
	if link.SCTP {
		c.transport = "sctp"
	}
	c.restart(link.Whole)
	return c
}
