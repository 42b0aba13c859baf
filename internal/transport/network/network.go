// Package network puts real sockets and a virtual network behind one interface.
package network

import (
	"context"
	"net"
	"net/netip"
)

// A Network opens sockets. Port 0 asks for any free port.
type Network interface {
	ListenPacket(local netip.AddrPort) (Datagrams, error)
	Listen(local netip.AddrPort) (net.Listener, error)
	Dial(ctx context.Context, local netip.Addr, remote netip.AddrPort) (net.Conn, error)
}

// Real is the operating system's network.
type Real struct{}

// ListenPacket opens a UDP socket.
func (Real) ListenPacket(local netip.AddrPort) (Datagrams, error) {
	conn, err := net.ListenPacket("udp", local.String())
	if err != nil {
		return nil, err
	}
	return OnSocket(conn), nil
}

// Listen opens a TCP listener.
func (Real) Listen(local netip.AddrPort) (net.Listener, error) {
	return net.Listen("tcp", local.String())
}

// Dial opens a TCP connection from the given address.
func (Real) Dial(ctx context.Context, local netip.Addr, remote netip.AddrPort) (net.Conn, error) {
	var dialer net.Dialer
	if !local.IsUnspecified() {
		dialer.LocalAddr = net.TCPAddrFromAddrPort(netip.AddrPortFrom(local, 0))
	}
	return dialer.DialContext(ctx, "tcp", remote.String())
}

// AddrPort returns a socket's address, with IPv4 in its plain form.
func AddrPort(addr net.Addr) netip.AddrPort {
	var ap netip.AddrPort
	switch a := addr.(type) {
	case *net.UDPAddr:
		ap = a.AddrPort()
	case *net.IPAddr:
		ap = (&net.UDPAddr{IP: a.IP, Zone: a.Zone}).AddrPort()
	case *net.TCPAddr:
		ap = a.AddrPort()
	}
	return netip.AddrPortFrom(ap.Addr().Unmap(), ap.Port())
}
