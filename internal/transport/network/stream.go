package network

import (
	"bytes"
	"io"
	"net"
	"net/netip"
	"os"
	"sync"
	"time"

	"github.com/pion/transport/v3/deadline"
)

// A stream is one end of a virtual TCP connection. Each write arrives as a segment of its own, and never blocks.
type stream struct {
	local    netip.AddrPort
	peer     *stream
	uplink   *uplink
	deadline *deadline.Deadline
	arrived  chan struct{}

	mu     sync.Mutex
	buffer bytes.Buffer
	end    error // what Read returns once the buffer is empty
	closed bool
}

func newStream(local netip.AddrPort, uplink *uplink) *stream {
	return &stream{local: local, uplink: uplink, deadline: deadline.New(), arrived: make(chan struct{}, 1)}
}

func (s *stream) Read(p []byte) (int, error) {
	for {
		s.mu.Lock()
		n, _ := s.buffer.Read(p)
		end := s.end
		s.mu.Unlock()
		switch {
		case n > 0 || len(p) == 0:
			return n, nil
		case end != nil:
			return 0, end
		}
		select {
		case <-s.arrived:
		case <-s.deadline.Done():
			return 0, os.ErrDeadlineExceeded
		}
	}
}

func (s *stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return 0, net.ErrClosed
	}
	data := bytes.Clone(p)
	s.uplink.send(func() { s.peer.receive(data, nil) })
	return len(p), nil
}

func (s *stream) receive(data []byte, end error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.end == nil {
		s.buffer.Write(data)
		s.end = end
	}
	wake(s.arrived)
}

func (s *stream) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.closed {
		s.closed, s.end = true, net.ErrClosed
		s.buffer.Reset()
		wake(s.arrived)
		s.uplink.send(func() { s.peer.receive(nil, io.EOF) })
	}
	return nil
}

func (s *stream) LocalAddr() net.Addr  { return net.TCPAddrFromAddrPort(s.local) }
func (s *stream) RemoteAddr() net.Addr { return s.peer.LocalAddr() }

func (s *stream) SetDeadline(t time.Time) error    { return s.SetReadDeadline(t) }
func (s *stream) SetWriteDeadline(time.Time) error { return nil }
func (s *stream) SetReadDeadline(t time.Time) error {
	s.deadline.Set(t)
	return nil
}

type listener struct {
	local   netip.AddrPort
	backlog chan *stream
	done    chan struct{}
	once    sync.Once
}

func newListener(local netip.AddrPort) *listener {
	return &listener{local: local, backlog: make(chan *stream, 64), done: make(chan struct{})}
}

func (l *listener) offer(s *stream) {
	if l.isClosed() || len(l.backlog) == cap(l.backlog) {
		s.Close()
		return
	}
	l.backlog <- s
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case s := <-l.backlog:
		return s, nil
	case <-l.done:
		return nil, net.ErrClosed
	}
}

func (l *listener) isClosed() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

func (l *listener) Close() error {
	l.once.Do(func() { close(l.done) })
	return nil
}

func (l *listener) Addr() net.Addr { return net.TCPAddrFromAddrPort(l.local) }
