package main

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// TestMain lets the test binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("MMSPEC_TEST_AS_MAIN") != "" {
		main()
	}
	m.Run()
}

// start runs the program in another process, and returns once it has printed the text.
func start(t *testing.T, text string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env = append(os.Environ(), "MMSPEC_TEST_AS_MAIN=1")
	stdout, writer, err := os.Pipe()
	testkit.Must(t, err)
	var stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = writer, &stderr
	testkit.Must(t, cmd.Start())
	writer.Close()
	t.Cleanup(func() { _ = cmd.Wait(); stdout.Close() })
	if !testkit.AwaitLine(stdout, text) {
		t.Fatalf("%v: %v\n%s", args, cmd.Wait(), &stderr)
	}
	return cmd
}

var virtual struct { //nolint:gochecknoglobals // a run of the whole suite costs seconds
	sync.Once
	run testkit.Run
}

// virtualRun returns the verdicts on the built-in SUT.
func virtualRun(t *testing.T) testkit.Run {
	t.Helper()
	virtual.Do(func() { virtual.run = testkit.Main(t, "run") })
	return virtual.run
}

// exampleProfile is the role's example on free ports, with the replacements made in its text.
func exampleProfile(t *testing.T, role string, replacements ...string) string {
	t.Helper()
	return testkit.File(t, role+".yaml", testkit.Example(t, role, replacements...))
}

func TestServedSUTsGetTheVerdictsOfTheVirtualRun(t *testing.T) {
	virtual := virtualRun(t)
	certificate, key := testkit.Certificate(t, "mms.example")
	for setup, replacements := range map[string][]string{
		"udp": nil,
		"tcp-ipv6-aka": {"udp://127.0.0.1", "tcp://[::1]", "example: 127.0.0.1", "example: '::1'", "[secured-link", "[secured-link, digest-aka",
			"\n  pattern", "\n  aka: {k: 465b5ce8b199b49faa5f0a2ee238a6bc, op: cdc202d5123e20f62b6d676ac72cb318}\n  pattern"},
		"mutual-tls": {"udp://", "tls://", "[secured-link", "[untrusted-relay",
			"\nusers:", fmt.Sprintf("\ntls: {ca: %[1]q, certificate: %[1]q, key: %q, mutual: true}\nusers:", certificate, key)},
	} {
		for _, role := range []string{"ua", "hsp", "relay"} {
			t.Run(role+"-"+setup, func(t *testing.T) {
				t.Parallel()
				if strings.Contains(setup, "ipv6") {
					needIPv6(t)
				}
				profile := exampleProfile(t, role, replacements...)
				start(t, "# Serving", "serve", role, "--profile", profile)
				compare(t, virtual, testkit.Main(t, "run", "--slow", "--jobs", "32", "--profile", profile))
			})
		}
	}
}

func TestServedSUTsOverHTTPGetTheVerdictsOfTheVirtualRun(t *testing.T) {
	t.Parallel()
	virtual := virtualRun(t)
	certificate, key := testkit.Certificate(t, "mms.example")
	for name, replacements := range map[string][]string{
		"ua":            nil,
		"relay":         nil,
		"relay sendsms": {"smpp: tcp://127.0.0.1:25102", "sendsms: http://127.0.0.1:25102/cgi-bin/sendsms?username=u&password=p"},
		"relay with TLS": {"  http: http://127.0.0.1:25100", "  http: https://127.0.0.1:25100", "\nusers:", fmt.Sprintf(
			"\nmm4: {starttls: true, username: peer, password: secret}\ntls: {ca: %[1]q, certificate: %[1]q, key: %q}\nusers:", certificate, key)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			role := strings.Fields(name)[0]
			profile := exampleProfile(t, role+"-http", replacements...)
			start(t, "# Serving", "serve", role, "--profile", profile)
			compare(t, virtual, testkit.Main(t, "run", "--slow", "--jobs", "32", "--profile", profile))
		})
	}
}

func TestAppendingTheTransactionIDLetsTheOtherScenariosRun(t *testing.T) {
	t.Parallel()
	const reference, content, forward = "MMS-8.1.4.4-5", "MMS-8.1.5.4-11", "MMS-7.1.4-3"
	for setting, others := range map[bool]reports.Verdict{true: reports.Pass, false: reports.Inconclusive} {
		profile := exampleProfile(t, "relay-http", "\nusers:", fmt.Sprintf("\nmm1: {append-transaction-id: %t}\nusers:", setting))
		start(t, "# Serving", "serve", "relay", "--profile", profile, "--mutant", "relay-needs-transaction-id-appended")
		run := testkit.Main(t, "run", "--profile", profile, "--only", strings.Join([]string{reference, content, forward}, ","))
		run.Includes(t, reports.Fail, reference)
		if run.Includes(t, others, content); setting {
			run.Expect(t, reports.Fail, reference)
			run.Includes(t, reports.Pass, forward)
		}
	}
}

