package doctor

import (
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/pki"
)

func TestEveryProbeIsAScenario(t *testing.T) {
	kit, err := runner.Load()
	if err != nil {
		t.Fatal(err)
	}
	for _, role := range catalog.Roles() {
		all := kit.Protocols.Probes(&profile.Profile{Role: role, Capabilities: catalog.Capabilities()})
		if _, err := kit.OptionsFor(suite.File{Name: string(role), Text: feature(role, all)}); err != nil {
			t.Error(err)
		}
	}
}

func TestAnExpiredCertificateIsAProblem(t *testing.T) {
	own, err := pki.SelfSigned("mms.example")
	if err != nil {
		t.Fatal(err)
	}
	p := &profile.Profile{TLS: profile.TLS{Own: own}}
	for at, want := range map[time.Time]State{time.Now(): OK, own.Leaf.NotAfter.Add(time.Hour): Problem} {
		if checks := ownCertificate(p, at); len(checks) != 1 || checks[0].State != want {
			t.Errorf("at %s: %+v", at, checks)
		}
	}
}
