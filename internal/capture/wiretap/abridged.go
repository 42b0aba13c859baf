package wiretap

import (
	"context"
	"net"
	"net/netip"
	"sync/atomic"

	"github.com/mmspec/mmspec/internal/transport/network"
)

// Abridged returns the tapped network, but for streams that carry bulk: of each it keeps so many bytes, and nothing after.
func (t *Tap) Abridged(most int64) network.Network { return abridged{t, most} }

type abridged struct {
	*Tap
	most int64
}

func (a abridged) Listen(local netip.AddrPort) (net.Listener, error) {
	l, err := a.Tap.Listen(local)
	if err != nil {
		return nil, err
	}
	return abridgedListener{l, a.most}, nil
}

func (a abridged) Dial(ctx context.Context, local netip.Addr, remote netip.AddrPort) (net.Conn, error) {
	conn, err := a.Tap.Dial(ctx, local, remote)
	return abridge(conn, a.most), err
}

type abridgedListener struct {
	net.Listener
	most int64
}

func (l abridgedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	return abridge(conn, l.most), err
}

func abridge(conn net.Conn, most int64) net.Conn {
	if tapped, ok := conn.(*stream); ok {
		return &abridgedStream{stream: tapped, most: most}
	}
	return conn
}

type abridgedStream struct {
	*stream
	most int64
	used atomic.Int64
}

// current leaves out the close too, so that a message that is cut off does not look as if its sender had cut it.
func (s *abridgedStream) current() net.Conn {
	if s.used.Load() >= s.most {
		return s.stream.Conn
	}
	return s.stream
}

func (s *abridgedStream) Read(p []byte) (int, error) {
	n, err := s.current().Read(p)
	s.used.Add(int64(n))
	return n, err
}

func (s *abridgedStream) Write(p []byte) (int, error) {
	n, err := s.current().Write(p)
	s.used.Add(int64(n))
	return n, err
}

func (s *abridgedStream) Close() error { return s.current().Close() }
