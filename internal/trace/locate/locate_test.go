package locate

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

func record(protocol trace.Protocol, parts ...string) trace.Record {
	r := trace.Record{Protocol: protocol, Data: []byte(strings.Join(parts, "\r\n"))}
	protocols.All().Formats().Read(&r)
	return r
}

// An m-send-conf: its type, a transaction id at 2, a version at 6, and at 8 a status that is not assigned.
const conf = "\x8c\x81\x98T1\x00\x8d\x92\x92\x90\x96Hi\x00"

func samples() map[string]trace.Record {
	const envelope = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><SubmitRsp><Status><StatusCode>1000</StatusCode></Status>` +
		`<MessageID>a&amp;b</MessageID><Empty/></SubmitRsp></e:Body></e:Envelope>`
	return map[string]trace.Record{
		"sip": record(siptrace.Protocol, "SIP/2.0 403 Forbidden", "To: <sip:한@b>", "Route: <sip:one>", "Route: <sip:two>,", " <sip:three>", "Subject: Hi",
			"Expires: 60", "Content-Type: application/vnd.wap.mms-message", "Content-Length: 14", "", conf),
		"chunked": record(httptrace.Protocol, "HTTP/1.1 200 OK", "Content-Type: application/vnd.wap.mms-message", "Transfer-Encoding: chunked", "",
			"9", conf[:9], "5", conf[9:], "0", "", ""),
		"soap": record(httptrace.Protocol, "HTTP/1.1 200 OK", "Content-Type: text/xml", "Date: today", "", envelope),
		"diameter": record(diametertrace.Protocol, "\x01\x00\x00\x2c\x00\x00\x01\x18\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x02"+
			"\x00\x00\x01\x08\x40\x00\x00\x0bh.x\x00"+"\x00\x00\x01\x0c\x40\x00\x00\x0c\x00\x00\x13\x89"),
	}
}

func TestFind(t *testing.T) {
	const missing = "(missing)"
	for _, c := range []struct{ sample, want, got, text, bytes string }{
		{"sip", "", "403 Forbidden", "SIP/2.0 403 Forbidden", "SIP/2.0 403 Forbidden"},
		{"sip", "", "To has no tag", "To: <sip:한@b>", "To: <sip:한@b>"},
		{"sip", "", "Route is sip:one, not sip:two", "Route: <sip:one>", "Route: <sip:one>"},
		{"sip", "", "Route: <sip:two>, <sip:three>", "Route: <sip:two>,\n <sip:three>", "Route: <sip:two>,\r\n <sip:three>"},
		{"sip", "its Expires is right", "60 seconds, where the 200 gave 30", "Expires: 60", "Expires: 60"},
		{"sip", "", "a bad value (at byte 25)", "To: <sip:한@b>", "To: <sip:한@b>"},
		{"sip", "", "at offset 2 of the m-send-conf: X-Mms-Transaction-ID: it is bad", "X-Mms-Transaction-ID: T1", "\x98T1\x00"},
		{"sip", "", "at offset 14 of the m-send-conf: Message-ID: the header is missing", missing, ""},
		{"sip", "", "there is no Max-Forwards header (at byte 0)", missing, ""},
		{"chunked", "", "X-Mms-Transaction-ID: T1, for T2", "X-Mms-Transaction-ID: T1", ""},
		{"soap", "", "an MM7 SubmitRsp, status 1000 Success", "<StatusCode>1000</StatusCode>", "<StatusCode>1000</StatusCode>"},
		{"soap", "", `MessageID as "a&b", where "c" went in`, "<MessageID>a&amp;b</MessageID>", "<MessageID>a&amp;b</MessageID>"},
		{"soap", "", "Empty is out of place (at byte 159 of the body)", "<Empty/>", "<Empty/>"},
		{"soap", "", "SubmitRsp has no Date (at byte 72 of the body)", missing, ""},
		{"diameter", "", "Result-Code is 5001, not 2001", "Result-Code: 5001", "\x00\x00\x01\x0c\x40\x00\x00\x0c\x00\x00\x13\x89"},
		{"diameter", "", "at offset 24, it has the wrong flags", "Origin-Host: h.x", "\x00\x00\x01\x08\x40\x00\x00\x0bh.x"},

		// Nothing is marked where the message does not bear the finding out, or two fields fit.
		{"sip", "", "Subject: Hi, where the MM had Subject: Ho", "", ""},
		{"sip", "", "Route has a fault", "", ""},
		{"sip", "", "Expires: 6", "", ""},
		{"sip", "", "200 OK", "", ""},
		{"sip", "", "no Route for sip:four", "", ""},
		{"sip", "", "a fault, where the MM had no Priority", "", ""},
		{"sip", "", "a fault, where the request had Expires: 60", "", ""},
		{"sip", "", "at offset 2 of the m-send-conf: Subject: it is bad", "", ""},
		{"sip", "", "at offset 99999999999999999999 of the push: it is bad", "", ""},
		{"sip", "", "a fault of the whole (at byte 0)", "", ""},
		{"soap", "", "a fault (at byte 73 of the body)", "", ""},
	} {
		r := samples()[c.sample]
		decoded := r.View().Text
		p := Find(r, decoded, c.want, c.got)
		text, bytes := decoded[p.Text.From:p.Text.To], string(r.Data[p.Bytes.From:p.Bytes.To])
		if p.Missing {
			text += missing
		}
		if !strings.HasPrefix(text, c.text) || (text == "") != (c.text == "") || c.sample != "diameter" && text != c.text || bytes != c.bytes {
			t.Errorf("%s: marks %q and %q; want %q and %q", c.got, text, bytes, c.text, c.bytes)
		}
	}
}

func FuzzFind(f *testing.F) {
	for _, r := range samples() {
		for _, got := range []string{"To has no tag", "x (at byte 25)", "at offset 9 of the PDU: x", "at offset 1 of the push: x", "Empty (at byte 159 of the body)"} {
			f.Add(string(r.Protocol), r.Data, got)
		}
	}
	f.Fuzz(func(t *testing.T, protocol string, data []byte, got string) {
		r := record(trace.Protocol(protocol), string(data))
		text := r.View().Text
		p := Find(r, text, got, got)
		if p.Bytes.From < 0 || p.Bytes.From > p.Bytes.To || p.Bytes.To > len(data) || p.Text.From > p.Text.To || p.Text.To > len(text) {
			t.Errorf("%+v lies outside the message", p)
		}
	})
}
