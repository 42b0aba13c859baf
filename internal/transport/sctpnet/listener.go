package sctpnet

import (
	"context"
	"net"
	"net/netip"
	"syscall"

	"github.com/mmspec/mmspec/internal/transport/link"
)

type listener struct{ *socket }

// accept starts the handshake of a new association, or returns nil if the socket takes none.
func (s *socket) accept(remote netip.AddrPort) *path {
	s.mu.Lock()
	if !s.listening || len(s.paths) >= link.MaxConnections {
		s.mu.Unlock()
		return nil
	}
	old := s.paths[remote]
	p := s.add(remote, 0)
	s.accepting.Go(func(ctx context.Context) {
		conn, err := acceptUser(ctx, p)
		if err != nil {
			return
		}
		select {
		case s.accepted <- conn:
		case <-ctx.Done():
			_ = conn.Abort() // never fails
		}
	})
	s.mu.Unlock()
	if old != nil { // the peer has restarted
		old.close(syscall.ECONNRESET)
	}
	return p
}

func (l listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.accepted:
		return conn, nil
	case <-l.accepting.Done():
		return nil, net.ErrClosed
	}
}

func (l listener) Close() error {
	l.mu.Lock()
	l.listening = false
	l.closeIfUnused()
	l.mu.Unlock()
	l.accepting.Close()
	l.wait()
	return nil
}

func (l listener) Addr() net.Addr { return net.TCPAddrFromAddrPort(l.local) }
