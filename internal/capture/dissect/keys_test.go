package dissect

import (
	"strings"
	"testing"
)

func FuzzParseKeys(f *testing.F) {
	f.Add("# a log\nRSA 01 02\nCLIENT_RANDOM " + strings.Repeat("ab", 32) + " 0102\r\n")
	f.Fuzz(func(t *testing.T, log string) {
		keys, _ := ParseKeys(strings.NewReader(log))
		for name, secret := range keys {
			if len(secret) == 0 || !strings.Contains(log, name.label) {
				t.Errorf("%q has the secret %x", name.label, secret)
			}
		}
	})
}
