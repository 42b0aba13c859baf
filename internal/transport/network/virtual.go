package network

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"syscall"
)

// Virtual is a network in memory, with UDP and TCP. It uses the ordinary clock, so in a bubble it runs in virtual time.
type Virtual struct {
	impairment *impairment // nil on a perfect network

	mu        sync.Mutex
	hosts     map[netip.Addr]*host
	listeners map[netip.AddrPort]*listener
	lanes     []*uplink // of impaired streams

	portsMu sync.Mutex // apart from mu, as a delivery holds the locks of the impairment
	ports   map[netip.AddrPort]*port
}

type host struct {
	uplink   *uplink
	lastPort uint16
}

// NewVirtual returns an empty network. Close it after its sockets.
func NewVirtual() *Virtual {
	return &Virtual{hosts: map[netip.Addr]*host{}, listeners: map[netip.AddrPort]*listener{}, ports: map[netip.AddrPort]*port{}}
}

// Close drops what is still under way.
func (v *Virtual) Close() {
	v.mu.Lock()
	defer v.mu.Unlock()
	for _, h := range v.hosts {
		h.uplink.close()
	}
	for _, lane := range v.lanes {
		lane.close()
	}
	if v.impairment != nil {
		v.impairment.close()
	}
}

// bind returns the host of an address, and the address with a port. The caller holds v.mu.
func (v *Virtual) bind(local netip.AddrPort) (*host, netip.AddrPort, error) {
	h := v.hosts[local.Addr()]
	if h == nil {
		if !local.Addr().Is4() {
			return nil, local, fmt.Errorf("virtual host %s: only IPv4 is simulated", local.Addr())
		}
		h = &host{uplink: newUplink(local.Addr()), lastPort: 40000}
		v.hosts[local.Addr()] = h
	}
	if local.Port() == 0 {
		h.lastPort++
		local = netip.AddrPortFrom(local.Addr(), h.lastPort)
	}
	return h, local, nil
}

// ListenPacket opens a UDP socket.
func (v *Virtual) ListenPacket(local netip.AddrPort) (Datagrams, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	h, local, err := v.bind(local)
	if err != nil {
		return nil, err
	}
	v.portsMu.Lock()
	defer v.portsMu.Unlock()
	if taken := v.ports[local]; taken != nil && !taken.isClosed() {
		return nil, fmt.Errorf("listen on %s: %w", local, syscall.EADDRINUSE)
	}
	v.ports[local] = &port{network: v, local: local, uplink: h.uplink, arrived: make(chan struct{}, 1)}
	return v.ports[local], nil
}

func (v *Virtual) portAt(address netip.AddrPort) *port {
	v.portsMu.Lock()
	defer v.portsMu.Unlock()
	return v.ports[address]
}

// Listen opens a stream listener.
func (v *Virtual) Listen(local netip.AddrPort) (net.Listener, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	_, local, err := v.bind(local)
	if err != nil {
		return nil, err
	}
	if l := v.listeners[local]; l != nil && !l.isClosed() {
		return nil, fmt.Errorf("listen on %s: %w", local, syscall.EADDRINUSE)
	}
	l := newListener(local)
	v.listeners[local] = l
	return l, nil
}

// Dial opens a stream.
func (v *Virtual) Dial(_ context.Context, from netip.Addr, remote netip.AddrPort) (net.Conn, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	h, local, err := v.bind(netip.AddrPortFrom(from, 0))
	if err != nil {
		return nil, err
	}
	l := v.listeners[remote]
	if l == nil || l.isClosed() {
		return nil, fmt.Errorf("connect to %s: %w", remote, syscall.ECONNREFUSED)
	}
	out, back := h.uplink, v.hosts[remote.Addr()].uplink
	if v.impairment != nil {
		out, back = v.impairment.lane(route{local, remote}), v.impairment.lane(route{remote, local})
		v.lanes = append(v.lanes, out, back)
	}
	near, far := newStream(local, out), newStream(remote, back)
	near.peer, far.peer = far, near
	out.send(func() { l.offer(far) })
	return near, nil
}
