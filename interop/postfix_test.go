//go:build interop

package interop

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// Mail goes to the two ports alone, by its domain. All else is refused, and no name is looked up.
const postfixMain = `compatibility_level = 3.6
queue_directory = %[1]s/queue
data_directory = %[1]s/data
maillog_file_prefixes = %[1]s
maillog_file = %[1]s/log
myhostname = transit.example
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
mynetworks = 127.0.0.1/32
mydestination =
alias_maps =
relay_domains = mms.example, foreign.example
smtpd_relay_restrictions = reject_unauth_destination
transport_maps = inline:{ mms.example=smtp:[127.0.0.1]:%[2]d, foreign.example=smtp:[127.0.0.1]:%[3]d }
default_transport = error:no route
relay_transport = error:no route
local_transport = error:no route
smtp_dns_support_level = disabled
smtpd_peername_lookup = no
in_flow_delay = 0
local_header_rewrite_clients = %[4]s
`

const postfixMaster = `127.0.0.1:%d inet n - n - - smtpd
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
flush unix n - n - 0 flush
proxymap unix - - n - - proxymap
smtp unix - - n - - smtp
error unix - - n - - error
retry unix - - n - - error
anvil unix - - n - 1 anvil
scache unix - - n - 1 scache
postlog unix-dgram n - n - 1 postlogd
`

// asRoot runs a command with the rights that Postfix needs.
func asRoot(tb testing.TB, command ...string) {
	tb.Helper()
	if os.Geteuid() != 0 {
		command = append([]string{"sudo", "-n"}, command...)
	}
	if said, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
		tb.Fatalf("%s: %v\n%s", strings.Join(command, " "), err, said)
	}
}

// postfix starts an instance of its own, and returns its port. It repairs the headers of the clients that are named.
func postfix(t *testing.T, relay, foreign int, repairs string) int {
	t.Helper()
	need(t, "postfix", "postfix")
	if os.Geteuid() != 0 && os.Getenv("CI") == "" && exec.Command("sudo", "-n", "true").Run() != nil {
		t.Skip("only root can start Postfix, and sudo asks for a password")
	}
	program, _ := exec.LookPath("postfix")  // need has found it
	dir, err := os.MkdirTemp("", "postfix") //nolint:usetesting // the user postfix must be able to enter it, and only root can remove it
	testkit.Must(t, err)
	t.Cleanup(func() { asRoot(t, "rm", "-rf", dir) })
	port := testkit.Port(t)
	testkit.Must(t, os.Chmod(dir, 0o755))
	testkit.Must(t, os.Mkdir(filepath.Join(dir, "queue"), 0o755))
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "main.cf"), fmt.Appendf(nil, postfixMain, dir, relay, foreign, repairs), 0o644))
	testkit.Must(t, os.WriteFile(filepath.Join(dir, "master.cf"), fmt.Appendf(nil, postfixMaster, port), 0o644))
	// Postfix waits before it reads a configuration that has only just been written.
	asRoot(t, "touch", "-d", "1 minute ago", filepath.Join(dir, "main.cf"), filepath.Join(dir, "master.cf"))
	asRoot(t, "chown", "-R", "root", dir)
	asRoot(t, program, "-c", dir, "start") // it returns once the port is open
	t.Cleanup(func() { asRoot(t, program, "-c", dir, "stop") })
	return port
}

// throughPostfix runs scenarios against the served relay, with Postfix between it and the foreign relay in both directions.
func throughPostfix(t *testing.T, repairs, mutant, only string) testkit.Run {
	t.Helper()
	relay, foreign := testkit.Port(t), testkit.Port(t)
	transit := postfix(t, relay, foreign, repairs)
	text := testkit.Example(t, "relay-http", ":25105", ":RELAY", ":25106", ":FOREIGN") + "timeouts: {scale: 3, quiet: 2s}\n"
	profile := func(relay, foreign int) string {
		return testkit.File(t, "relay.yaml", strings.NewReplacer("RELAY", fmt.Sprint(relay), "FOREIGN", fmt.Sprint(foreign)).Replace(text))
	}
	testkit.Serve(t, "relay", "--profile", profile(relay, transit), "--mutant", mutant)
	return testkit.Main(t, "run", "--profile", profile(transit, foreign), "--only", only)
}

func TestPostfixInTransitChangesNoVerdict(t *testing.T) {
	direct, run := testkit.Main(t, "run", "--only", "MMS-8.4"), throughPostfix(t, "", "", "MMS-8.4")
	var passed []string
	for _, q := range direct.Requirements {
		if q.Verdict == reports.Pass {
			passed = append(passed, q.ID)
		}
	}
	if run.Expect(t, reports.Pass, passed...); len(passed) < 100 || run.Code != reports.ExitOK {
		t.Errorf("%d requirements, exit %d\n%s", len(passed), run.Code, run.Stdout)
	}
	if trace := testkit.Read(t, filepath.Join(run.Dir, "evidence", "mm4-table-20.txt")); !strings.Contains(trace, "by transit.example (Postfix)") {
		t.Errorf("the mail did not pass through Postfix:\n%s", trace)
	}
}

// Postfix completes the mail of a client that it takes for its own. The verdict is then on the two together.
func TestPostfixHidesAMissingHeaderOnlyIfItRepairsMail(t *testing.T) {
	for repairs, want := range map[string]reports.Verdict{"": reports.Fail, "permit_mynetworks": reports.Pass} {
		for mutant, requirement := range map[string]string{"mm4-omits-mail-id": "MMS-8.4.4.2-1", "mm4-omits-date": "MMS-8.4.1.4-9"} {
			t.Run(mutant+" "+repairs, func(t *testing.T) {
				t.Parallel()
				throughPostfix(t, repairs, mutant, requirement).Includes(t, want, requirement)
			})
		}
	}
}
