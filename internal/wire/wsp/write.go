package wsp

import (
	"bytes"
	"math/bits"
	"slices"
)

// AppendUintvar appends a variable-length unsigned integer.
func AppendUintvar(b []byte, n uint64) []byte {
	for shift := (bits.Len64(n) - 1) / 7 * 7; shift > 0; shift -= 7 {
		b = append(b, byte(n>>shift)|highBit)
	}
	return append(b, byte(n)&^highBit)
}

// AppendLong appends a Long-integer.
func AppendLong(b []byte, n uint64) []byte {
	size := max(1, (bits.Len64(n)+7)/8)
	b = append(b, byte(size))
	for i := size - 1; i >= 0; i-- {
		b = append(b, byte(n>>(8*i)))
	}
	return b
}

// AppendInteger appends an Integer-value in its shortest form.
func AppendInteger(b []byte, n uint64) []byte {
	if n < highBit {
		return append(b, byte(n)|highBit)
	}
	return AppendLong(b, n)
}

// AppendFramed appends a Value-length and the value.
func AppendFramed(b, value []byte) []byte {
	if len(value) > maxShortLength {
		b = AppendUintvar(append(b, lengthQuote), uint64(len(value)))
	} else {
		b = append(b, byte(len(value)))
	}
	return append(b, value...)
}

// AppendText appends a Text-string, or the Token-text of a token.
func AppendText(b []byte, text string) []byte {
	if text != "" && text[0] >= highBit {
		b = append(b, textQuote)
	}
	return append(append(b, text...), 0)
}

func appendQuoted(b []byte, text string) []byte {
	return append(append(append(b, '"'), text...), 0)
}

// appendAnyText writes a Text-string where that reads back the same, else a Quoted-string.
func appendAnyText(b []byte, text string) []byte {
	if text != "" && (text[0] == '"' || text[0] == textQuote || text[0] <= lengthQuote) {
		return appendQuoted(b, text)
	}
	return AppendText(b, text)
}

// Spelling remembers how a sender wrote a value that has several encodings, so
// that it is written back the same way for as long as nobody changes it.
type Spelling struct{ sent, ours []byte }

// NewSpelling pairs the octets that were read with our encoding of their value.
func NewSpelling(sent, ours []byte) Spelling {
	if bytes.Equal(sent, ours) {
		return Spelling{}
	}
	return Spelling{sent: slices.Clip(sent), ours: ours}
}

// Apply takes our encoding of the current value and returns the octets to write.
func (s Spelling) Apply(ours []byte) []byte {
	if s.sent != nil && bytes.Equal(ours, s.ours) {
		return s.sent
	}
	return ours
}
