package mm4

import (
	"bytes"
	"errors"
	"flag"
	stdmime "mime"
	"net/mail"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text, last, body string
		problems         []int
	}{
		{"A: 1\r\nB : 2\r\n\t3\r\n\r\n x", "2\t3", " x", nil},
		{"A: 1\r\n", "1", "", nil},
		{"A: 1", "1", "", []int{4}},
		{"A: 1\nB: 2\n\nx\n", "2", "x\n", []int{4}},
		{"A: 1\r\nnot folded\r\nB: 2\r\n\r\nx", "2", "x", []int{6}},
		{"A: 1\r\nthe body\r\n\r\nC: 3", "1", "the body\r\n\r\nC: 3", []int{6}},
		{"A: 1\r\nB: aü\r\n\r\n", "aü", "", []int{10}},
	} {
		m := parse(t, c.text)
		var offsets []int
		for _, p := range m.Problems {
			offsets = append(offsets, p.Offset)
		}
		if m.Headers[len(m.Headers)-1].Value != c.last || string(m.Body) != c.body || !slices.Equal(offsets, c.problems) || string(m.Bytes()) != c.text {
			t.Errorf("%q: got %+v", c.text, m)
		}
	}
	if _, err := Parse([]byte("hello\r\n\r\nA: 1\r\n")); !errors.Is(err, ErrNotMail) {
		t.Errorf("want ErrNotMail, got %v", err)
	}
}

func TestEditsKeepTheRest(t *testing.T) {
	m := parse(t, "a:1\r\n 2\r\nsubject: x\r\nB:  3\r\nSUBJECT: y\r\nC: 4")
	m.Set(Subject.Of("z"), Header{Name: "D", Value: "5\r\nE: 6"})
	m.Headers[2].Value, m.Body = "three", []byte("body")
	if want := "a:1\r\n 2\r\nSubject: z\r\nB: three\r\nC: 4\r\nD: 5  E: 6\r\n\r\nbody"; string(m.Bytes()) != want {
		t.Errorf("want %q, got %q", want, m.Bytes())
	}
}

func TestWrite(t *testing.T) {
	when, alice := time.Unix(1e9, 0), AddressOf("+1555/TYPE=PLMN", "a.test")
	m := New(ForwardReq, "T1", "M1", From.Of(alice), Subject.Of("Grüße"), MessageClass.Of("Novel"), Expiry.Of(mms.At(when)),
		Priority.Of(mms.PriorityLow), SenderVisibility.Of(mms.Hide), DeliveryReport.Of(true), ReadReply.Of(false),
		PreviouslySentBy.Of(SentBy{0, alice}), PreviouslySentDate.Of(SentDate{0, when}), MailID.Of("1@a.test"))
	m.SetBody(NewPart(mime.Type{Media: "text/plain", Params: []mime.Header{{Name: "name", Value: "ü a"}}}, []byte("hi")))
	want := strings.ReplaceAll(`X-Mms-3GPP-MMS-Version: 6.9.0
X-Mms-Message-Type: MM4_forward.REQ
X-Mms-Transaction-ID: "T1"
X-Mms-Message-ID: "M1"
From: +1555/TYPE=PLMN@a.test
Subject: =?UTF-8?B?R3LDvMOfZQ==?=
X-Mms-Message-Class: "Novel"
X-Mms-Expiry: Sun, 09 Sep 2001 01:46:40 GMT
X-Mms-Priority: Low
X-Mms-Sender-Visibility: Hide
X-Mms-Delivery-Report: Yes
X-Mms-Read-Reply: No
X-Mms-Previously-sent-by: 0, +1555/TYPE=PLMN@a.test
X-Mms-Previously-sent-date-and-time: 0, Sun, 09 Sep 2001 01:46:40 GMT
Message-ID: <1@a.test>
MIME-Version: 1.0
Content-Type: text/plain;name*=utf-8''%C3%BC%20a
Content-Transfer-Encoding: base64

aGk=
`, "\n", "\r\n")
	if string(m.Bytes()) != want {
		t.Errorf("want\n%s\ngot\n%s", want, m.Bytes())
	}
}

const nested = "Content-Type: multipart/mixed; boundary=a\r\n\r\n--a\r\nContent-Type: multipart/related; boundary=b\r\n\r\n" +
	"--b\r\nContent-Transfer-Encoding: Quoted-Printable\r\n\r\nh=C3=\r\n=A9\r\n--b--\r\n" +
	"--a\r\nContent-Transfer-Encoding: base64\r\n\r\nAAEC\r\n/w==\r\n--a\r\nContent-Transfer-Encoding: base64\r\n\r\nAAEC!\r\n--a--\r\n"

func TestContent(t *testing.T) {
	root, problems := parse(t, nested).Content()
	var data []string
	for _, leaf := range root.Leaves() {
		data = append(data, string(leaf.Data))
		if !strings.HasPrefix(nested[leaf.Offset:], string(leaf.Body)) {
			t.Errorf("%q is not at %d", leaf.Body, leaf.Offset)
		}
	}
	if want := []string{"hé", "\x00\x01\x02\xFF", "\x00\x01\x02"}; !slices.Equal(data, want) {
		t.Errorf("want %q, got %q", want, data)
	}
	if len(problems) != 1 || problems[0].Offset != strings.Index(nested, "AAEC!") {
		t.Errorf("want one problem at the last part, got %v", problems)
	}
}

