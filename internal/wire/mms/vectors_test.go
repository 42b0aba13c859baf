package mms

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func TestWholePDUs(t *testing.T) {
	send := New(SendReq, "T1", V12, From.Of(InsertAddress()), To.Of(bob), Subject.Of("é"), DeliveryReport.Of(true))
	text := wsp.TextPart("t", "hi")
	text.Headers[1].Value = "t.txt"
	send.SetParts(wsp.Related(text), text)
	for _, tc := range []struct {
		pdu  *PDU
		wire string
	}{
		{send, `8c 80 98 54 31 00 8d 92 89 01 81 97 '+15555550101/TYPE=PLMN' 00 96 05 ea 7f c3 a9 00 86 80
			84 08 b3 89 83 8a 3c 74 3e 00 01 11 02 03 83 81 ea c0 22 3c 74 3e 00 8e 74 2e 74 78 74 00 68 69`},
		{New(SendConf, "T1", V12, ResponseStatus.Of(ResponseOK), MessageID.Of("M1")),
			"8c 81 98 54 31 00 8d 92 92 80 8b 4d 31 00"},
		{New(NotificationInd, "T2", V12, MessageClass.Of(ClassPersonal), MessageSize.Of(1024),
			Expiry.Of(After(24*time.Hour)), ContentLocation.Of("http://mmsc.test/1")),
			"8c 82 98 54 32 00 8d 92 8a 80 8e 02 04 00 88 05 81 03 01 51 80 83 'http://mmsc.test/1' 00"},
		{New(DeliveryInd, "", V12, MessageID.Of("M1"), To.Of(bob), Date.Of(time.Unix(1e9, 0)), Status.Of(StatusRetrieved)),
			"8c 86 8d 92 8b 4d 31 00 97 '+15555550101/TYPE=PLMN' 00 85 04 3b 9a ca 00 95 81"},
		{New(MboxDeleteConf, "T3", V12, ContentLocation.Of("http://mmsc.test/1").Counted(0),
			ResponseStatus.Of(ResponsePermanentMessageNotFound).Counted(0)),
			"8c 92 98 54 33 00 8d 92 83 14 80 'http://mmsc.test/1' 00 92 02 80 e4"},
	} {
		t.Run(tc.pdu.Type().String(), func(t *testing.T) {
			wire := octets(t, tc.wire)
			if got := tc.pdu.Encode(); !bytes.Equal(got, wire) {
				t.Errorf("encoded\n got % x\nwant % x", got, wire)
			}
			got, checks := Decode(wire)
			expectProblems(t, checks)
			if !slices.Equal(texts(got), texts(tc.pdu)) || !bytes.Equal(got.Body, tc.pdu.Body) {
				t.Errorf("decoded\n got %q\nwant %q", texts(got), texts(tc.pdu))
			}
		})
	}
}

