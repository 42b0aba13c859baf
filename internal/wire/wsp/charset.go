package wsp

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// Charset is an IANA MIBenum, NoCharset or AnyCharset.
type Charset int

// The character sets that MMS commonly uses.
const (
	AnyCharset Charset = -1 // "*", which is 0 on the wire
	NoCharset  Charset = 0  // none was stated
	ASCII      Charset = 3
	Latin1     Charset = 4
	ShiftJIS   Charset = 17
	UTF8       Charset = 106
	UCS2       Charset = 1000
	UTF16BE    Charset = 1013
	UTF16LE    Charset = 1014
	UTF16      Charset = 1015
	Big5       Charset = 2026
)

// Errors of Charset.Decode and Charset.Encode.
var (
	ErrUnknownCharset = errors.New("character set is not supported")
	ErrNotInCharset   = errors.New("text is not valid in its character set")
)

type namedCharset struct {
	charset Charset
	name    string
}

var charsetNames = sync.OnceValue(func() []namedCharset { //nolint:gochecknoglobals // a table that never changes
	return []namedCharset{
		{AnyCharset, "*"}, {ASCII, "us-ascii"}, {Latin1, "iso-8859-1"}, {5, "iso-8859-2"}, {6, "iso-8859-3"},
		{7, "iso-8859-4"}, {8, "iso-8859-5"}, {9, "iso-8859-6"}, {10, "iso-8859-7"}, {11, "iso-8859-8"},
		{12, "iso-8859-9"}, {13, "iso-8859-10"}, {ShiftJIS, "shift_jis"}, {18, "euc-jp"}, {38, "euc-kr"},
		{39, "iso-2022-jp"}, {UTF8, "utf-8"}, {109, "iso-8859-13"}, {110, "iso-8859-14"}, {111, "iso-8859-15"},
		{112, "iso-8859-16"}, {113, "gbk"}, {114, "gb18030"}, {UCS2, "iso-10646-ucs-2"}, {1012, "utf-7"},
		{UTF16BE, "utf-16be"}, {UTF16LE, "utf-16le"}, {UTF16, "utf-16"}, {2025, "gb2312"}, {Big5, "big5"},
		{2084, "koi8-r"}, {2250, "windows-1250"}, {2251, "windows-1251"}, {2252, "windows-1252"},
		{2253, "windows-1253"}, {2254, "windows-1254"}, {2255, "windows-1255"}, {2256, "windows-1256"},
		{2257, "windows-1257"}, {2258, "windows-1258"},
	}
})

// String returns the MIME name in lower case, or the number when it has none here.
func (c Charset) String() string {
	for _, n := range charsetNames() {
		if n.charset == c {
			return n.name
		}
	}
	return strconv.Itoa(int(c))
}

// ParseCharset is the reverse of String, in any letter case.
func ParseCharset(name string) (Charset, bool) {
	for _, n := range charsetNames() {
		if strings.EqualFold(n.name, name) {
			return n.charset, true
		}
	}
	if n, err := strconv.ParseUint(name, 10, 31); err == nil && n > 0 {
		return Charset(n), true
	}
	return NoCharset, false
}

// Charset reads a character set given as an Integer-value.
func (r *Reader) Charset() Charset {
	if n := r.Integer(); n != 0 {
		return Charset(min(n, math.MaxInt32))
	}
	return AnyCharset
}

// Append appends the character set as an Integer-value.
func (c Charset) Append(b []byte) []byte { return AppendInteger(b, uint64(max(c, 0))) }

// wide covers the 16-bit and 32-bit forms of Unicode.
func (c Charset) wide() bool {
	return c == UCS2 || c == 1001 || c >= UTF16BE && c <= UTF16 || c >= 1017 && c <= 1019
}

func hasByteOrderMark(b []byte) bool {
	return bytes.HasPrefix(b, []byte{0xFE, 0xFF}) || bytes.HasPrefix(b, []byte{0xFF, 0xFE})
}

func (c Charset) encoding() encoding.Encoding {
	name := c.String()
	switch name {
	case "iso-10646-ucs-2":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case "gb2312":
		name = "gbk" // a superset, and the one that x/text has
	}
	e, err := ianaindex.IANA.Encoding(name)
	if err != nil {
		return nil
	}
	return e
}

// Decode converts octets to UTF-8. The text is the best reading even when there is an error.
func (c Charset) Decode(octets []byte) (string, error) {
	if c == UTF8 || c == ASCII {
		text := string(octets)
		if !utf8.ValidString(text) || c == ASCII && utf8.RuneCountInString(text) != len(text) {
			return Readable(text), ErrNotInCharset
		}
		return text, nil
	}
	e := c.encoding()
	if e == nil {
		return Readable(string(octets)), ErrUnknownCharset
	}
	text, err := e.NewDecoder().String(string(octets))
	if err != nil {
		return Readable(string(octets)), ErrNotInCharset
	}
	if strings.Count(text, "\uFFFD") > c.replacementsIn(octets) {
		return text, ErrNotInCharset
	}
	return text, nil
}

// replacementsIn bounds how many U+FFFD the sender wrote; the decoder adds one for each error.
func (c Charset) replacementsIn(octets []byte) int {
	if c.wide() {
		return bytes.Count(octets, []byte{0xFF, 0xFD}) + bytes.Count(octets, []byte{0xFD, 0xFF})
	}
	return bytes.Count(octets, []byte{0x84, 0x31, 0xA4, 0x37}) // GB 18030
}

// Encode converts UTF-8 text to the character set. With an error it returns the text unconverted.
func (c Charset) Encode(text string) ([]byte, error) {
	e := c.encoding()
	if e == nil {
		return []byte(text), ErrUnknownCharset
	}
	octets, err := e.NewEncoder().Bytes([]byte(text))
	if err != nil || !utf8.ValidString(text) {
		return []byte(text), ErrNotInCharset
	}
	return octets, nil
}

// Readable turns text of no stated character set into UTF-8: as it stands when
// it is valid, else by reading it as ISO 8859-1.
func Readable(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var out strings.Builder
	for _, c := range []byte(text) {
		out.WriteRune(charmap.ISO8859_1.DecodeByte(c))
	}
	return out.String()
}
