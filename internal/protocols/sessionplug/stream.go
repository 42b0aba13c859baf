package sessionplug

import (
	"bufio"
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

func codecs() []dissect.Codec {
	starts := func(s dissect.Start) bool {
		return (s.Aligned || bytes.HasPrefix(s.Line, []byte("MSRP "))) && msrp.Is(s.Data)
	}
	return []dissect.Codec{{Protocol: msrptrace.Protocol, IsLasting: true, StartsText: starts, Follow: func() dissect.Stream { return frames{} }}}
}

type frames struct{}

func (frames) Gap() {}

// maxBody is how much of an MSRP body is kept. Of the rest, a record has the size and the checksum.
const maxBody = 4 << 20

func (frames) Read(h *dissect.Half, in *bufio.Reader) {
	var body []byte
	var gap msrp.Gap
	for reader := msrp.NewReader(in); ; {
		piece, err := reader.Next()
		kept := min(len(piece.Body), maxBody-len(body))
		body, gap = append(body, piece.Body[:kept]...), gap.Then(msrp.GapOf(piece.Body[kept:]))
		if piece.Final && len(piece.Head) > 0 {
			m := h.NewMessage(slices.Concat(piece.Head, body, piece.Tail))
			m.Gap, body, gap = gap, nil, msrp.Gap{}
			h.Pass(m)
		}
		if err != nil {
			return
		}
	}
}
