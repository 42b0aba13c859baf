package msrp

import (
	"cmp"
	"errors"
	"io"
	"slices"
)

// Limits on the chunks that wait for an earlier one.
const (
	MaxWaiting       = 8 << 20
	maxWaitingChunks = 4096
)

// ErrDisordered is returned when too much of a message waits for a chunk that has not come.
var ErrDisordered = errors.New("too many chunks wait for an earlier one")

// An Assembly puts the chunks of one message in order. Of bytes that come twice, the first count.
type Assembly struct {
	Sink io.Writer // gets the bytes in order, up to the first gap

	sum     Gap
	total   int64
	ended   bool
	holed   bool
	waiting []chunk
	held    int
}

type chunk struct {
	start int64
	body  []byte
	gap   Gap
}

// Add takes a frame's body, or a piece of it, whose first byte has the given position.
func (a *Assembly) Add(start int64, f *Frame) error {
	if f.Flag == Last {
		a.total, a.ended = start+f.Size()-1, true
	}
	if start > a.sum.Size+1 && (a.held+len(f.Body) > MaxWaiting || len(a.waiting) == maxWaitingChunks) {
		return ErrDisordered
	}
	at, _ := slices.BinarySearchFunc(a.waiting, start, func(c chunk, start int64) int { return cmp.Compare(c.start, start) })
	a.waiting, a.held = slices.Insert(a.waiting, at, chunk{start, f.Body, f.Gap}), a.held+len(f.Body)
	for len(a.waiting) > 0 && a.waiting[0].start <= a.sum.Size+1 {
		c := a.waiting[0]
		a.waiting, a.held = slices.Delete(a.waiting, 0, 1), a.held-len(c.body)
		known := a.sum.Size + 1 - c.start
		if known > int64(len(c.body)) {
			continue
		}
		_, _ = a.sum.Write(c.body[known:])
		if a.Sink != nil && !a.holed {
			if _, err := a.Sink.Write(c.body[known:]); err != nil {
				return err
			}
		}
		a.sum, a.holed = a.sum.Then(c.gap), a.holed || c.gap.Size > 0
	}
	return nil
}

// Sum stands for all that has come without a hole.
func (a *Assembly) Sum() Gap { return a.sum }

// Complete reports whether the last chunk has come, and all before it.
func (a *Assembly) Complete() bool { return a.ended && a.sum.Size >= a.total }
