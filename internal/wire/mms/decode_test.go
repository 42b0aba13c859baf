package mms

import (
	"bytes"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const (
	sendHead   = "8c 80 98 'T' 00 8d 92 89 01 81 97 '123' 00 "
	notifyHead = "8c 82 98 'T' 00 8d 92 "
	notifyTail = " 8a 80 8e 01 05 88 03 81 01 3c 83 'http://h/1' 00"
	onePart    = " 01 01 02 83 'hi'"
)

func TestFaultsAndFreedoms(t *testing.T) {
	for _, tc := range []struct {
		name, wire string
		problems   []string
	}{
		{"insert-address and a relative delivery time", sendHead + "87 03 81 01 3c 84 a3" + onePart, nil},
		{"delay as a Short-integer", sendHead + "87 02 81 bc 84 a3" + onePart, nil},
		{"date beyond 64 bits", sendHead + "85 09 01 00 00 00 00 00 00 00 00 84 a3" + onePart, nil},
		{"empty text as the body", sendHead + "84 83", nil},
		{"multipart with no parts", sendHead + "84 a3 00", nil},
		{"text that looks like a header", sendHead + "84 83 'Note' 00 'a' 00", nil},
		{"Content-Type in a PDU with no body", notifyHead + "84 83" + notifyTail, nil},
		{"codes of a later version", "8c 82 98 'T' 00 8d 94 8f 85 c5 80" + notifyTail, nil},
		{"two unassigned codes", notifyHead + "c5 80 c6 'a' 00" + notifyTail, []string{"unassigned-header", "unassigned-header"}},
		{"no input", "", []string{"mandatory/X-Mms-Message-Type"}},
		{"unknown type", "8c a0 8d 92", []string{"value/X-Mms-Message-Type"}},
		{"length too long", notifyHead + "89 07 80 '123' 00" + notifyTail, []string{"value-length"}},
		{"length too short", notifyHead + "89 03 80 '123' 00" + notifyTail, []string{"value-length"}},
		{"length beyond the input", notifyHead + "89 1f 8f ff ff ff 7f 80 '123' 00" + notifyTail, []string{"value-length"}},
		{"padding in a value", notifyHead + "89 06 80 '123' 00 00" + notifyTail, []string{"value/From"}},
		{"From as bare text", notifyHead + "89 '123' 00" + notifyTail, []string{"value/From"}},
		{"enum as a small number", notifyHead + "8f 02" + notifyTail, []string{"value/X-Mms-Priority"}},
		{"enum as text", notifyHead + "8f 'High' 00" + notifyTail, []string{"value/X-Mms-Priority"}},
		{"unquoted ISO 8859-1", notifyHead + "96 e9 't' e9 00" + notifyTail, []string{"value/Subject"}},
		{"text with no end", notifyHead + "96 'a'" + notifyTail, []string{"text-control"}},
		{"number that swallows a header", notifyHead + "8a 80 8e 07 05 88 03 81 01 3c 83 'http://h/1' 00 'a' 00", []string{"application-header"}},
		{"a fault does not hide a missing header", "8c 81 98 'T' 07 00 8d 92", []string{"text-control", "mandatory/m-send-conf/X-Mms-Response-Status"}},
		{"repeated type", "8c 82 " + notifyHead + notifyTail, []string{"repeated"}},
		{"two faults", notifyHead + "8f 85 86 00" + notifyTail, []string{"value/X-Mms-Priority", "value/X-Mms-Delivery-Report"}},
		{"mandatory header after a single-part type", "8c 80 98 'T' 00 8d 92 97 '1' 00 84 83 89 01 81 'hi'", []string{"content-type-last"}},
		{"counted header before the type", "98 'T' 00 92 02 80 e4 8c 92 8d 92", []string{"type-first"}},
		{"bare body after a notification", notifyHead + notifyTail + onePart, []string{"no-body/m-notification-ind"}},
		{"text part in any charset", sendHead + "84 a3 01 04 02 03 83 81 80 'hi'", []string{"charset-any"}},
	} {
		t.Run(tc.name, func(t *testing.T) {
			wire := octets(t, tc.wire)
			p, checks := Decode(wire)
			expectProblems(t, checks, tc.problems...)
			if !bytes.Equal(p.Encode(), wire) {
				t.Errorf("encoded again: % x", p.Encode())
			}
		})
	}
}

func TestFieldCases(t *testing.T) {
	p, checks := Decode(octets(t, sendHead+"96 06 ea 7f ed 95 9c 00 87 03 81 01 3c 84 a3 01 04 02 03 83 81 80 'hi'"))
	if subject, _ := Subject.Get(p); subject != "\uD55C" {
		t.Errorf("subject: got %q", subject)
	}
	if from, _ := From.Get(p); !from.Insert {
		t.Errorf("from: got %v", from)
	}
	now := time.Unix(1e9, 0)
	if at, _ := DeliveryTime.Get(p); at.Resolve(now).Sub(now) != time.Minute {
		t.Errorf("delivery time: got %v", at)
	}
	if text := p.Parts()[0].Text(); text != "hi" {
		t.Errorf("text in any charset: got %q", text)
	}
	if problems := checks.Problems(); len(problems) != 1 || problems[0].Source() != Practice {
		t.Errorf("got %v, want one problem that may only warn", problems)
	}
}

func TestDetachedBody(t *testing.T) {
	for _, wire := range []string{sendHead + "84 a3", sendHead + "84 b3", sendHead + "84 83 8f 81", sendHead + "84 a3" + onePart} {
		_, checks := Options{DetachedBody: true}.Decode(octets(t, wire))
		expectProblems(t, checks)
	}
	_, checks := Decode(octets(t, sendHead+"84 a3"))
	expectProblems(t, checks, "body-present/m-send-req")
}

func TestOffsets(t *testing.T) {
	wire := octets(t, sendHead+"8f 85 84 a3 02 01 02 83 'hi' 01 01 83 '!'")
	p, checks := Decode(wire)
	var spans [][2]int
	for _, h := range p.Headers {
		spans = append(spans, [2]int{h.Offset, h.Length})
	}
	for _, part := range p.Parts() {
		spans = append(spans, [2]int{part.Offset, part.Length})
	}
	if want := [][2]int{{0, 2}, {2, 3}, {5, 2}, {7, 3}, {10, 5}, {15, 2}, {17, 2}, {20, 5}, {25, 4}}; !slices.Equal(spans, want) {
		t.Errorf("got %v, want %v", spans, want)
	}
	if problem := checks.Problems()[0]; problem.Problem.Offset != 16 || problem.Header != "X-Mms-Priority" {
		t.Errorf("got %v", problem)
	}
}

func TestCutPDUHasOneProblemAndKeepsTheRest(t *testing.T) {
	wire := sample(t, SendReq, Field(Subject), Field(Expiry), Field(Date)).Encode()
	whole, _ := Decode(wire)
	for _, h := range whole.Headers {
		for cut := h.Offset + 1; cut < h.Offset+h.Length; cut++ {
			p, checks := Decode(wire[:cut])
			expectProblems(t, checks, "truncated")
			if n := len(p.Headers) - 1; p.Headers[n].Offset != h.Offset || !slices.Equal(texts(p)[:n], texts(whole)[:n]) {
				t.Errorf("cut at %d: got %q", cut, texts(p))
			}
		}
	}
	for cut := len(wire) - len(whole.Body); cut < len(wire); cut++ {
		if _, checks := Decode(wire[:cut]); len(checks.Problems()) != 1 {
			t.Errorf("cut at %d: got %v", cut, checks.Problems())
		}
	}
}

func TestEditLeavesOtherHeadersAsSent(t *testing.T) {
	const odd = "96 1f 03 83 'a' 00 87 02 81 bc 84 'application/vnd.wap.multipart.mixed' 00" + onePart
	p, _ := Decode(octets(t, sendHead+"8f 80 "+odd))
	p.Set(Priority.Of(PriorityHigh))
	if got, want := p.Encode(), octets(t, sendHead+"8f 82 "+odd); !bytes.Equal(got, want) {
		t.Errorf("got % x\nwant % x", got, want)
	}
	edited := p.Clone()
	edited.Headers[6].Value = Encoded("b")
	if got := edited.Headers[6].Encode(); !bytes.Equal(got, octets(t, "96 'b' 00")) {
		t.Errorf("a value changed in place is written as % x", got)
	}
	if subject, _ := Subject.Get(p); subject != "a" {
		t.Errorf("the original of a clone has subject %q", subject)
	}
}

func TestGetters(t *testing.T) {
	p, _ := Decode(octets(t, "8c 92 98 'T' e9 00 8d 92 92 02 80 c9 86 80 90 85 8e 01 05 ad 83 85 01 3c 97 '1' 00 97 '2' 00"))
	if id, _ := TransactionID.Get(p); id != "T\xe9" {
		t.Errorf("transaction id: got %q, want the octets as sent", id)
	}
	if status, ok := ResponseStatus.Get(p); !ok || status != 0xC9 || !status.Transient() {
		t.Errorf("counted status: got %v, %v", status, ok)
	}
	if yes, ok := DeliveryReport.Get(p); !yes || !ok {
		t.Errorf("Yes: got %v, %v", yes, ok)
	}
	if _, ok := ReadReport.Get(p); ok || !p.Has(ReadReport.Field()) {
		t.Error("a flag that is neither Yes nor No must be present and unreadable")
	}
	size, _ := MessageSize.Get(p)
	count, _ := MessageCount.Get(p)
	date, _ := Date.Get(p)
	if size != 5 || count != 3 || date.Unix() != 60 || !slices.Equal(To.All(p), []string{"1", "2"}) {
		t.Errorf("got size %d, count %d, date %v, to %q", size, count, date, To.All(p))
	}
	if h, ok := p.Find("x-mms-read-reply"); !ok || h.Text() != "85" {
		t.Errorf("Find: got %v, %v", h, ok)
	}
	if _, ok := Subject.Get(p); ok {
		t.Error("got an absent header")
	}
}

func TestLyingLengthsAllocateLittle(t *testing.T) {
	const huge = " 8f ff ff ff 7f "
	for _, tail := range []string{"96 1f" + huge, "84 1f" + huge, "84 a3" + huge, "84 a3 01" + huge + "00", "84 a3 01 01" + huge + "83"} {
		wire := octets(t, sendHead+tail)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, checks := Decode(wire)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 || len(checks.Problems()) != 1 {
			t.Errorf("%s: allocated %d octets, problems %v", tail, used, checks.Problems())
		}
	}
}

func TestHeaderLimit(t *testing.T) {
	p, checks := Decode(append(octets(t, sendHead), bytes.Repeat(octets(t, "97 '1' 00"), MaxHeaders)...))
	expectProblems(t, checks, string(wsp.KindLimit))
	if len(p.Headers) != MaxHeaders {
		t.Errorf("got %d headers", len(p.Headers))
	}
}
