package profile

import (
	"regexp"
	"strings"
	"testing"
)

func FuzzScanners(f *testing.F) {
	scanners := map[*regexp.Regexp]func(string) string{
		regexp.MustCompile(`^(?i:sips?:|tel:)?\+?([0-9][0-9.()-]*)(?:$|[/@;])`):   numberIn,
		regexp.MustCompile(`^(?i:sips?:|tel:)?0{0,2}([1-9][0-9]{5,})(?:$|[/@;])`): nationalNumberIn,
		regexp.MustCompile(`([^<>\s":]+@[^<>\s;]+)`):                              mailboxIn,
	}
	for _, seed := range []string{"+1-555(0)/TYPE=PLMN", "TEL:00155501;a", "000155501", "sips:12@a", `"a b" <sip:c@d@e:5;f>`, "@a@ b@;c@d", "12x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "ſ") {
			t.Skip("to a pattern that ignores case, this is an s")
		}
		for pattern, scan := range scanners {
			if got, want := scan(text), append(pattern.FindStringSubmatch(text), "", "")[1]; got != want {
				t.Errorf("%q: got %q, where %s gives %q", text, got, pattern, want)
			}
		}
	})
}
