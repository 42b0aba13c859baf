package mm4

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

func TestGrammars(t *testing.T) {
	const httpDate = "Sun, 06 Nov 1994 08:49:37 GMT"
	for _, c := range []struct {
		names              string
		good, doubted, bad []string
	}{
		{"x-mms-3gpp-mms-version", []string{"6.9.0", "06.10.00"}, []string{"6.9.0 (x)"}, []string{"", "6.9", "6.9.0.1", "v6.9.0", `"6.9.0"`}},
		{"X-Mms-Message-Type", []string{"MM4_Forward.req", "MM4_read_reply_report.RES"}, nil, []string{"", "MM4_forward", `"MM4_forward.REQ"`}},
		{"X-Mms-Transaction-Id X-Mms-Message-ID", []string{`"a b"`, `""`, `"a\"(b"`}, nil, []string{"", "T1", `"a`, `"a" "b"`, `"a"b"`, "“a”"}},
		{"X-Mms-Message-Class", []string{"auto", `"Novel"`}, nil, []string{"", "Novel"}},
		{"X-Mms-Delivery-Report X-Mms-Read-Reply X-Mms-Ack-Request", []string{"Yes", "NO"}, []string{"Yes (a (b))"}, []string{"", "true", `"Yes"`, "Yes (", "Yes No"}},
		{"X-Mms-Priority", []string{"Low", "Normal", "high"}, nil, []string{"Urgent", "Yes"}},
		{"X-Mms-Sender-Visibility", []string{"Hide", "Show"}, nil, []string{"Hidden"}},
		{"X-Mms-Request-Status-Code", []string{"OK", "Error-unsupported-message"}, nil, []string{"200", "Error-other"}},
		{"X-Mms-MM-Status-Code", []string{"Intermediate", "Indeterminate", "Unrecognised"}, nil, []string{"Unrecognized", "Unreachable"}},
		{"X-Mms-Forward-Counter", []string{"0", "007", strings.Repeat("9", 30)}, nil, []string{"", "-1", "1 2", `"1"`}},
		{
			"X-Mms-Expiry", []string{"3600", httpDate, "Sunday, 06-Nov-94 08:49:37 GMT", "Sun Nov  6 08:49:37 1994"},
			[]string{"6 Nov 94 08:49 +0100", "Mon, 06 Nov 1994 08:49:37 GMT"},
			[]string{"", "1994-11-06T08:49:37Z", "-1", "1h", "06 Nov 1994", "Thu, 31 Nov 1994 08:49:37 GMT"},
		},
		{
			"Date", []string{httpDate, "6 nov 94 08:49 EST", "Sun,6 Nov 1994 23:59:60 -0330 (NST)"}, nil,
			[]string{"1994-11-06T08:49:37Z", "6 Nov 1994 08:49:37", "6 Nov 1994 24:00 GMT", "6 Nov 1994 08:49 CET", "Sun Nov  6 08:49:37 1994"},
		},
		{
			"X-Mms-Previously-sent-by", []string{"0,+1555/TYPE=PLMN", "1 , +1555/TYPE=PLMN@h", `2, "Doe, J" <j@h>`, "0, anonymous"}, nil,
			[]string{"a@h", "0,", "x, a@h", "0 a@h", "0, a@h, 1, b@h"},
		},
		{
			"X-Mms-Previously-sent-date-and-time", []string{"0, " + httpDate, "1,6 Nov 94", "2, 6 Nov 1994 08:49 +0100"}, nil,
			[]string{httpDate, "0, 784111777", "0, 1994-11-06T08:49:37Z"},
		},
		{
			"From To CC Bcc", []string{"+1555/TYPE=PLMN@h.test", `J. Doe <"j d"@[192.0.2.1]>, (c) b@h`, "<@r:a@h>"},
			[]string{"+1555/TYPE=PLMN", "a@h, <+1555/type=plmn>"}, []string{"+1555", "a@", "a@h b@h", "a@h; b@h", "<a@h", "Jö <j@h>", "a..b@h"},
		},
		{"To", []string{"undisclosed-recipients:;", "g: a@h, b@h;, c@h"}, nil, []string{"", "g: a@h"}},
		{"Bcc Subject X-Mms-Status-Text X-Mms-Read-Status X-Other", []string{""}, nil, nil},
		{"Sender X-Mms-Originator-System", []string{"system-user@h", "MMSC <s@h>"}, nil, []string{"", "h.test", "a@h, b@h", "system=h;party=+1"}},
		{"Message-ID", []string{"<1.a@h>"}, nil, []string{"1@h", "<1>"}},
		{"Subject", []string{`a "( b`, "=?utf-8?q?=C3=BC?="}, nil, []string{"ü", "\xFC"}},
		{"Content-Type", []string{`multipart/related; type="a/b";boundary=a.b (c)`}, nil, []string{"text", "a/b; start=<s>", "a/b; type=c/d", "a/b; c"}},
	} {
		for name := range strings.FieldsSeq(c.names) {
			for i, values := range [][]string{c.good, c.doubted, c.bad} {
				for _, value := range values {
					if h := (Header{Name: name, Value: value}); (h.Doubt() != nil) != (i == 1) || (h.Check() != nil) != (i == 2) {
						t.Errorf("%s: %q: want %s, got doubt %v and fault %v", name, value, []string{"good", "doubted", "bad"}[i], h.Doubt(), h.Check())
					}
				}
			}
		}
	}
}