func TestEveryHeaderAgainstItsOctets(t *testing.T) {
	covered := map[Field]bool{Field(Content): true, Field(AdditionalHeaders): true} // these have no value
	for _, tc := range [][3]string{
		{"Bcc", "a@b.test", "81 'a@b.test' 00"},
		{"Cc", "123", "82 '123' 00"},
		{"X-Mms-Content-Location", "http://h/mms?message-id=", "83 'http://h/mms?message-id=' 00"},
		{"Content-Type", "text/plain; charset=utf-8", "84 03 83 81 ea"},
		{"Date", "2001-09-09T01:46:40Z", "85 04 3b 9a ca 00"},
		{"X-Mms-Delivery-Report", "Yes", "86 80"},
		{"X-Mms-Delivery-Time", "60", "87 03 81 01 3c"},
		{"X-Mms-Expiry", "2001-09-09T01:46:40Z", "88 06 80 04 3b 9a ca 00"},
		{"From", "<insert address>", "89 01 81"},
		{"From", "123", "89 05 80 '123' 00"},
		{"X-Mms-Message-Class", "Auto", "8a 83"},
		{"X-Mms-Message-Class", "Novel", "8a 'Novel' 00"},
		{"Message-ID", "M1", "8b 'M1' 00"},
		{"X-Mms-Message-Type", "m-cancel-conf", "8c 97"},
		{"X-Mms-MMS-Version", "1.0", "8d 90"},
		{"X-Mms-MMS-Version", "1", "8d 9f"},
		{"X-Mms-Message-Size", "5", "8e 01 05"},
		{"X-Mms-Priority", "High", "8f 82"},
		{"X-Mms-Read-Report", "No", "90 81"},
		{"X-Mms-Report-Allowed", "Yes", "91 80"},
		{"X-Mms-Response-Status", "Error-permanent-lack-of-prepaid", "92 eb"},
		{"X-Mms-Response-Status", "Error-transient-partial-success", "92 c4"},
		{"X-Mms-Response-Text", "no", "93 'no' 00"},
		{"X-Mms-Sender-Visibility", "Hide", "94 80"},
		{"X-Mms-Status", "Unreachable", "95 87"},
		{"Subject", "\uD55C", "96 06 ea 7f ed 95 9c 00"},
		{"Subject", "", "96 00"},
		{"To", "123", "97 '123' 00"},
		{"X-Mms-Transaction-ID", "T1", "98 'T1' 00"},
		{"X-Mms-Retrieve-Status", "Error-permanent-message-not-found", "99 e2"},
		{"X-Mms-Retrieve-Text", "a", "9a 'a' 00"},
		{"X-Mms-Read-Status", "Deleted without being read", "9b 81"},
		{"X-Mms-Reply-Charging", "Accepted text only", "9c 83"},
		{"X-Mms-Reply-Charging-Deadline", "86400", "9d 05 81 03 01 51 80"},
		{"X-Mms-Reply-Charging-ID", "a", "9e 'a' 00"},
		{"X-Mms-Reply-Charging-Size", "5", "9f 01 05"},
		{"X-Mms-Previously-Sent-By", "1, 123", "a0 05 81 '123' 00"},
		{"X-Mms-Previously-Sent-Date", "1, 2001-09-09T01:46:40Z", "a1 06 81 04 3b 9a ca 00"},
		{"X-Mms-Store", "Yes", "a2 80"},
		{"X-Mms-MM-State", "New", "a3 82"},
		{"X-Mms-MM-Flags", "remove a", "a4 03 81 'a' 00"},
		{"X-Mms-Store-Status", "Error-permanent-mmbox-full", "a5 e4"},
		{"X-Mms-Store-Status-Text", "a", "a6 'a' 00"},
		{"X-Mms-Stored", "No", "a7 81"},
		{"X-Mms-Attributes", "Content", "a8 ae"},
		{"X-Mms-Attributes", "Additional-headers", "a8 b0"},
		{"X-Mms-Totals", "Yes", "a9 80"},
		{"X-Mms-Mbox-Totals", "3 messages", "aa 02 80 83"},
		{"X-Mms-Quotas", "No", "ab 81"},
		{"X-Mms-Mbox-Quotas", "1024 octets", "ac 04 81 02 04 00"},
		{"X-Mms-Message-Count", "3", "ad 83"},
		{"X-Mms-Start", "128", "af 01 80"},
		{"X-Mms-Distribution-Indicator", "No", "b1 81"},
		{"X-Mms-Element-Descriptor", `a; type="image/jpeg"`, "b2 04 'a' 00 82 9e"},
		{"X-Mms-Limit", "0", "b3 80"},
		{"X-Mms-Recommended-Retrieval-Mode", "Manual", "b4 80"},
		{"X-Mms-Recommended-Retrieval-Mode-Text", "a", "b5 'a' 00"},
		{"X-Mms-Status-Text", "a", "b6 'a' 00"},
		{"X-Mms-Applic-ID", "a", "b7 'a' 00"},
		{"X-Mms-Reply-Applic-ID", "a", "b8 'a' 00"},
		{"X-Mms-Aux-Applic-Info", "a", "b9 'a' 00"},
		{"X-Mms-Content-Class", "megapixel", "ba 85"},
		{"X-Mms-DRM-Content", "Yes", "bb 80"},
		{"X-Mms-Adaptation-Allowed", "No", "bc 81"},
		{"X-Mms-Replace-ID", "a", "bd 'a' 00"},
		{"X-Mms-Cancel-ID", "a", "be 'a' 00"},
		{"X-Mms-Cancel-Status", "Cancel request corrupted", "bf 81"},
		{"X-Note", "é", "'X-Note' 00 7f c3 a9 00"},
	} {
		name, text, wire := tc[0], tc[1], octets(t, tc[2])
		h, err := ParseHeader(0, name, text)
		if err != nil || !bytes.Equal(h.Encode(), wire) {
			t.Errorf("%s: %s: got % x (%v), want % x", name, text, h.Encode(), err, wire)
		}
		p, checks := Decode(wire)
		if got, want := texts(p), []string{name + ": " + text}; !slices.Equal(got, want) {
			t.Errorf("% x: got %q, want %q", wire, got, want)
		}
		for _, c := range checks.Problems() {
			if c.Kind != KindMandatory {
				t.Errorf("% x: %v", wire, c)
			}
		}
		covered[h.Field] = true
	}
	for f := firstField; f <= lastField; f++ {
		if !covered[f] {
			t.Errorf("%s has no case", f)
		}
	}
}

