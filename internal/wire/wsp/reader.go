package wsp

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

const (
	maxShortLength = 30
	lengthQuote    = 0x1F
	textQuote      = 0x7F
	highBit        = 0x80
	maxUintvar     = 5 // octets
)

// SyntaxError says why a value could not be read.
type SyntaxError struct {
	Offset    int
	Truncated bool // the input ended first
	Message   string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("offset %d: %s", e.Offset, e.Message) }

// Reader reads WSP primitives. After the first fault every read returns a zero
// value, so a grammar can be written as a plain sequence of reads.
type Reader struct {
	// IgnoreLengths makes Framed trust the contents over the Value-length,
	// which finds the true end of a value whose length is wrong.
	IgnoreLengths bool

	data     []byte
	pos, end int
	frames   int
	fault    *SyntaxError
	checks   []Check
}

// NewReader reads data from offset on. All offsets count from the start of data.
func NewReader(data []byte, offset int) *Reader {
	r := &Reader{}
	r.Reset(data, offset)
	return r
}

// Reset makes the reader as good as new. It spoils what Checks has returned.
func (r *Reader) Reset(data []byte, offset int) {
	*r = Reader{data: data, pos: min(max(offset, 0), len(data)), end: len(data), checks: r.checks[:0]}
}

// Offset is the position of the next octet.
func (r *Reader) Offset() int { return r.pos }

// More reports whether the input, or the current frame, has more to read.
func (r *Reader) More() bool { return r.fault == nil && r.pos < r.end }

// Fault returns the first fault, or nil.
func (r *Reader) Fault() *SyntaxError { return r.fault }

// Checks returns the checks on the values that could be read.
func (r *Reader) Checks() []Check { return r.checks }

// Fail records a fault, unless there is one already.
func (r *Reader) Fail(offset int, message string) {
	if r.fault == nil {
		r.fault = &SyntaxError{Offset: offset, Message: message}
	}
}

// Check records that a rule was applied; problem is kept only when it is not met.
func (r *Reader) Check(kind Kind, offset int, met bool, problem string) {
	if r.fault == nil {
		r.checks = append(r.checks, Check{Kind: kind, Problem: unless(met, offset, problem)})
	}
}

func (r *Reader) runOut(what string) {
	switch {
	case r.fault != nil:
	case r.frames > 0:
		r.Fail(r.pos, what+" runs past the stated length")
	default:
		r.fault = &SyntaxError{Offset: r.pos, Truncated: true, Message: what + " runs past the end of the input"}
	}
}

// Peek returns the next octet without consuming it. There must be one.
func (r *Reader) Peek() byte {
	if !r.More() {
		r.runOut("the value")
		return 0
	}
	return r.data[r.pos]
}

// Octet reads one octet.
func (r *Reader) Octet() byte {
	c := r.Peek()
	if r.fault == nil {
		r.pos++
	}
	return c
}

func (r *Reader) has(n uint64) bool {
	if n > uint64(r.end-r.pos) {
		r.runOut(fmt.Sprintf("a value of %d octets", n))
	}
	return r.fault == nil
}

func (r *Reader) take(n uint64) []byte {
	if !r.has(n) {
		return nil
	}
	start := r.pos
	r.pos += int(n)
	return slices.Clip(r.data[start:r.pos])
}

// Rest reads to the end of the current frame.
func (r *Reader) Rest() []byte { return r.take(uint64(r.end - r.pos)) }

// Uintvar reads a variable-length unsigned integer.
func (r *Reader) Uintvar() uint64 {
	start := r.pos
	var n uint64
	for range maxUintvar {
		c := r.Octet()
		n = n<<7 | uint64(c&^highBit)
		if c < highBit {
			return n
		}
	}
	r.Fail(start, "a Uintvar is longer than 5 octets")
	return 0
}

// Short reads a Short-integer.
func (r *Reader) Short() byte {
	if c := r.Peek(); c < highBit {
		r.Fail(r.pos, fmt.Sprintf("expected an octet of 0x80 or more, found 0x%02X", c))
	}
	return r.Octet() &^ highBit
}

// Long reads a Long-integer. One beyond 64 bits is legal, and reads as the largest uint64.
func (r *Reader) Long() uint64 {
	start := r.pos
	size := r.Octet()
	if size == 0 || size > maxShortLength {
		r.Fail(start, fmt.Sprintf("expected a Long-integer, with a length of 1 to 30, found 0x%02X", size))
	}
	digits := r.take(uint64(size))
	r.Check(KindLongMinimal, start, len(digits) < 2 || digits[0] != 0, "a Long-integer begins with a needless zero octet")
	var n uint64
	for _, c := range digits {
		if n > math.MaxUint64>>8 {
			return math.MaxUint64
		}
		n = n<<8 | uint64(c)
	}
	return n
}

// Integer reads an Integer-value: a Short-integer or a Long-integer.
func (r *Reader) Integer() uint64 {
	if r.Peek() >= highBit {
		return uint64(r.Short())
	}
	return r.Long()
}

func (r *Reader) valueLength() uint64 {
	start := r.pos
	c := r.Octet()
	switch {
	case c == lengthQuote:
		return r.Uintvar()
	case c > lengthQuote:
		r.Fail(start, fmt.Sprintf("expected a Value-length, found 0x%02X", c))
	}
	return uint64(c)
}

// Framed reads a Value-length and calls read, which must consume just that many octets.
func (r *Reader) Framed(read func()) {
	n := r.valueLength()
	if r.IgnoreLengths {
		read()
		return
	}
	r.within(n, read)
}

func (r *Reader) within(n uint64, read func()) {
	if !r.has(n) {
		return
	}
	outer := r.end
	r.end = r.pos + int(n)
	r.frames++
	read()
	if r.More() {
		r.Fail(r.pos, fmt.Sprintf("the stated length leaves %d octets after the value", r.end-r.pos))
	}
	r.frames--
	r.end = outer
}

// Terminated reads the octets before the next 0x00, and consumes that too.
func (r *Reader) Terminated() []byte {
	n := bytes.IndexByte(r.data[r.pos:r.end], 0)
	if n < 0 {
		r.runOut("text with no closing 0x00")
		return nil
	}
	text := r.take(uint64(n))
	r.Octet()
	return text
}

// Skip reads any value, going by its first octet alone, and returns all its octets.
func (r *Reader) Skip() []byte {
	start := r.pos
	switch c := r.Peek(); {
	case c <= lengthQuote:
		r.take(r.valueLength())
	case c < highBit:
		r.Terminated()
	default:
		r.Octet()
	}
	return slices.Clip(r.data[start:r.pos])
}
