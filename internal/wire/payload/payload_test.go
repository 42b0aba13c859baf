package payload

import (
	"bytes"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const boundary = "5f1c9d0e7a3b2468"

func anyContent(t *rapid.T) Content {
	part := rapid.Custom(func(t *rapid.T) wsp.Part {
		media := rapid.SampledFrom([]string{"image/png", "application/octet-stream", "application/smil", "text/plain", "audio/x-unknown"}).Draw(t, "type")
		return wsp.NewPart(wsp.Type(media), rapid.StringMatching(`[a-z]{1,8}\.bin`).Draw(t, "name"), rapid.SliceOfN(rapid.Byte(), 1, 300).Draw(t, "data"))
	})
	return Of(rapid.SliceOfN(part, 1, 4).Draw(t, "parts")...)
}

func sameParts(t *rapid.T, way string, want, got Content) {
	if len(got.Parts) != len(want.Parts) {
		t.Fatalf("%s: %d parts became %d", way, len(want.Parts), len(got.Parts))
	}
	for i, part := range want.Parts {
		if !bytes.Equal(got.Parts[i].Data, part.Data) || !got.Parts[i].ContentType.Is(part.ContentType.Media) {
			t.Fatalf("%s: part %d was %s % x, and is %s % x", way, i, part.ContentType, part.Data, got.Parts[i].ContentType, got.Parts[i].Data)
		}
	}
}

func TestContentSurvivesEachOfItsEncodings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		content, pdu := anyContent(t), mms.New(mms.SendReq, "T1", mms.V11)
		body := Related(boundary, pdu, content.Entity("inner"+boundary), rapid.Bool().Draw(t, "content first"))
		read := Read(body.Get("Content-Type"), body.Body)
		if read.PDU.Type() != mms.SendReq || len(read.Problems) > 0 {
			t.Fatalf("the SIP body gives %v with %v", read.PDU, read.Problems)
		}
		sameParts(t, "SIP", content, InEntity(*read.Content))
		sameParts(t, "mail", content, InEntity(content.MailEntity()))
		content.Into(pdu)
		decoded, _ := mms.Decode(pdu.Encode())
		sameParts(t, "PDU", content, InPDU(decoded))
	})
}

func TestAReferenceIsFoundWhereverItsURLStands(t *testing.T) {
	const url = "http://mmsc.example/get?id=1&a=b"
	for name, part := range map[string]mime.Entity{
		"RFC 4483":       External(url, mms.MediaType, "mm@x", time.Unix(0, 0)),
		"in the body":    mime.New(ExternalType, []byte("Content-Type: text/plain\r\n\r\n"+url+"\r\n")),
		"under any type": mime.New(`text/plain;access-type=URL;URI="`+url+`"`, nil),
	} {
		body := Related(boundary, mms.New(mms.NotificationInd, "T1", mms.V11), part, false)
		if got, isReference := Read(body.Get("Content-Type"), body.Body).Reference(); got != url || !isReference {
			t.Errorf("%s: got %q, %t", name, got, isReference)
		}
	}
	inline := Related(boundary, mms.New(mms.NotificationInd, "T1", mms.V11), mime.New("text/plain", []byte("See "+url)), false)
	if got, isReference := Read(inline.Get("Content-Type"), inline.Body).Reference(); isReference {
		t.Errorf("a text that holds a URL is taken for a reference to %q", got)
	}
}

func FuzzRead(f *testing.F) {
	pdu := mms.New(mms.SendReq, "T1", mms.V11)
	for _, body := range []mime.Entity{
		Bare(pdu), Related(boundary, pdu, External("http://h/1", "text/plain", "a@b", time.Unix(0, 0)), true),
		Related(boundary, pdu, Of(wsp.TextPart("a", "b"), wsp.TextPart("c", "d")).Entity("inner"), false),
	} {
		f.Add(body.Get("Content-Type"), body.Body)
	}
	f.Fuzz(func(t *testing.T, contentType string, body []byte) {
		p := Read(contentType, body)
		if url, _ := p.Reference(); len(url) > len(body) || len(p.ContentIDs()) > 2 {
			t.Errorf("a URL of %d bytes and the ids %q from %d bytes", len(url), p.ContentIDs(), len(body))
		}
		if p.Content != nil && InEntity(*p.Content).Size() > len(body) {
			t.Errorf("more content than the %d bytes of the body", len(body))
		}
	})
}
