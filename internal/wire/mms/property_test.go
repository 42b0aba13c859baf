package mms

import (
	"bytes"
	"flag"
	"reflect"
	"slices"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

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

func drawText(t *rapid.T) string {
	return rapid.StringMatching(`[ -~é한中😀]{0,50}`).Draw(t, "text")
}

func drawEncoded(t *rapid.T) EncodedString {
	charset := rapid.SampledFrom([]wsp.Charset{wsp.NoCharset, wsp.UTF8, wsp.UTF16, wsp.UTF16BE, wsp.UTF16LE}).Draw(t, "charset")
	return EncodedString{charset, drawText(t)}
}

func drawValue(t *rapid.T, f Field) Value {
	n, yes := rapid.Uint64().Draw(t, "number"), rapid.Bool().Draw(t, "flag")
	token := rapid.StringMatching(`[a-z]{1,8}-x`).Draw(t, "token")
	switch f.info().grammar {
	case textForm:
		return Text(drawText(t))
	case encodedForm, addressForm:
		return drawEncoded(t)
	case senderForm:
		if yes {
			return InsertAddress()
		}
		return Sender{Address: drawEncoded(t)}
	case dateForm:
		return Timestamp(n)
	case timeForm:
		return Time{yes, n}
	case yesNoForm:
		return YesNo(yes)
	case enumForm:
		return enumOf(f, byte(n)|firstOctet)
	case classForm:
		return rapid.SampledFrom(append(classes(), Class(token))).Draw(t, "class")
	case versionForm:
		return Version(n) | firstOctet
	case longForm:
		return Long(n)
	case integerForm:
		return Integer(n)
	case sentByForm:
		return SentBy{n, drawEncoded(t)}
	case sentDateForm:
		return SentDate{n % 300, Timestamp(n)}
	case flagForm:
		return Flag{FlagAdd + FlagAction(n%3), drawEncoded(t)}
	case attributeForm:
		return Field(n) | firstOctet
	case quantityForm:
		return Quantity{yes, n}
	case elementForm:
		return Element{token, []wsp.Param{{Name: "type", Value: "image/png"}, {Name: token, Value: drawText(t)}}}
	}
	return Raw{byte(n) | firstOctet}
}

func drawPDU(t *rapid.T) *PDU {
	typ := Type(rapid.ByteRange(byte(SendReq), byte(CancelConf)).Draw(t, "type"))
	p := &PDU{Headers: []Header{MessageType.Of(typ)}}
	for range rapid.IntRange(0, 60).Draw(t, "headers") {
		f := Field(rapid.ByteRange(byte(firstField), byte(lastField)).Draw(t, "field"))
		h := Header{Field: f, Value: drawValue(t, f)}
		switch {
		case f == Field(ContentType):
			h = Application("X-Note", drawText(t))
		case typ.counts(f):
			h = h.Counted(rapid.Uint64().Draw(t, "count"))
		}
		p.Headers = append(p.Headers, h)
	}
	if typ.hasBody() {
		p.SetParts(wsp.Type(wsp.MediaMixed, wsp.Param{Name: "name", Value: drawText(t)}), wsp.TextPart("t", drawText(t)))
	}
	return p
}

func TestDecodeUndoesEncode(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		want := drawPDU(t)
		got, _ := Decode(want.Encode())
		for i := range got.Headers {
			got.Headers[i].Offset, got.Headers[i].Length = 0, 0
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got  %q\nwant %q", texts(got), texts(want))
		}
	})
}

func TestParseHeaderUndoesText(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		p := drawPDU(t)
		for _, h := range p.Headers {
			if _, raw := h.Value.(Raw); raw {
				continue
			}
			got, err := ParseHeader(p.Type(), h.Name(), h.Text())
			if err != nil || got.String() != h.String() || reflect.TypeOf(got.Value) != reflect.TypeOf(h.Value) {
				t.Fatalf("%v: got %v, %v", h, got, err)
			}
		}
	})
}

func TestOrderOfOrdinaryHeadersIsFree(t *testing.T) {
	p := sample(t, SendReq)
	for f := firstField; f <= lastField; f++ {
		if !p.Has(f) && f.info().grammar != opaqueForm {
			p.Add(sampleHeader(t, SendReq, f))
		}
	}
	checkSeeded(t, func(t *rapid.T) {
		shuffled := p.Clone()
		middle := shuffled.Headers[3 : len(p.Headers)-1]
		copy(middle, rapid.Permutation(slices.Clone(middle)).Draw(t, "order"))
		if _, checks := Decode(shuffled.Encode()); len(checks.Problems()) > 0 {
			t.Fatal(checks.Problems())
		}
	})
}

func FuzzDecode(f *testing.F) {
	for t := SendReq; t <= CancelConf; t++ {
		f.Add(sample(f, t, Field(Subject), Field(ElementDescriptor), Field(MMFlags)).Encode(), t%2 == 0)
	}
	rules := Rules()
	f.Fuzz(func(t *testing.T, data []byte, detached bool) {
		p, checks := Options{DetachedBody: detached}.Decode(data)
		if !bytes.Equal(p.Encode(), data) {
			t.Errorf("encoded again: % x", p.Encode())
		}
		offset := 0
		for _, h := range p.Headers {
			if h.Offset != offset || h.Length < 1 || !utf8.ValidString(h.String()) {
				t.Errorf("%q spans %d+%d, and should start at %d", h, h.Offset, h.Length, offset)
			}
			offset += h.Length
		}
		for _, c := range checks {
			if !slices.Contains(rules, c.Rule) || c.Problem != nil && !liesIn(*c.Problem, data) || !utf8.ValidString(c.String()) {
				t.Errorf("bad check %q", c)
			}
		}
		for _, part := range p.Parts() {
			if !bytes.HasPrefix(data[part.DataOffset:], part.Data) {
				t.Errorf("the data of a part is not at offset %d", part.DataOffset)
			}
		}
	})
}

func FuzzParseHeader(f *testing.F) {
	for field := firstField; field <= lastField; field++ {
		f.Add(byte(field), sampleText(field))
	}
	f.Fuzz(func(t *testing.T, field byte, text string) {
		h, err := ParseHeader(SendReq, Field(field).String(), text)
		if err != nil || !utf8.ValidString(text) {
			return
		}
		if again, err := ParseHeader(SendReq, h.Name(), h.Text()); err != nil || !bytes.Equal(again.Encode(), h.Encode()) {
			t.Errorf("%q is shown as %q, which reads as %q, %v", text, h, again, err)
		}
	})
}

func liesIn(p fault.Problem, data []byte) bool {
	whole := fault.Span{To: len(data)}
	return p.Offset >= 0 && p.Offset <= len(data) && p.Kind != fault.None && p.Field.Name != "" && whole.Holds(p.Field.Span)
}
