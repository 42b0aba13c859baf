package runner_test

import (
	"bytes"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

// lateRun plays one scenario against a served HSP, and then sends the relay one more datagram that names its user.
func lateRun(t *testing.T, kit *runner.Kit) (results *reports.Results, dir string) {
	t.Helper()
	path := testkit.File(t, "hsp.yaml", testkit.Example(t, "hsp"))
	testkit.Serve(t, "hsp", "--profile", path)
	p, err := profile.Load(path)
	testkit.Must(t, err)
	dir = t.TempDir()
	run, err := kit.Open(t.Context(), runner.Options{Profile: p, Only: []string{"third-party-register"}, Capture: true, SpoolIn: dir}, runner.Terminal{})
	testkit.Must(t, err)
	run.Drive()

	relay, err := net.Dial("udp", p.Peers.Relay.SIP.HostPort.String())
	testkit.Must(t, err)
	defer relay.Close()
	user := p.User(0).Public.String()
	_, err = relay.Write([]byte("OPTIONS " + user + " SIP/2.0\r\nVia: SIP/2.0/UDP " + relay.LocalAddr().String() + ";branch=z9hG4bKlate\r\n" +
		"Max-Forwards: 70\r\nFrom: <" + user + ">;tag=1\r\nTo: <" + user + ">\r\nCall-ID: a-late-call\r\nCSeq: 1 OPTIONS\r\nContent-Length: 0\r\n\r\n"))
	testkit.Must(t, err)
	testkit.Must(t, relay.SetReadDeadline(time.Now().Add(10*time.Second)))
	_, err = relay.Read(make([]byte, 2000)) // the answer shows that it was recorded
	testkit.Must(t, err)

	results, err = run.Finish()
	testkit.Must(t, err)
	testkit.Must(t, run.Write(dir, results, false))
	return results, dir
}

func TestALateMessageIsJudgedAndShownAndAPanicOnItIsOurs(t *testing.T) {
	kit := runner.KitWithBug(t, func(r *trace.Record) bool { return bytes.Contains(r.Data, []byte("a-late-call")) })
	results, dir := lateRun(t, kit)
	if len(results.HarnessFaults) != 1 || results.ExitCode(false) != reports.ExitUnjudged {
		t.Fatalf("exit %d with the faults %+v", results.ExitCode(false), results.HarnessFaults)
	}
	fault := results.HarnessFaults[0]
	if !slices.ContainsFunc(results.Scenarios, func(s reports.Scenario) bool { return s.ID == fault.Scenario && s.HarnessFault }) {
		t.Errorf("no scenario has the fault %+v", fault)
	}
	if evidence := testkit.Read(t, filepath.Join(dir, fault.Evidence)); !strings.Contains(evidence, "a-late-call") {
		t.Errorf("the evidence lacks the late message:\n%s", evidence)
	}
}
