package aka

import "testing"

func FuzzParseNonce(f *testing.F) {
	var keys Keys
	sound := keys.Challenge([16]byte{1}, 7)
	f.Add(sound.Nonce(), keys.AUTS(sound, 9))
	f.Fuzz(func(t *testing.T, nonce, auts string) {
		c, err := ParseNonce(nonce)
		if again, _ := ParseNonce(c.Nonce()); err == nil && again != c {
			t.Errorf("%q is written as %q", nonce, c.Nonce())
		}
		if sqn, err := keys.Resynchronise(c, auts); err == nil && keys.AUTS(c, sqn) != auts {
			t.Errorf("%q is taken for the number %d", auts, sqn)
		}
	})
}
