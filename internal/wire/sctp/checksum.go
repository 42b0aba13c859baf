package sctp

import (
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
)

// A Checksum says what the checksum field of a packet holds.
type Checksum string

// The checksums. The empty one means that no packet was seen.
const (
	CRC32c  Checksum = "crc-32c"  // RFC 3309
	Adler32 Checksum = "adler-32" // RFC 2960, which RFC 3309 changed
	Zero    Checksum = "zero"     // not computed
	Wrong   Checksum = "wrong"    // none of these
)

// Checksum tells which checksum the packet has.
func (p Packet) Checksum() Checksum {
	for _, kind := range []Checksum{CRC32c, Zero, Adler32} {
		if p.sum(kind) == [4]byte(p[8:]) {
			return kind
		}
	}
	return Wrong
}

// Seal writes a checksum into the packet.
func (p Packet) Seal(kind Checksum) {
	sum := p.sum(kind)
	copy(p[8:], sum[:])
}

func (p Packet) sum(kind Checksum) (sum [4]byte) {
	switch kind {
	case Zero:
	case Adler32:
		h := adler32.New()
		h.Write(p[:8])
		h.Write(sum[:])
		h.Write(p[HeaderSize:])
		binary.BigEndian.PutUint32(sum[:], h.Sum32())
	default:
		table := crc32.MakeTable(crc32.Castagnoli)
		crc := crc32.Update(crc32.Update(crc32.Checksum(p[:8], table), table, sum[:]), table, p[HeaderSize:])
		if kind == Wrong {
			crc = ^crc
		}
		binary.LittleEndian.PutUint32(sum[:], crc)
	}
	return sum
}
