package profile_test

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/profile"
)

func TestEachFaultInTheKeysOnMM3IsNamed(t *testing.T) {
	const sound = `version: 1
role: relay
domain: mms.example
sut: {sip: "udp://127.0.0.1:5060", mm3: "tcp://127.0.0.1:25"}
peers: {hsp: {sip: "udp://127.0.0.1:5070"}, internet: {smtp: "tcp://127.0.0.1:26", domain: internet.example}}
mm3: {mailbox: "{digits}@mail.mms.example"}
users: {pattern: "user{n}", msisdn: "+1555{n:4}"}
`
	if p, err := profile.Parse("p.yaml", []byte(sound)); err != nil || p.MailboxOf(p.User(0)) != "15550001@mail.mms.example" {
		t.Fatal(p, err)
	}
	for _, c := range [][3]string{
		{`, mm3: "tcp://127.0.0.1:25"`, "", "sut.mm3: missing"},
		{", domain: internet.example", "", "give smtp and domain"},
		{"internet.example", "mms.example", "needs one of its own"},
		{"{digits}", "{user}", "is not a template"},
	} {
		if _, err := profile.Parse("p.yaml", []byte(strings.Replace(sound, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q for %q: %v", c[1], c[0], err)
		}
	}
}
