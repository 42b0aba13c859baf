package main

import (
	"bytes"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// The product is the served relay with a pipe at each end: it is given mail by sut.sendmail,
// and what it sends is piped to "mmspec sendmail" with the line ends of a Unix program.
func TestARelayWithNoSMTPGetsTheVerdictsOfTheVirtualRun(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the command is for a POSIX shell")
	}
	t.Parallel()
	in, out, foreign := fmt.Sprint(":", testkit.Port(t)), fmt.Sprint(":", testkit.Port(t)), fmt.Sprint(":", testkit.Port(t))
	served := exampleProfile(t, "relay-http", ":25105", in, ":25106", out)
	inward := testkit.File(t, "inward.yaml", strings.Replace(testkit.Read(t, served), out, in, 1))
	profile := testkit.File(t, "piped.yaml", strings.NewReplacer(out, foreign, "smtp: tcp://127.0.0.1"+in,
		fmt.Sprintf(`sendmail: MMSPEC_TEST_AS_MAIN=1 %q sendmail --profile %q -i "$@"`, os.Args[0], inward),
		"\nusers:", "\ntimeouts: {scale: 3, quiet: 1s}\nusers:").Replace(testkit.Read(t, served)))

	tasks := link.NewTasks()
	defer tasks.Close()
	config := mailnet.Config{Network: network.Real{}, Domain: "pipe.example"}
	testkit.Must(t, mailnet.Serve(config, tasks, netip.MustParseAddrPort("127.0.0.1"+out), func(envelope trace.Envelope, data []byte) {
		cmd := exec.CommandContext(t.Context(), os.Args[0], append([]string{"sendmail", "-oi", "-f", envelope.From, "--"}, envelope.To...)...)
		cmd.Env = append(os.Environ(), "MMSPEC_TEST_AS_MAIN=1", "MMSPEC_PROFILE="+profile)
		cmd.Stdin = bytes.NewReader(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")))
		if said, err := cmd.CombinedOutput(); err != nil {
			t.Logf("%v: %s", err, said) // a mail that is lost shows in the verdicts
		}
	}))
	start(t, "# Serving", "serve", "relay", "--profile", served)
	const only = "MMS-8.4.1.1,MMS-8.4.1.4-19,MMS-8.4.2,MMS-8.4.4-2,MMS-8.4.4.2,MMS-8.4.4.9-1"
	compare(t, testkit.Main(t, "run", "--role", "relay", "--only", only), testkit.Main(t, "run", "--profile", profile, "--only", only))
}