func TestSubjectEncodings(t *testing.T) {
	for _, tc := range [][2]string{
		{"04 84 7f e9 00", "é"},
		{"05 91 7f 82 a0 00", "あ"},
		{"07 02 07 ea 7f a4 a4 00", "中"},
		{"08 02 03 e8 00 61 d5 5c 00", "a\uD55C"},
		{"09 02 03 f7 7f fe ff 00 61 00", "a"},
		{"08 02 03 f7 ff fe 61 00 00", "a"},
		{"0a 02 03 f7 7f ff fe 61 00 00 00", "a"},
		{"07 02 03 f6 61 00 00 00", "a"},
		{"06 02 03 f5 7f 8e 00", "美"},
		{"1f 03 83 'a' 00", "a"},
		{"02 ea 00", ""},
		{"'caf' e9 00", "café"},
		{"'=?utf-8?B?w6k=?=' 00", "é"},
		{"'=?shift_jis?Q?=82=A0?=' 00", "あ"},
		{"12 ea '=?utf-8?B?w6k=?=' 00", "=?utf-8?B?w6k=?="},
	} {
		p := sample(t, NotificationInd)
		p.Set(RawHeader("Subject", octets(t, tc[0])))
		p, checks := Decode(p.Encode())
		expectProblems(t, checks)
		if got, ok := Subject.Get(p); !ok || got != tc[1] {
			t.Errorf("%s: got %q, want %q", tc[0], got, tc[1])
		}
	}
}

func TestParseHeaderRefusesWhatItCannotWrite(t *testing.T) {
	for _, tc := range [][2]string{
		{"X-Mms-Priority", "Urgent"}, {"X-Mms-Delivery-Report", "true"}, {"Date", "yesterday"}, {"X-Mms-Expiry", "-1"},
		{"X-Mms-MMS-Version", "1.15"}, {"X-Mms-Message-Class", "two words"}, {"X-Mms-Mbox-Totals", "3"},
		{"X-Mms-MM-Flags", "keep a"}, {"Content-Type", "a/b; c"}, {"Subject", "a\x00"}, {"Bad Name", "a"},
	} {
		if h, err := ParseHeader(SendReq, tc[0], tc[1]); err == nil {
			t.Errorf("%q: got %v, want an error", tc, h)
		}
	}
}
