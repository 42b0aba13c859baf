package header

import (
	"strings"
	"testing"
)

// A line has one short name, as in SIP.
type line Line

func (h line) Is(name string) bool {
	return strings.EqualFold(h.Name, name) || h.Name == "t" && name == "To"
}

func TestSetReplacesEachSpellingWhereTheFirstStood(t *testing.T) {
	l := List[line]{{Name: "A", Value: "1"}, {Name: "t", Value: "2"}, {Name: "B", Value: "3"}, {Name: "TO", Value: "4"}}
	if got := l.All("To"); strings.Join(got, " ") != "2 4" || l.Get("b") != "3" || l.Has("T0") {
		t.Errorf("To is %q, and B %q", got, l.Get("b"))
	}
	l.Set("To", "5", "6")
	l.Set("a")
	l.Set("C", "7")
	if got := string(Write("start", l, []byte("body"))); got != "start\r\nTo: 5\r\nTo: 6\r\nB: 3\r\nC: 7\r\n\r\nbody" {
		t.Errorf("%q", got)
	}
}

func FuzzCutQuotedUndoesQuote(f *testing.F) {
	f.Add(`a\"b`, `", c`)
	f.Fuzz(func(t *testing.T, text, after string) {
		if got, rest, ok := CutQuoted(Quote(text) + after); got != text || rest != after || !ok {
			t.Errorf("got %q, %q and %v", got, rest, ok)
		}
		if _, rest, ok := CutQuoted(text); ok == (rest == text) {
			t.Errorf("of %q, %q is left, and ok is %v", text, rest, ok)
		}
	})
}
