// Package link has what the transports of all protocols share: addresses, the tap into the trace,
// the edge at which messages can be changed, and the tasks of a simulator.
package link

import (
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// The transports.
const (
	UDP  = "udp"
	TCP  = "tcp"
	TLS  = "tls"
	SCTP = "sctp"
)

// An Addr is a transport address.
type Addr struct {
	Transport string
	netip.AddrPort
}

func (a Addr) String() string { return a.Transport + "://" + a.AddrPort.String() }

// An Event is something that crossed a simulator's sockets.
type Event struct {
	Kind      trace.Kind
	Protocol  trace.Protocol
	Inbound   bool
	Local     netip.AddrPort
	Remote    Addr
	Proof     network.Proof
	Data      []byte
	Note      string
	Request   []byte         // of an HTTP response or an SMTP reply: what it answers
	Envelope  trace.Envelope // of a mail or a push
	Checksum  sctp.Checksum  // on SCTP: that of the sender's packets so far
	Code      int            // of an SMTP reply
	Cleartext bool           // of a failed handshake: the other side did not speak TLS at all
	Gap       msrp.Gap       // of an MSRP frame: what Data leaves out
}

// A Tap hears of events. A nil one is deaf.
type Tap func(Event)

// Hear passes the event on.
func (t Tap) Hear(event Event) {
	if t != nil {
		t(event)
	}
}

// A Packet is one message at the edge between a simulator and its sockets.
type Packet struct {
	Protocol trace.Protocol
	Inbound  bool
	Remote   Addr
	Proof    network.Proof
	Data     []byte
	Request  []byte // of an HTTP response
	Envelope trace.Envelope
	Delay    time.Duration
	Segment  int // on a stream, the most bytes to write at a time; 0 for all
}

// An Edge replaces each packet by any number of others, in either direction. A nil one changes nothing.
type Edge func(Packet) []Packet

// Pass returns what the edge makes of a packet.
func (e Edge) Pass(p Packet) []Packet {
	if e == nil {
		return []Packet{p}
	}
	return e(p)
}
