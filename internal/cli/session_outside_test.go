package cli_test

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// servePushAgent runs the built-in agent on real sockets, with session mode alone, and returns its profile.
func servePushAgent(tb testing.TB, role, capabilities string, flags ...string) string {
	tb.Helper()
	certificate, key := testkit.Certificate(tb, "mms.example", "127.0.0.1")
	profile := testkit.File(tb, "agent.yaml", fmt.Sprintf(`
version: 1
role: %s
domain: mms.example
capabilities: [msrp, secured-link%s]
sut: {sip: "udp://127.0.0.1:%d"}
peers: {hsp: {sip: "udp://127.0.0.1:%d"}}
push: {applications: [mms.ua, syncml.dm], types: [application/octet-stream]}
tls: {ca: %[6]q, certificate: %[6]q, key: %[7]q}
users: {pattern: "user{n}", password: secret}
hooks: {http: "http://127.0.0.1:%[5]d/"}`, role, capabilities, testkit.Port(tb), testkit.Port(tb), testkit.Port(tb), certificate, key))
	testkit.Serve(tb, append([]string{role, "--profile", profile}, flags...)...)
	return profile
}

func TestSessionsRunOnRealSocketsOverTLSAndARelay(t *testing.T) {
	for role, passes := range map[string][]string{
		"push-sender":   {"PUSH-7.3.2.1-18", "PUSH-7.3.2.1-19", "PUSH-7.3.2.2-1", "PUSH-7.3.2.4-1", "PUSH-7.3.3.2.1-6"},
		"push-receiver": {"PUSH-7.3.1.1-17", "PUSH-7.3.1.2-3", "PUSH-7.3.1.3-1", "RFC4975-7.3-1"},
	} {
		t.Run(role, func(t *testing.T) {
			t.Parallel()
			args := []string{"run", "--profile", servePushAgent(t, role, ", msrp-relay, secure-user-plane")}
			for _, id := range passes {
				args = append(args, "--only", id)
			}
			run := testkit.Main(t, args...)
			for _, verdict := range []reports.Verdict{reports.Fail, reports.Warn, reports.Inconclusive} {
				run.Expect(t, verdict)
			}
			run.Includes(t, reports.Pass, passes...)
		})
	}
}

const largePush = `@needs:msrp
Feature: A large push

  @sut:push-sender @id:large-push-sender
  Scenario: It is sent
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file of 100000000 bytes
    Then the content arrives unchanged over MSRP

  @sut:push-receiver @id:large-push-receiver
  Scenario: It is received
    Given Alice is registered for push
    And Alice has accepted a session
    When a file of 100000000 bytes is sent
    Then Alice's application receives each file whole
`

// BenchmarkPushOf100MB is a whole run with its reports. The heap is that of the harness and the SUT together.
func BenchmarkPushOf100MB(b *testing.B) {
	for _, role := range []string{"push-sender", "push-receiver"} {
		b.Run(role, func(b *testing.B) {
			profile, feature := servePushAgent(b, role, ""), testkit.File(b, "large.feature", largePush)
			b.SetBytes(1e8)
			peak := watchHeap()
			for b.Loop() {
				run := testkit.Main(b, "run", feature, "--profile", profile, "--only", "large-"+role, "--only", "PUSH-7.3.2.1-18", "--only", "PUSH-7.3.1.1-17")
				if !slices.ContainsFunc(run.Scenarios, func(sc reports.Scenario) bool { return sc.ID == "large-"+role && sc.Verdict == reports.Pass }) {
					b.Fatal(run.Stdout, run.Stderr)
				}
				run.Expect(b, reports.Fail)
			}
			megabytes := float64(peak()) / 1e6
			if b.ReportMetric(megabytes, "peak-live-MB"); megabytes >= 64 {
				b.Errorf("%.0f MB were live at once", megabytes)
			}
		})
	}
}

// watchHeap returns a function that ends the watch, and gives the most that any collection has found live.
func watchHeap() func() uint64 {
	runtime.GC()
	stop, result := make(chan struct{}), make(chan uint64)
	go func() {
		sample, peak := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
		for tick := time.Tick(2 * time.Millisecond); ; {
			metrics.Read(sample)
			peak = max(peak, sample[0].Value.Uint64())
			select {
			case <-tick:
			case <-stop:
				result <- peak
				return
			}
		}
	}()
	return func() uint64 {
		close(stop)
		return <-result
	}
}
