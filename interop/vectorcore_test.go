//go:build vectorcore

package interop

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/testkit"
	"github.com/mmspec/mmspec/internal/yamlfile"
	"github.com/mmspec/mmspec/reports"
)

// The MMSC is no part of the project, so it must be running already, set up as docs/interop.md says.
const vectorCore = "../examples/vectorcore/"

func TestVectorCoreHasTheFaultsOfItsBaselineAndNoOthers(t *testing.T) {
	var baseline struct {
		Version int `yaml:"version"`
		Faults  []struct {
			What string   `yaml:"what"`
			Fail []string `yaml:"fail"`
			Warn []string `yaml:"warn"`
		} `yaml:"faults"`
	}
	_, err := yamlfile.Decode("baseline.yaml", []byte(testkit.Read(t, vectorCore+"baseline.yaml")), &baseline)
	testkit.Must(t, err)
	var failures, warnings []string
	for _, fault := range baseline.Faults {
		failures, warnings = append(failures, fault.Fail...), append(warnings, fault.Warn...)
	}
	run := testkit.Main(t, "run", "--profile", vectorCore+"relay.profile.yaml")
	run.Expect(t, reports.Fail, slices.Compact(slices.Sorted(slices.Values(failures)))...)
	run.Expect(t, reports.Warn, warnings...)
}

func BenchmarkVectorCore(b *testing.B) {
	for b.Loop() {
		if run := testkit.Main(b, "run", "--profile", vectorCore+"relay.profile.yaml"); run.Count(reports.Pass) == 0 {
			b.Fatalf("nothing was judged\n%s", run.Stderr)
		}
	}
}
