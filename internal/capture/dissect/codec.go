package dissect

import (
	"bufio"

	"github.com/mmspec/mmspec/internal/trace"
)

// MaxQueue is how many requests of a connection a codec may keep for their answers.
const MaxQueue = 1024

// A Codec finds the messages of one protocol. All but Protocol is optional.
type Codec struct {
	Protocol trace.Protocol

	// IsDatagram knows a message on UDP, and IsKeepAlive a datagram that is to be passed over.
	IsDatagram, IsKeepAlive func(data []byte) bool

	// StartsText knows a stream by its first line, and StartsBinary by at least BinaryStart bytes.
	StartsText   func(Start) bool
	StartsBinary func(data []byte) bool
	// PPID marks the protocol on SCTP.
	PPID uint32
	// Follow starts to read a connection.
	Follow func() Stream
	// IsLasting says that a trace shows when such a connection opens and closes.
	IsLasting bool
}

// A Start is the first bytes of a stream, or those after a gap.
type Start struct {
	Data []byte
	Line []byte
	// Aligned says that a message starts here. If not, the line may be the end of another.
	Aligned bool
	SoFar   trace.Protocol // of the connection
}

// A Stream reads both sides of one connection.
type Stream interface {
	// Read passes on one side's messages, until it ends or cannot be followed.
	Read(*Half, *bufio.Reader)
	// Gap says that the capture lacks some bytes.
	Gap()
}

// Frames is a Stream whose messages need nothing of each other. It reads the next one.
type Frames func(*bufio.Reader) ([]byte, error)

// Follow returns the stream, which has no state.
func (next Frames) Follow() Stream { return next }

// Gap has nothing to forget.
func (Frames) Gap() {}

// Read passes on each frame.
func (next Frames) Read(h *Half, in *bufio.Reader) {
	for {
		frame, err := next(in)
		if len(frame) > 0 {
			h.Pass(h.NewMessage(frame))
		}
		if err != nil {
			return
		}
	}
}

// Codecs are all that there are. Of several that know some bytes, the first has them.
type Codecs []Codec

// find returns the zero value if no codec matches.
func (cs Codecs) find(match func(*Codec) bool) Codec {
	for i := range cs {
		if match(&cs[i]) {
			return cs[i]
		}
	}
	return Codec{}
}

func (cs Codecs) of(protocol trace.Protocol) Codec {
	return cs.find(func(c *Codec) bool { return c.Protocol == protocol })
}
