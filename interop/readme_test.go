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

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// The commands come from the README itself. Only the ports and Kamailio's folder are changed.
func TestTheREADMETakesANewUserToAReportOnKamailio(t *testing.T) {
	t.Parallel()
	need(t, "kamailio", "kamailio")
	readme := testkit.Read(t, "../README.md")
	find := func(pattern string) string {
		m := regexp.MustCompile(pattern).FindStringSubmatch(readme)
		if m == nil {
			t.Fatalf("the README has no %s", pattern)
		}
		return m[1]
	}
	bin, home, port, relay := t.TempDir(), t.TempDir(), testkit.Port(t), testkit.Port(t)
	shell := func(dir, line string) *exec.Cmd {
		cmd := exec.Command("sh", "-c", "exec "+line)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOBIN="+bin, "PATH="+bin+":"+os.Getenv("PATH"))
		return cmd
	}
	if output, err := shell("..", find(`(?m)^(go install .*)`)).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	server := shell("..", fmt.Sprintf(`%s %s -A SIP_PORT=%d -A 'RELAY_URI="sip:127.0.0.1:%d"'`, find("`(kamailio -f .* -Y) /tmp`"), t.TempDir(), port, relay))
	testkit.Must(t, server.Start())
	t.Cleanup(func() { stop(server) })

	commands := strings.Split(find("(?s)```sh\n(mmspec init .*?)\n```"), "\n")
	if len(commands) != 3 {
		t.Fatalf("it takes %d commands", len(commands))
	}
	var output []byte
	for i, line := range commands {
		cmd := shell(home, strings.NewReplacer("22060", fmt.Sprint(port), "22070", fmt.Sprint(relay)).Replace(line))
		if output, _ = cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != []int{0, 0, 1}[i] {
			t.Fatalf("%s: %v\n%s", line, cmd.ProcessState, output)
		}
	}
	if shown := find(`(?m)^(FAIL .*\n.*\n.*\n)`); !strings.Contains(string(output), shown) {
		t.Errorf("the README shows\n%s\nand the run\n%s", shown, output)
	}
	out := filepath.Join(home, "mmspec-out")
	testkit.Run{Results: testkit.Results(t, out)}.Expect(t, reports.Fail, cleartext)
	if !strings.Contains(testkit.Read(t, filepath.Join(out, "report.html")), "My HSP") {
		t.Error("the report does not name the product")
	}
}
