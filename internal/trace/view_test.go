package trace_test

import (
	"encoding/base64"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

func TestMaskedBytesHoldNoSecretAndKeepTheirOffsets(t *testing.T) {
	const envelope = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><SubmitReq><SenderIdentification>` +
		`<Password>hunter2</Password></SenderIdentification></SubmitReq></e:Body></e:Envelope>`
	const post = "POST / HTTP/1.1\r\nContent-Type: text/xml\r\n"
	encoded := base64.StdEncoding.EncodeToString([]byte(envelope))
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(envelope)
	cut := strings.Index(envelope, "word>")
	for name, c := range map[string]struct {
		data, secret, kept string
		whole              bool
	}{
		"Basic":  {"GET / HTTP/1.1\r\nAuthorization: Basic aHVudGVyMg==\r\nHost: h\r\n\r\n", "aHVudGVyMg", "Basic ************\r\nHost: h", false},
		"a URL":  {"GET /?user=u&password=hunter2&to=1 HTTP/1.1\r\n\r\n", "hunter2", "password=*******&to=1", false},
		"a URI":  {"GET / HTTP/1.1\r\nTo: <sip:a:hunter2@b>\r\n\r\n\xff", "hunter2", "<sip:a:*******@b>\r\n\r\n\xff", false},
		"MM7":    {post + "Content-Length: 190\r\n\r\n" + envelope, "hunter2", "<Password>*******</Password>", false},
		"a form": {post + "Content-Length: 16\r\n\r\npassword=hunter2", "hunter2", "Content-Length: 16", true},
		"chunks": {post + "Transfer-Encoding: chunked\r\n\r\n6e\r\n" + envelope[:cut] + "\r\n50\r\n" + envelope[cut:] + "\r\n0\r\n\r\n", "hunter2", "chunked", true},
		"UTF-16": {"HTTP/1.1 200 OK\r\nContent-Type: text/xml; charset=utf-16\r\n\r\n" + wide, "h\x00u\x00n", "utf-16", true},
		"base64": {"HTTP/1.1 200 OK\r\nContent-Type: multipart/related; boundary=b\r\n\r\n--b\r\nContent-Type: text/xml\r\n" +
			"Content-Transfer-Encoding: base64\r\n\r\n" + encoded + "\r\n--b--\r\n", encoded[150:170], "boundary=b", true},
	} {
		r := trace.Record{Protocol: httptrace.Protocol, Data: []byte(c.data)}
		protocols.All().Formats().Read(&r)
		data, whole := r.Masked(r.View().Text)
		if len(data) != len(c.data) || whole != c.whole || strings.Contains(string(data), c.secret) || !strings.Contains(string(data), c.kept) {
			t.Errorf("%s: whole is %v with %q", name, whole, data)
		}
		if string(r.Data) != c.data {
			t.Errorf("%s: the record was changed", name)
		}
	}
}

func TestAHexDumpAndARepeatAreMaskedToo(t *testing.T) {
	for _, r := range []trace.Record{
		{Protocol: siptrace.Protocol, Data: []byte("\x00 sip:a:hunter2@b")},
		{Protocol: siptrace.Protocol, Data: []byte("MESSAGE sip:a:hunter2@b SIP/2.0\r\n\r\n"), Repeat: true},
	} {
		if text := r.View().Text; strings.Contains(text, "hunt") || strings.Contains(text, "68 75 6e") || !strings.Contains(text, "a:***") {
			t.Errorf("the password is not masked in\n%s", text)
		}
	}
}
