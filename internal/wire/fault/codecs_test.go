package fault_test

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

const (
	pdu      = "\x8c\x81\x98T1\x00\x8d\x92"
	invite   = "INVITE sip:b@h SIP/2.0\r\nv: one\r\nVia: two,\r\n three\r\nc: application/sdp\r\n\r\nv=0\r\nm=message 9 TCP/MSRP *\r\na=path:x\r\n"
	chunked  = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
	envelope = `<Envelope><Body><SubmitRsp><MessageID>é</MessageID></SubmitRsp></Body></Envelope>`
	frame    = "MSRP abcd SEND\r\nContent-Type: a/b\r\n\r\nHi\r\n-------abcd$\r\n"
	dsnStart = "Content-Type: multipart/report; report-type=delivery-status; boundary=b\r\n\r\n--b\r\n\r\nSorry\r\n--b\r\nContent-Type: message/delivery-status\r\n"
	dsn      = dsnStart + "\r\nReporting-MTA: dns; h\r\n\r\nAction: failed\r\n\r\nAction: delayed\r\n--b--\r\n"
	encoded  = "UmVwb3J0aW5nLU1UQTogZG5zOyBoDQoNCkFjdGlvbjogZmFpbGVk"
)

func must[T any](value T, _ error) T { return value }

func inUTF16(text string) string {
	out := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(text)) {
		out = append(out, byte(unit>>8), byte(unit))
	}
	return string(out)
}

func TestEachCodecGivesTheBytesOfAField(t *testing.T) {
	transaction := func(data []byte) fault.Field {
		m := must(httpmsg.Parse(data))
		p, _ := mms.Decode(m.Body)
		return p.FieldOf(mms.TransactionID.Field()).In(m.BodyField())
	}
	id := func(data []byte) fault.Field { return mm7.Read(mm7.MediaType, data).Field("MessageID") }
	action := func(data []byte) fault.Field {
		report := mm3.ReadReport(must(mm4.Parse(data)))
		return report.RecipientField(len(report.Recipients)-1, "Action")
	}
	inTwoChunks := pdu[:3] + "\r\n5\r\n" + pdu[3:]
	for name, c := range map[string]struct {
		data  string
		field func([]byte) fault.Field
		want  string
		place fault.Place
	}{
		"SIP headers in a row": {invite, func(d []byte) fault.Field { return must(sip.Parse(d)).Field("Via") }, "v: one\r\nVia: two,\r\n three", fault.InBytes},
		"SDP in SIP":           {invite, func(d []byte) fault.Field { return sdp.InMessage(must(sip.Parse(d))).Streams[0].FieldOf("a=path") }, "a=path:x", fault.InBytes},
		"a PDU in one chunk":   {chunked + "8\r\n" + pdu + "\r\n0\r\n\r\n", transaction, "\x98T1\x00", fault.InBytes},
		"a PDU in two chunks":  {chunked + "3\r\n" + inTwoChunks + "\r\n0\r\n\r\n", transaction, inTwoChunks, fault.InEncoding},
		"XML after a BOM":      {"\uFEFF" + envelope, id, "<MessageID>é</MessageID>", fault.InBytes},
		"XML in UTF-16":        {inUTF16(envelope), id, inUTF16(envelope), fault.InEncoding},
		"the end line of MSRP": {frame, func(d []byte) fault.Field { return must(msrp.Parse(d)).EndField() }, "-------abcd$", fault.InBytes},
		"a recipient of a DSN": {dsn, action, "Action: delayed", fault.InBytes},
		"a DSN in base64":      {dsnStart + "Content-Transfer-Encoding: base64\r\n\r\n" + encoded + "\r\n--b--\r\n", action, encoded, fault.InEncoding},
	} {
		field := c.field([]byte(c.data))
		if got := c.data[field.Span.From:field.Span.To]; got != c.want || field.Place != c.place {
			t.Errorf("%s: got %q (%s), want %q (%s)", name, got, field.Place, c.want, c.place)
		}
	}
}

// problemsIn has each codec read the same bytes.
func problemsIn(data []byte) []fault.Problem {
	all := sdp.Read(data).Lint()
	if m, err := sip.Parse(data); err == nil {
		all = append(all, m.Lint(true)...)
	}
	if m, err := httpmsg.Parse(data); err == nil {
		all = append(all, m.Problems...)
	}
	if f, err := msrp.Parse(data); err == nil {
		all = append(all, f.Lint()...)
	}
	if m, err := diameter.Published().Parse(data); err == nil {
		all = append(all, m.Problems...)
	}
	if p, err := smpp.Parse(data); err == nil {
		all = append(all, p.Problems...)
	}
	if m, err := mm4.Parse(data); err == nil {
		_, inBody := m.Content()
		all = append(append(all, m.Problems...), inBody...)
		if report := mm3.ReadReport(m); report != nil {
			all = append(all, report.Problems...)
		}
	}
	_, checks := mms.Decode(data)
	for _, c := range checks.Problems() {
		all = append(all, *c.Problem)
	}
	for _, c := range mm7.ReadBare(data).Checks {
		if c.Problem != nil {
			all = append(all, *c.Problem)
		}
	}
	return all
}

func FuzzEachProblemHasAKindAndAFieldWithinItsMessage(f *testing.F) {
	for _, seed := range []string{pdu, invite, chunked + "3\r\nabcd\n", envelope, inUTF16(envelope), frame, dsn, strings.Repeat("\x00\x00\x00\x09", 9)} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, p := range problemsIn(data) {
			if !p.Kind.IsAboutField() || p.Field.Name == "" || !(fault.Span{To: len(data)}).Holds(p.Field.Span) || p.Field.IsPresent() == (p.Kind == fault.Missing) {
				t.Errorf("%+v", p)
			}
		}
	})
}
