// Package sctpnet opens SCTP associations: the kernel's, or pion's over a raw socket or in UDP.
package sctpnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// Diameter is the payload protocol identifier of Diameter in clear text.
const Diameter = 46

// MaxMessage is the size of the largest message, in either direction.
const MaxMessage = 1 << 20

const (
	handshakeTimeout = 10 * time.Second
	shutdownTimeout  = 2 * time.Second
)

// A Carrier is what takes SCTP packets to the peer.
type Carrier string

// The carriers. On a real network Automatic never picks UDP, which a peer must be set up for.
const (
	Automatic Carrier = ""       // Kernel, else Raw; on the virtual network, UDP
	Kernel    Carrier = "kernel" // Linux with its sctp module
	Raw       Carrier = "raw"    // IP protocol 132 on a raw socket
	UDP       Carrier = "udp"    // RFC 6951
)

// ErrUnavailable is in the error for a carrier that this machine or network lacks.
var ErrUnavailable = errors.New("not available")

// Config is one party's side of SCTP.
type Config struct {
	Network network.Network
	Carrier Carrier
	PPID    uint32 // of what Write sends
	// UDPPort is the listening side's port with the UDP carrier, for both Listen and Dial. The default is 9899.
	UDPPort uint16
	// Checksum is what our packets carry. The default is CRC-32c, and the kernel can send no other.
	Checksum sctp.Checksum
	// BadChecksum, if set, hears of each packet without a good CRC-32c, also if no association comes of it.
	BadChecksum func(from netip.AddrPort, kind sctp.Checksum)
}

// Listen accepts associations, as *Conn. Those that were accepted outlive the listener.
func (c Config) Listen(local netip.AddrPort) (net.Listener, error) {
	carrier, err := c.choose(local.Addr())
	if err != nil {
		return nil, err
	}
	if carrier == Kernel {
		return c.listenKernel(local)
	}
	s, err := c.open(carrier, local, cmp.Or(c.UDPPort, sctp.UDPPort), true)
	if err != nil {
		return nil, fmt.Errorf("listen for SCTP on %s: %w", local, err)
	}
	return listener{s}, nil
}

// Dial opens an association from the given address, within 10 s. The connection is a *Conn.
func (c Config) Dial(ctx context.Context, local netip.Addr, remote netip.AddrPort) (net.Conn, error) {
	if !local.IsValid() || local.IsUnspecified() {
		if local = netip.IPv6Unspecified(); remote.Addr().Is4() {
			local = netip.IPv4Unspecified()
		}
	}
	carrier, err := c.choose(local)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, handshakeTimeout)
	defer cancel()
	var conn *Conn
	if carrier == Kernel {
		conn, err = c.dialKernel(ctx, local, remote)
	} else {
		conn, err = c.dialUser(ctx, carrier, local, remote)
	}
	if err != nil {
		return nil, fmt.Errorf("connect to %s by SCTP (%s): %w", remote, carrier, err)
	}
	return conn, nil
}

// choose returns the carrier to use, or an error that says which ones would work.
func (c Config) choose(local netip.Addr) (Carrier, error) {
	wanted := []Carrier{c.Carrier}
	if c.Carrier == Automatic {
		if wanted = []Carrier{Kernel, Raw}; !c.isReal() {
			return UDP, nil
		}
	}
	var causes string
	for _, carrier := range wanted {
		err := c.probe(carrier, local)
		if err == nil {
			return carrier, nil
		}
		causes += fmt.Sprintf("carrier %q: %v; ", carrier, err)
	}
	var others string
	for _, carrier := range []Carrier{Kernel, Raw} {
		if c.probe(carrier, local) == nil {
			others += fmt.Sprintf("carrier %q, ", carrier)
		}
	}
	return "", fmt.Errorf("SCTP is %w: %suse %scarrier %q if the peer speaks RFC 6951, or TCP", ErrUnavailable, causes, others, UDP)
}

func (c Config) isReal() bool {
	n := c.Network
	if t, ok := n.(tap); ok {
		n = t.Unwrap()
	}
	_, ok := n.(network.Real)
	return ok
}

// A tap is a network that keeps a capture. It must be told of the sockets that are not opened through it.
type tap interface {
	Unwrap() network.Network
	HearSCTP(from, to netip.Addr, packet sctp.Packet, outbound bool)
	HearSCTPMessage(from, to netip.AddrPort, m sctp.Fragment, outbound bool)
}

func (c Config) probe(carrier Carrier, local netip.Addr) error {
	switch {
	case carrier == UDP:
		return nil
	case carrier != Kernel && carrier != Raw:
		return errors.New("there is none of that name")
	case !c.isReal():
		return errors.New("the virtual network has only UDP")
	case carrier == Kernel && cmp.Or(c.Checksum, sctp.CRC32c) != sctp.CRC32c:
		return fmt.Errorf("the kernel cannot send the checksum %q", c.Checksum)
	case carrier == Kernel:
		return probeKernel(local)
	case probeKernel(local) == nil:
		return errors.New("the kernel has SCTP, and would abort associations that are not its own")
	}
	conn, err := listenRaw(local)
	if err != nil {
		return fmt.Errorf("a raw socket needs root or CAP_NET_RAW, and an address of this machine (%w)", err)
	}
	return conn.Close()
}

func listenRaw(local netip.Addr) (net.PacketConn, error) {
	if local.Is4() {
		return net.ListenPacket("ip4:132", local.String())
	}
	return net.ListenPacket("ip6:132", local.String())
}
