package runner

import (
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkReportHTML is what report.html adds to BenchmarkBuiltInSuite.
func BenchmarkReportHTML(b *testing.B) {
	run, results := runBuiltIn(b, 1)
	dir := b.TempDir()
	for b.Loop() {
		must(b, run.WriteHTML(dir, results))
	}
	info, err := os.Stat(filepath.Join(dir, "report.html"))
	must(b, err)
	b.ReportMetric(float64(info.Size())/1e6, "MB")
	b.ReportMetric(float64(len(results.Scenarios)), "scenarios")
}
