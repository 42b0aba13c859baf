package msrp

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/wire/mime"
)

const paths = "To-Path: msrp://b.example:2855/bob;tcp\r\nFrom-Path: msrp://[::1]:7/alice;tcp\r\n"

const hello = "MSRP t001 SEND\r\n" + paths + "Message-ID: m001\r\nByte-Range: 1-5/5\r\nContent-Type: text/plain\r\n\r\nhello\r\n-------t001$\r\n"

func TestLint(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{"", "", ""},
		{"1-5/5", "1-*/*", ""},
		{"Byte-Range: 1-5/5\r\n", "", ""},
		{"To-Path", "to-path", ""},
		{"5/5\r\nContent-Type: text/plain\r\n\r\nhello", "0/0\r\nContent-Type: text/plain\r\n\r\n", ""},
		{"5/5\r\nContent-Type: text/plain\r\n\r\nhello", "0/0", ""},
		{"5/5\r\nContent-Type: text/plain\r\n\r\nhello\r\n", "0/0\r\nContent-Type: text/plain\r\n\r\n", "no CRLF stands"},
		{"1-5/5", "0-4/5", "starts at 0"},
		{"1-5/5", "1-6/6", "the body has 5 bytes"},
		{"1-5/5", "1-*/4", "runs to byte 5"},
		{"1-5/5", "1-5/9", "ends with $ at byte 5"},
		{"1-5/5", "1-5", "is not a value of Byte-Range"},
		{"1-5/5", "1-99999999999999999999/5", "is not a value of Byte-Range"},
		{"-------t001$\r\n", "", "is missing"},
		{"-------t001$", "------t001$", "is missing"},
		{"Message-ID: m001\r\n", "", "Message-ID is missing"},
		{"Content-Type: text/plain\r\n", "", "no Content-Type"},
		{"plain\r\n", "plain\r\nA: b\r\n", "not the last header"},
		{"SEND\r\n", "SEND\r\nA: b\r\n", "first two headers"},
		{"SEND\r\n", "SEND\n", "ends in LF"},
		{"SEND", "send", "first line"},
		{"bob;tcp", "bob", "lacks its transport"},
		{"m001\r\n", "m001\r\n folded\r\n", "folds no lines"},
		{"SEND", "REPORT", "Status is missing"},
		{"SEND", "200 OK", "a response has a body"},
	} {
		f, err := Parse([]byte(strings.Replace(hello, c.old, c.changed, 1)))
		if err != nil {
			t.Fatalf("%q: %v", c.changed, err)
		}
		if got := f.Lint(); len(got) != min(len(c.want), 1) || c.want != "" && !strings.Contains(got[0].Found, c.want) {
			t.Errorf("%q for %q: got %v, want %q", c.changed, c.old, got, c.want)
		}
	}
}

func TestFrameWithoutEndLineDoesNotSwallowTheNext(t *testing.T) {
	f, rest, err := Cut([]byte("MSRP t000 200 OK\r\n" + paths + hello))
	if err != nil || f.Status != 200 || f.Flag != 0 || string(rest) != hello {
		t.Errorf("got %+v and %q, %v", f, rest, err)
	}
}

// Bodies are made of near misses of their own end line, and cut at any byte.
func TestBodiesSurvive(t *testing.T) {
	bits := rapid.SampledFrom([]string{
		"\r\n", "\r", "-------", "\r\n-------t002$\r\n", "\r\n-------t001x\r\n", "\r\n-------t001$x", "\r\n-------t00", "\x00", hello[:20],
		strings.Repeat("x", PieceSize-9),
	})
	rapid.Check(t, func(t *rapid.T) {
		sent, _ := Parse([]byte(hello))
		sent.Body = []byte(strings.Join(rapid.SliceOfN(bits, 0, 8).Draw(t, "body"), ""))
		var source io.Reader = bytes.NewReader(append(sent.Bytes(), hello...))
		if len(sent.Body) < 1000 {
			source = iotest.OneByteReader(source)
		}
		r := NewReader(source)
		for _, want := range [][]byte{sent.Body, []byte("hello")} {
			var got []byte
			for final := false; !final; {
				p, err := r.Next()
				if err != nil || p.Skipped != int64(len(got)) {
					t.Fatalf("after %d bytes: %d skipped, %v", len(got), p.Skipped, err)
				}
				got, final = append(got, p.Body...), p.Final
			}
			if !bytes.Equal(got, want) {
				t.Fatalf("got %d bytes for %d", len(got), len(want))
			}
		}
	})
}

