package digest

import (
	"regexp"
	"strings"
	"testing"

	other "github.com/icholy/digest"
)

// The values of the example in RFC 2617 3.5.
func TestResponseMatchesThePublishedExample(t *testing.T) {
	credentials, err := Parse(`Digest username="Mufasa", realm="testrealm@host.com", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093",` +
		` uri="/dir/index.html", qop=auth, nc=00000001, cnonce="0a4f113b"`)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := credentials.Response([]byte("Circle Of Life"), "GET", nil); got != "6629fae49393a05397450978507c4ef1" {
		t.Errorf("Response = %s, %v", got, err)
	}
}

func TestResponseAgreesWithAnotherImplementation(t *testing.T) {
	for _, algorithm := range []string{"", "MD5", "SHA-256", "SHA-512-256"} {
		for _, qop := range [][]string{nil, {"auth"}, {"auth-int"}} {
			theirs, err := other.Digest(&other.Challenge{Realm: "r", Nonce: "n", Algorithm: algorithm, QOP: qop},
				other.Options{Method: "REGISTER", URI: "sip:r", Username: "u", Password: "p\x00"})
			if err != nil {
				t.Fatal(err)
			}
			ours, _ := Parse(theirs.String())
			if got, err := ours.Response([]byte("p\x00"), "REGISTER", nil); got != theirs.Response {
				t.Errorf("%s %v: %s, %v; want %s", algorithm, qop, got, err, theirs.Response)
			}
		}
	}
}

func TestParse(t *testing.T) {
	ds, err := Parse("DIGEST\tRealm = \"a, \\\"b\\\"\" ,qop=\"auth-int, AUTH\",opaque=\"\"")
	if opaque, found := ds.Find("opaque"); err != nil || ds.Get("realm") != `a, "b"` || !ds.Offers("auth") || !found || !opaque.Quoted {
		t.Errorf("Parse = %v, %v", ds, err)
	}
	for _, bad := range []string{"", "Basic abc", `Digest realm="a" nonce="b"`, `Digest realm="a`} {
		if _, err := Parse(bad); err == nil {
			t.Errorf("Parse(%q) succeeded", bad)
		}
	}
}

func FuzzDirectives(f *testing.F) {
	directive := regexp.MustCompile(`(?s)^[ \t,]*([A-Za-z0-9_*-]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^ \t,"]+))[ \t]*(?:,|$)`)
	quotedPair := regexp.MustCompile(`(?s)\\(.)`)
	for _, seed := range []string{`a="b\"", c=d`, `, A = b `, `a=b c`, `a="\`, `a=""`, `=a`, `a=b"`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, rest, ok := cutDirective(text)
		m := directive.FindStringSubmatch(text)
		if ok != (m != nil) || ok && (got != Directive{strings.ToLower(m[1]), quotedPair.ReplaceAllString(m[2], "$1") + m[3], m[3] == ""} || rest != text[len(m[0]):]) {
			t.Fatalf("%q: got %+v, %q and %v, where the pattern gives %q", text, got, rest, ok, m)
		}
	})
}
