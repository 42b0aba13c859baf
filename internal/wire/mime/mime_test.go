package mime

import (
	"bytes"
	"fmt"
	"io"
	"mime/multipart"
	"testing"

	"pgregory.net/rapid"
)

func TestSplit(t *testing.T) {
	for body, want := range map[string]string{
		"preamble\r\n--b \t\r\nA: 1\r\n 2\r\n\r\nx\r\n--bb\r\n--b\r\n\r\n\r\n--b--\r\nepilogue": `1 2 "x\r\n--bb"; ""; []`,
		"--b\r\nContent-Transfer-Encoding: BASE64\r\n\r\nYW\r\nJj\r\n--b--":                     ` "abc"; []`,
		"--b\r\n\r\nx\r\n--b\r\n":   ` "x"; [the closing boundary is missing (at byte 15)]`,
		"--b\r\n\r\nx\n--b--":       ` "x"; [LF, not CRLF, comes before a boundary (at byte 8)]`,
		"--b\r\nA: 1\r\nx\r\n--b--": `1 "x"; [no empty line ends a part's headers (at byte 11)]`,
		"x":                         ` [the boundary "b" never occurs (at byte 0)]`,
	} {
		parts, problems := Split("b", []byte(body))
		got := ""
		for _, part := range parts {
			content, _ := part.Content()
			got += fmt.Sprintf("%s %q;", part.Get("a"), content)
		}
		var texts []string
		for _, p := range problems {
			texts = append(texts, p.Text())
		}
		got += fmt.Sprint(" ", texts)
		if got != want {
			t.Errorf("%q:\n got %s\nwant %s", body, got, want)
		}
	}
}

func TestWeAndTheStandardLibraryReadWhatJoinWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bodies := rapid.SliceOfN(rapid.SliceOf(rapid.SampledFrom([]byte("\r\n-\x00a"))), 1, 4).Draw(t, "bodies")
		var parts []Entity
		for _, body := range bodies {
			parts = append(parts, New("a/b", body))
		}
		joined := Join("boundary", parts...)
		ours, problems := Split("boundary", joined)
		theirs := multipart.NewReader(bytes.NewReader(joined), "boundary")
		if len(ours) != len(bodies) || len(problems) > 0 {
			t.Fatalf("%d parts, %v", len(ours), problems)
		}
		for i, want := range bodies {
			part, err := theirs.NextRawPart()
			if err != nil {
				t.Fatal(err)
			}
			if got, _ := io.ReadAll(part); !bytes.Equal(got, want) || !bytes.Equal(ours[i].Body, want) {
				t.Fatalf("part %d: they read %q and we %q, for %q", i, got, ours[i].Body, want)
			}
		}
	})
}

func TestParseType(t *testing.T) {
	got := ParseType(`Multipart/Related; Boundary="a;b=\"c" start=<x> ;type=application/smil`).String()
	if want := `multipart/related;boundary="a;b=\"c";start="<x>";type="application/smil"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzSplit(f *testing.F) {
	f.Add([]byte("--b\r\nContent-Type: a/b; c=d\r\n\r\nx\r\n--b--"))
	f.Fuzz(func(t *testing.T, body []byte) {
		parts, _ := Split("b", body)
		for _, part := range parts {
			part.Type()
			if !bytes.HasPrefix(body[part.Offset:], part.Body) {
				t.Fatalf("the body %q is not at offset %d", part.Body, part.Offset)
			}
		}
	})
}
