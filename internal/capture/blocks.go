package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

const maxBlock = 16 << 20

var errCut = errors.New("the capture is cut short")

// boundedBlocks passes on only whole pcapng blocks whose lengths agree. pcapgo takes them on trust,
// and so would read other blocks as the bytes of a packet.
type boundedBlocks struct {
	in    *bufio.Reader
	order binary.ByteOrder
	block []byte
	rest  []byte
	err   error
}

func (b *boundedBlocks) Read(p []byte) (int, error) {
	if len(b.rest) == 0 && b.err == nil {
		// pcapgo takes an unexpected end between two blocks for a proper one.
		if b.err = b.next(); errors.Is(b.err, io.ErrUnexpectedEOF) {
			b.err = errCut
		}
	}
	if b.err != nil {
		return 0, b.err
	}
	n := copy(p, b.rest)
	b.rest = b.rest[n:]
	return n, nil
}

func (b *boundedBlocks) next() error {
	const least, enhancedPacket, packetHeader = 12, 6, 32
	head, err := b.in.Peek(least)
	if errors.Is(err, io.EOF) && len(head) > 0 {
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	if string(head[:4]) == ngMagic {
		if b.order = binary.LittleEndian; head[8] == 0x1a {
			b.order = binary.BigEndian
		}
	}
	kind, size := b.order.Uint32(head), b.order.Uint32(head[4:])
	if size < least || size%4 != 0 || size > maxBlock {
		return fmt.Errorf("a block claims to have %d bytes", size)
	}
	b.block = slices.Grow(b.block[:0], int(size))[:size]
	if _, err := io.ReadFull(b.in, b.block); err != nil {
		return err
	}
	switch {
	case b.order.Uint32(b.block[size-4:]) != size:
		return errors.New("the two lengths of a block differ")
	case kind == enhancedPacket && (size < packetHeader || b.order.Uint32(b.block[20:]) > size-packetHeader):
		return errors.New("a packet is longer than its block")
	}
	b.rest = b.block
	return nil
}
