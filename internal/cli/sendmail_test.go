package cli_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"reflect"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/cli"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/reports"
)

func profileWithForeignRelay(t *testing.T, port int) string {
	t.Helper()
	return testkit.File(t, "relay.yaml", strings.Replace(testkit.Read(t, "../../examples/relay-http.profile.yaml"), ":25106", fmt.Sprint(":", port), 1))
}

func sendmail(t *testing.T, mail string, args ...string) (code int, stderr string) {
	t.Helper()
	var out bytes.Buffer
	return cli.Main(t.Context(), append([]string{"sendmail"}, args...), cli.Streams{In: strings.NewReader(mail), Out: &out, Err: &out}), out.String()
}

func TestSendmailHandsTheMailOver(t *testing.T) {
	port, tasks, heard := testkit.Port(t), link.NewTasks(), make(chan link.Event, 1)
	defer tasks.Close()
	config := mailnet.Config{Network: network.Real{}, Domain: "foreign.example", Tap: func(e link.Event) { heard <- e }}
	testkit.Must(t, mailnet.Serve(config, tasks, netip.MustParseAddrPort(fmt.Sprint("127.0.0.1:", port)), func(trace.Envelope, []byte) {}))
	t.Setenv("MMSPEC_PROFILE", profileWithForeignRelay(t, port))
	const dotted, whole = "To: b@c\n\n1\n.\n2", "To: b@c\r\n\r\n1\r\n.\r\n2\r\n"
	for _, c := range []struct{ args, mail, envelope, want string }{
		{"-f a@b b@c", dotted, "a@b b@c", "To: b@c\r\n\r\n1\r\n"},
		{"-i -fa@b <b@c>", dotted, "a@b b@c", whole},
		{"-oi -oem -odb -F Name -B 8BITMIME -v -r a@b b@c", whole, "a@b b@c", whole},
		{"-i -f +1555 -- +1666/TYPE=PLMN -odd", dotted, "+1555 +1666/TYPE=PLMN -odd", whole},
		{"-ti -f <> b@c", "To: B <b@c>,\n d@e\nBcc: f@g\nCc: +1666\n\nHi\n", " b@c d@e +1666 f@g", "To: B <b@c>,\r\n d@e\r\nCc: +1666\r\n\r\nHi\r\n"},
	} {
		if code, stderr := sendmail(t, c.mail, strings.Fields(c.args)...); code != reports.ExitOK {
			t.Fatalf("%s: exit %d: %s", c.args, code, stderr)
		}
		paths := strings.Split(c.envelope, " ")
		if got := <-heard; string(got.Data) != c.want || !reflect.DeepEqual(got.Envelope, trace.Envelope{From: paths[0], To: paths[1:]}) {
			t.Errorf("%s: got %+v, %q", c.args, got.Envelope, got.Data)
		}
	}
}

func TestSendmailSaysWhatIsWrong(t *testing.T) {
	t.Setenv("MMSPEC_PROFILE", "")
	deaf := profileWithForeignRelay(t, testkit.Port(t))
	for _, c := range []struct {
		args []string
		code int
		says string
	}{
		{[]string{"b@c"}, reports.ExitUsage, "MMSPEC_PROFILE"},
		{[]string{"--profile", "../../examples/hsp.profile.yaml", "b@c"}, reports.ExitUsage, "peers.foreign.smtp is missing"},
		{[]string{"--profile", deaf, "-t"}, reports.ExitUsage, "no recipient"},
		{[]string{"--profile", deaf, "b@c"}, mailnet.ExitTempFail, "did not take the mail"},
	} {
		if code, stderr := sendmail(t, "Subject: Hi\n\n", c.args...); code != c.code || !strings.Contains(stderr, c.says) {
			t.Errorf("%v: exit %d: %s", c.args, code, stderr)
		}
	}
}
