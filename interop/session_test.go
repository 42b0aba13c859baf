//go:build interop

package interop

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/netip"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/reports"
)

func kamailioCommand(t *testing.T, config string, switches ...string) process.Command {
	t.Helper()
	need(t, "kamailio", "kamailio")
	path, err := filepath.Abs(filepath.Join("testdata", config))
	testkit.Must(t, err)
	command := process.Command{"kamailio", "-f", path, "-DD", "-E", "-m", "64", "-Y", t.TempDir()}
	for _, name := range switches {
		command = append(command, "-A", name)
	}
	return command
}

func TestSessionsPassThroughKamailio(t *testing.T) {
	for name, c := range map[string]struct{ transport, routing string }{
		"udp": {"udp", "RECORD_ROUTE"}, "tcp": {"tcp", "RECORD_ROUTE"}, "no Record-Route": {"udp", "NO_RECORD_ROUTE"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			port := testkit.Port(t)
			start, err := json.Marshal(kamailioCommand(t, "kamailio-session.cfg", fmt.Sprint("SIP_PORT=", port), c.routing))
			testkit.Must(t, err)
			args := []string{"run", "--profile", testkit.File(t, "core.yaml", fmt.Sprintf(`
version: 1
role: hsp
domain: mms.example
capabilities: [sip-push, msrp, secured-link]
sut: {sip: "%[1]s://127.0.0.1:%[2]d", start: %[3]s}
peers: {push-sender: {sip: "%[1]s://127.0.0.1:%[4]d", uri: "sip:ppg@mms.example"}}
push: {types: [application/octet-stream]}
timeouts: {quiet: 200ms}
users: {pattern: "user{n}", password: secret}`, c.transport, port, start, testkit.Port(t)))}
			scenarios := []string{"on", "back", "refusal", "422", "cancel"}
			for _, id := range scenarios {
				args = append(args, "--only", "session-core-passes-"+id)
			}
			run, passed := testkit.Main(t, args...), 0
			if run.Results == nil {
				t.Fatal(run.Stderr)
			}
			for _, sc := range run.Scenarios {
				if sc.Verdict == reports.Pass {
					passed++
				}
			}
			if passed != len(scenarios) {
				t.Errorf("%d of %d scenarios pass\n%s", passed, len(scenarios), run.Stdout)
			}
		})
	}
}

