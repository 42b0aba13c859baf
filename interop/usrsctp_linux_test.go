//go:build interop

package interop

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

const (
	usrsctpServer = "/usr/lib/usrsctp/echo_server"
	usrsctpClient = "/usr/lib/usrsctp/client"
)

// isolated runs the test again on a loopback of its own, and reports whether this is that run.
// usrsctp binds to every address, and its echo server to a fixed port.
func isolated(t *testing.T) bool {
	t.Helper()
	const marker = "MMSPEC_TEST_ISOLATED"
	if os.Getenv(marker) == "" {
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.timeout=3m", "-test.run=^"+t.Name()+"$")
		cmd.Env, cmd.SysProcAttr = append(os.Environ(), marker+"=1"), &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
		if output, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(output, []byte("--- PASS: "+t.Name())) {
			t.Errorf("in a network namespace, which needs root: %v\n%s", err, output)
		}
		return false
	}
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
	testkit.Must(t, err)
	defer unix.Close(fd)
	request, err := unix.NewIfreq("lo")
	testkit.Must(t, err)
	request.SetUint16(unix.IFF_UP)
	testkit.Must(t, unix.IoctlIfreq(fd, unix.SIOCSIFFLAGS, request))
	return true
}

func TestUsrsctpIsTheOtherEnd(t *testing.T) {
	t.Parallel()
	need(t, usrsctpServer, "libusrsctp-examples")
	if !isolated(t) {
		return
	}
	stop := sniff(t, "sctp port 7 or sctp port 3868 or udp port 9899")
	// A kernel with SCTP would abort what goes over raw sockets.
	carriers := []sctpnet.Carrier{sctpnet.UDP, sctpnet.Raw}
	if _, err := os.Stat("/proc/net/sctp"); err == nil {
		carriers = carriers[:1]
	}
	for _, carrier := range carriers {
		config := sctpnet.Config{Network: network.Real{}, Carrier: carrier, PPID: sctpnet.Diameter}
		t.Run("we dial over "+string(carrier), func(t *testing.T) { dialUsrsctp(t, config) })
		t.Run("we listen over "+string(carrier), func(t *testing.T) { listenForUsrsctp(t, config) })
	}
	path := stop()
	counts := map[string]int{}
	for _, row := range tsharkColumns(t, path, "sctp && !icmp", []string{"sctp.checksum.status", "sctp.chunk_type", "frame.number"}) {
		if row[0] != "1" {
			t.Errorf("tshark finds no good CRC-32c in frame %s", row[2])
		}
		counts[row[1]]++
	}
	const cookieAck, shutdownAck = "11", "8"
	if want := 2 * len(carriers); counts[cookieAck] != want || counts[shutdownAck] != want {
		t.Errorf("want %d associations set up and shut down; the packets by type of chunk are %v", want, counts)
	}
	if rows := tsharkColumns(t, path, "sctp.dstport == 7 || sctp.srcport == 3868", []string{"sctp.data_payload_proto_id"}); !slices.ContainsFunc(rows,
		func(row []string) bool { return row[0] == "46" }) {
		t.Errorf("tshark finds no PPID 46 from us: %v", rows)
	}
}

func dialUsrsctp(t *testing.T, config sctpnet.Config) {
	t.Helper()
	server := launch(t, usrsctpServer, "9899")
	loopback := netip.MustParseAddr("127.0.0.1")
	var conn net.Conn
	eventually(t, server, func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		var err error
		conn, err = config.Dial(ctx, loopback, netip.AddrPortFrom(loopback, 7))
		return err == nil
	})
	defer conn.Close()
	testkit.Must(t, conn.SetDeadline(time.Now().Add(time.Minute)))
	association := conn.(*sctpnet.Conn)
	for _, sent := range []sctpnet.Message{
		{Data: []byte("short"), PPID: sctpnet.Diameter},
		{Data: bytes.Repeat([]byte("in fragments "), 500), PPID: 47, Stream: 4},
	} {
		testkit.Must(t, association.WriteMessage(sent))
		echo, err := association.ReadMessage()
		testkit.Must(t, err)
		if !bytes.Equal(echo.Data, sent.Data) || echo.PPID != sent.PPID || echo.Stream != sent.Stream {
			t.Errorf("the echo has %d bytes, PPID %d and stream %d", len(echo.Data), echo.PPID, echo.Stream)
		}
	}
	if association.Checksum() != sctp.CRC32c {
		t.Errorf("usrsctp's checksum is taken for %q", association.Checksum())
	}
}

func listenForUsrsctp(t *testing.T, config sctpnet.Config) {
	t.Helper()
	listener, err := config.Listen(netip.MustParseAddrPort("127.0.0.1:3868"))
	testkit.Must(t, err)
	defer listener.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	context.AfterFunc(ctx, func() { listener.Close() })

	client := exec.CommandContext(ctx, usrsctpClient, "127.0.0.1", "3868", "0", "9900")
	if config.Carrier == sctpnet.UDP {
		client.Args = append(client.Args, "9899")
	}
	var output strings.Builder
	client.Stdout = &output
	typed, err := client.StdinPipe()
	testkit.Must(t, errors.Join(err, client.Start()))
	conn, err := listener.Accept()
	testkit.Must(t, err)
	defer conn.Close()
	testkit.Must(t, conn.SetDeadline(time.Now().Add(time.Minute)))

	_, err = conn.Write([]byte("from mmspec\n"))
	testkit.Must(t, err)
	_, err = io.WriteString(typed, "from usrsctp\n")
	testkit.Must(t, errors.Join(err, typed.Close()))
	if got, err := io.ReadAll(conn); string(got) != "from usrsctp\n" || err != nil {
		t.Errorf("up to the shutdown came %q, and %v", got, err)
	}
	if err := client.Wait(); err != nil || !strings.Contains(output.String(), "from mmspec\n") {
		t.Errorf("the client ended with %v\n%s", err, &output)
	}
}
