package fault

import "testing"

func TestAFieldTakesItsPlaceInWhatCarriesIt(t *testing.T) {
	inner := At("To", 2, 5)
	body := At("body", 10, 30)
	for name, c := range map[string]struct{ got, want Field }{
		"in plain bytes":      {inner.In(body), At("To", 12, 15)},
		"in an encoding":      {inner.In(body.Encoded()), At("To", 10, 30).Encoded()},
		"encoded, then moved": {inner.Encoded().In(body), At("To", 12, 15).Encoded()},
		"beside the bytes":    {inner.In(Beside("body")), Beside("To")},
		"absent":              {Absent("To").In(body), Absent("To")},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, c.got, c.want)
		}
	}
}

func TestLine(t *testing.T) {
	const data = "one\r\n\r\ntwo"
	for offset, want := range map[int]string{0: "one", 4: "one", 5: "\r\n", 7: "two", 99: "two"} {
		if span := Line("line", []byte(data), offset).Span; data[span.From:span.To] != want {
			t.Errorf("at %d: got %q, want %q", offset, data[span.From:span.To], want)
		}
	}
	if Line("line", nil, 0).IsPresent() {
		t.Error("no bytes have a line")
	}
}

func TestWhatIsNotThereIsMissingUnlessItWasLost(t *testing.T) {
	for kind, want := range map[Kind]Kind{Wrong: Missing, Malformed: Missing, Misplaced: Missing, Changed: Changed} {
		if got := New(kind, Absent("To"), 0, "").Kind; got != want {
			t.Errorf("%s of an absent field is %s, not %s", kind, got, want)
		}
	}
}
