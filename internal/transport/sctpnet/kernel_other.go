//go:build !linux

package sctpnet

import (
	"context"
	"errors"
	"net"
	"net/netip"
)

var errNoKernel = errors.New("only Linux's own SCTP is supported")

func probeKernel(netip.Addr) error { return errNoKernel }

func (Config) listenKernel(netip.AddrPort) (net.Listener, error) { return nil, errNoKernel }

func (Config) dialKernel(context.Context, netip.Addr, netip.AddrPort) (*Conn, error) {
	return nil, errNoKernel
}
