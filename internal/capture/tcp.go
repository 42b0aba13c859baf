package capture

import (
	"bytes"
	"slices"
)

const (
	flagFIN = 1 << iota
	flagSYN
	flagRST
	_
	flagACK
)

// maxWaiting is how many segments or chunks of one side may wait for an earlier one.
const maxWaiting = 4096

type segment struct {
	frame   Frame
	seq     uint32
	data    []byte
	missing int
	fin     bool
}

type tcpSide struct {
	started, ended bool
	first, next    uint32
	acked          uint32 // how far the other side has acknowledged, if that is beyond next
	waiting        []segment
	held           int
}

type tcpConnection struct {
	*reader
	flow     Flow
	out      Connection // nil once it is over
	sides    [2]tcpSide
	skipping bool
}

// ahead returns how far a sequence number lies beyond another.
func ahead(a, b uint32) int { return int(int32(a - b)) }

func (r *reader) tcp(flow Flow, data []byte, missing int) {
	if len(data) < 20 || data[12]>>4 < 5 || int(data[12]>>4)*4 > len(data) {
		return
	}
	flags := data[13]
	s := segment{frame: r.frame, seq: u32(data[4:]), data: data[int(data[12]>>4)*4:], missing: missing, fin: flags&flagFIN != 0}
	c := r.connection(flow, flags, s)
	if c == nil || c.out == nil {
		return
	}
	side := c.sideOf(flow)
	if flags&flagRST != 0 {
		c.close(Aborted, side)
		return
	}
	if flags&flagSYN != 0 {
		s.seq++
	}
	// A keep-alive repeats the last byte, or makes one up.
	if own := &c.sides[side]; !own.started && (flags&flagSYN != 0 || len(s.data) > 1 || s.fin) {
		own.started, own.first, own.next, own.acked = true, s.seq, s.seq, s.seq
	}
	if flags&flagACK != 0 {
		c.acknowledge(1-side, u32(data[8:]))
	}
	if c.sides[side].started && (len(s.data) > 0 || s.missing > 0 || s.fin) {
		c.take(side, s)
	}
	if c.sides[0].ended && c.sides[1].ended {
		c.out = nil // it stays in the table, so that a late retransmission does not start another
	}
}

func (r *reader) connection(flow Flow, flags byte, s segment) *tcpConnection {
	c, syn := r.streams.get(flow.sorted()), flags&flagSYN != 0
	if c != nil {
		if own := c.sides[c.sideOf(flow)]; !syn || own.first == s.seq+1 || !own.started && flags&flagACK != 0 {
			return c
		}
	} else if !syn && len(s.data) == 0 {
		return nil
	}
	if syn && flags&flagACK != 0 {
		flow = flow.Reverse()
	}
	c = &tcpConnection{reader: r, flow: flow}
	r.streams.put(flow.sorted(), c)
	c.out = r.sink.Connection(r.frame, Link{Flow: flow, Whole: syn})
	return c
}

func (c *tcpConnection) sideOf(flow Flow) Side {
	if flow == c.flow {
		return 0
	}
	return 1
}

// acknowledge learns what has reached the other side. A hole below that will not be sent again.
func (c *tcpConnection) acknowledge(side Side, ack uint32) {
	own := &c.sides[side]
	if !own.started || ahead(ack, own.acked) <= 0 {
		return
	}
	// The capture may show an acknowledgement just before the bytes, so only the next one settles the matter.
	earlier := own.acked
	own.acked = ack
	for len(own.waiting) > 0 && ahead(earlier, own.next) > 0 {
		c.skip(side)
	}
}

func (c *tcpConnection) take(side Side, s segment) {
	own := &c.sides[side]
	if ahead(s.seq, own.next) <= 0 {
		c.deliver(side, s)
		c.drain(side)
		return
	}
	s.data = bytes.Clone(s.data)
	at, _ := slices.BinarySearchFunc(own.waiting, s.seq, func(w segment, seq uint32) int { return ahead(w.seq, seq) })
	own.waiting, own.held, c.held = slices.Insert(own.waiting, at, s), own.held+len(s.data), c.held+len(s.data)
	if own.held > maxHeld || c.held > maxAllHeld || len(own.waiting) > maxWaiting {
		c.skip(side)
	}
}

func (c *tcpConnection) deliver(side Side, s segment) {
	own := &c.sides[side]
	known := ahead(own.next, s.seq)
	if own.ended || known > len(s.data)+s.missing {
		return
	}
	if known < len(s.data) {
		c.out.Take(Piece{Frame: c.frameOf(s), Side: side, Data: s.data[known:]})
	}
	if s.missing > 0 && known < len(s.data)+s.missing {
		c.out.End(c.frame, side, Gap)
	}
	if own.next = s.seq + uint32(len(s.data)+s.missing); s.fin {
		own.ended = true
		own.next++
		c.out.End(c.frame, side, Finished)
	}
}

func (c *tcpConnection) drain(side Side) {
	own := &c.sides[side]
	for len(own.waiting) > 0 && ahead(own.waiting[0].seq, own.next) <= 0 {
		s := own.waiting[0]
		own.waiting, own.held, c.held = slices.Delete(own.waiting, 0, 1), own.held-len(s.data), c.held-len(s.data)
		c.deliver(side, s)
	}
}

// skip gives up on the bytes before the first segment that waits.
func (c *tcpConnection) skip(side Side) {
	own := &c.sides[side]
	if own.next = own.waiting[0].seq; !own.ended {
		c.Gaps++
		c.out.End(c.frame, side, Gap)
	}
	c.skipping = true
	c.drain(side)
	c.skipping = false
}

// frameOf gives bytes that waited the frame that completes them or, behind a gap, their own.
func (c *tcpConnection) frameOf(s segment) Frame {
	if c.skipping {
		return s.frame
	}
	return c.frame
}

// close ends both sides, the given one first.
func (c *tcpConnection) close(how End, first Side) {
	if c.out == nil {
		return
	}
	for _, side := range []Side{first, 1 - first} {
		for len(c.sides[side].waiting) > 0 {
			c.skip(side)
		}
		if !c.sides[side].ended {
			c.out.End(c.frame, side, how)
		}
	}
	c.out = nil
}
