package mms

import (
	"errors"
	"testing"
)

func TestParseAddress(t *testing.T) {
	for _, tc := range []struct {
		text  string
		kind  AddressKind
		value string
		err   error
	}{
		{"+1-555.0101/TYPE=PLMN", PLMN, "+1-555.0101", nil},
		{"0401/type=plmn", PLMN, "0401", nil},
		{"192.0.2.1/TYPE=IPv4", IPv4, "192.0.2.1", nil},
		{"2001:0db8:0000:0000:0000:0000:0000:000A/TYPE=IPv6", IPv6, "2001:0db8:0000:0000:0000:0000:0000:000A", nil},
		{"a%20b/TYPE=my_net", OtherBearer, "a%20b", nil},
		{"*123", NumericShortCode, "*123", nil},
		{"+15555550101", NumericShortCode, "+15555550101", nil},
		{"News24", AlphanumericShortCode, "News24", nil},
		{"a.b@c.test", Email, "a.b@c.test", nil},
		{"<a@c.test>", Email, "a@c.test", nil},
		{`"Doe, J. (x)" <a@c.test>`, Email, "a@c.test", nil},
		{"Zoë <a@c.test>", Email, "a@c.test", nil},
		{`(one (two\))) "a b"@[x(y] (three)`, Email, `"a b"@[x(y]`, nil},
		{"+1555/TYPE=PLMN@mmsc.test", Email, "+1555/TYPE=PLMN@mmsc.test", nil},
		{"bob/TYPE=PLMN", OtherBearer, "bob", ErrAddressType},
		{"1.2.3/TYPE=IPv4", OtherBearer, "1.2.3", ErrAddressType},
		{"2001:db8::1/TYPE=IPv6", 0, "", ErrAddress},
		{"+1 555/TYPE=PLMN", 0, "", ErrAddress},
		{"/TYPE=PLMN", 0, "", ErrAddress},
		{"", 0, "", ErrAddress},
		{"123\n", 0, "", ErrAddress},
		{"two words", 0, "", ErrAddress},
		{"a..b@c.test", 0, "", ErrAddress},
		{"a@c.test, b@c.test", 0, "", ErrAddress},
		{"J. Doe <a@c.test>", 0, "", ErrAddress},
		{"a@c.test (open", 0, "", ErrAddress},
	} {
		a, err := ParseAddress(tc.text)
		if a.Kind != tc.kind || a.Value != tc.value || !errors.Is(err, tc.err) {
			t.Errorf("%q: got %#v, %v", tc.text, a, err)
		}
	}
}

func TestSameAddress(t *testing.T) {
	for _, tc := range []struct {
		a, b string
		same bool
	}{
		{"+1-555.0101/TYPE=PLMN", "+15550101/type=plmn", true},
		{"+15550101/TYPE=PLMN", "15550101/TYPE=PLMN", false},
		{"+15550101/TYPE=PLMN", "+15550101", false},
		{"192.000.002.010/TYPE=IPv4", "192.0.2.10/TYPE=IPv4", true},
		{"192.0.2.1/TYPE=IPv4", "192.0.2.10/TYPE=IPv4", false},
		{"Bob <bob@C.test>", `"bob"@c.test`, true},
		{"Bob@c.test", "bob@c.test", false},
		{"a%2db/TYPE=x", "a-b/TYPE=X", true},
		{"not one", "not one", true},
		{"not one", "nor this", false},
	} {
		if got := SameAddress(tc.a, tc.b); got != tc.same {
			t.Errorf("%q and %q: got %v", tc.a, tc.b, got)
		}
	}
}

func FuzzParseAddress(f *testing.F) {
	for _, seed := range []string{bob, "1.2.3.4/TYPE=IPv4", `"a b" (c) <d@[e]>`, "#1", "a%20/TYPE=b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		a, err := ParseAddress(text)
		if err != nil {
			return
		}
		if again, err := ParseAddress(a.String()); err != nil || !again.Equal(a) {
			t.Errorf("%q is written as %q, which reads as %#v, %v", text, a, again, err)
		}
	})
}
