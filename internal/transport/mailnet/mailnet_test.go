package mailnet_test

import (
	"bytes"
	"errors"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
)

const hello = "Subject: Hi\r\n\r\nHello\r\n"

func proper() trace.Envelope { return trace.Envelope{From: "a@a.example", To: []string{"b@b.example"}} }

// An exchange is what came of handing over one mail.
type exchange struct {
	err      error
	reply    int        // as the client's tap heard it
	received link.Event // as the server's tap heard it
	handled  chan []byte
}

func send(t *testing.T, server, client mailnet.Config, envelope trace.Envelope, mail string) exchange {
	t.Helper()
	x, heard := exchange{handled: make(chan []byte, 1)}, make(chan link.Event, 1)
	address, tasks := netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), uint16(testkit.Port(t))), link.NewTasks()
	t.Cleanup(tasks.Close)
	server.Network, server.Domain, server.Tap = network.Real{}, "b.example", func(e link.Event) { heard <- e }
	client.Network, client.Domain, client.Tap = network.Real{}, "a.example", func(e link.Event) { x.reply = e.Code }
	testkit.Must(t, mailnet.Serve(server, tasks, address, func(_ trace.Envelope, data []byte) { x.handled <- data }))
	x.err = mailnet.BySMTP(client, address.Addr(), address)(t.Context(), envelope, []byte(mail))
	if len(heard) > 0 {
		x.received = <-heard
	}
	return x
}

func TestAnyEnvelopeIsRecordedAsWritten(t *testing.T) {
	for name, envelope := range map[string]trace.Envelope{
		"proper":    proper(),
		"no domain": {From: "+12025550100", To: []string{"+447700900123/TYPE=PLMN", "mmsc.test"}},
		"null":      {To: []string{"b@b.example"}},
		"no path":   {From: "system=a; party=1", To: []string{"a@@b", `"a b"@c`}},
	} {
		t.Run(name, func(t *testing.T) {
			x := send(t, mailnet.Config{}, mailnet.Config{}, envelope, hello)
			if x.err != nil || x.reply != 250 || !reflect.DeepEqual(x.received.Envelope, envelope) {
				t.Errorf("%v, reply %d, envelope %+v", x.err, x.reply, x.received.Envelope)
			}
		})
	}
}

func TestTheDataArrivesUnchanged(t *testing.T) {
	for name, body := range map[string]string{
		"dots":      ".\r\n..\r\n.x\r\n.\r\n",
		"commands":  "MAIL FROM:<x>\r\n.\r\nRCPT TO:y\r\nSTARTTLS\r\n",
		"long line": strings.Repeat("x", 4096) + ".\r\nRCPT TO:y\r\n" + strings.Repeat("y", 100000) + "\r\n",
		"8-bit":     "Grüße\x00\r\n",
	} {
		t.Run(name, func(t *testing.T) {
			x := send(t, mailnet.Config{}, mailnet.Config{}, proper(), hello+body)
			testkit.Must(t, x.err)
			select {
			case data := <-x.handled:
				if string(data) != hello+body || !bytes.Equal(data, x.received.Data) {
					t.Errorf("got %.200q", data)
				}
			case <-time.After(10 * time.Second):
				t.Error("the handler was not called")
			}
		})
	}
}

func TestStartTLS(t *testing.T) {
	certificate, err := pki.SelfSigned("b.example")
	testkit.Must(t, err)
	server := mailnet.Config{StartTLS: true, Security: network.Security{Certificate: certificate}}
	client := mailnet.Config{StartTLS: true, Security: network.Security{Trusting: true}}
	bare := trace.Envelope{From: "+1", To: []string{"+2"}}
	if x := send(t, server, client, bare, hello); x.err != nil || x.received.Remote.Transport != link.TLS || !reflect.DeepEqual(x.received.Envelope, bare) {
		t.Errorf("%v, %+v", x.err, x.received)
	}
	if x := send(t, server, mailnet.Config{}, bare, hello); x.err != nil || x.received.Remote.Transport != link.TCP {
		t.Errorf("a client that passes over the offer: %v, %+v", x.err, x.received)
	}
	if x := send(t, mailnet.Config{}, client, bare, hello); x.err == nil || x.received.Data != nil {
		t.Error("the mail was sent in the clear")
	}
}

func TestAuth(t *testing.T) {
	server := mailnet.Config{Username: "peer", Password: "secret"}
	for name, client := range map[string]mailnet.Config{"right": server, "wrong": {Username: "peer", Password: "guess"}, "none": {}} {
		if x := send(t, server, client, proper(), hello); (x.err == nil) != (name == "right") || (x.received.Data != nil) != (name == "right") {
			t.Errorf("with the %s password: %v, received %q", name, x.err, x.received.Data)
		}
	}
}

func TestARefusalIsAnErrorAndARecordedReply(t *testing.T) {
	refusing := mailnet.Config{Edge: func(link.Packet) []link.Packet { return []link.Packet{{}} }}
	x := send(t, refusing, mailnet.Config{}, proper(), hello)
	if refusal := new(smtp.SMTPError); !errors.As(x.err, &refusal) || x.reply != 550 || len(x.handled) > 0 {
		t.Errorf("%v, reply %d", x.err, x.reply)
	}
}

func TestByCommand(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a POSIX shell")
	}
	dir := t.TempDir()
	for line, want := range map[string]int{`{ echo "$@"; cat; } > mail`: 250, "exit 67": 554, "exit 75": 451, "./missing": 0} {
		var command process.Command
		testkit.Must(t, command.UnmarshalText([]byte(line)))
		reply := 0
		config := mailnet.Config{Tap: func(e link.Event) { reply = e.Code }}
		if err := mailnet.ByCommand(config, command, dir)(t.Context(), proper(), []byte(hello)); reply != want || (err == nil) != (want == 250) {
			t.Errorf("%s: reply %d, %v; want %d", line, reply, err, want)
		}
	}
	if got, _ := os.ReadFile(filepath.Join(dir, "mail")); string(got) != "-f a@a.example -- b@b.example\n"+hello {
		t.Errorf("the command got %q", got)
	}
}
