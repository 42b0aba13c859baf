package locate

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

func record(protocol trace.Protocol, parts ...string) *trace.Record {
	r := &trace.Record{Protocol: protocol, Data: []byte(strings.Join(parts, "\r\n"))}
	r.Envelope = trace.Envelope{From: "a@h", To: []string{"b@h", "c@h"}}
	protocols.All().Formats().Read(r)
	return r
}

// An m-send-conf: its type, a transaction id, a version, a status that is not assigned, and a subject.
const conf = "\x8c\x81\x98T1\x00\x8d\x92\x92\x90\x96Hi\x00"

const originHost = "\x00\x00\x01\x08\x40\x00\x00\x0bh.x"

func samples() map[string]*trace.Record {
	const envelope = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><SubmitRsp><Password>secret</Password>` +
		`<Empty/><Empty/></SubmitRsp></e:Body></e:Envelope>`
	return map[string]*trace.Record{
		"sip": record(siptrace.Protocol, "SIP/2.0 403 Forbidden", "To: <sip:한@b>", "Route: <sip:two>,", " <sip:three>", "Subject: Hi", "Subject: Hi",
			"Content-Type: application/vnd.wap.mms-message", "Content-Length: 14", "", conf),
		"chunked": record(httptrace.Protocol, "HTTP/1.1 200 OK", "Content-Type: application/vnd.wap.mms-message", "Transfer-Encoding: chunked", "",
			"9", conf[:9], "5", conf[9:], "0", "", ""),
		"soap": record(httptrace.Protocol, "HTTP/1.1 200 OK", "Content-Type: text/xml", "", envelope),
		"mail": record(mailtrace.Protocol, "Content-Type: multipart/mixed; boundary=b", "", "--b", "Content-Type:  text/plain;", " charset=utf-8",
			"Content-Transfer-Encoding: base64", "", "SGVsbG8=", "--b--", ""),
		"diameter": record(diametertrace.Protocol, "\x01\x00\x00\x20\x40\x00\x01\x18\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x02"+originHost+"\x00"),
		"garbage":  record(siptrace.Protocol, "\x00\x01"),
		"hook":     {Kind: trace.HookAnswered, Call: &trace.Call{Response: hook.Response{OK: true, Errors: []string{"full"}}}},
	}
}

func TestAFieldIsMarkedInTheDecodedText(t *testing.T) {
	const last = true
	for _, c := range []struct {
		sample, name, bytes string
		isLast              bool // of those bytes, where they are there more than once
		place               fault.Place
		before, marked      string
	}{
		{"sip", "To", "To: <sip:한@b>", false, fault.InBytes, "", "To: <sip:한@b>"},
		{"sip", "Route", "Route: <sip:two>,\r\n <sip:three>", false, fault.InBytes, "", "Route: <sip:two>,\n <sip:three>"},
		{"sip", "Subject", "Subject: Hi", false, fault.InBytes, "three>\n", "Subject: Hi"},
		{"sip", "Subject", "Subject: Hi", last, fault.InBytes, "Hi\n", "Subject: Hi"},
		{"sip", "Subject", "\x96Hi\x00", false, fault.InBytes, "0x90\n", "Subject: Hi"},
		{"chunked", "Subject", conf[:9] + "\r\n5\r\n" + conf[9:], false, fault.InEncoding, "", "Subject: Hi"},
		{"soap", "Empty", "<Empty/>", false, fault.InBytes, "***</Password>", "<Empty/>"},
		{"soap", "Empty", "<Empty/>", last, fault.InBytes, "<Empty/>", "<Empty/>"},
		{"mail", "Content-Type", "Content-Type:  text/plain;\r\n charset=utf-8", false, fault.InBytes, "", "Content-Type: text/plain; charset=utf-8"},
		{"mail", "Action", "SGVsbG8=", false, fault.InEncoding, "", "Hello"},
		{"mail", "RCPT TO", "", false, fault.BesideBytes, "", "RCPT TO:<b@h>\nRCPT TO:<c@h>"},
		{"diameter", "Origin-Host", originHost, false, fault.InBytes, "", "Origin-Host: h.x"},
		{"diameter", "flags", "\x40", false, fault.InBytes, "", "flags: P"},
		{"hook", "errors", "", false, fault.BesideBytes, "", `"errors":["full"]`},
		{"sip", "To", "", false, fault.Nowhere, "", ""},
	} {
		r := samples()[c.sample]
		from := strings.Index(string(r.Data), c.bytes)
		if c.isLast {
			from = strings.LastIndex(string(r.Data), c.bytes)
		}
		text := r.View().Text
		mark := In(r, text).Find(fault.Field{Name: c.name, Span: fault.Span{From: from, To: from + len(c.bytes)}, Place: c.place})
		if text[mark.From:mark.To] != c.marked || !strings.HasSuffix(text[:mark.From], c.before) {
			t.Errorf("%s of the %s sample: %q is marked after %q; want %q after %q", c.name, c.sample, text[mark.From:mark.To], text[:mark.From], c.marked, c.before)
		}
	}
}

func FuzzFind(f *testing.F) {
	for _, r := range samples() {
		f.Add(string(r.Protocol), r.Data, "Subject", uint8(fault.InBytes), 23, 40)
	}
	f.Fuzz(func(t *testing.T, protocol string, data []byte, name string, place uint8, from, to int) {
		r := record(trace.Protocol(protocol), string(data))
		text := r.View().Text
		field := fault.Field{Name: name, Span: fault.Span{From: min(from, to), To: max(from, to)}, Place: fault.Place(place % 4)}
		if mark := In(r, text).Find(field); mark.From > mark.To || !(fault.Span{To: len(text)}).Holds(mark) {
			t.Errorf("%+v lies outside the text", mark)
		}
	})
}
