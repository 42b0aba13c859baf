package profile_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
)

func TestAProfileSaysWhatItsMM10Lacks(t *testing.T) {
	t.Parallel()
	good := testkit.Read(t, "../../../examples/mscf.profile.yaml")
	for c := range slices.Chunk([]string{
		"  diameter: sctp://127.0.0.1:3868\n", "", "sut.diameter: missing",
		"sctp://", "udp://", "allowed: sctp:// or tcp://",
		"sctp://", "tcp://", "does not start with sctp://",
		"carrier: udp", "carrier: pigeon", "allowed: kernel, raw, udp",
		"25399", "70000", "mm10.udp-port",
		"udp-port: 25399", "codes: {Trigger: 5}", "an AVP of table 6.3.1",
		"udp-port: 25399", "codes: {Status: 1100}", "have the same code",
		"udp-port: 25399", "triggers: [{event: 0}]", "only a relay has triggers",
		"host: mscf.mms.example", "host: a b", "not a domain name",
		"role: mscf", "role: relay", "peers.mscf.diameter",
	}, 3) {
		if _, err := profile.Parse("mscf.yaml", []byte(strings.Replace(good, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: %v", c[1], err)
		}
	}
}
