package cli_test

import (
	"fmt"
	"net"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestDoctorFindsNoProblemWithAnyExample(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("../../examples/*.profile.yaml")
	for _, path := range paths {
		example := strings.TrimSuffix(filepath.Base(path), ".profile.yaml")
		t.Run(example, func(t *testing.T) {
			t.Parallel()
			profile := testkit.File(t, "p.yaml", testkit.Example(t, example))
			testkit.Serve(t, testkit.RoleOf(testkit.Read(t, profile)), "--profile", profile)
			if run := expect(t, reports.ExitOK, []string{"doctor", "--profile", profile}); strings.Count(run.Stdout, "\nok ") < 3 || strings.Contains(run.Stdout, "skipped") {
				t.Error(run.Stdout)
			}
		})
	}
}

func TestDoctorNamesWhatIsWrongFirst(t *testing.T) {
	t.Parallel()
	certificate, key := testkit.Certificate(t, "mms.example")
	stranger, _ := testkit.Certificate(t, "mms.example")
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	t.Cleanup(func() { taken.Close() })
	for _, c := range []struct{ example, old, now, first, mend string }{
		{"hsp", `(sut:\n.*:)\d+`, "${1}FREE", "The HSP shows a sign of life", "Start the product"},
		{"hsp", `password: secret`, "password: wrong", "The HSP takes a user's credentials", "such as sip:user1@mms.example"},
		{"hsp", `(relay:\n.*:)\d+`, "${1}FREE", "The HSP reaches the simulated relay", "third-party REGISTERs to"},
		{"hsp", `(relay:\n.*sip: ).*`, "${1}tcp://" + taken.Addr().String(), "mmspec listens", "Stop what holds that port"},
		{"hsp", `(relay:\n.*//)127.0.0.1`, "${1}192.0.2.1", "mmspec listens", "must be this machine's"},
		{"tls", `ca: "[^"]*"`, fmt.Sprintf("ca: %q", stranger), "The HSP's certificate verifies", "tls.ca"},
		{"relay-http", `(system-id: mmsc\n.*: )secret`, "${1}wrong", "The relay notifies the recipient", "system-id and password"},
		{"relay-http", `(foreign:\n.*:)\d+`, "${1}FREE", "The relay reaches the foreign relay", "Have the relay route +1666"},
		{"relay-http", `(username: acme\n.*: )secret`, "${1}wrong", "The relay takes the VASP's MM", "mm7.password"},
		{"vasp", `(hooks:\n.*:)\d+`, "${1}FREE", "The VASP reaches the simulated relay", "Start the adapter"},
	} {
		t.Run(c.first, func(t *testing.T) {
			t.Parallel()
			var text string
			if c.example == "tls" {
				text = strings.ReplaceAll(testkit.Example(t, "hsp"), "udp://", "tls://") + fmt.Sprintf("tls: {ca: %[1]q, certificate: %[1]q, key: %q}\n", certificate, key)
			} else {
				text = testkit.Example(t, c.example)
			}
			testkit.Serve(t, testkit.RoleOf(text), "--profile", testkit.File(t, "served.yaml", text))
			wrong := regexp.MustCompile(c.old).ReplaceAllString(text, strings.ReplaceAll(c.now, "FREE", fmt.Sprint(testkit.Port(t))))
			run := expect(t, reports.ExitFailed, []string{"doctor", "--profile", testkit.File(t, "wrong.yaml", wrong)}, c.mend)
			if _, after, _ := strings.Cut(run.Stdout, "\nproblem  "); !strings.HasPrefix(after, c.first) {
				t.Error(run.Stdout)
			}
		})
	}
}

func TestInitNeverOverwrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.yaml")
	expect(t, reports.ExitOK, []string{"init", "Relay", "--http", "--profile", path, "--set", "name=Acme"}, "mmspec doctor --profile "+path)
	expect(t, reports.ExitUsage, []string{"init", "hsp", "--profile", path}, "exists already")
	expect(t, reports.ExitUsage, []string{"init", "hsp", "--http"}, "has no MM1 over HTTP")
	if text := testkit.Read(t, path); !strings.Contains(text, "name: Acme #") || !strings.Contains(text, "smpp:") {
		t.Error(text)
	}
}

func TestTheShellCompletes(t *testing.T) {
	for want, args := range map[string][]string{
		"push-sender\n":        {"serve", ""},
		"mscf\n":               {"init", ""},
		"register-too-brief\n": {"run", "--only", "register-t"},
		tooBrief + "\n":        {"explain", "MM1SIP-3.2.1.1.2"},
		"hsp-has-no-minimum\n": {"serve", "hsp", "--mutant", "hsp-has"},
	} {
		expect(t, reports.ExitOK, append([]string{"__complete"}, args...), want)
	}
}
