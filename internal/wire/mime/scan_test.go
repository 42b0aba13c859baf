package mime

import (
	"regexp"
	"slices"
	"testing"
)

func FuzzScanners(f *testing.F) {
	headerLine := regexp.MustCompile(`^([!-9;-~]+)[ \t]*:(.*)$`)
	f.Add("Content-ID : <a:b>")
	f.Add(`;Boundary=a=b; type="c;d=e";f=""`)
	f.Fuzz(func(t *testing.T, text string) {
		want := headerLine.FindStringSubmatch(text)
		if name, value, ok := cutHeader(text); ok != (want != nil) || ok && (name != want[1] || value != want[2]) {
			t.Errorf("%q is cut into %q and %q, not %q", text, name, value, want)
		}
		if params, ok := usualParameters(text); ok && !slices.Equal(params, anyParameters(text)) {
			t.Errorf("%q has %q, not %q", text, anyParameters(text), params)
		}
	})
}
