package sip

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

const sound = "MESSAGE sip:bob@example.com SIP/2.0\r\n" +
	"Via: SIP/2.0/UDP [2001:db8::1]:5060;branch=z9hG4bK1;received=2001:db8::2\r\n" +
	"Max-Forwards: 70\r\n" +
	"f: \"A, <b>\" <sip:alice@example.com>;tag=1\r\n" +
	"To:\r\n sip:bob@example.com\r\n" +
	"Call-ID: a@b\r\n" +
	"CSeq: 1 MESSAGE\r\n" +
	"Content-Type: text/plain;x=\"a;b=c d\"\r\n" +
	"Content-Length: 4\r\n\r\nab\x00\x00"

func TestParseReadsWhatIsThere(t *testing.T) {
	m, err := Parse([]byte(sound))
	if err != nil {
		t.Fatal(err)
	}
	from, _ := m.Address("From")
	_, params := m.ContentType()
	got := fmt.Sprintf("%s|%s|%s|%s|%s|%q|%v", m.Headers[2].Name, from.Display, m.AddressURI("To"), m.TopVia().Host, params.Get("x"), m.Body, m.Lint(true))
	if want := `f|"A, <b>"|sip:bob@example.com|2001:db8::1|a;b=c d|"ab\x00\x00"|[]`; got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

// Each of these is a fault that sipgo's parser accepts or repairs.
func TestLintFindsOneProblemPerFault(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{"Call-ID: a@b\r\n", "", "there is no Call-ID header"},
		{"Call-ID: a@b\r\n", "Call-ID: a@b\r\ni: c\r\n", "a second i header"},
		{"1 MESSAGE", "1 INFO", `CSeq names "INFO"`},
		{"com SIP/2.0", "com SIP/7.0", "request line"},
		{"Forwards: 70", "Forwards: 999", "from 0 to 255"},
		{"Call-ID: a@b\r\n", "Call-ID: a@b\r\nX Y: z\r\n", "is not a header line"},
		{"70\r\n", "70\n", "LF, not CRLF"},
		{"Length: 4", "Length: 9", "the body has 4 bytes"},
		{"Length: 4", "Length: 1", "4 bytes follow"},
		{"Content-Length: 4\r\n", "", "no Content-Length"},
		{";tag=1", ";;tag=1", "is malformed"},
		{"sip:bob@example.com SIP", "sip:bob@example..com SIP", "not a valid SIP URI"},
	} {
		m, err := Parse([]byte(strings.Replace(sound, c.old, c.with, 1)))
		if err != nil {
			t.Fatal(err)
		}
		if problems := m.Lint(true); len(problems) != 1 || !strings.Contains(problems[0].Found, c.want) {
			t.Errorf("with %q: %v; want one problem with %q", c.with, problems, c.want)
		}
	}
}

func TestSameURI(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"sip:%61lice@EXAMPLE.com;transport=tcp", "sips:alice@example.com", true},
		{"sip:a@[2001:db8:0::1]:5060", "sip:a@[2001:DB8::1]", true},
		{"tel:+1-555-0100;x=y", "tel:+15550100", true},
		{"sip:Alice@example.com", "sip:alice@example.com", false},
		{"sip:a@example.com:5070", "sip:a@example.com", false},
		{"sip:example.com", "sip:a@example.com", false},
	} {
		a, errA := ParseURI(c.a)
		b, errB := ParseURI(c.b)
		if err := errors.Join(errA, errB); err != nil || a.Same(b) != c.same {
			t.Errorf("%s and %s: same is %v, %v", c.a, c.b, a.Same(b), err)
		}
	}
}

func TestReadFrameKeepsBodiesThatEndInNULs(t *testing.T) {
	r := bufio.NewReader(iotest.OneByteReader(strings.NewReader("\r\n\r\n" + sound + sound + "\r\n")))
	for range 2 {
		if frame, err := ReadFrame(r); err != nil || string(frame) != sound {
			t.Fatalf("ReadFrame = %q, %v", frame, err)
		}
	}
	if frame, err := ReadFrame(r); len(frame) != 0 || !errors.Is(err, io.EOF) {
		t.Errorf("at the end, ReadFrame = %q, %v", frame, err)
	}
}

func TestReadFrameRefusesWhatCannotBeFramed(t *testing.T) {
	for input, want := range map[string]error{
		"GET / HTTP/1.1\r\n":                                      ErrNotSIP,
		strings.Repeat("x", 2*MaxHeadSize):                        ErrTooLarge,
		strings.Replace(sound, "th: 4", "th: 999999999999999", 1): ErrTooLarge,
		sound[:len(sound)-1]:                                      io.EOF,
	} {
		if frame, err := ReadFrame(bufio.NewReader(strings.NewReader(input))); len(frame) == 0 || !errors.Is(err, want) {
			t.Errorf("%.40q: %d bytes and %v; want %v", input, len(frame), err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sound))
	f.Add([]byte("SIP/2.0 200 OK\r\nm: *, <tel:1>;expires=1\r\nv: SIP/2.0/TCP a, b\r\nl: 0\r\n\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if frame, _ := ReadFrame(bufio.NewReader(bytes.NewReader(data))); !bytes.Contains(data, frame) {
			t.Fatalf("the frame %q is not in the input", frame)
		}
		m, err := Parse(data)
		if err != nil {
			return
		}
		m.Expiry()
		m.Response(200, m.Transaction().Branch)
		if len(m.Lint(false)) > 0 {
			return
		}
		again, err := Parse(m.Bytes())
		if err != nil || !bytes.Equal(again.Body, m.Body) || again.Transaction() != m.Transaction() {
			t.Fatalf("a sound message changes when it is written and read: %q, %v", m.Bytes(), err)
		}
	})
}
