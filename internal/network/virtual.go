package network

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"syscall"

	"github.com/pion/logging"
	"github.com/pion/transport/v3/vnet"
)

// vnetMu guards the counter of hardware addresses that all of vnet's routers and hosts share.
var vnetMu sync.Mutex //nolint:gochecknoglobals // the state that it guards is the library's

// Virtual is an IPv4 network in memory, for addresses in 10.0.0.0/8. Datagrams cross pion's vnet;
// streams, which vnet lacks, are pipes. It uses the ordinary clock, so in a bubble it runs in virtual time.
type Virtual struct {
	router     *vnet.Router
	impairment *impairment // nil on a perfect network

	mu        sync.Mutex
	hosts     map[netip.Addr]*host
	listeners map[netip.AddrPort]*listener
	lanes     []*uplink // of impaired streams
}

type host struct {
	net      *vnet.Net
	uplink   *uplink
	lastPort uint16
}

// NewVirtual returns an empty network. Close it after its sockets.
func NewVirtual() (*Virtual, error) {
	vnetMu.Lock()
	defer vnetMu.Unlock()
	router, err := vnet.NewRouter(&vnet.RouterConfig{
		CIDR:          "10.0.0.0/8",
		LoggerFactory: &logging.DefaultLoggerFactory{DefaultLogLevel: logging.LogLevelDisabled},
	})
	if err != nil {
		return nil, err
	}
	return &Virtual{router: router, hosts: map[netip.Addr]*host{}, listeners: map[netip.AddrPort]*listener{}}, router.Start()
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
	_ = v.router.Stop() // fails only if it is stopped already
}

// bind returns the host of an address, and the address with a port. The caller holds v.mu.
func (v *Virtual) bind(local netip.AddrPort) (*host, netip.AddrPort, error) {
	h := v.hosts[local.Addr()]
	if h == nil {
		vnetMu.Lock()
		n, err := vnet.NewNet(&vnet.NetConfig{StaticIPs: []string{local.Addr().String()}})
		vnetMu.Unlock()
		if err == nil {
			err = v.router.AddNet(n)
		}
		if err != nil {
			return nil, local, fmt.Errorf("virtual host %s: %w", local.Addr(), err)
		}
		h = &host{net: n, uplink: newUplink(local.Addr()), lastPort: 40000}
		v.hosts[local.Addr()] = h
	}
	if local.Port() == 0 {
		h.lastPort++
		local = netip.AddrPortFrom(local.Addr(), h.lastPort)
	}
	return h, local, nil
}

// ListenPacket opens a UDP socket.
func (v *Virtual) ListenPacket(local netip.AddrPort) (net.PacketConn, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	h, local, err := v.bind(local)
	if err != nil {
		return nil, err
	}
	conn, err := h.net.ListenUDP("udp", net.UDPAddrFromAddrPort(local))
	if err != nil {
		return nil, err
	}
	return packetConn{conn, h.uplink, v.impairment}, nil
}

type packetConn struct {
	net.PacketConn
	uplink     *uplink
	impairment *impairment
}

func (c packetConn) WriteTo(p []byte, to net.Addr) (int, error) {
	data := bytes.Clone(p)
	deliver := func() { _, _ = c.PacketConn.WriteTo(data, to) } // a datagram may be lost
	if c.impairment == nil {
		c.uplink.send(deliver)
	} else {
		c.impairment.carry(route{AddrPort(c.LocalAddr()), AddrPort(to)}, deliver)
	}
	return len(p), nil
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
