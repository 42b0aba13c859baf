package gate_test

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/runner/gate"
	"github.com/mmspec/mmspec/reports"
)

func TestCompareSortsEachChange(t *testing.T) {
	for want, pairs := range map[string]string{
		"worse":  "pass>fail pass>warn pass>inconclusive pass>not-run pass>not-applicable pass> warn>fail inconclusive>fail not-run>fail >warn",
		"better": "fail>pass fail>warn warn>pass inconclusive>pass not-run>pass >pass",
		"other":  "fail>inconclusive fail>not-run fail>not-applicable warn>",
		"":       "pass>pass fail>fail not-run>not-applicable >not-run",
	} {
		for pair := range strings.FieldsSeq(pairs) {
			run := func(verdict string) *reports.Results {
				if verdict == "" {
					return resultsOf()
				}
				return resultsOf("A-1 " + verdict)
			}
			old, now, _ := strings.Cut(pair, ">")
			c := gate.Compare(run(old), run(now))
			if got := strings.Repeat("worse", len(c.Worse)) + strings.Repeat("better", len(c.Better)) + strings.Repeat("other", len(c.Other)); got != want {
				t.Errorf("%s is %q, not %q", pair, got, want)
			}
		}
	}
}
