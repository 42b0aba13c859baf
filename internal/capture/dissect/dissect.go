// Package dissect finds the messages in a capture by their content, on any port.
package dissect

import (
	"bytes"
	"crypto/x509"
	"io"
	"net/netip"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/trace"
)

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
	Codecs Codecs
	Keys   Keys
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
	if s.Codecs.find(func(c *Codec) bool { return c.IsKeepAlive != nil && c.IsKeepAlive(data) }).Protocol != "" {
		return
	}
	codec := s.Codecs.find(func(c *Codec) bool { return c.IsDatagram != nil && c.IsDatagram(data) })
	if codec.Protocol == "" {
		codec = s.Codecs.of(s.expect(flow))
	}
	if codec.IsDatagram == nil {
		return
	}
	m := newMessage(frame, flow, codec.Protocol, "udp")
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
