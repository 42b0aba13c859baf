//go:build interop

package interop

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func build(b *testing.B) string {
	b.Helper()
	mmspec := filepath.Join(b.TempDir(), "mmspec")
	measure(b, "go", "build", "-o", mmspec, "../cmd/mmspec")
	return mmspec
}

// registrations writes a feature of so many scenarios, each of which registers with Digest.
func registrations(b *testing.B, count int) string {
	b.Helper()
	var text strings.Builder
	text.WriteString("Feature: Registrations\n")
	for n := range count {
		fmt.Fprintf(&text, "@sut:hsp @id:bench-%d\nScenario: %[1]d\nWhen Alice registers\nThen the HSP answers 200\n", n)
	}
	return testkit.File(b, "registrations.feature", text.String())
}

func mustPass(b *testing.B, out string, count int) {
	b.Helper()
	for _, s := range testkit.Results(b, out).Scenarios[:count] {
		if s.Verdict != reports.Pass {
			b.Fatalf("%s is %s: %s", s.ID, s.Verdict, s.Reason)
		}
	}
}

// BenchmarkRegistrations has mmspec, and SIPp with one process for each case, register at the same Kamailio.
// mmspec does more: it also plays the relay, de-registers, judges each message and writes its reports.
func BenchmarkRegistrations(b *testing.B) {
	const count = 200
	text := testkit.Read(b, kamailio(b, "udp"))
	parts := regexp.MustCompile(`:(\d+)", start: \["(.*)"\]`).FindStringSubmatch(text)
	command := strings.Split(strings.ReplaceAll(parts[2], `\"`, `"`), `","`)
	server := exec.Command(command[0], command[1:]...)
	testkit.Must(b, server.Start())
	b.Cleanup(func() { stop(server) })
	profile := testkit.File(b, "p.yaml", strings.Replace(text, `, start: ["`+parts[2]+`"]`, "", 1)+"\ncapabilities: [secured-link]")
	mmspec, feature, out := build(b), registrations(b, count), b.TempDir()
	var ours cost
	for b.Loop() {
		_, ours = measure(b, mmspec, "run", feature, "--profile", profile, "--out", out)
	}
	mustPass(b, out, count)
	var port int
	_, err := fmt.Sscan(parts[1], &port)
	testkit.Must(b, err)
	_, sipp := measure(b, "sh", "-ec", fmt.Sprintf("cd %s; for n in $(seq %d); do %s; done", b.TempDir(), count, sippCases()[0].command(b, port)))
	b.ReportMetric(sipp.wall.Seconds(), "sipp-s")
	b.ReportMetric(sipp.wall.Seconds()/ours.wall.Seconds(), "x-sipp")
}

// BenchmarkVirtualAgainstReal runs the whole suite in virtual time, and then on real sockets against each example
// that "mmspec serve" can be. Together those cover nearly the same scenarios, over both bindings.
func BenchmarkVirtualAgainstReal(b *testing.B) {
	mmspec, out := build(b), b.TempDir()
	var virtual cost
	for b.Loop() {
		_, virtual = measure(b, mmspec, "run", "--out", out)
	}
	var onSockets time.Duration
	paths, _ := filepath.Glob("../examples/*.profile.yaml")
	for _, path := range paths {
		text := testkit.Example(b, strings.TrimSuffix(filepath.Base(path), ".profile.yaml"))
		profile := testkit.File(b, "p.yaml", text)
		stop := testkit.Serve(b, testkit.RoleOf(text), "--profile", profile)
		_, run := measure(b, mmspec, "run", "--slow", "--profile", profile, "--out", out)
		onSockets += run.wall
		stop()
	}
	b.ReportMetric(virtual.megabytes, "MB")
	b.ReportMetric(onSockets.Seconds(), "real-s")
	b.ReportMetric(onSockets.Seconds()/virtual.wall.Seconds(), "x-real")
}

// BenchmarkTenTimesTheScenarios shows how the time and the memory of a run on the built-in SUT grow.
func BenchmarkTenTimesTheScenarios(b *testing.B) {
	const count = 1000
	mmspec, out := build(b), b.TempDir()
	few, many := registrations(b, count), registrations(b, 10*count)
	var small, large cost
	for b.Loop() {
		_, small = measure(b, mmspec, "run", few, "--out", out)
		_, large = measure(b, mmspec, "run", many, "--out", out)
	}
	mustPass(b, out, 10*count)
	b.ReportMetric(small.wall.Seconds(), "small-s")
	b.ReportMetric(large.wall.Seconds()/small.wall.Seconds(), "x-time")
	b.ReportMetric(small.megabytes, "small-MB")
	b.ReportMetric(large.megabytes, "large-MB")
	b.ReportMetric(large.megabytes/small.megabytes, "x-memory")
	if large.megabytes > 2*small.megabytes {
		b.Errorf("ten times the scenarios take %.0f MiB, which is more than twice %.0f MiB", large.megabytes, small.megabytes)
	}
}

// BenchmarkBuiltInSuite runs the whole suite with its reports. If MMSPEC_OTHER is the path of another build, such as
// the last release, the two take turns, and the ratios are ours to its.
func BenchmarkBuiltInSuite(b *testing.B) {
	const mostMegabytes = 200
	mmspec, other := build(b), os.Getenv("MMSPEC_OTHER")
	var ours, theirs cost
	for b.Loop() {
		_, run := measure(b, mmspec, "run", "--out", b.TempDir())
		ours.add(run)
		if other != "" {
			_, run = measure(b, other, "run", "--out", b.TempDir())
			theirs.add(run)
		}
	}
	b.ReportMetric(ours.wall.Seconds()/float64(b.N), "s")
	b.ReportMetric(ours.cpu.Seconds()/float64(b.N), "cpu-s")
	b.ReportMetric(ours.megabytes, "MB")
	if other != "" {
		b.ReportMetric(theirs.megabytes, "other-MB")
		b.ReportMetric(ours.wall.Seconds()/theirs.wall.Seconds(), "x-time")
		b.ReportMetric(ours.cpu.Seconds()/theirs.cpu.Seconds(), "x-cpu")
	}
	if ours.megabytes >= mostMegabytes {
		b.Errorf("the suite peaks at %.0f MiB, which is not under %d", ours.megabytes, mostMegabytes)
	}
}

// add sums the times, and keeps the higher peak.
func (c *cost) add(run cost) {
	c.wall += run.wall
	c.cpu += run.cpu
	c.megabytes = max(c.megabytes, run.megabytes)
}

func BenchmarkSelftest(b *testing.B) {
	mmspec := build(b)
	for b.Loop() {
		_, run := measure(b, mmspec, "selftest", "--out", b.TempDir())
		b.ReportMetric(run.megabytes, "MB")
	}
}
