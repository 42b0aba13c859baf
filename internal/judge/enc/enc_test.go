package enc

import (
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func load(t *testing.T) *catalog.Catalog {
	t.Helper()
	c, err := catalog.Load()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEachRuleOfTheCodecHasOneRowPerSenderAtTheLevelOfItsSource(t *testing.T) {
	c := load(t)
	for role, s := range map[catalog.Role]side{catalog.UA: uaSide(), catalog.Relay: relaySide()} {
		for _, rule := range mms.Rules() {
			var owners []string
			for _, q := range s.requirements {
				if !slices.Contains(q.rules, rule) {
					continue
				}
				owners = append(owners, q.id)
				row, _ := c.Find(q.id)
				if row.Role != role || rule.Source() != mms.DecoderLimit && (row.Level == catalog.Shall) != (rule.Source() == mms.Spec) {
					t.Errorf("%s is a %s on the %s, but reports the %s rule %s of the %s", q.id, row.Level, row.Role, rule.Source(), rule.ID(), role)
				}
			}
			want := 1
			if rule.Kind == mms.KindCounted { // a row for each of the relay's two delete confirmations
				want = map[catalog.Role]int{catalog.Relay: 2}[role]
			} else if rule.Type != 0 && rule.Type.IsFromClient() != (role == catalog.UA) {
				want = 0
			}
			if len(owners) != want {
				t.Errorf("%s of the %s is reported by %v, want %d rows", rule.ID(), role, owners, want)
			}
		}
	}
}

func TestEachRowHasOneRule(t *testing.T) {
	count := map[string]int{}
	for _, rule := range NewTable().Rules() {
		count[rule.ID]++
	}
	for _, row := range load(t).All {
		if catalog.HasPrefix(row.ID, "ENC") && count[row.ID] != 1 {
			t.Errorf("%s has %d rules", row.ID, count[row.ID])
		}
	}
}

func TestReadings(t *testing.T) {
	const conf, retrieved = "8c 81 98 54 00 8d 92 ", "8c 84 8d 92 85 01 01 "
	const part = "01 01 01 83 61"
	nested := []byte{0}
	for range wsp.MaxDepth {
		nested = wsp.EncodeMultipart(wsp.Part{ContentType: wsp.Type(wsp.MediaMixed), Data: nested})
	}
	for name, c := range map[string]struct {
		octets, id string
		want       rules.Outcome
		text       string
	}{
		"an absent option":            {conf + "92 e0", "ENC-pdu-4", rules.Unused, ""},
		"another PDU":                 {conf + "92 e0", "ENC-header-20", rules.NotSeen, ""},
		"a cut":                       {conf + "92 80 8b 4d", "ENC-frame-2", rules.Broken, "offset 10 of the m-send-conf"},
		"what a cut hides":            {conf + "8b 4d", "ENC-header-9", rules.Unknown, ""},
		"an option beside a fault":    {retrieved + "8f 89 84 a3 " + part, "ENC-frame-10", rules.Unused, ""},
		"parts behind a wrong length": {retrieved + "84 a3 01 01 09 83 61", "ENC-part-8", rules.Unknown, ""},
		"no type parameter":           {retrieved + "84 b3 " + part, "ENC-part-16", rules.Broken, ""},
		"no type parameter in 1.0":    {"8c 84 8d 90 85 01 01 84 b3 " + part, "ENC-part-16", rules.Disputed, ""},
		"a limit of the decoder":      {retrieved + "84 a3 " + hex.EncodeToString(nested), "ENC-frame-2", rules.Unknown, "nested"},
		"a plain delete status":       {"8c 95 98 54 00 8d 93 92 80", "ENC-manage-6", rules.Broken, ""},
		"which is not of the MMBox":   {"8c 95 98 54 00 8d 93 92 80", "ENC-manage-3", rules.NotSeen, ""},
		"a push with no application":  {"01 06 01 be " + conf, "ENC-push-4", rules.Disputed, ""},
		"a push of another service":   {"01 06 03 ae af 82 02 05", "ENC-push-3", rules.NotSeen, ""},
		"a push that is cut short":    {"01 06 09 be", "ENC-push-2", rules.Broken, "offset 3"},
	} {
		data, err := hex.DecodeString(strings.ReplaceAll(c.octets, " ", ""))
		if err != nil {
			t.Fatal(err)
		}
		e := &flow.Event{Record: &trace.Record{Protocol: wsptrace.Protocol, Data: data}}
		if !catalog.HasPrefix(c.id, "ENC-push") {
			e.PDU, e.Checks = mms.Decode(data)
		}
		table := NewTable()
		all := table.Rules()
		got := all[slices.IndexFunc(all, func(r rules.Rule[*Event]) bool { return r.ID == c.id })].Check(table.Read(e))
		if got.Outcome != c.want || !strings.Contains(got.Found, c.text) {
			t.Errorf("%s: %s gives %+v, want the outcome %d and %q", name, c.id, got, c.want, c.text)
		}
	}
}
