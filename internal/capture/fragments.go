package capture

import (
	"bytes"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const (
	fragmentLife = 30 * time.Second // after it, the id may be another packet's
	maxFragments = 256
	maxPacket    = 1 << 16
)

type fragmentKey struct {
	from, to netip.Addr
	protocol layers.IPProtocol
	id       uint32
}

type fragment struct {
	offset int
	data   []byte
}

type fragmented struct {
	began time.Time
	parts []fragment // by offset
	held  int
	size  int // 0 until the last has come
}

// defragment takes a fragment. If that completes a packet, it puts the whole into p and reports true.
func (r *reader) defragment(p *packet, id uint32, offset int, more bool) bool {
	if p.missing > 0 {
		r.Clipped++
		return false
	}
	key := fragmentKey{p.from, p.to, p.protocol, id}
	f := r.fragments.get(key)
	if f == nil || r.frame.At.Sub(f.began) > fragmentLife || len(f.parts) == maxFragments || f.held > maxPacket {
		f = &fragmented{began: r.frame.At}
		r.fragments.put(key, f)
	}
	at, repeated := slices.BinarySearchFunc(f.parts, offset, func(f fragment, offset int) int { return f.offset - offset })
	if !repeated {
		f.parts, f.held = slices.Insert(f.parts, at, fragment{offset, bytes.Clone(p.data)}), f.held+len(p.data)
	}
	if !more {
		f.size = offset + len(p.data)
	}
	if f.size == 0 || f.held < f.size {
		return false
	}
	var whole []byte
	for _, part := range f.parts {
		if part.offset > len(whole) {
			return false
		}
		whole = append(whole, part.data[min(len(part.data), len(whole)-part.offset):]...)
	}
	r.fragments.remove(key)
	p.data = whole[:min(len(whole), f.size)]
	return len(whole) >= f.size
}
