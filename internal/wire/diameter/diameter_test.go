package diameter_test

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/wire/diameter"
)

func request(tb testing.TB, d *diameter.Dictionary, lines ...string) *diameter.Message {
	tb.Helper()
	m := &diameter.Message{Version: 1, Flags: diameter.Request | diameter.Proxiable, Command: d.Command, Application: d.Application}
	m.AVPs = d.Interrogate(diameter.Interrogation{
		MSISDN: "+15555550100", IMSI: "001010123456789", Recipients: []diameter.Recipient{{Field: "To", Address: "+15555550101/TYPE=PLMN"}},
	}, time.Date(2040, 1, 2, 3, 4, 5, 0, time.UTC))
	if err := d.Edit(m, lines...); err != nil {
		tb.Fatal(err)
	}
	return m
}

func parse(tb testing.TB, d *diameter.Dictionary, data []byte) *diameter.Message {
	tb.Helper()
	m, err := d.Parse(data)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestAVPsHaveThePublishedBytes(t *testing.T) {
	draft, err := diameter.NewDictionary(true, map[string]uint32{"Served-User-IMSI": 1200})
	if err != nil {
		t.Fatal(err)
	}
	for want, d := range map[string]*diameter.Dictionary{
		"00000451c0000044000028af00000453c0000010000028af0000000100000454c0000025000028af" +
			"546f3a2b31353535353535303130312f545950453d504c4d4e000000": diameter.Published(),
		"000002bdc0000012000028af5155550501f00000":     diameter.Published(),
		"00000065c0000012000028af5155550501f00000":     draft,
		"000004b0c0000014000028af00010121436587f9":     draft,
		"00000001c000001b000028af30303130313031323334": diameter.Published(),
	} {
		if got := hex.EncodeToString(request(t, d).Bytes()); !strings.Contains(got, want) {
			t.Errorf("no %s in %s", want, got)
		}
	}
}

func TestATimeAfter2036IsRead(t *testing.T) {
	d := diameter.Published()
	if got := parse(t, d, request(t, d).Bytes()).Get(diameter.EventTimestamp); got != "2040-01-02T03:04:05Z" {
		t.Error(got)
	}
}

func TestFaultsOfFramingAreNamed(t *testing.T) {
	d := diameter.Published()
	for line, want := range map[string]string{
		"version: 2":                             "the version is 2",
		"length: 4000":                           "the Message Length is 4000",
		"flags: 0xC1":                            "reserved command flags",
		"Trigger-Event@length: 999":              "Trigger-Event has the length 999",
		"Trigger-Event@length: 3":                "Trigger-Event has the length 3",
		"3GPP-IMSI@length: 26":                   "3GPP-IMSI is not padded",
		"Served-User-Identity/MSISDN@length: 40": "MSISDN has the length 40",
	} {
		data := request(t, d, line).Bytes()
		if m := parse(t, d, data); m.Fault() == nil || !strings.Contains(m.Fault().Error(), want) || !bytes.Equal(m.Bytes(), data) {
			t.Errorf("%s: %v", line, m.Fault())
		}
	}
	if m := parse(t, d, request(t, d, "Failed-AVP/Trigger-Event: 0", "Failed-AVP/Trigger-Event@length: 99").Bytes()); len(m.Problems) > 0 {
		t.Errorf("a fault that Failed-AVP quotes is booked: %v", m.Problems)
	}
}

func TestADeepNestIsCutOff(t *testing.T) {
	d := diameter.Published()
	m := parse(t, d, request(t, d, strings.Repeat("Status/", 500)+"Status-Code: 1").Bytes())
	if len(m.Problems) != 1 || !m.Problems[0].Advisory || len(m.Deep().All(diameter.Status)) != diameter.MaxDepth+1 {
		t.Errorf("%d groups were read, with the problems %v", len(m.Deep().All(diameter.Status)), m.Problems)
	}
}

func TestEdits(t *testing.T) {
	d := diameter.Published()
	m := request(t, d, "Initial-Recipient-Address[2]/Recipient-Address: Cc:bob@mms.example", "Initial-Recipient-Address[bob@mms.example]/Sequence-Number: 9",
		"3GPP-IMSI:", "+Trigger-Event: 4", "Status/Status-Code:", "Initial-Recipient-Address[nobody]/Sequence-Number: 5")
	for line, holds := range map[string]bool{
		"Initial-Recipient-Address[2]/Sequence-Number: 9": true, "Initial-Recipient-Address[1]/Sequence-Number: 9": false,
		"Initial-Recipient-Address/Recipient-Address: Cc:*": true, "Initial-Recipient-Address[3]:": true,
		"3GPP-IMSI:": true, "Status:": true, "Trigger-Event: 0": true, "Trigger-Event: 4": true, "Trigger-Event:": false,
		"Served-User-Identity/MSISDN: +15555550100": true,
	} {
		if m.Holds(line) != holds {
			t.Errorf("%q holds: %t\n%s", line, !holds, m.Lines())
		}
	}
	for line, want := range map[string]string{
		"Trigger: 1": "no AVP of MM10", "Trigger-Event: many": "does not fit", "Status: 5": "does not fit", "flags: X": "flags are", "colour: red": "the header has", "nothing": "allowed",
	} {
		if err := d.Edit(m, line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	d := diameter.Published()
	f.Add(request(f, d).Bytes())
	f.Add(request(f, d, "Failed-AVP/Status/Status-Text: a", "Host-IP-Address: ::1", "3GPP-IMSI@length: 26").Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := d.Parse(data)
		if err != nil {
			return
		}
		m.Lines()
		d.Refuse(m)
		if !bytes.Equal(m.Bytes(), data) {
			t.Errorf("read %x, wrote %x", data, m.Bytes())
		}
	})
}
