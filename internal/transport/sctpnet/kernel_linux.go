package sctpnet

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// From linux/sctp.h. Both structures begin with the stream, and hold the PPID in network order.
const (
	optionNoDelay     = 3
	optionRecvRcvInfo = 32
	messageSndInfo    = 2
	messageRcvInfo    = 3
	sndInfoSize       = 16
	sndInfoPPID       = 4
	rcvInfoPPID       = 8
	flagNotification  = 0x8000
)

func family(addr netip.Addr) int {
	if addr.Is4() {
		return unix.AF_INET
	}
	return unix.AF_INET6
}

func probeKernel(local netip.Addr) error {
	fd, err := unix.Socket(family(local), unix.SOCK_STREAM|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP)
	if err != nil {
		return fmt.Errorf("the kernel has no SCTP (%w), which `modprobe sctp` may add", err)
	}
	return unix.Close(fd)
}

// becomeSCTP swaps the TCP socket that package net has just made for a one-to-one SCTP socket. That takes the
// same calls to bind, listen, accept and connect, so net does those, with its deadlines and cancellation.
func becomeSCTP(_, _ string, raw syscall.RawConn) error {
	var err error
	swap := func(old uintptr) {
		var domain, fd int
		if domain, err = unix.GetsockoptInt(int(old), unix.SOL_SOCKET, unix.SO_DOMAIN); err != nil {
			return
		}
		if fd, err = unix.Socket(domain, unix.SOCK_STREAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP); err != nil {
			return
		}
		defer unix.Close(fd)
		err = errors.Join(
			unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1),
			unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUF, 2*MaxMessage),
			unix.SetsockoptInt(fd, unix.IPPROTO_SCTP, optionNoDelay, 1),
			unix.SetsockoptInt(fd, unix.IPPROTO_SCTP, optionRecvRcvInfo, 1),
			unix.Dup3(fd, int(old), unix.O_CLOEXEC),
		)
	}
	if controlErr := raw.Control(swap); controlErr != nil {
		return controlErr
	}
	return err
}

type kernelListener struct {
	net.Listener
	config Config
}

func (c Config) listenKernel(local netip.AddrPort) (net.Listener, error) {
	config := net.ListenConfig{Control: becomeSCTP, KeepAlive: -1}
	config.SetMultipathTCP(false)
	l, err := config.Listen(context.Background(), "tcp", local.String())
	if err != nil {
		return nil, fmt.Errorf("listen for SCTP on %s: %w", local, err)
	}
	return kernelListener{l, c}, nil
}

func (l kernelListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return l.config.newKernel(conn)
}

func (c Config) dialKernel(ctx context.Context, local netip.Addr, remote netip.AddrPort) (*Conn, error) {
	dialer := net.Dialer{Control: becomeSCTP, KeepAlive: -1, LocalAddr: net.TCPAddrFromAddrPort(netip.AddrPortFrom(local, 0))}
	dialer.SetMultipathTCP(false)
	conn, err := dialer.DialContext(ctx, "tcp", remote.String())
	if err != nil {
		return nil, err
	}
	return c.newKernel(conn)
}

// A kernel association is a one-to-one socket (RFC 6458).
type kernel struct {
	conn          *net.TCPConn
	raw           syscall.RawConn
	tap           tap // optional
	local, remote netip.AddrPort
}

func (c Config) newKernel(conn net.Conn) (*Conn, error) {
	k := kernel{conn: conn.(*net.TCPConn), local: network.AddrPort(conn.LocalAddr()), remote: network.AddrPort(conn.RemoteAddr())}
	k.tap, _ = c.Network.(tap)
	var err error
	if k.raw, err = k.conn.SyscallConn(); err != nil {
		conn.Close()
		return nil, err
	}
	return newConn(k, c.PPID, k.local, k.remote), nil
}

func (k kernel) hear(from, to netip.AddrPort, m Message) {
	if k.tap != nil {
		k.tap.HearSCTPMessage(from, to, sctp.Fragment{Data: m.Data, PPID: m.PPID, Stream: m.Stream}, from == k.local)
	}
}

func (k kernel) receive(deliver func(Message)) error {
	buffer, control := make([]byte, 1<<16), make([]byte, 256)
	var m Message
	for {
		var n, controlSize, flags int
		var err error
		if waitErr := k.raw.Read(func(fd uintptr) bool {
			n, controlSize, flags, _, err = unix.Recvmsg(int(fd), buffer, control, 0)
			return !errors.Is(err, unix.EAGAIN)
		}); waitErr != nil {
			return waitErr
		}
		switch {
		case errors.Is(err, unix.EINTR) || err == nil && flags&flagNotification != 0:
			continue
		case err != nil:
			return err
		case n == 0:
			return io.EOF
		case len(m.Data)+n > MaxMessage:
			k.end(false)
			return errTooLong
		}
		m.Data = append(m.Data, buffer[:n]...)
		if readInfo(&m, control[:controlSize]); flags&unix.MSG_EOR != 0 {
			k.hear(k.remote, k.local, m)
			deliver(m)
			m = Message{}
		}
	}
}

func readInfo(m *Message, control []byte) {
	all, _ := unix.ParseSocketControlMessage(control) // what cannot be read leaves the PPID at 0
	for _, c := range all {
		if c.Header.Level == unix.IPPROTO_SCTP && c.Header.Type == messageRcvInfo && len(c.Data) >= rcvInfoPPID+4 {
			m.Stream, m.PPID = binary.NativeEndian.Uint16(c.Data), binary.BigEndian.Uint32(c.Data[rcvInfoPPID:])
		}
	}
}

func sendInfo(m Message) []byte {
	header := unix.Cmsghdr{Level: unix.IPPROTO_SCTP, Type: messageSndInfo}
	header.SetLen(unix.CmsgLen(sndInfoSize))
	control := make([]byte, unix.CmsgSpace(sndInfoSize))
	_, _ = binary.Encode(control, binary.NativeEndian, header) // it fits
	binary.NativeEndian.PutUint16(control[unix.CmsgLen(0):], m.Stream)
	binary.BigEndian.PutUint32(control[unix.CmsgLen(0)+sndInfoPPID:], m.PPID)
	return control
}

func (k kernel) send(m Message) error {
	k.hear(k.local, k.remote, m)
	err := k.conn.SetWriteDeadline(time.Now().Add(handshakeTimeout))
	if waitErr := k.raw.Write(func(fd uintptr) bool {
		err = unix.Sendmsg(int(fd), m.Data, sendInfo(m), nil, unix.MSG_NOSIGNAL)
		return !errors.Is(err, unix.EAGAIN)
	}); waitErr != nil {
		return waitErr
	}
	return err
}

func (kernel) checksum() sctp.Checksum { return "" }

func (k kernel) end(graceful bool) {
	if !graceful {
		_ = k.conn.SetLinger(0) // without it the association still ends
	}
	k.conn.Close()
}