func TestServedSUTsOnMM7GetTheVerdictsOfTheVirtualRun(t *testing.T) {
	t.Parallel()
	virtual := testkit.Main(t, "run", "--only", "MM7")
	certificate, key := testkit.Certificate(t, "mms.example")
	for setup, replacements := range map[string][]string{
		"basic": nil,
		"digest over https in Release 5": {
			"mm7: http://", "mm7: https://", ", mm7-extended", "", ", mm7-applications, mm7-drm", "",
			"\nmm7:", fmt.Sprintf("\ntls: {ca: %[1]q, certificate: %[1]q, key: %q}\nmm7:\n  digest: true\n  schema: REL-5-MM7-1-2", certificate, key),
		},
	} {
		for _, example := range []string{"vasp", "relay-http"} {
			t.Run(example+" with "+setup, func(t *testing.T) {
				t.Parallel()
				profile := exampleProfile(t, example, replacements...)
				start(t, "# Serving", "serve", strings.TrimSuffix(example, "-http"), "--profile", profile)
				compare(t, virtual, testkit.Main(t, "run", "--only", "MM7", "--slow", "--jobs", "32", "--profile", profile))
			})
		}
	}
}

func needIPv6(t *testing.T) {
	t.Helper()
	listener, err := net.Listen("tcp", "[::1]:0")
	if err != nil {
		t.Skipf("this machine has no IPv6 loopback: %v", err)
	}
	listener.Close()
}

// otherSetUp matches the reasons why a row does not apply to one served SUT, where the virtual run has every set-up.
var otherSetUp = regexp.MustCompile(`not under test|declare|where nothing is retransmitted`)

// compare also demands that the real run judged all that applies to it.
func compare(t *testing.T, virtual, served testkit.Run) {
	t.Helper()
	if served.Code != reports.ExitOK {
		t.Fatalf("exit %d\n%s%s", served.Code, served.Stdout, served.Stderr)
	}
	for i, q := range served.Requirements {
		if want := virtual.Requirements[i].Verdict; q.Verdict != want && !otherSetUp.MatchString(q.Reason) {
			t.Errorf("%s is %s (%s), but %s in the virtual run", q.ID, q.Verdict, q.Reason, want)
		}
	}
}

func TestCtrlCStopsTheSUTAndWritesTheReportsSoFar(t *testing.T) {
	t.Parallel()
	profile := exampleProfile(t, "hsp", "nonce-lifetime: 4s", "nonce-lifetime: 1h",
		"\nsut:", fmt.Sprintf("\nsut:\n  start: [%q, serve, hsp, --profile, hsp.yaml]", os.Args[0]))
	out := t.TempDir()
	cmd := start(t, "register-accepted:", "run", "--profile", profile, "--out", out, "--slow", "--only", "register-accepted,expired-nonce")
	testkit.Must(t, cmd.Process.Signal(os.Interrupt))
	_ = cmd.Wait()
	run := testkit.Run{Results: testkit.Results(t, out)}
	run.Expect(t, reports.Pass, "MM1SIP-3.2.1.1.2-8")
	if q := run.Find("MM1SIP-3.3.1-6"); cmd.ProcessState.ExitCode() != reports.ExitUnjudged || run.Grade != "partial" || !strings.Contains(q.Reason, "interrupted") {
		t.Errorf("%v, graded %s, and %+v", cmd.ProcessState, run.Grade, q)
	}
	address := regexp.MustCompile(`udp://(\S+)`).FindStringSubmatch(testkit.Read(t, profile))[1]
	conn, err := net.ListenPacket("udp", address)
	if err != nil {
		t.Fatalf("the SUT is still running: %v", err)
	}
	conn.Close()
}

func TestVerdictsAreKeptWhenTheSUTDiesMidRun(t *testing.T) {
	t.Parallel()
	profile, out := exampleProfile(t, "hsp", "udp://", "tcp://"), t.TempDir()
	sut := start(t, "# Serving", "serve", "hsp", "--profile", profile)
	// The second scenario waits for its nonce to expire, and the SUT dies meanwhile.
	cmd := start(t, "register-accepted:", "run", "--profile", profile, "--out", out, "--slow", "--jobs", "1", "--only", "register-accepted,expired-nonce")
	testkit.Must(t, sut.Process.Kill())
	_ = cmd.Wait()
	run := testkit.Run{Results: testkit.Results(t, out)}
	run.Expect(t, reports.Pass, "MM1SIP-3.2.1.1.2-8")
	run.Expect(t, reports.Inconclusive, "MM1SIP-3.3.1-6")
	if cmd.ProcessState.ExitCode() != reports.ExitUnjudged || run.Unreachable == "" {
		t.Errorf("%v, and the results say %q", cmd.ProcessState, run.Unreachable)
	}
}
