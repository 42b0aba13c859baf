package dissect

import (
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/capture"
)

const maxSealed = 64

// Stats say how much of a capture could be read.
type Stats struct {
	capture.Stats
	Sealed []Sealed // the first few TLS connections that could not be read
}

// Sealed is a TLS connection that could not be read, and why.
type Sealed struct {
	capture.Flow
	Frame  int
	Reason string
}

func (s Sealed) String() string {
	return fmt.Sprintf("TLS from %s to %s cannot be read at frame %d: %s", s.From, s.To, s.Frame, s.Reason)
}

// Unread says which frames could not be read.
func (s Stats) Unread() (texts []string) {
	if s.Clipped > 0 {
		texts = append(texts, fmt.Sprintf("%d frames are cut off by the snapshot length; capture with -s 0", s.Clipped))
	}
	if s.Foreign > 0 {
		texts = append(texts, fmt.Sprintf("%d frames have a link type that is not read, such as %d; allowed: Ethernet, Linux cooked, loopback and raw IP",
			s.Foreign, s.ForeignType))
	}
	return texts
}

// Lost says what the capture lacks.
func (s Stats) Lost() []string {
	if s.Gaps == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the capture lacks bytes of a connection, and the messages there are left out (gaps: %d)", s.Gaps)}
}

// Remarks says all that has kept messages from being found.
func (s Stats) Remarks() []string {
	texts := slices.Concat(s.Unread(), s.Lost())
	if len(s.Sealed) > 0 {
		texts = append(texts, s.Sealed[0].String())
	}
	return texts
}
