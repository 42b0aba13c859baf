package mailnet_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
)

type virtual struct {
	mailnet.Config
	tasks   *link.Tasks
	address netip.AddrPort
}

func inVirtualTime(t *testing.T, test func(*testing.T, virtual)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		n := network.NewVirtual()
		defer n.Close()
		v := virtual{mailnet.Config{Network: n, Domain: "a.example"}, link.NewTasks(), netip.MustParseAddrPort("10.0.0.1:25")}
		defer v.tasks.Close()
		test(t, v)
	})
}

// greeted returns a new connection, and the first line on it.
func (v virtual) greeted(t *testing.T) (net.Conn, string) {
	t.Helper()
	conn, err := v.Network.Dial(t.Context(), netip.MustParseAddr("10.0.0.2"), v.address)
	testkit.Must(t, err)
	line, _ := bufio.NewReader(conn).ReadString('\n')
	return conn, line
}

// sendTo sends a mail to a server that greets, and then answers each line as it is told.
func (v virtual) sendTo(t *testing.T, answer func(line string) string) error {
	t.Helper()
	listener, err := v.Network.Listen(v.address)
	testkit.Must(t, err)
	v.tasks.Accept(listener, func(_ context.Context, conn net.Conn) {
		fmt.Fprint(conn, "220 b.example\r\n")
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			fmt.Fprint(conn, answer(lines.Text()))
		}
	})
	return mailnet.BySMTP(v.Config, netip.MustParseAddr("10.0.0.2"), v.address)(t.Context(), proper(), []byte(hello))
}

func TestAConnectionTooManyIsTurnedAwayUntilAnotherEnds(t *testing.T) {
	inVirtualTime(t, func(t *testing.T, v virtual) {
		t.Helper()
		testkit.Must(t, mailnet.Serve(v.Config, v.tasks, v.address, func(trace.Envelope, []byte) {}))
		first, _ := v.greeted(t)
		for i := range link.MaxConnections {
			if _, line := v.greeted(t); strings.HasPrefix(line, "421 ") != (i == link.MaxConnections-1) {
				t.Fatalf("connection %d gets %q", i+2, line)
			}
		}
		first.Close()
		link.Pause(t.Context(), time.Second)
		if _, line := v.greeted(t); !strings.HasPrefix(line, "220 ") {
			t.Errorf("got %q", line)
		}
	})
}

func TestACommandWithoutEndIsRefusedAtOnce(t *testing.T) {
	inVirtualTime(t, func(t *testing.T, v virtual) {
		t.Helper()
		testkit.Must(t, mailnet.Serve(v.Config, v.tasks, v.address, func(trace.Envelope, []byte) {}))
		conn, _ := v.greeted(t)
		start := time.Now()
		fmt.Fprint(conn, strings.Repeat("x", 2*mailnet.MaxCommand))
		if reply, _ := io.ReadAll(conn); !strings.Contains(string(reply), "500 5.4.0 Too long line") || time.Since(start) > time.Second {
			t.Errorf("got %.200q after %s", reply, time.Since(start))
		}
	})
}

func TestAReplyWithoutEndIsGivenUpAtOnce(t *testing.T) {
	inVirtualTime(t, func(t *testing.T, v virtual) {
		t.Helper()
		start := time.Now()
		err := v.sendTo(t, func(string) string { return strings.Repeat("250-and so on\r\n", mailnet.MaxReplies/10) })
		if !strings.Contains(fmt.Sprint(err), "replies pass") || time.Since(start) > time.Second {
			t.Errorf("got %.200v after %s", err, time.Since(start))
		}
	})
}

func TestAServerThatQuotesAUTHGivesNoPasswordAway(t *testing.T) {
	inVirtualTime(t, func(t *testing.T, v virtual) {
		t.Helper()
		v.Username, v.Password = "mmsc", "hunter2"
		err := v.sendTo(t, func(line string) string {
			if strings.HasPrefix(line, "AUTH") {
				return "535 neither " + line + " nor hunter2\r\n"
			}
			return "250-b.example\r\n250 AUTH PLAIN\r\n"
		})
		if !strings.Contains(fmt.Sprint(err), "neither AUTH PLAIN *** nor ***") {
			t.Errorf("got %v", err)
		}
	})
}

func TestARecipientTooManyIsRefused(t *testing.T) {
	inVirtualTime(t, func(t *testing.T, v virtual) {
		t.Helper()
		testkit.Must(t, mailnet.Serve(v.Config, v.tasks, v.address, func(trace.Envelope, []byte) {}))
		conn, _ := v.greeted(t)
		fmt.Fprint(conn, "HELO a\r\nMAIL FROM:<a@a>\r\n", strings.Repeat("RCPT TO:<b@b>\r\n", mailnet.MaxRecipients+1), "QUIT\r\n")
		if replies, _ := io.ReadAll(conn); strings.Count(string(replies), "\n452 ") != 1 {
			t.Errorf("the replies end in %q", replies[max(0, len(replies)-200):])
		}
	})
}

func TestAMailWithoutEndIsRefused(t *testing.T) {
	inVirtualTime(t, func(t *testing.T, v virtual) {
		t.Helper()
		testkit.Must(t, mailnet.Serve(v.Config, v.tasks, v.address, func(trace.Envelope, []byte) { t.Error("it was taken") }))
		conn, _ := v.greeted(t)
		fmt.Fprint(conn, "HELO a\r\nMAIL FROM:<a@a>\r\nRCPT TO:<b@b>\r\nDATA\r\n")
		for range mailnet.MaxMailSize>>20 + 1 {
			fmt.Fprint(conn, strings.Repeat(strings.Repeat("x", 1022)+"\r\n", 1024))
		}
		fmt.Fprint(conn, ".\r\nQUIT\r\n")
		if replies, _ := io.ReadAll(conn); !strings.Contains(string(replies), "\n552 ") {
			t.Errorf("got %.500q", replies)
		}
	})
}
