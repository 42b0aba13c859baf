//go:build interop

package interop

import (
	"fmt"
	"net/netip"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

// submissions writes a capture of SIP MESSAGE transactions, in each of which one of 1000 users submits an MM.
func submissions(tb testing.TB, count int) string {
	tb.Helper()
	ua, hsp := netip.MustParseAddrPort("192.0.2.1:5060"), netip.MustParseAddrPort("192.0.2.2:5060")
	return testkit.Pcap(tb, layers.LinkTypeRaw, func(yield func(int, []byte) bool) {
		for n := range count {
			request, response := testkit.Submission(n, 1000)
			if !yield(2*n, testkit.Datagram(tb, ua, hsp, request)) || !yield(2*n+1, testkit.Datagram(tb, hsp, ua, response)) {
				return
			}
		}
	})
}

// A cost is what a process took.
type cost struct {
	wall, cpu time.Duration
	megabytes float64
}

func measure(b *testing.B, program string, args ...string) (string, cost) {
	b.Helper()
	cmd, start := exec.CommandContext(b.Context(), program, args...), time.Now()
	output, err := cmd.Output()
	testkit.Must(b, err)
	state := cmd.ProcessState
	return string(output), cost{time.Since(start), state.UserTime() + state.SystemTime(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

// BenchmarkCheckCapture has "mmspec check" and tshark read the same file.
func BenchmarkCheckCapture(b *testing.B) {
	need(b, "tshark", "tshark")
	mmspec := build(b)
	for _, count := range []int{20_000, 200_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			path, out := submissions(b, count), b.TempDir()
			types, tshark := measure(b, "tshark", "-n", "-r", path, "-Y", "mmse", "-T", "fields", "-e", "mmse.message_type")
			var ours cost
			for b.Loop() {
				_, ours = measure(b, mmspec, "check", path, "--out", out)
			}
			if checks := testkit.Results(b, out).Find("MM1SIP-3.2-4").Checks; checks != count || strings.Count(types, "0x80") != count {
				b.Fatalf("of %d MESSAGEs, mmspec judged %d and tshark read %d", count, checks, strings.Count(types, "0x80"))
			}
			b.ReportMetric(ours.cpu.Seconds(), "cpu-s")
			b.ReportMetric(ours.megabytes, "MB")
			b.ReportMetric(tshark.cpu.Seconds(), "tshark-cpu-s")
			b.ReportMetric(tshark.megabytes, "tshark-MB")
			b.ReportMetric(tshark.wall.Seconds()/ours.wall.Seconds(), "x-tshark")
		})
	}
}
