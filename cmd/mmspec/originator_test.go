package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestTheProfileGetsRoundARelayThatWantsItsOwnFormOfOriginatorSystem(t *testing.T) {
	t.Parallel()
	profile := exampleProfile(t, "relay-http", "\nusers:", "\nmm4: {originator-system: 'system={domain};party={sender}'}\nusers:")
	start(t, "# Serving", "serve", "relay", "--profile", profile, "--mutant", "mm4-responds-only-to-its-own-form-of-address")
	run := testkit.Main(t, "run", "--profile", profile, "--only", "MMS-8.4.1.1,MMS-8.4.1.2,MMS-8.4.1.4-23,MMS-8.4.4.2,MMS-8.4.4.3")
	run.Expect(t, reports.Fail, "MMS-8.4.1.1-2")
	run.Expect(t, reports.Inconclusive, "MMS-8.4.4.2-7", "MMS-8.4.4.3-1")
	run.Includes(t, reports.Pass, "MMS-8.4.1.2-1", "MMS-8.4.1.4-23", "MMS-8.4.4.3-2")
	if trace := testkit.Read(t, filepath.Join(run.Dir, "evidence", "mm4-table-21.txt")); !strings.Contains(trace, "System: system=foreign.example;party=+1666") {
		t.Errorf("the template was not filled in:\n%s", trace)
	}
}
