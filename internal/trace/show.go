package trace

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxShown is how many bytes of one body are shown.
const MaxShown = 1024

// Head shows a text protocol's start line and headers as they were written.
func Head(data []byte) string {
	data = data[:min(len(data), 1<<16)]
	if end := bytes.Index(data, []byte("\r\n\r\n")); end >= 0 {
		data = data[:end+4]
	}
	text, _, _ := strings.Cut(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n\n")
	return Lines(Mask(text))
}

// Dump shows text as text, with its line ends, and anything else in hexadecimal.
func Dump(data []byte) string {
	isBinary := func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r) }
	if len(data) > MaxShown || strings.ContainsFunc(string(data), isBinary) {
		return HexDump(data)
	}
	var b strings.Builder
	for line := range strings.Lines(string(data)) {
		b.WriteString(Printable(Mask(line)) + "\n")
	}
	return b.String()
}

// BareLine returns a line of a decoding without its indent, and without a line end that Dump has spelled out.
func BareLine(line string) string {
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(line), `\n`), `\r`))
}

// HexDump shows bytes in hexadecimal, without their secrets. Of many it shows the start and a checksum.
func HexDump(data []byte) string {
	shown, _ := starSecrets(data[:min(len(data), MaxShown)])
	if len(data) > MaxShown {
		return hex.Dump(shown[:64]) + fmt.Sprintf("... %d bytes in all, CRC-32 %08x\n", len(data), crc32.ChecksumIEEE(data))
	}
	return hex.Dump(shown)
}

// Lines makes each line printable, and ends it.
func Lines(text string) string {
	var b strings.Builder
	b.Grow(len(text) + 1)
	for line := range strings.SplitSeq(text, "\n") {
		b.WriteString(Printable(line))
		b.WriteByte('\n')
	}
	return b.String()
}

// Indent moves each line that is not empty to the right.
func Indent(text string) string {
	var b strings.Builder
	b.Grow(len(text) + 4*(strings.Count(text, "\n")+1))
	for line := range strings.Lines(text) {
		if line != "\n" {
			b.WriteString("    ")
		}
		b.WriteString(line)
	}
	return b.String()
}

// Printable escapes control characters and invalid UTF-8, so that a SUT's bytes stay text wherever they are shown.
func Printable(text string) string {
	if isPlain(text) {
		return text
	}
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || !unicode.IsGraphic(r) {
			b.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}
