package runner

import (
	"bytes"
	"context"
	"io"
	"net"
	"net/netip"
	"sync"
	"syscall"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A write is what a party is about to send on a socket.
type write struct {
	data   []byte
	to     netip.AddrPort
	stream net.Conn // nil for a datagram
	send   func([]byte)
}

// A rudeNetwork is one party's view of a network. It hands each write to a manner, and can lose all its sockets.
type rudeNetwork struct {
	network.Network
	tasks *link.Tasks

	mu      sync.Mutex
	manner  func(write) // nil to send it as it is
	sockets []io.Closer
	dead    bool
	reached []netip.Addr // each host that it has listened on, dialled or written to
}

func (n *rudeNetwork) behave(manner func(write)) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.manner = manner
}

// die does what the end of a process does.
func (n *rudeNetwork) die() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.dead = true
	for _, socket := range n.sockets {
		socket.Close()
	}
}

func (n *rudeNetwork) isDead() bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.dead
}

func (n *rudeNetwork) own(socket io.Closer) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.sockets = append(n.sockets, socket); n.dead {
		socket.Close()
	}
}

func (n *rudeNetwork) reach(host netip.Addr) (manner func(write), dead bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.reached = append(n.reached, host)
	return n.manner, n.dead
}

func (n *rudeNetwork) write(w write) (int, error) {
	switch manner, dead := n.reach(w.to.Addr()); {
	case dead:
		return 0, net.ErrClosed
	case manner == nil:
		w.send(w.data)
	default:
		w.data = bytes.Clone(w.data)
		manner(w)
	}
	return len(w.data), nil
}

func (n *rudeNetwork) ListenPacket(local netip.AddrPort) (network.Datagrams, error) {
	n.reach(local.Addr())
	conn, err := n.Network.ListenPacket(local)
	if err != nil {
		return nil, err
	}
	n.own(conn)
	return rudePackets{conn, n}, nil
}

func (n *rudeNetwork) Listen(local netip.AddrPort) (net.Listener, error) {
	n.reach(local.Addr())
	listener, err := n.Network.Listen(local)
	if err != nil {
		return nil, err
	}
	n.own(listener)
	return rudeListener{listener, n}, nil
}

func (n *rudeNetwork) Dial(ctx context.Context, local netip.Addr, remote netip.AddrPort) (net.Conn, error) {
	if _, dead := n.reach(remote.Addr()); dead {
		return nil, syscall.ENETDOWN
	}
	return n.stream(n.Network.Dial(ctx, local, remote))
}

func (n *rudeNetwork) stream(conn net.Conn, err error) (net.Conn, error) {
	if err != nil {
		return nil, err
	}
	n.own(conn)
	return rudeStream{conn, n}, nil
}

type rudePackets struct {
	network.Datagrams
	n *rudeNetwork
}

func (c rudePackets) Send(data []byte, to netip.AddrPort) error {
	_, err := c.n.write(write{data: data, to: to, send: func(p []byte) { _ = c.Datagrams.Send(p, to) }})
	return err
}

type rudeListener struct {
	net.Listener
	n *rudeNetwork
}

func (l rudeListener) Accept() (net.Conn, error) { return l.n.stream(l.Listener.Accept()) }

type rudeStream struct {
	net.Conn
	n *rudeNetwork
}

func (c rudeStream) Write(p []byte) (int, error) {
	return c.n.write(write{data: p, to: network.AddrPort(c.RemoteAddr()), stream: c.Conn, send: func(p []byte) { _, _ = c.Conn.Write(p) }})
}
