package catalog

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestFewRowsOfASpecAreUntestable(t *testing.T) {
	c, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	rows, untestable := map[string]int{}, map[string]int{}
	for _, r := range c.All {
		// SIP Push Appendix F only imports other specs whole.
		if rows[r.Source]++; r.Untestable != "" && !HasPrefix(r.ID, "PUSH-F") {
			untestable[r.Source]++
		}
	}
	for source, n := range untestable {
		if 100*n >= 3*rows[source] {
			t.Errorf("%s: %d of %d rows are untestable", source, n, rows[source])
		}
	}
	if len(c.All) < 847 {
		t.Errorf("only %d rows", len(c.All))
	}
}

func TestABadRowIsRefused(t *testing.T) {
	const good = "X-1\t1\tua\tshall\twire\t\ttext\n"
	for row, want := range map[string]string{
		good:                                   "used twice",
		"Y-1\t1\tua\tshall\twire\t\ttext":      "lacks the family Y",
		"X-2\t1\tphone\tshall\twire\t\ttext":   `"phone" is not a role`,
		"X-2\t1\tua\tshall\twire\ttsl\ttext":   `"tsl" is not a capability`,
		"X-2\t1\tua\tshall\tnone\t\tno reason": "Not testable:",
		"X-2\t1":                               "2 columns",
	} {
		_, err := read(fstest.MapFS{
			"sources.tsv":        {Data: []byte("family\twhen\tsource\nX\t\tSpec X")},
			"requirements/x.tsv": {Data: []byte("heading\n" + good + row)},
		})
		if err == nil || !strings.Contains(err.Error(), "x.tsv:3") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q", row, err, want)
		}
	}
}

func TestHasPrefixCutsAtADotOrHyphen(t *testing.T) {
	for prefix, want := range map[string]bool{
		"MM1SIP": true, "mm1sip-3.2.1": true, "MM1SIP-3.2.1.1-12": true, "MM1": false, "MM1SIP-3.2.1.1-1": false, "": false,
	} {
		if HasPrefix("MM1SIP-3.2.1.1-12", prefix) != want {
			t.Errorf("%q: want %v", prefix, want)
		}
	}
}
