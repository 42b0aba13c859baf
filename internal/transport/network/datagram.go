package network

import (
	"bytes"
	"io"
	"net"
	"net/netip"
	"sync"
)

// Datagrams is a socket for UDP, or for another protocol on IP.
type Datagrams interface {
	// Receive waits for the next datagram, which is the caller's to keep. Only one goroutine may call it.
	Receive() (data []byte, from netip.AddrPort, err error)
	Send(data []byte, to netip.AddrPort) error
	Local() netip.AddrPort
	io.Closer
}

// OnSocket returns the datagrams of a UDP socket or of a raw one, whose addresses have the port 0.
func OnSocket(conn net.PacketConn) Datagrams {
	if sized, ok := conn.(interface{ SetReadBuffer(int) error }); ok {
		_ = sized.SetReadBuffer(4 << 20) // a smaller one only costs retransmissions
	}
	return &socket{PacketConn: conn}
}

type socket struct {
	net.PacketConn
	buffer []byte
}

func (s *socket) Receive() ([]byte, netip.AddrPort, error) {
	if s.buffer == nil {
		s.buffer = make([]byte, 1<<16)
	}
	n, from, err := s.ReadFrom(s.buffer)
	return bytes.Clone(s.buffer[:n]), AddrPort(from), err
}

func (s *socket) Send(data []byte, to netip.AddrPort) error {
	var addr net.Addr = net.UDPAddrFromAddrPort(to)
	if _, isRaw := s.PacketConn.(*net.IPConn); isRaw {
		addr = &net.IPAddr{IP: to.Addr().AsSlice(), Zone: to.Addr().Zone()}
	}
	_, err := s.WriteTo(data, addr)
	return err
}

func (s *socket) Local() netip.AddrPort { return AddrPort(s.LocalAddr()) }

// maxQueued is how many datagrams wait at a virtual socket. More are lost.
const maxQueued = 1024

// A port is a UDP socket of the virtual network.
type port struct {
	network *Virtual
	local   netip.AddrPort
	uplink  *uplink
	arrived chan struct{}

	mu     sync.Mutex
	queue  []datagram
	closed bool
}

type datagram struct {
	data []byte
	from netip.AddrPort
}

func (p *port) Local() netip.AddrPort { return p.local }

func (p *port) Send(data []byte, to netip.AddrPort) error {
	if p.isClosed() {
		return net.ErrClosed
	}
	deliver := func(data []byte) {
		if far := p.network.portAt(to); far != nil {
			far.take(datagram{data, p.local})
		}
	}
	if data = bytes.Clone(data); p.network.impairment == nil {
		p.uplink.send(func() { deliver(data) })
	} else {
		p.network.impairment.carry(route{p.local, to}, func() { deliver(bytes.Clone(data)) }) // it may come twice
	}
	return nil
}

func (p *port) take(d datagram) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.queue) < maxQueued {
		p.queue = append(p.queue, d)
		wake(p.arrived)
	}
}

func (p *port) Receive() ([]byte, netip.AddrPort, error) {
	for {
		d, err := p.next()
		if d.from.IsValid() || err != nil {
			return d.data, d.from, err
		}
		<-p.arrived
	}
}

func (p *port) next() (d datagram, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return d, net.ErrClosed
	}
	if len(p.queue) > 0 {
		d, p.queue = p.queue[0], p.queue[1:]
	}
	return d, nil
}

func (p *port) isClosed() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.closed
}

func (p *port) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	wake(p.arrived)
	return nil
}

// wake tells the one who waits at a channel with room for one, now or later.
func wake(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
