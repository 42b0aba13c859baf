package wsp

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func problemKinds(checks []Check) []Kind {
	var kinds []Kind
	for _, c := range checks {
		if c.Problem != nil {
			kinds = append(kinds, c.Kind)
		}
	}
	return kinds
}

func TestPartHeaderOctets(t *testing.T) {
	for _, tc := range []struct {
		wire string
		want Header
		ours bool
	}{
		{"c0 22 '<t>' 00", Header{ContentID, "<t>"}, true},
		{"8e 't.txt' 00", Header{ContentLocation, "t.txt"}, true},
		{"ae 04 81 86 'a' 00", Header{ContentDisposition, "attachment; filename=a"}, true},
		{"c5 04 82 98 'a' 00", Header{ContentDisposition, "inline; filename=a"}, false},
		{"ae 'inline' 00", Header{ContentDisposition, "inline"}, false},
		{"'X-A' 00 'b' 00", Header{"X-A", "b"}, true},
		{"92 01 3c", Header{"0x92", "013c"}, true},
		{"7f 40 8e 80", Header{"0x8E", "80"}, false},
	} {
		wire := octets(t, tc.wire)
		r := NewReader(wire, 0)
		if got := r.headers(); !slices.Equal(got, Headers{tc.want}) || r.Fault() != nil {
			t.Errorf("%s: got %v, %v", tc.wire, got, r.Fault())
		}
		if got := tc.want.append(nil); tc.ours && !bytes.Equal(got, wire) {
			t.Errorf("%v: got % x", tc.want, got)
		}
	}
}

func TestBrokenMultipartKeepsWhatCanBeRead(t *testing.T) {
	for _, tc := range []struct {
		wire string
		data []string
		kind Kind
	}{
		{"02 01 01 83 'a' 01 09 83 'bc'", []string{"a", "bc"}, KindPartLength},
		{"02 01 01 83 'a' 09 01 83", []string{"a"}, KindPartLength},
		{"01 01 01 83 'a' 00 00", []string{"a"}, KindPartLength},
		{"01 01 01 83 'a' 01 01 83 'b'", []string{"a", "b"}, KindPartCount},
		{"02 02 01 05 83 'a' 01 01 83 'b'", []string{"a", "b"}, KindPartContentType},
	} {
		parts, checks := DecodeBody(Type(MediaMixed), octets(t, tc.wire), 0)
		var data []string
		for _, p := range parts {
			data = append(data, p.Text())
		}
		if !slices.Equal(data, tc.data) || !slices.Equal(problemKinds(checks), []Kind{tc.kind}) {
			t.Errorf("%s: got %q, %v", tc.wire, data, problemKinds(checks))
		}
	}
}

func TestRootNeedNotBeFirst(t *testing.T) {
	smil := NewPart(Type("application/smil"), "s", []byte("<smil/>"))
	related := Type(MediaRelated, Param{"type", "Application/SMIL"}, Param{"start", "s"})
	parts, checks := DecodeBody(related, EncodeMultipart(TextPart("t", "hi"), smil), 0)
	if root, ok := Root(related, parts); !ok || !bytes.Equal(root.Data, smil.Data) || problemKinds(checks) != nil {
		t.Errorf("got root %v, problems %v", root, problemKinds(checks))
	}
}

func TestLimits(t *testing.T) {
	body := EncodeMultipart(TextPart("t", "hi"))
	for range MaxDepth - 1 {
		body = EncodeMultipart(Part{ContentType: Type(MediaAlternative), Data: body})
	}
	parts, checks := DecodeBody(Type(MediaMixed), body, 0)
	for range MaxDepth - 1 {
		parts = parts[0].Parts
	}
	if string(body[parts[0].DataOffset:]) != "hi" || problemKinds(checks) != nil {
		t.Errorf("at the depth limit: got %v, %v", parts, problemKinds(checks))
	}
	for _, body := range [][]byte{
		EncodeMultipart(Part{ContentType: Type(MediaMixed), Data: body}),
		EncodeMultipart(slices.Repeat([]Part{{ContentType: Type("text/plain")}}, MaxParts+1)...),
	} {
		if _, checks := DecodeBody(Type(MediaMixed), body, 0); !slices.Equal(problemKinds(checks), []Kind{KindLimit}) {
			t.Errorf("beyond a limit: got %v", problemKinds(checks))
		}
	}
}

func TestMultipartRoundTrip(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		want := make([]Part, rapid.IntRange(0, 5).Draw(t, "parts"))
		for i := range want {
			name := rapid.StringMatching(`[ -~é]{0,150}`).Draw(t, "name")
			want[i] = NewPart(drawContentType(t), name, rapid.SliceOf(rapid.Byte()).Draw(t, "data"))
			want[i].Headers = append(want[i].Headers, Header{"X-Name", name},
				Header{ContentDisposition, "inline" + FormatParams([]Param{{"filename", name}})})
		}
		got, _ := DecodeBody(Type(MediaMixed), EncodeMultipart(want...), 0)
		if !slices.EqualFunc(got, want, func(a, b Part) bool {
			return reflect.DeepEqual(a.ContentType, b.ContentType) && slices.Equal(a.Headers, b.Headers) && bytes.Equal(a.Data, b.Data)
		}) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func FuzzDecodeBody(f *testing.F) {
	inner := EncodeMultipart(TextPart("t", "hi"))
	f.Add(EncodeMultipart(TextPart("a", "é"), NewPart(Type(MediaRelated, Param{"start", "<t>"}), "b", inner)))
	f.Add(octets(f, "01 0f 00 03 83 80 33 c5 04 82 98 'a' 00 7f 40 8e 01 01"))
	f.Fuzz(func(t *testing.T, data []byte) {
		parts, _ := DecodeBody(Type(MediaRelated), data, 0)
		for _, p := range parts {
			if !bytes.Equal(data[p.DataOffset:p.Offset+p.Length], p.Data) {
				t.Errorf("the offsets of %v miss its data", p)
			}
		}
		body := EncodeMultipart(parts...)
		again, _ := DecodeBody(Type(MediaRelated), body, 0)
		if !bytes.Equal(EncodeMultipart(again...), body) {
			t.Errorf("% x changed when read and written", body)
		}
	})
}
