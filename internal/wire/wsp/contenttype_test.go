package wsp

import (
	"bytes"
	"reflect"
	"testing"

	"pgregory.net/rapid"
)

func TestContentTypeOctets(t *testing.T) {
	for _, tc := range []struct {
		wire, text string
		ours       bool // we write it this way too
	}{
		{"83", "text/plain", true},
		{"be", MediaMMS, true},
		{"e0", "0x60", true},
		{"03 02 02 01", "0x201", true},
		{"'audio/amr' 00", "audio/amr", true},
		{"03 83 81 ea", "text/plain; charset=utf-8", true},
		{"03 83 81 80", "text/plain; charset=*", true},
		{"08 9e 85 'a.jpg' 00", "image/jpeg; name=a.jpg", true},
		{"08 83 'x' 00 22 'a b' 00", `text/plain; x="a b"`, true},
		{"18 b3 89 'application/smil' 00 8a '<s>' 00", MediaRelated + `; type="application/smil"; start="<s>"`, true},
		{"12 b3 89 'text/plain' 00 8a '<t>' 00", MediaRelated + `; type="text/plain"; start="<t>"`, false},
		{"07 b3 99 22 '<t>' 00", MediaRelated + `; start="<t>"`, false},
		{"05 9e 97 c3 a9 00", `image/jpeg; name="é"`, false},
		{"0a 83 'charset' 00 ea", "text/plain; charset=utf-8", false},
		{"02 01 03", "text/plain", false},
		{"0a 83 80 33 82 92 96 02 04 00 90", "", false},
		{"0b 83 80 33 82 92 96 02 04 00 90 00", `text/plain; q=0.5; level=1.2; size=1024; secure=""`, false},
		{"07 83 93 04 3b 9a ca 00", `text/plain; creation-date="2001-09-09T01:46:40Z"`, false},
	} {
		wire := octets(t, tc.wire)
		r := NewReader(wire, 0)
		got := r.ContentType()
		if malformed := tc.text == ""; malformed != (r.Fault() != nil) || !malformed && (got.String() != tc.text || r.More()) {
			t.Errorf("%s: got %q, %v", tc.wire, got, r.Fault())
		}
		if parsed, err := ParseContentType(tc.text); tc.ours && (err != nil || !bytes.Equal(parsed.Append(nil), wire)) {
			t.Errorf("%s: got % x, %v", tc.text, parsed.Append(nil), err)
		}
	}
}

func drawContentType(t *rapid.T) ContentType {
	media := rapid.OneOf(rapid.SampledFrom(mediaNames()), rapid.StringMatching(`[a-z]{1,9}/[a-zA-Z+.]{1,30}`))
	ct := Type(media.Draw(t, "media"))
	for range rapid.IntRange(0, 4).Draw(t, "params") {
		name := rapid.SampledFrom([]string{"name", "filename", "start", "type", "size", "x-other", "q", "charset"}).Draw(t, "name")
		value := rapid.StringMatching(`[ -~é中]{0,40}`).Draw(t, "value")
		switch name {
		case "charset":
			value = rapid.SampledFrom(charsetNames()).Draw(t, "charset").name
		case "type":
			value = media.Draw(t, "type")
		}
		ct.Params = append(ct.Params, Param{name, value})
	}
	return ct
}

func TestContentTypeRoundTrip(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		want := drawContentType(t)
		r := NewReader(want.Append(nil), 0)
		if got := r.ContentType(); !reflect.DeepEqual(got, want) || r.Fault() != nil || r.More() {
			t.Fatalf("through octets: got %v, %v, want %v", got, r.Fault(), want)
		}
		if got, err := ParseContentType(want.String()); !reflect.DeepEqual(got, want) {
			t.Fatalf("through text: got %v, %v, want %v", got, err, want)
		}
	})
}

func FuzzParseContentType(f *testing.F) {
	f.Add(`a/b; c=d; e="f\"; g"`)
	f.Fuzz(func(t *testing.T, text string) {
		want, err := ParseContentType(Readable(text))
		if err != nil {
			return
		}
		if got, err := ParseContentType(want.String()); !reflect.DeepEqual(got, want) {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	})
}
