//go:build interop

package interop

import (
	"fmt"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/support/testkit"
)

// eventually tries until it succeeds, for a program that gives no other sign.
func eventually(tb testing.TB, p *process.Process, try func() bool) {
	tb.Helper()
	deadline := time.After(time.Minute)
	for !try() {
		testkit.Must(tb, p.Failed())
		select {
		case <-deadline:
			tb.Fatalf("still waiting after a minute\n%s", p.Output())
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func launch(tb testing.TB, command ...string) *process.Process {
	tb.Helper()
	p, err := process.Command(command).Start("")
	testkit.Must(tb, err)
	tb.Cleanup(p.Stop)
	return p
}

// sniff has tshark capture on loopback what the filter picks. The function that it returns ends that, and names the file.
func sniff(tb testing.TB, filter string) func() string {
	tb.Helper()
	need(tb, "tshark", "tshark")
	marks, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	testkit.Must(tb, err)
	tb.Cleanup(func() { marks.Close() })
	path := filepath.Join(tb.TempDir(), "sniffed.pcapng")
	filter = fmt.Sprintf("(%s) or (udp dst port %d)", filter, marks.LocalAddr().(*net.UDPAddr).Port)
	tshark := launch(tb, "tshark", "-n", "-i", "lo", "-B", "32", "-f", filter, "-w", path, "-P", "-l", "-T", "fields", "-e", "udp.payload")
	// Once tshark shows a mark, it is listening and has all that came before.
	mark := func(text string) {
		eventually(tb, tshark, func() bool {
			_, err := marks.WriteTo([]byte(text), marks.LocalAddr())
			testkit.Must(tb, err)
			return strings.Contains(tshark.Output(), fmt.Sprintf("%x", text))
		})
	}
	mark("first mark")
	return func() string {
		mark("last mark")
		tshark.Stop()
		return path
	}
}

// tsharkColumns returns the fields of each packet that the display filter picks.
func tsharkColumns(tb testing.TB, path, filter string, fields []string, options ...string) [][]string {
	tb.Helper()
	need(tb, "tshark", "tshark")
	args := append([]string{"-n", "-r", path, "-Y", filter, "-T", "fields", "-o", "sctp.checksum:CRC-32C"}, options...)
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	output, err := exec.CommandContext(tb.Context(), "tshark", args...).Output()
	testkit.Must(tb, err)
	var rows [][]string
	for line := range strings.Lines(string(output)) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows
}
