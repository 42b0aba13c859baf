package capture

import (
	"net/netip"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// A Flow is one direction between two sockets.
type Flow struct{ From, To netip.AddrPort }

// Reverse returns the other direction.
func (f Flow) Reverse() Flow { return Flow{f.To, f.From} }

// A Sink takes what a capture holds, in the order of its frames. The bytes that it is given last only for the call.
type Sink interface {
	Note(Frame, Note)
	Datagram(Frame, Flow, []byte)
	// Connection is told of each TCP connection and SCTP association.
	Connection(Frame, Link) Connection
}

// A Link describes a connection.
type Link struct {
	Flow  // from the client if its start was seen, and else from whoever sent first
	SCTP  bool
	Whole bool // its start was seen
}

// A Side is one end of a connection: 0 is the From of its Link.
type Side int

// An End says how one side's bytes came to an end.
type End int

// The ends. Only Gap is followed by more.
const (
	Finished End = iota // by FIN or SHUTDOWN
	Aborted             // by RST or ABORT
	Gap                 // the capture lacks some bytes
	Unseen              // the capture does not show it
)

// A Piece is the next bytes of one side: a segment, or an SCTP message.
type Piece struct {
	Frame
	Side     Side
	Data     []byte
	PPID     uint32
	Stream   uint16
	Checksum sctp.Checksum // CRC32c, or else the first other kind that the side has sent; empty if not known
}

// A Connection takes the bytes of both sides, each in order and once.
type Connection interface {
	Take(Piece)
	End(Frame, Side, End)
}

// Stats say how much of a capture could be read.
type Stats struct {
	Frames int
	// Clipped frames were cut by the snapshot length, and Foreign ones have a link type that is not read.
	Clipped, Foreign int
	ForeignType      int
	Gaps             int // places at which a connection lacks bytes
}

type reader struct {
	Stats
	sink      Sink
	frame     Frame
	fragments table[fragmentKey, *fragmented]
	streams   table[Flow, *tcpConnection]
	sctp      table[Flow, *association]
	held      int // bytes that wait for earlier ones
}

// Limits on what is kept. Past one, the oldest is given up.
const (
	maxConnections = 16384
	maxFragmented  = 1024
	maxHeld        = 8 << 20  // for one side of a connection
	maxAllHeld     = 64 << 20 // for all
)

func newReader(sink Sink) *reader {
	r := &reader{sink: sink}
	r.fragments.init(maxFragmented, func(*fragmented) {})
	r.streams.init(maxConnections, func(c *tcpConnection) { c.close(Unseen, 0) })
	r.sctp.init(maxConnections, func(a *association) { a.close(Unseen, 0) })
	return r
}

func (r *reader) finish() {
	r.streams.clear()
	r.sctp.clear()
}

// sorted returns the same flow for both directions.
func (f Flow) sorted() Flow {
	if f.From.Compare(f.To) > 0 {
		return f.Reverse()
	}
	return f
}
