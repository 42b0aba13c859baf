package sip

import "testing"

func FuzzParseValue(f *testing.F) {
	for _, seed := range []string{`"A \"b\"" <sips:a:b@[::1]:5;lr?x=y>;tag=1`, "tel:+1-2;phone-context=a", "SIP / 2.0 / UDP a:5;branch=z;rport", `*;+a="b,c";require`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = ParseAddress(text)
		_, _ = ParseVia(text)
		_, _ = ParsePreference(text)
		uri, err := ParseURI(text)
		if err != nil {
			return
		}
		if again, err := ParseURI(uri.String()); err != nil || again.Identity() != uri.Identity() {
			t.Errorf("%q is written as %q: %v", text, uri, err)
		}
	})
}
