package capture

import (
	"encoding/binary"
	"net/netip"

	"github.com/gopacket/gopacket/layers"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

func u16(data []byte) uint16 { return binary.BigEndian.Uint16(data) }
func u32(data []byte) uint32 { return binary.BigEndian.Uint32(data) }

// link reads a frame. The checksums of IP, UDP and TCP are not looked at: a sender's capture is taken before they are filled in.
func (r *reader) link(kind layers.LinkType, data []byte) {
	const rawOnBSD, rawOnOpenBSD = 12, 14
	switch kind {
	case layers.LinkTypeEthernet:
		r.typed(data, 12, 14)
	case layers.LinkTypeLinuxSLL:
		r.typed(data, 14, 16)
	case layers.LinkTypeLinuxSLL2:
		r.typed(data, 0, 20)
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		r.ip(data[min(len(data), 4):])
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, rawOnBSD, rawOnOpenBSD:
		r.ip(data)
	default:
		if note, ok := readNote(data); ok && kind == NoteLinkType {
			r.sink.Note(r.frame, note)
		} else {
			r.Foreign, r.ForeignType = r.Foreign+1, int(kind)
		}
	}
}

// typed reads what follows a header with an EtherType.
func (r *reader) typed(data []byte, typeAt, size int) {
	const oldQinQ = 0x9100
	for len(data) >= size {
		switch layers.EthernetType(u16(data[typeAt:])) {
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, oldQinQ:
			data, typeAt, size = data[size:], 2, 4
			continue
		case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
			r.ip(data[size:])
		}
		return
	}
}

// A packet is the payload of IP.
type packet struct {
	from, to netip.Addr
	protocol layers.IPProtocol
	data     []byte
	missing  int // bytes beyond the snapshot length
}

func (r *reader) ip(data []byte) {
	switch {
	case len(data) >= 20 && data[0]>>4 == 4:
		r.ipv4(data)
	case len(data) >= 40 && data[0]>>4 == 6:
		r.ipv6(data)
	}
}

// cut takes off the link's padding. Segmentation offload leaves the length at 0.
func cut(data []byte, size int) (kept []byte, missing int) {
	if size == 0 {
		return data, 0
	}
	return data[:min(size, len(data))], max(0, size-len(data))
}

func (r *reader) ipv4(data []byte) {
	p := packet{from: netip.AddrFrom4([4]byte(data[12:])), to: netip.AddrFrom4([4]byte(data[16:])), protocol: layers.IPProtocol(data[9])}
	header, id, place := int(data[0]&15)*4, u16(data[4:]), u16(data[6:])
	if data, p.missing = cut(data, int(u16(data[2:]))); header < 20 || header > len(data) {
		return
	}
	if p.data = data[header:]; place&0x3fff == 0 || r.defragment(&p, uint32(id), int(place&0x1fff)*8, place&0x2000 != 0) {
		r.transport(p)
	}
}

func (r *reader) ipv6(data []byte) {
	p := packet{from: netip.AddrFrom16([16]byte(data[8:])).Unmap(), to: netip.AddrFrom16([16]byte(data[24:])).Unmap(), protocol: layers.IPProtocol(data[6])}
	p.data, p.missing = cut(data[40:], int(u16(data[4:])))
	for len(p.data) >= 8 {
		header, size := p.data, 8
		switch p.protocol {
		case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			size += int(header[1]) * 8
		case layers.IPProtocolAH:
			size += int(header[1]) * 4
		case layers.IPProtocolIPv6Fragment:
		default:
			r.transport(p)
			return
		}
		isFragment := p.protocol == layers.IPProtocolIPv6Fragment
		p.protocol, p.data = layers.IPProtocol(header[0]), header[min(size, len(header)):]
		if isFragment && !r.defragment(&p, u32(header[4:]), int(u16(header[2:])&^7), header[3]&1 != 0) {
			return
		}
	}
}

func (r *reader) transport(p packet) {
	if len(p.data) < 8 {
		return
	}
	flow := Flow{netip.AddrPortFrom(p.from, u16(p.data)), netip.AddrPortFrom(p.to, u16(p.data[2:]))}
	switch p.protocol {
	case layers.IPProtocolTCP:
		r.tcp(flow, p.data, p.missing)
	case layers.IPProtocolUDP:
		if p.missing == 0 {
			r.udp(flow, p.data)
		}
	case layers.IPProtocolSCTP:
		if packet, ok := sctp.Parse(p.data); ok && p.missing == 0 {
			r.sctpPacket(p.from, p.to, packet)
		}
	default:
		return
	}
	if p.missing > 0 {
		r.Clipped++
	}
}

func (r *reader) udp(flow Flow, data []byte) {
	data, missing := cut(data, int(u16(data[4:])))
	if len(data) < 8 || missing > 0 {
		return
	}
	if packet, ok := sctp.Parse(data[8:]); ok && isSCTP(flow, packet) {
		r.sctpPacket(flow.From.Addr(), flow.To.Addr(), packet)
	} else {
		r.sink.Datagram(r.frame, flow, data[8:])
	}
}

// isSCTP knows SCTP in UDP by its port or else by its checksum.
func isSCTP(flow Flow, p sctp.Packet) bool {
	first, ok := p.First()
	if !ok || first.Type > sctp.ShutdownComplete {
		return false
	}
	kind := p.Checksum()
	return kind == sctp.CRC32c || kind == sctp.Adler32 || flow.From.Port() == sctp.UDPPort || flow.To.Port() == sctp.UDPPort
}
