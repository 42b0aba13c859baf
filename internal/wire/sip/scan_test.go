package sip

import (
	"regexp"
	"slices"
	"strconv"
	"testing"
)

func FuzzScanners(f *testing.F) {
	const word = "[A-Za-z0-9.!%*_+`'~()<>:\\\\\"/\\[\\]?{}-]+"
	whole := func(is func(string) bool) func(string) ([]string, bool) {
		return func(text string) ([]string, bool) { return nil, is(text) }
	}
	scanners := map[*regexp.Regexp]func(string) ([]string, bool){
		regexp.MustCompile(`^` + tokenPattern + `$`):                                                                    whole(isToken),
		regexp.MustCompile(`^` + word + `(?:@` + word + `)?$`):                                                          whole(isCallID),
		regexp.MustCompile(`^(?:[&=+$,;?/:` + unreservedPattern + `]|%[0-9A-Fa-f]{2})+$`):                               whole(isUserInfo),
		regexp.MustCompile(`^(?:[A-Za-z0-9](?:[A-Za-z0-9-]*[A-Za-z0-9])?\.)*[A-Za-z](?:[A-Za-z0-9-]*[A-Za-z0-9])?\.?$`): whole(isHostName),
		regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+.-]*):([^\x00-\x20\x7f<>"]+)$`): func(text string) ([]string, bool) {
			scheme, rest, ok := cutScheme(text)
			return []string{scheme, rest}, ok
		},
		regexp.MustCompile(`(?s)^("(?:[^"\\]|\\.)*"[ \t]*|[^<]*)<([^>]*)>(.*)$`): func(text string) ([]string, bool) {
			before, inside, after, ok := cutBrackets(text)
			return []string{before, inside, after}, ok
		},
		quotedString: whole(isQuoted),
		regexp.MustCompile(`^(` + tokenPattern + `[ \t]*/[ \t]*` + tokenPattern + `[ \t]*)`): func(text string) ([]string, bool) {
			n := mediaTypeLength(text)
			return []string{text[:n]}, n > 0
		},
		viaValue: func(text string) ([]string, bool) {
			transport, sentBy, params, ok := cutVia(text)
			return []string{transport, sentBy, params}, ok
		},
	}
	for _, seed := range []string{
		"a-1.b.", "1.2", "a%4f%4", "sip:a@b;c", `"a<\"" <sip:b>;c`, `"a <b>`, "SIP/2.0/UDP a;b", "SIP/2.0/UDP  ;", "a@b", `"a"`, `"a\"`, "a / b ;c",
		"SIP/2.0 200 OK", "GET a SIP/2.0",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for pattern, scan := range scanners {
			want := pattern.FindStringSubmatch(text)
			if got, ok := scan(text); ok != (want != nil) || ok && !slices.Equal(got, want[1:]) {
				t.Errorf("%q: got %q and %v, where %s gives %q", text, got, ok, pattern, want)
			}
		}
		var m Message
		if !m.readUsualStart(text) {
			return
		}
		pattern, strict, got := anyRequestLine, requestLine, []string{text, m.Method, m.URI}
		if m.Method == "" {
			pattern, strict, got = anyStatusLine, statusLine, []string{text, strconv.Itoa(m.Status), m.Reason}
		}
		if !strict.MatchString(text) || !slices.Equal(got, pattern.FindStringSubmatch(text)) {
			t.Errorf("%q is read as %q", text, got)
		}
	})
}
