package httpmsg

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

const (
	post    = "POST /mms HTTP/1.1\r\n"
	ok      = "HTTP/1.1 200 OK\r\n"
	chunked = "Transfer-Encoding: chunked\r\n\r\n"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		name, data, body string
		problems         []int
	}{
		{"sized", post + "content-length: 2\r\n\r\nhi", "hi", nil},
		{"repeated length", post + "Content-Length: 2\r\nContent-Length: 2\r\n\r\nhi", "hi", nil},
		{"chunks", post + chunked + "2;x=y\r\nhi\r\nA\r\n0123456789\r\n0\r\nT: 1\r\n\r\n", "hi0123456789", nil},
		{"identity", post + "Transfer-Encoding: identity\r\nContent-Length: 2\r\n\r\nhi", "hi", nil},
		{"until close", ok + "\r\nhi\r\n", "hi\r\n", nil},
		{"204 with a length", "HTTP/1.1 204 \r\nContent-Length: 9\r\n\r\n", "", nil},
		{"short body", post + "Content-Length: 99999999999\r\n\r\nhi", "hi", []int{51}},
		{"long body", post + "Content-Length: 1\r\n\r\nhi", "h", []int{42}},
		{"two lengths", post + "Content-Length: 1, 2\r\n\r\nhi", "hi", []int{20}},
		{"signed length", post + "Content-Length: +2\r\n\r\nhi", "hi", []int{20}},
		{"length beside chunks", post + "Content-Length: 1\r\n" + chunked + "0\r\n\r\n", "", []int{20}},
		{"chunking already undone", post + chunked + "hi\n", "hi\n", []int{52, 50}},
		{"cut chunk", post + chunked + "5\r\nhi", "hi", []int{55}},
		{"long chunk", post + chunked + "1\r\nhi\r\n0\r\n\r\n", "h", []int{54}},
		{"LF", "GET / HTTP/1.0\nA: b\n\n", "", []int{14}},
		{"no end", post + "A: b", "", []int{24}},
		{"bad lines", post + "junk\r\nA : b\r\n\r\n", "", []int{20, 26}},
		{"space in target", "GET /a b HTTP/1.1\r\n\r\n", "", []int{0}},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, err := Parse([]byte(c.data))
			if err != nil {
				t.Fatal(err)
			}
			var offsets []int
			for _, p := range m.Problems {
				offsets = append(offsets, p.Offset)
			}
			if string(m.Body) != c.body || !slices.Equal(offsets, c.problems) {
				t.Errorf("want %q with problems at %v, got %q with %v", c.body, c.problems, m.Body, m.Problems)
			}
		})
	}
}

func TestParseKeepsHeaders(t *testing.T) {
	m, err := Parse([]byte(post + "x-a:1\r\n\t2\r\nX-A: 3 \r\n\r\n"))
	if want := []Header{{"x-a", "1 2", 20, 29}, {"X-A", "3", 31, 38}}; err != nil || !slices.Equal(m.Headers, want) {
		t.Errorf("want %v, got %v, %v", want, m, err)
	}
}

func TestReadFrameCutsAStream(t *testing.T) {
	frames := []string{
		"GET / HTTP/1.1\r\n\r\n", post + "Content-Length: 2\r\n\r\n\x00\n", post + chunked + "1\r\na\r\n0\r\n\r\n",
		"HTTP/1.1 100 Continue\r\n\r\n", "HTTP/1.1 304 x\r\nContent-Length: 5\r\n\r\n", ok + "\r\nto the end",
	}
	r := bufio.NewReader(iotest.OneByteReader(strings.NewReader(strings.Join(frames, "\r\n"))))
	for _, want := range frames {
		if got, err := ReadFrame(r, Options{}); err != nil || string(got) != want {
			t.Fatalf("want %q, got %q, %v", want, got, err)
		}
	}
	if got, err := ReadFrame(r, Options{}); got != nil || !errors.Is(err, io.EOF) {
		t.Errorf("want EOF, got %q, %v", got, err)
	}
}

func TestReadFrameErrors(t *testing.T) {
	for data, want := range map[string]error{
		"OPTIONS sip:a SIP/2.0\r\n":                     ErrNotHTTP,
		post + "Content-Length: 3\r\n\r\nhi":            io.ErrUnexpectedEOF,
		post + "Content-Length: x\r\n\r\n":              ErrFraming,
		post + "Transfer-Encoding: gzip\r\n\r\n":        ErrFraming,
		post + strings.Repeat("a", MaxHeadSize):         ErrTooLarge,
		ok + "\r\n" + strings.Repeat("a", MaxBodySize):  nil,
		ok + "\r\na" + strings.Repeat("a", MaxBodySize): ErrTooLarge,
	} {
		if _, err := ReadFrame(bufio.NewReader(strings.NewReader(data)), Options{}); !errors.Is(err, want) {
			t.Errorf("%.60q: want %v, got %v", data, want, err)
		}
	}
}

func TestAnswerToHeadHasNoBody(t *testing.T) {
	const head = ok + "Content-Length: 5\r\n\r\n"
	if got, err := ReadFrame(bufio.NewReader(strings.NewReader(head+ok)), Options{Answers: "HEAD"}); err != nil || string(got) != head {
		t.Errorf("want the head alone, got %q, %v", got, err)
	}
}

func TestContinueComesBeforeTheBody(t *testing.T) {
	stream := bytes.NewBufferString(post + "Expect: 100-Continue\r\nContent-Length: 2\r\n\r\n")
	got, err := ReadFrame(bufio.NewReader(stream), Options{Continue: func() error {
		_, err := stream.WriteString("hi")
		return err
	}})
	if err != nil || !bytes.HasSuffix(got, []byte("\nhi")) {
		t.Errorf("want the body that followed, got %q, %v", got, err)
	}
}

func TestRoundTrip(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		m := &Message{Method: "POST", Target: rapid.StringMatching(`/[a-z?=]*`).Draw(t, "target")}
		m.Add("Host", "h")
		m.Add("X-A", rapid.SliceOf(rapid.StringMatching(`[!-~]*`)).Draw(t, "values")...)
		if rapid.Bool().Draw(t, "chunked") {
			m.Add("Transfer-Encoding", "chunked")
		}
		m.SetBody("a/b", rapid.SliceOf(rapid.Byte()).Draw(t, "body"))
		got, err := Parse(m.Bytes())
		if err != nil || got.Problems != nil || !bytes.Equal(got.Body, m.Body) || !bytes.Equal(got.Bytes(), m.Bytes()) {
			t.Fatalf("%q was read as %+v, %v", m.Bytes(), got, err)
		}
		theirs, err := http.ReadRequest(bufio.NewReader(bytes.NewReader(m.Bytes())))
		if err != nil {
			t.Fatal(err)
		}
		if body, err := io.ReadAll(theirs.Body); err != nil || !bytes.Equal(body, m.Body) {
			t.Fatalf("net/http read %q, %v", body, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(post + chunked + "2\r\nhi\r\n0\r\nT: 1\r\n\r\n"))
	f.Add([]byte(ok + "Content-Length: 2\r\n\r\nhi"))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Parse(data)
		frame, frameErr := ReadFrame(bufio.NewReader(bytes.NewReader(data)), Options{})
		if !bytes.Contains(data, frame) || (frameErr == nil && err != nil) || (frameErr != nil && err == nil && m.Problems == nil) {
			t.Fatalf("ReadFrame gave %q, %v, and Parse %+v, %v", frame, frameErr, m, err)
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