func TestHeadIsBounded(t *testing.T) {
	for _, filler := range []string{"x", "A: b\r\n"} {
		_, err := NewReader(strings.NewReader("MSRP t001 SEND\r\n" + strings.Repeat(filler, MaxHeadSize))).Next()
		if !errors.Is(err, ErrTooLarge) {
			t.Errorf("%q: got %v", filler, err)
		}
	}
}

func TestGapsJoin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.SliceOf(rapid.Byte()).Draw(t, "a"), make([]byte, rapid.IntRange(0, 70000).Draw(t, "b"))
		copy(b, a)
		if got, want := GapOf(a).Then(GapOf(b)), GapOf(slices.Concat(a, b)); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestAssemblyTakesAnyOrder(t *testing.T) {
	const text = "0123456789"
	rapid.Check(t, func(t *rapid.T) {
		var got bytes.Buffer
		a := Assembly{Sink: &got}
		spans := rapid.Permutation([][2]int{{0, 3}, {3, 4}, {3, 7}, {6, 10}}).Draw(t, "order")
		for _, span := range spans {
			f := &Frame{Body: []byte(text[span[0]:span[1]]), Flag: More}
			if span[1] == len(text) {
				f.Flag = Last
			}
			if err := a.Add(int64(span[0]+1), f); err != nil || a.Complete() != (got.String() == text) {
				t.Fatalf("complete is %v with %q, %v", a.Complete(), got.String(), err)
			}
		}
		if got.String() != text || a.Sum() != GapOf([]byte(text)) {
			t.Fatalf("got %q", got.String())
		}
	})
}

func TestURIsMatch(t *testing.T) {
	own, _ := ParseURI("msrp://b.example:2855/Bob;tcp")
	for text, want := range map[string]bool{
		"MSRP://me@B.example:2855/Bob;TCP;x=y": true, "msrp://b.example:2855/bob;tcp": false,
		"msrps://b.example:2855/Bob;tcp": false, "msrp://b.example/Bob;tcp": false,
	} {
		if other, err := ParseURI(text); err != nil || own.Same(other) != want {
			t.Errorf("%s: want %v, %v", text, want, err)
		}
	}
}

func TestUnwrap(t *testing.T) {
	wrapped := string(Wrap("sip:a@x", "sip:b@x", []mime.Header{{Name: "Content-Type", Value: "image/gif"}})) + "GIF"
	for _, text := range []string{wrapped, strings.Replace(wrapped, "\r\n\r\n", "\r\n", 1)} {
		if _, content := Unwrap([]byte(text)); content.Type().Media != "image/gif" || text[content.Offset:] != "GIF" {
			t.Errorf("%q: got %+v", text, content)
		}
	}
}

func FuzzCut(f *testing.F) {
	f.Add([]byte(hello + "MSRP t001 200 OK\r\n" + paths + "-------t001$\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		frame, rest, err := Cut(data)
		if err != nil {
			return
		}
		if len(rest) >= len(data) {
			t.Fatal("nothing was read")
		}
		if again, err := Parse(frame.Bytes()); len(frame.Lint()) == 0 && (err != nil || !bytes.Equal(again.Body, frame.Body)) {
			t.Fatalf("a valid frame changed when it was written: %v", err)
		}
	})
}
