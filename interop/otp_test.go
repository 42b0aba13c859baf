//go:build interop

package interop

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// erlang compiles examples/otp, and returns the start of the command that runs it.
func erlang(tb testing.TB) []string {
	tb.Helper()
	need(tb, "diameterc", "erlang-diameter")
	dir := tb.TempDir()
	testkit.Must(tb, os.CopyFS(dir, os.DirFS(example(tb, "otp"))))
	for _, command := range [][]string{{"diameterc", "mm10.dia"}, {"erlc", "mm10.erl", "mm10_peer.erl"}} {
		cmd := exec.CommandContext(tb.Context(), command[0], command[1:]...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil {
			tb.Fatalf("%s, which also needs erlang-dev: %v\n%s", command[0], err, output)
		}
	}
	return []string{"erl", "-noshell", "-pa", dir, "-run", "mm10_peer"}
}

// otpMSCF starts OTP's MSCF, and returns the example's profile with its port.
func otpMSCF(tb testing.TB, erl []string) string {
	tb.Helper()
	port := strconv.Itoa(testkit.Port(tb))
	eventually(tb, launch(tb, append(erl, "mscf", port, "600")...), func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		return err == nil && conn.Close() == nil
	})
	return testkit.File(tb, "otp.yaml", strings.ReplaceAll(testkit.Read(tb, example(tb, "otp/mscf.profile.yaml")), "22369", port))
}

// otpFailures are explained in docs/mm10.md.
func otpFailures() []string {
	return []string{"MM10-4-7", "MM10-5.4-2", "MM10-6.1.2-9", "MM10-6.3.20-4"}
}

func TestOTPIsEitherSideOfMM10(t *testing.T) {
	t.Parallel()
	erl := erlang(t)
	t.Run("as the MSCF", func(t *testing.T) {
		run := testkit.Main(t, "run", "--profile", otpMSCF(t, erl))
		run.Expect(t, reports.Fail, otpFailures()...)
		run.Expect(t, reports.Warn)
		run.Expect(t, reports.Inconclusive)
		if passed := run.Count(reports.Pass); passed < 65 {
			t.Errorf("only %d requirements pass\n%s", passed, run.Stdout)
		}
	})
	t.Run("as the relay", func(t *testing.T) {
		port := strconv.Itoa(testkit.Port(t))
		path := testkit.File(t, "mscf.yaml", fmt.Sprintf("{version: 1, role: mscf, domain: mms.example, sut: {diameter: 'tcp://127.0.0.1:%s'}}", port))
		testkit.Serve(t, "mscf", "--profile", path, "--policy", example(t, "mscf.policy.yaml"))
		// It exits with 0 only if the answer fits its dictionary.
		output, err := exec.CommandContext(t.Context(), erl[0], append(erl[1:], "relay", port)...).CombinedOutput()
		for _, want := range []string{"'Result-Code' => [2002]", `'Routeing-Address' => [<<"To:+12025550199/TYPE=PLMN">>]`, `<<"tariff 7">>`} {
			if err != nil || !strings.Contains(string(output), want) {
				t.Fatalf("no %s: %v\n%s", want, err, output)
			}
		}
	})
}

// BenchmarkOTPRun is a whole run against an MSCF that is up.
func BenchmarkOTPRun(b *testing.B) {
	profile := otpMSCF(b, erlang(b))
	for b.Loop() {
		testkit.Main(b, "run", "--profile", profile).Expect(b, reports.Fail, otpFailures()...)
	}
}