// kamailioMSRP starts Kamailio's MSRP module, and returns its URI once it listens.
func kamailioMSRP(t *testing.T, switches ...string) msrp.URI {
	t.Helper()
	uri := msrp.URI{Host: "127.0.0.1", Port: testkit.Port(t), Transport: "tcp"}
	address := fmt.Sprint("127.0.0.1:", uri.Port)
	running, err := kamailioCommand(t, "kamailio-msrp.cfg", append(switches, fmt.Sprint("MSRP_PORT=", uri.Port), fmt.Sprintf("MSRP_ADDR=%q", address))...).Start(t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(running.Stop)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	for link.Pause(ctx, 20*time.Millisecond) {
		if conn, err := net.Dial("tcp", address); err == nil {
			conn.Close()
			return uri
		}
	}
	t.Fatalf("Kamailio does not listen:\n%s", running.Output())
	return uri
}

// msrpSession returns a session on loopback. Each frame that arrives is counted, and must be well-formed.
func msrpSession(t *testing.T, name string, inbox msrpnet.Inbox, frames *atomic.Int32) *msrpnet.Session {
	t.Helper()
	loopback := netip.MustParseAddr("127.0.0.1")
	e, err := msrpnet.Listen(msrpnet.Config{
		Network: network.Real{}, Listen: link.Addr{Transport: link.TCP, AddrPort: netip.AddrPortFrom(loopback, 0)}, IDs: ids.New(name),
		Resolve: func(u msrp.URI) (link.Addr, error) {
			return link.Addr{AddrPort: netip.AddrPortFrom(loopback, uint16(u.Port))}, nil
		},
		Tap: func(event link.Event) {
			if event.Inbound && event.Kind == trace.Message {
				frames.Add(1)
				if f, err := msrp.Parse(event.Data); err != nil || len(f.Lint()) > 0 {
					t.Errorf("we find fault with Kamailio's frame: %v\n%.400q", err, event.Data)
				}
			}
		},
	})
	testkit.Must(t, err)
	t.Cleanup(e.Close)
	return e.NewSession(inbox)
}

// awkwardFile has every byte value, NULs at its end, and what looks like the end of a frame.
func awkwardFile() []byte {
	random := ids.New("file")
	var file []byte
	for range 50 {
		file = append(append(file, random.Bytes(4000)...), "\r\n-------0123456789abcdef$\r\nMSRP 0123456789abcdef SEND\r\n\r\n"...)
	}
	return append(file, 0, 0)
}

func TestABinaryFileCrossesKamailiosMSRPRelay(t *testing.T) {
	t.Parallel()
	relay := msrpnet.Relay{URI: kamailioMSRP(t), Username: "bob", Password: "wrong"}
	var frames atomic.Int32
	delivered := make(chan msrpnet.Delivery, 1)
	receiver := msrpSession(t, "receiver", msrpnet.Inbox{Deliver: func(d msrpnet.Delivery) { delivered <- d }}, &frames)
	if err := receiver.Use(t.Context(), relay); err == nil {
		t.Fatal("Kamailio takes a wrong password, so it proves nothing of our digest")
	}
	relay.Password = "secret"
	testkit.Must(t, receiver.Use(t.Context(), relay))
	sender, file := msrpSession(t, "sender", msrpnet.Inbox{}, &frames), awkwardFile()
	testkit.Must(t, sender.Connect(t.Context(), receiver.Path()))
	// Kamailio refuses chunks of much more than 10 KB.
	testkit.Must(t, sender.Send(t.Context(), msrpnet.Message{Type: "application/octet-stream", Content: bytes.NewReader(file), Size: int64(len(file)), Chunk: 8000}))
	select {
	case d := <-delivered:
		if !bytes.Equal(d.Content, file) || len(receiver.Path()) != 2 {
			t.Errorf("%d bytes over %s are not the %d sent", d.Size, receiver.Path(), len(file))
		}
	case <-time.After(30 * time.Second):
		t.Fatalf("the file did not arrive; %d frames did", frames.Load())
	}
}

func TestKamailioAnswersOurSends(t *testing.T) {
	t.Parallel()
	responder := kamailioMSRP(t, "RESPONDER")
	responder.Session = "responder"
	var frames atomic.Int32
	sender, file := msrpSession(t, "sender", msrpnet.Inbox{}, &frames), awkwardFile()
	testkit.Must(t, sender.Connect(t.Context(), msrp.Path{responder}))
	testkit.Must(t, sender.Send(t.Context(), msrpnet.Message{
		Type: "application/octet-stream", Content: bytes.NewReader(file), Size: int64(len(file)), Chunk: 2048,
		Headers: []mime.Header{{Name: "Content-Disposition", Value: "attachment"}},
	}))
	if want := (len(file) + 2047) / 2048; int(frames.Load()) != want {
		t.Errorf("%d responses to %d chunks", frames.Load(), want)
	}
}

func TestTsharkReadsOurSessions(t *testing.T) {
	t.Parallel()
	need(t, "tshark", "tshark")
	capture := filepath.Join(testkit.Main(t, "run", "--only", "msrp-report-asked-for").Dir, "trace.pcapng")
	// Its flag is left out: tshark takes it from the first line of dashes, also from one in the content.
	fields := []string{
		"sip.CSeq.method", "sdp.media.proto", "sdp.media_attr", "msrp.method", "msrp.status.code", "msrp.byte.range", "msrp.status", "_ws.malformed",
	}
	args := []string{"-n", "-r", capture, "-Y", "sip || msrp || _ws.malformed", "-T", "fields", "-E", "separator=|"}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	out, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
	testkit.Must(t, err)
	for _, want := range []string{
		"INVITE|TCP/MSRP|sendonly,accept-types:application/octet-stream,path:msrp://", "INVITE|TCP/MSRP|recvonly,", "\nACK|", "\nBYE|",
		"|SEND||1-2048/6000||\n", "|SEND||2049-4096/6000||\n", "|SEND||4097-6000/6000||\n", "||200|||\n", "|REPORT||1-6000/6000|000 200 OK|\n",
	} {
		if !strings.Contains(string(out), want) || strings.Contains(string(out), "alformed") {
			t.Fatalf("tshark does not show %q, or finds fault:\n%s", want, out)
		}
	}
}
