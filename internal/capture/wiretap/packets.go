package wiretap

import (
	"bytes"
	"net"
	"net/netip"
	"slices"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

const (
	maxSegment  = 32 << 10
	maxDatagram = 65507
)

// A framer puts headers around events. A socket shows none, so numbers and segments are made up.
type framer struct {
	next     map[direction]uint32 // sequence number or TSN
	opened   uint32
	sources  map[netip.Addr]netip.Addr
	buffer   gopacket.SerializeBuffer
	messages map[sctpStream]uint16
}

type sctpStream struct {
	direction
	stream uint16
}

func newFramer() *framer {
	return &framer{
		next: map[direction]uint32{}, sources: map[netip.Addr]netip.Addr{}, buffer: gopacket.NewSerializeBuffer(), messages: map[sctpStream]uint16{},
	}
}

// count returns how many packets an event makes.
func (e *event) count() int {
	switch e.kind {
	case opened:
		return 3
	case written, sctpMessage:
		return (len(e.data) + maxSegment - 1) / maxSegment
	}
	return 1
}

func (f *framer) packets(e *event) (packets [][]byte) {
	way, back := e.direction, e.reverse()
	switch e.kind {
	case datagram:
		udp := &layers.UDP{SrcPort: layers.UDPPort(way.from.Port()), DstPort: layers.UDPPort(way.to.Port())}
		return [][]byte{f.ip(way, layers.IPProtocolUDP, udp, e.data[:min(len(e.data), maxDatagram)])}
	case sctpPacket:
		return [][]byte{f.ip(way, layers.IPProtocolSCTP, nil, e.data)}
	case sctpMessage:
		return f.chunks(e)
	case opened:
		// Wireshark tells two connections of the same ports apart by their first numbers.
		f.opened += 1 << 20
		f.next[way], f.next[back] = f.opened, f.opened
		scaled := []layers.TCPOption{
			{OptionType: layers.TCPOptionKindMSS, OptionData: []byte{maxSegment >> 8, 0}},
			{OptionType: layers.TCPOptionKindNop}, {OptionType: layers.TCPOptionKindWindowScale, OptionData: []byte{14}},
		}
		return [][]byte{
			f.segment(way, layers.TCP{SYN: true, Options: scaled}, nil),
			f.segment(back, layers.TCP{SYN: true, ACK: true, Options: scaled}, nil),
			f.segment(way, layers.TCP{ACK: true}, nil),
		}
	case finished, reset:
		return [][]byte{f.segment(way, layers.TCP{ACK: true, FIN: e.kind == finished, RST: e.kind == reset}, nil)}
	}
	for data := range slices.Chunk(e.data, maxSegment) {
		packets = append(packets, f.segment(way, layers.TCP{ACK: true, PSH: true}, data))
	}
	return packets
}

func (f *framer) segment(way direction, tcp layers.TCP, data []byte) []byte {
	tcp.SrcPort, tcp.DstPort, tcp.Seq, tcp.Window = layers.TCPPort(way.from.Port()), layers.TCPPort(way.to.Port()), f.next[way], 0xffff
	if tcp.ACK {
		tcp.Ack = f.next[way.reverse()]
	}
	if f.next[way] += uint32(len(data)); tcp.SYN || tcp.FIN {
		f.next[way]++
	}
	return f.ip(way, layers.IPProtocolTCP, &tcp, data)
}

// chunks have the verification tag 0, which no true DATA has, so that nobody judges their checksums.
func (f *framer) chunks(e *event) (packets [][]byte) {
	stream := sctpStream{e.direction, e.stream}
	for data := range slices.Chunk(e.data, maxSegment) {
		f.next[e.direction]++
		fragment := sctp.Fragment{
			TSN: f.next[e.direction], Stream: e.stream, Sequence: f.messages[stream], PPID: e.ppid, Data: data,
			First: len(packets) == 0, Last: len(packets) == e.count()-1,
		}
		packets = append(packets, f.ip(e.direction, layers.IPProtocolSCTP, nil, sctp.New(e.from.Port(), e.to.Port(), 0, fragment.Chunk())))
	}
	f.messages[stream]++
	return packets
}

type transport interface {
	gopacket.SerializableLayer
	SetNetworkLayerForChecksum(gopacket.NetworkLayer) error
}

func (f *framer) ip(way direction, protocol layers.IPProtocol, header transport, data []byte) []byte {
	from, to := f.known(way.from.Addr(), way.to.Addr()).AsSlice(), f.known(way.to.Addr(), way.from.Addr()).AsSlice()
	var ip interface {
		gopacket.SerializableLayer
		gopacket.NetworkLayer
	} = &layers.IPv4{Version: 4, TTL: 64, Flags: layers.IPv4DontFragment, Protocol: protocol, SrcIP: from, DstIP: to}
	if len(from) == net.IPv6len || len(to) == net.IPv6len {
		ip = &layers.IPv6{Version: 6, HopLimit: 64, NextHeader: protocol, SrcIP: net.IP(from).To16(), DstIP: net.IP(to).To16()}
	}
	all := []gopacket.SerializableLayer{ip, gopacket.Payload(data)}
	if header != nil {
		_ = header.SetNetworkLayerForChecksum(ip) // fails only for what is not IP
		all = slices.Insert(all, 1, gopacket.SerializableLayer(header))
	}
	if gopacket.SerializeLayers(f.buffer, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, all...) != nil {
		return nil // the datagram had no address to go to
	}
	return bytes.Clone(f.buffer.Bytes())
}

// known returns the address or, for a socket that is bound to all, the one by which this machine reaches the other end.
func (f *framer) known(addr, other netip.Addr) netip.Addr {
	if !addr.IsUnspecified() || !other.IsValid() {
		return addr
	}
	if _, ok := f.sources[other]; !ok {
		f.sources[other] = addr
		// Connecting a UDP socket sends nothing.
		if conn, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(netip.AddrPortFrom(other, 9))); err == nil {
			f.sources[other] = network.AddrPort(conn.LocalAddr()).Addr()
			conn.Close()
		}
	}
	return f.sources[other]
}
