package capture

import (
	"bytes"
	"cmp"
	"net/netip"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// maxMessage is the size of the largest SCTP message that is joined.
const maxMessage = 16 << 20

type sctpSide struct {
	started  bool
	tag      uint32 // of its INIT or INIT ACK
	next     uint32
	waiting  map[uint32]waitingChunk
	held     int
	message  []byte // nil unless its first fragment has come
	checksum sctp.Checksum
}

type waitingChunk struct {
	sctp.Fragment
	frame Frame
}

// An association delivers messages in the order of their TSNs, which is the order in which they were sent.
type association struct {
	*reader
	flow  Flow
	out   Connection // nil once it is over
	sides [2]sctpSide
}

func (r *reader) sctpPacket(from, to netip.Addr, p sctp.Packet) {
	first, ok := p.First()
	if !ok {
		return
	}
	flow := Flow{netip.AddrPortFrom(from, p.Source()), netip.AddrPortFrom(to, p.Destination())}
	a, side := r.association(flow, p, first)
	if a.out == nil {
		return
	}
	own := &a.sides[side]
	// DATA with the tag 0 was rebuilt from what the kernel handed over.
	if kind := p.Checksum(); (p.Tag() != 0 || first.Type == sctp.Init) && (own.checksum == "" || own.checksum == sctp.CRC32c) {
		own.checksum = kind
	}
	for chunk := range p.Chunks() {
		if setup, ok := chunk.Setup(); ok && own.tag != setup.Tag() {
			own.started, own.tag, own.next = true, setup.Tag(), setup.TSN()
		} else if fragment, ok := chunk.Fragment(); ok {
			a.take(side, fragment)
		} else if chunk.Type == sctp.Abort {
			a.close(Aborted, side)
			return
		} else if chunk.Type == sctp.ShutdownAck {
			a.close(Finished, 1-side)
			return
		}
	}
}

func (r *reader) association(flow Flow, p sctp.Packet, first sctp.Chunk) (*association, Side) {
	a := r.sctp.get(flow.sorted())
	if a == nil {
		if a, side := r.byTag(flow, p.Tag()); a != nil {
			return a, side
		}
	}
	setup, isSetup := first.Setup()
	begins := isSetup && first.Type == sctp.Init
	if a != nil && flow != a.flow && (!begins || a.out != nil) {
		return a, 1
	}
	if a == nil || begins && a.sides[0].tag != setup.Tag() {
		a = &association{reader: r, flow: flow}
		r.sctp.put(flow.sorted(), a)
		a.out = r.sink.Connection(r.frame, Link{Flow: flow, SCTP: true, Whole: begins})
	}
	return a, 0
}

// byTag finds the association of a packet that takes another path between two hosts with several addresses.
func (r *reader) byTag(flow Flow, tag uint32) (*association, Side) {
	const most = 64
	for e, n := r.sctp.byUse.Back(), 0; e != nil && tag != 0 && n < most; e, n = e.Prev(), n+1 {
		a := e.Value.(row[Flow, *association]).value
		for side, way := range []Flow{a.flow, a.flow.Reverse()} {
			if a.sides[1-side].tag == tag && way.From.Port() == flow.From.Port() && way.To.Port() == flow.To.Port() {
				return a, Side(side)
			}
		}
	}
	return nil, 0
}

func (a *association) take(side Side, f sctp.Fragment) {
	own := &a.sides[side]
	if !own.started {
		own.started, own.next = true, f.TSN
	}
	if _, repeated := own.waiting[f.TSN]; repeated || ahead(f.TSN, own.next) < 0 {
		return
	}
	if own.waiting == nil {
		own.waiting = map[uint32]waitingChunk{}
	}
	f.Data = bytes.Clone(f.Data)
	own.waiting[f.TSN], own.held, a.held = waitingChunk{f, a.frame}, own.held+len(f.Data), a.held+len(f.Data)
	if a.drain(side, false); len(own.waiting) > 0 && (own.held > maxHeld || a.held > maxAllHeld || len(own.waiting) > maxWaiting) {
		a.skip(side)
	}
}

func (a *association) drain(side Side, skipped bool) {
	for own := &a.sides[side]; ; own.next++ {
		f, ok := own.waiting[own.next]
		if !ok {
			return
		}
		delete(own.waiting, own.next)
		own.held, a.held = own.held-len(f.Data), a.held-len(f.Data)
		if f.First {
			own.message = []byte{}
		}
		if own.message == nil || len(own.message) > maxMessage {
			continue
		}
		if own.message = append(own.message, f.Data...); !f.Last {
			continue
		}
		if !skipped {
			f.frame = a.frame
		}
		a.out.Take(Piece{Frame: f.frame, Side: side, Data: own.message, PPID: f.PPID, Stream: f.Stream, Checksum: own.checksum})
		own.message = nil
	}
}

// skip gives up on the chunks before the first that waits.
func (a *association) skip(side Side) {
	own, distance := &a.sides[side], 0
	for tsn := range own.waiting {
		distance = min(cmp.Or(distance, ahead(tsn, own.next)), ahead(tsn, own.next))
	}
	own.next, own.message = own.next+uint32(distance), nil
	a.Gaps++
	a.out.End(a.frame, side, Gap)
	a.drain(side, true)
}

// close ends both sides, the given one first.
func (a *association) close(how End, first Side) {
	if a.out == nil {
		return
	}
	for _, side := range []Side{first, 1 - first} {
		for len(a.sides[side].waiting) > 0 {
			a.skip(side)
		}
		a.out.End(a.frame, side, how)
	}
	a.out = nil
}
