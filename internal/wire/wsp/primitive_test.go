package wsp

import (
	"bytes"
	"encoding/hex"
	"errors"
	"flag"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

// octets reads hexadecimal, with text between single quotes.
func octets(tb testing.TB, s string) []byte {
	tb.Helper()
	var b []byte
	for i, piece := range strings.Split(s, "'") {
		if i%2 == 1 {
			b = append(b, piece...)
			continue
		}
		decoded, err := hex.DecodeString(strings.Join(strings.Fields(piece), ""))
		if err != nil {
			tb.Fatal(err)
		}
		b = append(b, decoded...)
	}
	return b
}

// checkSeeded makes a run repeatable unless -rapid.seed asks for another.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

func TestPrimitiveOctets(t *testing.T) {
	for _, tc := range []struct {
		got  []byte
		want string
	}{
		{AppendUintvar(nil, 0), "00"},
		{AppendUintvar(nil, 127), "7f"},
		{AppendUintvar(nil, 128), "81 00"},
		{AppendUintvar(nil, 1<<32-1), "8f ff ff ff 7f"},
		{AppendInteger(nil, 3), "83"},
		{AppendInteger(nil, 128), "01 80"},
		{AppendLong(nil, 0), "01 00"},
		{AppendLong(nil, 5), "01 05"},
		{AppendLong(nil, 1024), "02 04 00"},
		{AppendFramed(nil, make([]byte, 30))[:2], "1e 00"},
		{AppendFramed(nil, make([]byte, 31))[:2], "1f 1f"},
		{AppendText(nil, ""), "00"},
		{AppendText(nil, "é"), "7f c3 a9 00"},
		{appendQuoted(nil, "<t>"), "22 3c 74 3e 00"},
		{UTF8.Append(nil), "ea"},
		{UTF16.Append(nil), "02 03 f7"},
		{AnyCharset.Append(nil), "80"},
	} {
		if !bytes.Equal(tc.got, octets(t, tc.want)) {
			t.Errorf("got % x, want %s", tc.got, tc.want)
		}
	}
}

func TestPrimitivesRoundTrip(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		small, n := uint64(rapid.Uint32().Draw(t, "small")), rapid.Uint64().Draw(t, "n")
		text := rapid.StringMatching(`[ -~é中]{0,200}`).Draw(t, "text")
		r := NewReader(AppendFramed(nil, AppendText(AppendInteger(AppendLong(AppendUintvar(nil, small), n), n), text)), 0)
		r.Framed(func() {
			if r.Uintvar() != small || r.Long() != n || r.Integer() != n || r.Text() != text {
				t.Fatal("a value changed")
			}
		})
		if r.Fault() != nil || r.More() {
			t.Fatalf("fault %v, more %v", r.Fault(), r.More())
		}
	})
}

func TestReaderFaults(t *testing.T) {
	for _, tc := range []struct {
		wire      string
		read      func(*Reader)
		offset    int
		truncated bool
	}{
		{"81 81 81 81 81 01", func(r *Reader) { r.Uintvar() }, 0, false},
		{"81", func(r *Reader) { r.Uintvar() }, 1, true},
		{"7f", func(r *Reader) { r.Short() }, 0, false},
		{"00", func(r *Reader) { r.Long() }, 0, false},
		{"02 01", func(r *Reader) { r.Long() }, 1, true},
		{"'abc'", func(r *Reader) { r.Text() }, 0, true},
		{"85", func(r *Reader) { r.Text() }, 0, false},
		{"'a b' 00", func(r *Reader) { r.Token() }, 0, false},
		{"01 'a' 00", func(r *Reader) { r.Framed(func() { r.Text() }) }, 1, false},
		{"02 80 80", func(r *Reader) { r.Framed(func() { r.Short() }) }, 2, false},
	} {
		r := NewReader(octets(t, tc.wire), 0)
		tc.read(r)
		if f := r.Fault(); f == nil || f.Offset != tc.offset || f.Truncated != tc.truncated {
			t.Errorf("%s: got %#v", tc.wire, f)
		}
	}
}

func TestCharsets(t *testing.T) {
	for _, tc := range []struct {
		charset    Charset
		wire, text string
		err        error
	}{
		{ASCII, "'a'", "a", nil},
		{Latin1, "e9", "é", nil},
		{8, "b6", "Ж", nil},
		{ShiftJIS, "82 a0", "あ", nil},
		{Big5, "a4 a4", "中", nil},
		{UCS2, "fe ff d5 5c", "한", nil},
		{UTF16LE, "fd ff", "\uFFFD", nil},
		{ASCII, "c3 a9", "é", ErrNotInCharset},
		{UTF8, "e9", "é", ErrNotInCharset},
		{UTF16BE, "d8 00", "\uFFFD", ErrNotInCharset},
		{AnyCharset, "c3 a9", "é", ErrUnknownCharset},
		{2999, "'a'", "a", ErrUnknownCharset},
	} {
		wire := octets(t, tc.wire)
		if text, err := tc.charset.Decode(wire); text != tc.text || !errors.Is(err, tc.err) {
			t.Errorf("%s in %v: got %q, %v", tc.wire, tc.charset, text, err)
		}
		if got, err := tc.charset.Encode(tc.text); tc.err == nil && (err != nil || !bytes.Equal(got, wire)) {
			t.Errorf("%q in %v: got % x, %v", tc.text, tc.charset, got, err)
		}
	}
	if _, err := Latin1.Encode("한"); !errors.Is(err, ErrNotInCharset) {
		t.Errorf("got %v for text that the character set lacks", err)
	}
}

func FuzzCharset(f *testing.F) {
	for _, n := range charsetNames() {
		f.Add(int16(n.charset), []byte("\x7f\xfe\xffa\x00"))
	}
	f.Fuzz(func(t *testing.T, charset int16, data []byte) {
		if text, _ := NewReader(data, 0).TextIn(Charset(charset)); !utf8.ValidString(text) {
			t.Errorf("%q is not UTF-8", text)
		}
	})
}
