package mms

import (
	"encoding/hex"
	"io"
	"mime"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Value is the value of a header. Any value may be written under any header.
type Value interface {
	// String returns the value as UTF-8 text.
	String() string
	append(b []byte) []byte
}

// Raw is written as it stands. A value that breaks its grammar decodes as Raw.
type Raw []byte

func (v Raw) String() string         { return hex.EncodeToString(v) }
func (v Raw) append(b []byte) []byte { return append(b, v...) }

// Text is a Text-string. It holds the octets as sent, so that an id is echoed exactly.
type Text string

func (v Text) String() string         { return wsp.Readable(string(v)) }
func (v Text) append(b []byte) []byte { return wsp.AppendText(b, string(v)) }

// EncodedString is text with an optional character set.
type EncodedString struct {
	Charset wsp.Charset
	Text    string // UTF-8; written unconverted if Charset cannot express it
}

// Encoded returns plain US-ASCII as it is, and marks other text as UTF-8.
func Encoded(text string) EncodedString {
	// With a character set, what looks like an RFC 2047 word stays literal.
	if strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' }) || strings.Contains(text, "=?") {
		return EncodedString{wsp.UTF8, text}
	}
	return EncodedString{Text: text}
}

// String also resolves RFC 2047 words, in text that states no character set.
func (v EncodedString) String() string {
	if v.Charset != wsp.NoCharset {
		return v.Text
	}
	return decodeWords(v.Text)
}

func (v EncodedString) append(b []byte) []byte {
	if v.Charset == wsp.NoCharset {
		return wsp.AppendText(b, v.Text)
	}
	octets, _ := v.Charset.Encode(v.Text) // unconverted text is a fault that tests may want
	return wsp.AppendFramed(b, wsp.AppendText(v.Charset.Append(nil), string(octets)))
}

func decodeWords(text string) string {
	decoder := mime.WordDecoder{CharsetReader: func(name string, in io.Reader) (io.Reader, error) {
		octets, err := io.ReadAll(in)
		if err != nil {
			return nil, err
		}
		charset, _ := wsp.ParseCharset(name)
		word, err := charset.Decode(octets)
		return strings.NewReader(word), err
	}}
	if decoded, err := decoder.DecodeHeader(text); err == nil {
		return wsp.Readable(decoded)
	}
	return text
}

// YesNo is a flag. On the wire Yes is 0x80 and No is 0x81.
type YesNo bool

func (v YesNo) String() string {
	if v {
		return "Yes"
	}
	return "No"
}

func (v YesNo) append(b []byte) []byte { return append(b, choice(bool(v))) }

// choice returns the octet of the first or the second of two alternatives.
func choice(first bool) byte {
	if first {
		return firstOctet
	}
	return firstOctet + 1
}

// Long is a number written as a Long-integer, however small.
type Long uint64

func (v Long) String() string         { return strconv.FormatUint(uint64(v), 10) }
func (v Long) append(b []byte) []byte { return wsp.AppendLong(b, uint64(v)) }

// Integer is a number written in its shortest form.
type Integer uint64

func (v Integer) String() string         { return strconv.FormatUint(uint64(v), 10) }
func (v Integer) append(b []byte) []byte { return wsp.AppendInteger(b, uint64(v)) }

// Version is a value of X-Mms-MMS-Version, as its octet.
type Version uint8

// The published versions.
const (
	V10 Version = 0x90
	V11 Version = 0x91
	V12 Version = 0x92
	V13 Version = 0x93
)

const noMinor = 15

// Major returns the major version number.
func (v Version) Major() int { return int(v >> 4 & 7) }

// Minor returns the minor version number, if there is one.
func (v Version) Minor() (int, bool) { return int(v & noMinor), v&noMinor != noMinor }

func (v Version) String() string         { return wsp.VersionText(byte(v)) }
func (v Version) append(b []byte) []byte { return append(b, byte(v)) }

// Class is a value of X-Mms-Message-Class: one of the four below, or any token.
type Class string

// The classes that have an octet.
const (
	ClassPersonal      Class = "Personal"
	ClassAdvertisement Class = "Advertisement"
	ClassInformational Class = "Informational"
	ClassAuto          Class = "Auto"
)

func classes() []Class {
	return []Class{ClassPersonal, ClassAdvertisement, ClassInformational, ClassAuto}
}

func (v Class) String() string { return string(v) }

func (v Class) append(b []byte) []byte {
	if i := slices.Index(classes(), v); i >= 0 {
		return append(b, firstOctet+byte(i))
	}
	return wsp.AppendText(b, string(v))
}

// Media is a value of Content-Type.
type Media wsp.ContentType

func (v Media) String() string         { return wsp.ContentType(v).String() }
func (v Media) append(b []byte) []byte { return wsp.ContentType(v).Append(b) }

// A Field is also the value of X-Mms-Attributes.
func (f Field) append(b []byte) []byte { return append(b, byte(f)) }
