package trace_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

func message(from, to catalog.Role, lines ...string) trace.Record {
	r := trace.Record{From: trace.Party{Role: from}, To: trace.Party{Role: to}, Protocol: siptrace.Protocol, Transport: "udp", Data: []byte(strings.Join(lines, "\r\n") + "\r\n\r\n")}
	protocols.All().Formats().Read(&r)
	return r
}

func TestEvidenceHoldsNoSecretAndNothingRaw(t *testing.T) {
	text := trace.Text([]trace.Record{message(catalog.UA, catalog.HSP, "REGISTER sip:a:hunter2@b SIP/2.0",
		"Authorization:", " Basic aHVudGVyMg==", `WWW-Authenticate: Digest ck="00ff00ff"`, "Subject: \x1b[2J\xff\u202e")})
	for _, leak := range []string{"hunter2", "aHVudGVyMg", "00ff00ff", "\x1b", "\xff", "\u202e"} {
		if strings.Contains(text, leak) {
			t.Errorf("%q is in\n%s", leak, text)
		}
	}
	if !strings.Contains(text, `\x1b[2J\xff\u202e`) {
		t.Errorf("the subject is lost:\n%s", text)
	}
}

func TestASnapshotIgnoresChanceButNotChange(t *testing.T) {
	snapshot := func(id string, order []int, echoed string) string {
		records := []trace.Record{
			message(catalog.UA, catalog.HSP, "REGISTER sip:user"+id+"@b SIP/2.0", "Via: SIP/2.0/UDP h;branch=z9hG4bK"+id, "From: <sip:b>;tag=t"+id),
			message(catalog.HSP, catalog.UA, "SIP/2.0 200 OK", "Via: SIP/2.0/UDP h;branch=z9hG4bK"+id, "From: <sip:b>;tag=t"+echoed),
			message(catalog.HSP, catalog.Relay, "REGISTER sip:r SIP/2.0", "Date: day "+id),
		}
		log := trace.NewLog()
		for _, i := range order {
			log.Add(records[i])
		}
		return protocols.All().Formats().Snapshot(log.Records(), []trace.Name{{"user" + id, "alice"}})
	}
	first := snapshot("1", []int{0, 1, 2}, "1")
	if second := snapshot("22", []int{0, 0, 2, 1}, "22"); first != second {
		t.Errorf("other values, a retransmission and a race change\n%s\ninto\n%s", first, second)
	}
	if wrongTag := snapshot("1", []int{0, 1, 2}, "2"); first == wrongTag || !strings.Contains(wrongTag, "{tag-2}") {
		t.Errorf("a tag that is not echoed does not show:\n%s", wrongTag)
	}
}

func TestALogIsBounded(t *testing.T) {
	heavy, quarter := trace.NewLog(), make([]byte, trace.MaxBytes/4)
	for range 5 {
		heavy.Add(trace.Record{Data: quarter})
	}
	if heavy.Add(trace.Record{}); len(heavy.Records()) != 4 || !heavy.Overflowed() {
		t.Errorf("%d large records; overflowed is %v", len(heavy.Records()), heavy.Overflowed())
	}
	log := trace.NewLog()
	for i := range trace.MaxRecords + 1 {
		log.Add(trace.Record{Data: fmt.Append(nil, i)})
	}
	if n := len(log.Records()); n != trace.MaxRecords || !log.Overflowed() {
		t.Errorf("%d records; overflowed is %v", n, log.Overflowed())
	}
}
