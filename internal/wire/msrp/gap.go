package msrp

import "hash/crc32"

// A Gap stands for bytes that were not kept. Gaps can be joined, so a message's checksum
// is known however it was cut into chunks.
type Gap struct {
	Size int64
	CRC  uint32 // CRC-32 (IEEE)
}

// Write adds bytes to the end of the gap. It never fails.
func (g *Gap) Write(data []byte) (int, error) {
	g.Size, g.CRC = g.Size+int64(len(data)), crc32.Update(g.CRC, crc32.IEEETable, data)
	return len(data), nil
}

// GapOf returns what stands for the given bytes.
func GapOf(data []byte) Gap { return Gap{int64(len(data)), crc32.ChecksumIEEE(data)} }

// Then returns what stands for this gap's bytes followed by the next one's.
func (g Gap) Then(next Gap) Gap {
	// Appending n bytes multiplies the first checksum by x^(8n). Bit 31 is x^0.
	for n, power := next.Size, uint32(1)<<(31-8); n > 0; n, power = n>>1, multiply(power, power) {
		if n&1 == 1 {
			g.CRC = multiply(g.CRC, power)
		}
	}
	return Gap{g.Size + next.Size, g.CRC ^ next.CRC}
}

// multiply multiplies two polynomials modulo that of the checksum.
func multiply(a, b uint32) (product uint32) {
	for ; a != 0; a, b = a<<1, b>>1^crc32.IEEE*(b&1) {
		product ^= b * (a >> 31)
	}
	return product
}
