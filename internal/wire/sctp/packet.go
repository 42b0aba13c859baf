// Package sctp reads and edits SCTP packets (RFC 9260).
package sctp

import (
	"encoding/binary"
	"iter"
)

// HeaderSize is the size of the common header.
const HeaderSize = 12

// UDPPort is the port of SCTP in UDP (RFC 6951).
const UDPPort = 9899

// The types of chunk that mmspec tells apart.
const (
	Data             = 0
	Init             = 1
	InitAck          = 2
	Abort            = 6
	ShutdownAck      = 8
	Error            = 9
	CookieAck        = 11
	ShutdownComplete = 14
)

// Reflected is the flag of an ABORT or SHUTDOWN COMPLETE whose packet has its sender's own tag.
const Reflected = 1

// A Packet has a common header and at least the header of one chunk.
type Packet []byte

// Parse returns the bytes as a packet, or false if they are too few.
func Parse(data []byte) (Packet, bool) { return data, len(data) >= HeaderSize+4 }

// New builds a packet, with its CRC-32c.
func New(source, destination uint16, tag uint32, chunks ...Chunk) Packet {
	p := make(Packet, HeaderSize)
	p.SetPorts(source, destination)
	binary.BigEndian.PutUint32(p[4:], tag)
	for _, c := range chunks {
		p = binary.BigEndian.AppendUint16(append(p, c.Type, c.Flags), uint16(4+len(c.Value)))
		p = append(append(p, c.Value...), make([]byte, -len(c.Value)&3)...)
	}
	p.Seal(CRC32c)
	return p
}

// Source returns the sender's port.
func (p Packet) Source() uint16 { return binary.BigEndian.Uint16(p) }

// Destination returns the receiver's port.
func (p Packet) Destination() uint16 { return binary.BigEndian.Uint16(p[2:]) }

// Tag returns the verification tag.
func (p Packet) Tag() uint32 { return binary.BigEndian.Uint32(p[4:]) }

// SetPorts changes the ports. The packet must be sealed after.
func (p Packet) SetPorts(source, destination uint16) {
	binary.BigEndian.PutUint16(p, source)
	binary.BigEndian.PutUint16(p[2:], destination)
}

// A Chunk shares the bytes of its packet.
type Chunk struct {
	Type, Flags byte
	Value       []byte
}

// Chunks yields the chunks, up to the first whose length is wrong.
func (p Packet) Chunks() iter.Seq[Chunk] {
	return func(yield func(Chunk) bool) {
		for item := range items(p[HeaderSize:]) {
			if !yield(Chunk{item[0], item[1], item[4:]}) {
				return
			}
		}
	}
}

// First returns the first chunk, or false if its length is wrong.
func (p Packet) First() (Chunk, bool) {
	for c := range p.Chunks() {
		return c, true
	}
	return Chunk{}, false
}

// items yields chunks or parameters, which are laid out alike, with their headers and without padding.
func items(rest []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for len(rest) >= 4 {
			size := int(binary.BigEndian.Uint16(rest[2:]))
			if size < 4 || size > len(rest) || !yield(rest[:size]) {
				return
			}
			rest = rest[min(len(rest), (size+3)&^3):]
		}
	}
}

// A Setup is the value of an INIT or INIT ACK.
type Setup []byte

const setupSize = 16

// Setup returns the chunk's value, if it is an INIT or INIT ACK.
func (c Chunk) Setup() (Setup, bool) {
	return c.Value, (c.Type == Init || c.Type == InitAck) && len(c.Value) >= setupSize
}

// Tag returns the tag that packets to the sender must carry.
func (s Setup) Tag() uint32 { return binary.BigEndian.Uint32(s) }

// TSN returns the number of the sender's first DATA chunk.
func (s Setup) TSN() uint32 { return binary.BigEndian.Uint32(s[12:]) }

// Keep returns a copy with only the parameters of the wanted types.
func (s Setup) Keep(wanted func(parameter uint16) bool) Setup {
	kept := append(Setup(nil), s[:setupSize]...)
	for item := range items(s[setupSize:]) {
		if wanted(binary.BigEndian.Uint16(item)) {
			kept = append(append(kept, make([]byte, -len(kept)&3)...), item...)
		}
	}
	return kept
}

// A Fragment is a DATA chunk: a message, or a part of one.
type Fragment struct {
	TSN              uint32
	Stream, Sequence uint16
	PPID             uint32
	First, Last      bool
	Data             []byte
}

// Fragment reads the chunk, if it is DATA.
func (c Chunk) Fragment() (Fragment, bool) {
	if c.Type != Data || len(c.Value) < 12 {
		return Fragment{}, false
	}
	be, v := binary.BigEndian, c.Value
	return Fragment{be.Uint32(v), be.Uint16(v[4:]), be.Uint16(v[6:]), be.Uint32(v[8:]), c.Flags&2 != 0, c.Flags&1 != 0, v[12:]}, true
}

// Chunk writes the fragment.
func (f Fragment) Chunk() Chunk {
	be, c := binary.BigEndian, Chunk{Type: Data}
	c.Value = append(be.AppendUint32(be.AppendUint16(be.AppendUint16(be.AppendUint32(nil, f.TSN), f.Stream), f.Sequence), f.PPID), f.Data...)
	if f.First {
		c.Flags |= 2
	}
	if f.Last {
		c.Flags |= 1
	}
	return c
}
