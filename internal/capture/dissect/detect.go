package dissect

import (
	"bytes"

	"github.com/mmspec/mmspec/internal/trace"
)

// What detect returns besides protocols.
const (
	undecided trace.Protocol = "?"
	tls       trace.Protocol = "tls"
)

// maxLine is the longest first line. A sendsms request has its whole message in it.
const maxLine = 16 << 10

// FirstLine returns the first line that is not empty.
func FirstLine(data []byte) []byte {
	line, _, _ := bytes.Cut(bytes.TrimLeft(data[:min(len(data), maxLine)], "\r\n"), []byte("\n"))
	return bytes.TrimSpace(line)
}

// HasVersion reports whether the line starts or ends with a version such as SIP/2.0.
func HasVersion(line []byte, name string) bool {
	is := func(word []byte) bool {
		return len(word) > len(name) && bytes.EqualFold(word[:len(name)], []byte(name)) && word[len(name)] >= '0' && word[len(name)] <= '9'
	}
	space := bytes.LastIndexAny(line, " \t")
	return space > 0 && (is(line) || is(line[space+1:]))
}

// detect names the protocol that a stream's bytes start with, or returns "". Unless it is aligned, they may start anywhere.
// The other is the protocol of the connection so far.
func (cs Codecs) detect(data []byte, aligned bool, other trace.Protocol) trace.Protocol {
	if len(data) > 0 && data[0] < ' ' && data[0] != '\r' && data[0] != '\n' && data[0] != '\t' {
		return cs.detectBinary(data)
	}
	if bytes.IndexByte(bytes.TrimLeft(data[:min(len(data), maxLine)], "\r\n"), '\n') < 0 {
		if len(data) < maxLine {
			return undecided
		}
		return ""
	}
	start := Start{Data: data, Line: FirstLine(data), Aligned: aligned, SoFar: other}
	return cs.find(func(c *Codec) bool { return c.StartsText != nil && c.StartsText(start) }).Protocol
}

// BinaryStart is how many bytes it takes to tell a binary protocol.
const BinaryStart = 16

func (cs Codecs) detectBinary(data []byte) trace.Protocol {
	switch first := data[0]; {
	case first >= recordChangeCipher && first <= recordData && len(data) >= 3:
		if data[1] == 3 && data[2] <= 4 {
			return tls
		}
		return ""
	case len(data) < BinaryStart:
		return undecided
	}
	return cs.find(func(c *Codec) bool { return c.StartsBinary != nil && c.StartsBinary(data) }).Protocol
}