func TestDepthLimit(t *testing.T) {
	e := NewPart(mime.Type{Media: "text/plain"}, nil)
	for depth := 1; depth <= MaxDepth+1; depth++ {
		e = Multipart(mime.Type{Media: "multipart/mixed"}, e)
		if _, problems := ReadPart(e); (problems != nil) != (depth > MaxDepth) {
			t.Errorf("depth %d: got %v", depth, problems)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.StringMatching(`[ -~]{0,200}`), rapid.StringMatching(`[ -~\t\né한😀]{0,80}`))
		subject, id := text.Draw(t, "subject"), rapid.StringMatching(`[ -~]{0,90}`).Draw(t, "id")
		to := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Address {
			return Address{text.Draw(t, "name"), rapid.StringMatching(`[!-~]{1,20}`).Draw(t, "local"), "h.test"}
		}), 1, 5).Draw(t, "to")
		sent := SentDate{rapid.Uint64().Draw(t, "count"), time.Unix(rapid.Int64Range(0, 4e9).Draw(t, "date"), 0).UTC()}
		data := rapid.OneOf(rapid.SliceOf(rapid.Byte()), rapid.SliceOfBytesMatching(`([ -~]{0,9}(\r\n)?){0,9}`)).Draw(t, "data")
		m := New(ForwardReq, id, id, Subject.Of(subject), To.Of(to...), Date.Of(sent.Date),
			PreviouslySentDate.Of(sent), PreviouslySentBy.Of(SentBy{sent.Count, to[0]}))
		m.SetBody(Multipart(mime.Type{Media: "multipart/mixed"}, NewPart(mime.Type{Media: "a/b"}, data)))

		read, err := Parse(m.Bytes())
		if err != nil || read.Problems != nil || faults(read) != "" || bytes.ContainsFunc(m.Bytes(), isNotASCII) {
			t.Fatalf("got %v, %v and faults in %q for\n%s", err, read.Problems, faults(read), m.Bytes())
		}
		root, problems := read.Content()
		if got(Subject.Get(read)) != got(subject, true) || got(MessageID.Get(read)) != got(id, true) || !slices.Equal(To.All(read), to) ||
			!slices.Equal(PreviouslySentDate.All(read), []SentDate{sent}) || !slices.Equal(PreviouslySentBy.All(read), []SentBy{{sent.Count, to[0]}}) ||
			problems != nil || !bytes.Equal(root.Leaves()[0].Data, data) {
			t.Fatalf("a value changed in\n%s", m.Bytes())
		}

		theirs, err := mail.ReadMessage(bytes.NewReader(m.Bytes()))
		if err != nil {
			t.Fatal(err)
		}
		theirSubject, _ := new(stdmime.WordDecoder).DecodeHeader(theirs.Header.Get("Subject"))
		theirTo, err := theirs.Header.AddressList("To")
		if theirDate, _ := theirs.Header.Date(); theirSubject != subject || len(theirTo) != len(to) || !theirDate.Equal(sent.Date) {
			t.Fatalf("net/mail read %q, %v, %v, %v", theirSubject, theirTo, theirDate, err)
		}
	})
}

// faults names the headers that fail Check, and with a question mark those in doubt.
func faults(m *Mail) string {
	var names []string
	for _, h := range m.Headers {
		if h.Check() != nil {
			names = append(names, h.Name)
		}
		if h.Doubt() != nil {
			names = append(names, h.Name+"?")
		}
	}
	return strings.Join(names, " ")
}

func TestCorpusFaultsAreFlagged(t *testing.T) {
	dir := os.Getenv("MMSPEC_CORPUS")
	if dir == "" {
		t.Skip("MMSPEC_CORPUS does not name the folder of real mails")
	}
	for _, c := range []struct {
		file            string
		typ             Type
		faults, missing string
		problems, parts int
	}{
		{"mm4-forward-req.eml", ForwardReq, "X-Mms-Message-Id Subject X-Mms-Expiry From To X-Mms-Transaction-Id X-Mms-Originator-System", "Date Sender Message-ID", 1, 2},
		{"mm4-forward-res.eml", ForwardRes, "X-Mms-Transaction-Id From X-Mms-Message-Id To?", "Date Sender Message-ID", 0, 0},
		{"mm4-delivery-report-req.eml", DeliveryReportReq, "From X-Mms-Originator-System To? X-Mms-Transaction-Id X-Mms-Message-Id", MMStatus.Name(), 0, 0},
	} {
		data, err := os.ReadFile(filepath.Join(dir, "svinson1121-vectorcore-mmsc", c.file))
		if err != nil {
			t.Fatal(err)
		}
		m := parse(t, string(data))
		root, problems := m.Content()
		if m.Type() != c.typ || faults(m) != c.faults || slices.ContainsFunc(strings.Fields(c.missing), m.Has) ||
			len(m.Problems) != c.problems || len(root.Parts) != c.parts || problems != nil || !bytes.Equal(m.Bytes(), data) {
			t.Errorf("want %+v, got %s with faults in %q, %v, %v and %d parts", c, m.Type(), faults(m), m.Problems, problems, len(root.Parts))
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(nested))
	f.Add([]byte("To: g: \"a\" <b@[c]> (d);\nDate: Sun, 6 Nov 94 08:49 +0100\nX-Mms-Previously-sent-by: 0, a\nSubject: =?utf-8?q?a?=\n\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Parse(data)
		if err != nil {
			return
		}
		if !bytes.Equal(m.Bytes(), data) {
			t.Fatalf("written again as %q", m.Bytes())
		}
		m.Content()
		faults(m)
		PreviouslySentBy.All(m)
		Subject.Get(m)
		if h, ok := m.Find("Date"); ok && h.Check() == nil {
			if _, ok := Date.Get(m); !ok {
				t.Fatalf("%q passes Check, but cannot be read", h.Value)
			}
		}
	})
}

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
