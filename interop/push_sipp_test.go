//go:build interop

package interop

import (
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/reports"
)

func testdata(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", name))
	testkit.Must(t, err)
	return path
}

// startSIPp runs a scenario in the folder, on the given port, until it or the test ends.
func startSIPp(t *testing.T, dir string, port int, scenario string, args ...string) error {
	t.Helper()
	// SIPp takes the media port and the one that is two above it.
	args = append(args, strings.Fields(fmt.Sprintf("-i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -p %d -cp %d -mp %d -nostdin", port, testkit.Port(t), testkit.Port(t)))...)
	sipp := exec.CommandContext(t.Context(), "sipp", append(args, "-sf", testdata(t, scenario))...)
	sipp.Dir = dir
	err := sipp.Start()
	if err == nil {
		t.Cleanup(func() { _ = sipp.Wait() }) // it may have been ended
	}
	return err
}

// hookFor serves one action of the hook protocol, and returns its URL.
func hookFor(t *testing.T, do func(user string, request hook.Request) error) string {
	t.Helper()
	server := httptest.NewServer(hook.Caller(func(_ context.Context, request hook.Request) (hook.Response, error) {
		user, _ := sip.ParseURI(request.User)
		return hook.Done(do(user.User, request)), nil
	}))
	t.Cleanup(server.Close)
	return server.URL
}

// SIPp's script takes what it is given and does not wait its turn, so it breaks the limit and overlaps its pushes.
func TestSIPpAsPushSender(t *testing.T) {
	t.Parallel()
	need(t, "sipp", "sip-tester")
	own, core := testkit.Port(t), testkit.Port(t)
	testkit.Must(t, startSIPp(t, t.TempDir(), own, "sipp-answer.xml"))
	hooks := hookFor(t, func(user string, request hook.Request) error {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "content"), request.Parts[0].Data, 0o600); err != nil {
			return err
		}
		return startSIPp(t, dir, testkit.Port(t), "sipp-push-sender.xml", fmt.Sprint("127.0.0.1:", core), "-m", "1", "-s", user, "-auth_uri", user+"@mms.example",
			"-key", "applications", strings.Join(request.Applications, ","), "-key", "type", request.Parts[0].ContentType)
	})
	run := testkit.Main(t, "run", "--skip", "PUSH-D,PUSH-6.1-3,PUSH-7.1.2-13", "--profile", testkit.File(t, "sender.yaml", fmt.Sprintf(`
{version: 1, role: push-sender, domain: mms.example, capabilities: [page-mode, secured-link], users: {pattern: "user{n}"},
 sut: {sip: "udp://127.0.0.1:%d", uri: "sip:ppg@mms.example"}, peers: {hsp: {sip: "udp://127.0.0.1:%d"}}, hooks: {http: %q, actions: [push]},
 push: {applications: [mms.ua, syncml.dm], types: [text/plain, application/octet-stream], username: ppg, password: secret}}`, own, core, hooks)))
	run.Expect(t, reports.Fail, "PUSH-7.1.2-2", "PUSH-7.1.2-4", "PUSH-G.2-1", "PUSH-G.2-6")
	run.Expect(t, reports.Inconclusive)
	run.Includes(t, reports.Pass, "PUSH-6.1-1", "PUSH-7.1.2-1", "PUSH-7.1.2-3", "PUSH-7.1.2-5", "PUSH-7.1.2-6", "PUSH-7.1.2-8", "PUSH-7.1.2-10", "PUSH-7.1.2-12",
		"PUSH-9.1.1-1", "PUSH-9.1.1-3", "PUSH-9.1.1-5", "PUSH-10.1-1", "PUSH-10.1-4", "PUSH-10.3.2-1", "PUSH-G.2-3", "PUSH-G.2-5")
}

func TestSIPpAsPushReceiver(t *testing.T) {
	const rows = "PUSH-6.2-1,PUSH-7.1.1-3,PUSH-7.1.1-8,PUSH-7.1.1-9,PUSH-8.2-1,PUSH-8.2-4,PUSH-9.1.1-2,PUSH-9.1.1-4,PUSH-9.1.1-6,PUSH-9.2.2-2,PUSH-10.1-5"
	for name, c := range map[string]struct {
		tags, require string
		failures      []string
	}{
		"as 8.2 asks": {`;methods="MESSAGE";+g.oma.pusheventapp="mms.ua,syncml.dm"`, "Require: pref", nil},
		// That example has neither the methods nor Require, and closes the value with a curly quote.
		"as in Appendix C.1": {`; +g.oma.pusheventapp=" mms.ua”`, "Supported: path", []string{"PUSH-7.1.1-3", "PUSH-8.2-4", "PUSH-9.1.1-4"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			need(t, "sipp", "sip-tester")
			core := testkit.Port(t)
			hooks := hookFor(t, func(user string, _ hook.Request) error {
				return startSIPp(t, t.TempDir(), testkit.Port(t), "sipp-push-receiver.xml", fmt.Sprint("127.0.0.1:", core), "-m", "1", "-s", user, "-au", user,
					"-auth_uri", "mms.example", "-oocsf", testdata(t, "sipp-answer.xml"), "-key", "tags", c.tags, "-key", "require", c.require)
			})
			run := testkit.Main(t, "run", "--only", rows, "--profile", testkit.File(t, "receiver.yaml", fmt.Sprintf(`
{version: 1, role: push-receiver, domain: mms.example, capabilities: [page-mode, secured-link], users: {pattern: "user{n}", password: secret},
 peers: {hsp: {sip: "udp://127.0.0.1:%d"}}, hooks: {http: %q, actions: [register]}}`, core, hooks)))
			run.Expect(t, reports.Fail, c.failures...)
			if passed := run.Count(reports.Pass); passed != strings.Count(rows, ",")+1-len(c.failures) {
				t.Errorf("%d rows pass\n%s", passed, run.Stdout)
			}
		})
	}
}