func parse(t *testing.T, text string) *Mail {
	t.Helper()
	m, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func got[V comparable](v V, ok bool) string { return fmt.Sprint(v, " ", ok) }

func TestLenientGetters(t *testing.T) {
	m := parse(t, `x-mms-3gpp-mms-version: 06.10
X-MMS-MESSAGE-TYPE: "mm4_Forward.req"
X-Mms-Transaction-Id: a (b)
X-Mms-Message-Id: "a\"b"
Message-Id: <1@h> (c)
X-Mms-Message-Class: Novel
X-Mms-Expiry: 2001-09-09T03:46:40+02:00
X-Mms-Priority: high (c)
X-Mms-Sender-Visibility: hide
X-Mms-MM-Status-Code: Intermediate
X-Mms-Ack-Request: no
X-Mms-Read-Reply: maybe
X-Mms-Forward-Counter: 02
Date: 8 Sep 01 22:16:40 -0330
Subject: =?ISO-8859-1?Q?Gr=FC?=
 =?euc-kr?B?x9E=?=  x
`)
	for _, c := range [][2]string{
		{got(MMSVersion.Get(m)), "6.10.0 true"}, {got(MessageType.Get(m)), "MM4_forward.REQ true"},
		{got(TransactionID.Get(m)), "a (b) true"}, {got(MessageID.Get(m)), `a"b true`}, {got(MailID.Get(m)), "1@h true"},
		{got(MessageClass.Get(m)), "Novel true"}, {got(Expiry.Get(m)), "2001-09-09T01:46:40Z true"},
		{got(Priority.Get(m)), got(mms.PriorityHigh, true)}, {got(SenderVisibility.Get(m)), got(mms.Hide, true)},
		{got(MMStatus.Get(m)), got(mms.StatusIndeterminate, true)}, {got(AckRequest.Get(m)), "false true"},
		{got(ReadReply.Get(m)), "false false"}, {got(DeliveryReport.Get(m)), "false false"}, {got(ForwardCounter.Get(m)), "2 true"},
		{got(Date.Get(m)), got(time.Unix(1e9, 0).UTC(), true)}, {got(Subject.Get(m)), "Grü한  x true"},
	} {
		if c[0] != c[1] {
			t.Errorf("want %s, got %s", c[1], c[0])
		}
	}
	if !MMSVersion.IsPadded(m) || MMSVersion.IsPadded(parse(t, "X-Mms-3GPP-MMS-Version: 6.100.0\r\n")) {
		t.Error("want 06.10 padded, and 6.100.0 not")
	}
}

func TestParseAddresses(t *testing.T) {
	for text, want := range map[string][]Address{
		"+1555/TYPE=PLMN@h.test,+1556":           {{"", "+1555/TYPE=PLMN", "h.test"}, {"", "+1556", ""}},
		`"Doe, J" <j@h> (c), J. R. <"a b"@h>`:    {{"Doe, J", "j", "h"}, {"J. R.", "a b", "h"}},
		"g: a@h, <@r,@s:b@h>;, nobody:;":         {{"", "a", "h"}, {"", "b", "h"}},
		"=?utf-8?q?J=C3=B6?= <1.2.3.4/TYPE=IPv4": {{"Jö", "1.2.3.4/TYPE=IPv4", ""}},
		"<>":                                     nil,
	} {
		if got := ParseAddresses(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: want %#v, got %#v", text, want, got)
		}
	}
}

func TestAddressesAcrossMM1(t *testing.T) {
	const ipv6 = "FEDC:BA98:7654:3210:FEDC:BA98:7654:3210/TYPE=IPv6"
	for mm1, want := range map[string]string{"+1555/TYPE=PLMN": "+1555/TYPE=PLMN@h", "a@b.test": "a@b.test", ipv6: `"` + ipv6 + `"@h`} {
		if a := AddressOf(mm1, "h"); a.String() != want || a.MMS() != mm1 || !a.Names(mm1) {
			t.Errorf("%s: want %s and back, got %s and %s", mm1, want, a, a.MMS())
		}
	}
	for text, want := range map[string]bool{"+1555": true, "+1555@h": true, "+1-555/type=plmn@h": true, "+15550/TYPE=PLMN@h": false, "x+1555@h": false} {
		if got := AddressOf(text, "").Names("+1555/TYPE=PLMN"); got != want {
			t.Errorf("%s: want %v, got %v", text, want, got)
		}
	}
}
