//go:build vectorcore

package interop

import (
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// The MMSC is no part of the project, so it must be running already, set up as docs/interop.md says.
const vectorCore = "../examples/vectorcore/"

func TestVectorCoreHasTheFaultsOfItsBaselineAndNoOthers(t *testing.T) {
	run := testkit.Main(t, "run", "--profile", vectorCore+"relay.profile.yaml", "--baseline", vectorCore+"baseline.yaml")
	for _, item := range run.Items() {
		if item.Known == "" && (item.Verdict == reports.Fail || item.Verdict == reports.Warn) {
			t.Errorf("%s is %s: %s", item.ID, item.Verdict, item.Reason)
		}
	}
	for _, stale := range run.Gate.Regressions {
		t.Errorf("%s: %s", stale.ID, stale.Reason)
	}
}

func BenchmarkVectorCore(b *testing.B) {
	for b.Loop() {
		if run := testkit.Main(b, "run", "--profile", vectorCore+"relay.profile.yaml"); run.Count(reports.Pass) == 0 {
			b.Fatalf("nothing was judged\n%s", run.Stderr)
		}
	}
}
