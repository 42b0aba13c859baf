package sdp

import (
	"strings"
	"testing"

	pion "github.com/pion/sdp/v3"

	"github.com/mmspec/mmspec/internal/wire/msrp"
)

func offer() string {
	path, _ := msrp.ParsePath("msrp://10.0.0.1:2855/abc;tcp")
	file := File{Name: `a "b".gif`, Type: "image/gif", Size: 7}
	return string(Draft{Host: "10.0.0.1", ID: 1, Version: 1, Streams: []Transfer{
		{Path: path, Direction: SendOnly, Types: []string{"image/gif"}, Selector: file.String(), TransferID: "x"}, {},
	}}.Bytes())
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	if err := new(pion.SessionDescription).UnmarshalString(offer()); err != nil {
		t.Fatal(err)
	}
	d := In("multipart/related; boundary=b", []byte("--b\r\nContent-Type: application/sdp\r\n\r\n"+offer()+"\r\n--b--\r\n"))
	if len(d.Streams) != 2 || d.Streams[1].IsOpen() {
		t.Fatalf("got %+v", d)
	}
	s := d.Streams[0]
	if file, _ := s.File(); file != (File{Name: `a "b".gif`, Type: "image/gif", Size: 7}) || s.Direction() != SendOnly || s.Path().End().Session != "abc" {
		t.Errorf("got %+v in %+v", file, s)
	}
}

func TestLint(t *testing.T) {
	for _, c := range []struct {
		old, changed, want string
		advisory           bool
	}{
		{"\r\n", "\n", "", false},
		{"t=0 0\r\n", "t=0 0\r\nr=1 1 0\r\nt=1 2\r\na=tool:x\r\n", "", false},
		{"s=-", "s=", "name is empty", true},
		{"t=0 0", "t=0 0 ", "not a valid field", true},
		{"t=0 0\r\n", "", "no t= line", false},
		{"s=-\r\n", "s=-\r\na=x\r\n", "out of order", false},
		{"o=- 1 1", "o=- one 1", "not a valid field", false},
		{"c=IN IP4 10.0.0.1\r\n", "", "c= line", false},
		{"TCP/MSRP", "msrp/tcp", "not message PORT", false},
		{"TCP/MSRP", "TCP/TLS/MSRP", "and its path", false},
		{"a=accept-types", "a=accept", "no a=accept-types", false},
		{":2855/", "/", "has no port", false},
		{"message 2855", "message 2856", "port is 2856", false},
		{"message 2855", "message 9", "port is 9", true},
	} {
		d := Read([]byte(strings.ReplaceAll(offer(), c.old, c.changed)))
		got := append(d.Lint(), d.Streams[0].LintMSRP()...)
		if (len(got) > 0) != (c.want != "") || c.want != "" && (!strings.Contains(got[0].Found, c.want) || got[0].Advisory != c.advisory) {
			t.Errorf("%q for %q: got %v, want %q", c.changed, c.old, got, c.want)
		}
	}
}

func TestCovers(t *testing.T) {
	for types, want := range map[string]bool{"*": true, "text/*": true, "a/b TEXT/Plain;x=y": true, "image/* text/html": false} {
		if Covers(strings.Fields(types), "text/plain; charset=utf-8") != want {
			t.Errorf("%s: want %v", types, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(offer()))
	f.Fuzz(func(t *testing.T, data []byte) {
		d := Read(data)
		problems := d.Lint()
		for _, s := range d.Streams {
			s.File()
			problems = append(problems, s.LintMSRP()...)
		}
		for _, p := range problems {
			if p.Offset > len(data) {
				t.Fatalf("%v lies outside the text", p)
			}
		}
	})
}
