// Package wiretap keeps the bytes that cross a network's sockets, and writes them as a pcapng file.
package wiretap

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"sync"
	"syscall"
	"time"

	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// MaxBytes is how much one tap keeps. What comes after is left out, and the capture says so.
const MaxBytes = 256 << 20

// eventCost is what an event counts for besides its bytes.
const eventCost = 200

type kind int

const (
	datagram kind = iota
	opened
	written
	finished
	reset
	sctpPacket
	sctpMessage // of the kernel's SCTP, which shows no packets
)

type direction struct{ from, to netip.AddrPort }

func (d direction) reverse() direction { return direction{d.to, d.from} }

type event struct {
	direction
	at       time.Time
	kind     kind
	outbound bool
	data     []byte
	ppid     uint32
	stream   uint16
}

// A Tap is a network that remembers what its sockets send and receive. It is safe for concurrent use.
type Tap struct {
	inner network.Network
	*Recording
}

// A Recording is what a tap has heard. It does not keep the network alive.
type Recording struct {
	mu     sync.Mutex
	events []*event
	size   int
	keys   bytes.Buffer
}

// New taps a network.
func New(n network.Network) *Tap { return &Tap{n, &Recording{}} }

// Unwrap returns the network that is tapped.
func (t *Tap) Unwrap() network.Network { return t.inner }

// hear keeps an event. What is sent must be heard first, so that no answer comes before its cause.
func (t *Tap) hear(e event) *event {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.size += eventCost + len(e.data); t.size <= MaxBytes {
		e.at, e.data = time.Now(), bytes.Clone(e.data)
		t.events = append(t.events, &e)
	}
	return &e
}

// HearSCTP keeps a packet of a raw socket.
func (t *Tap) HearSCTP(from, to netip.Addr, packet sctp.Packet, outbound bool) {
	way := direction{netip.AddrPortFrom(from, packet.Source()), netip.AddrPortFrom(to, packet.Destination())}
	t.hear(event{direction: way, kind: sctpPacket, outbound: outbound, data: packet})
}

// HearSCTPMessage keeps a message of the kernel's SCTP.
func (t *Tap) HearSCTPMessage(from, to netip.AddrPort, m sctp.Fragment, outbound bool) {
	t.hear(event{direction: direction{from, to}, kind: sctpMessage, outbound: outbound, data: m.Data, ppid: m.PPID, stream: m.Stream})
}

// KeyLog returns where TLS is to write its secrets.
func (t *Tap) KeyLog() io.Writer { return keyLog{t} }

type keyLog struct{ *Tap }

func (k keyLog) Write(line []byte) (int, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.keys.Write(line)
}

// Keys returns the secrets so far, in the key log format of NSS.
func (t *Recording) Keys() []byte {
	t.mu.Lock()
	defer t.mu.Unlock()
	return bytes.Clone(t.keys.Bytes())
}

// ListenPacket opens a UDP socket.
func (t *Tap) ListenPacket(local netip.AddrPort) (network.Datagrams, error) {
	conn, err := t.inner.ListenPacket(local)
	if err != nil {
		return nil, err
	}
	return datagrams{conn, t}, nil
}

type datagrams struct {
	network.Datagrams
	tap *Tap
}

func (d datagrams) Receive() ([]byte, netip.AddrPort, error) {
	data, from, err := d.Datagrams.Receive()
	if err == nil {
		d.tap.hear(event{direction: direction{from, d.Local()}, data: data})
	}
	return data, from, err
}

func (d datagrams) Send(data []byte, to netip.AddrPort) error {
	d.tap.hear(event{direction: direction{d.Local(), to}, outbound: true, data: data})
	return d.Datagrams.Send(data, to)
}

// Listen opens a TCP listener.
func (t *Tap) Listen(local netip.AddrPort) (net.Listener, error) {
	l, err := t.inner.Listen(local)
	if err != nil {
		return nil, err
	}
	return listener{l, t}, nil
}

type listener struct {
	net.Listener
	tap *Tap
}

func (l listener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	s := l.tap.stream(conn)
	l.tap.hear(event{direction: s.out.reverse(), kind: opened})
	return s, nil
}

// Dial opens a TCP connection.
func (t *Tap) Dial(ctx context.Context, local netip.Addr, remote netip.AddrPort) (net.Conn, error) {
	conn, err := t.inner.Dial(ctx, local, remote)
	if err != nil {
		return nil, err
	}
	s := t.stream(conn)
	t.hear(event{direction: s.out, kind: opened, outbound: true})
	return s, nil
}

type stream struct {
	net.Conn
	tap            *Tap
	out            direction
	closed, hungUp sync.Once
}

func (t *Tap) stream(conn net.Conn) *stream {
	return &stream{Conn: conn, tap: t, out: direction{network.AddrPort(conn.LocalAddr()), network.AddrPort(conn.RemoteAddr())}}
}

func (s *stream) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	if n > 0 {
		s.tap.hear(event{direction: s.out.reverse(), kind: written, data: p[:n]})
	}
	if errors.Is(err, io.EOF) {
		s.hungUp.Do(func() { s.tap.hear(event{direction: s.out.reverse(), kind: finished}) })
	} else if errors.Is(err, syscall.ECONNRESET) {
		s.hungUp.Do(func() { s.tap.hear(event{direction: s.out.reverse(), kind: reset}) })
	}
	return n, err
}

func (s *stream) Write(p []byte) (int, error) {
	heard := s.tap.hear(event{direction: s.out, kind: written, outbound: true, data: p})
	n, err := s.Conn.Write(p)
	if n < len(p) {
		s.tap.mu.Lock()
		heard.data = heard.data[:n]
		s.tap.mu.Unlock()
	}
	return n, err
}

func (s *stream) Close() error {
	s.closed.Do(func() { s.tap.hear(event{direction: s.out, kind: finished, outbound: true}) })
	return s.Conn.Close()
}
