package trace

import "testing"

func FuzzMayHoldSecret(f *testing.F) {
	for _, seed := range []string{"authorization: bAsic x", "<sips:a;b:c@d>", `ck="00"`, "c\u212a=\"00\"", "?pa\u017fs=x", "<a:Password>x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if secrets.MatchString(text) && !mayHoldSecret(text) {
			t.Errorf("%q would not be masked", text)
		}
	})
}
