//go:build interop

package interop

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func mscfAt(tb testing.TB, address string) string {
	tb.Helper()
	return testkit.File(tb, "mscf.yaml", "{version: 1, role: mscf, domain: mms.example, sut: {origin-host: mscf.mms.example, diameter: '"+address+"'},\n"+
		" parameters: {service-keys: {accept: accept, modify: modify, reject: reject}}}")
}

func TestFreeDiameterRelaysBetweenOurPeers(t *testing.T) {
	t.Parallel()
	need(t, "freeDiameterd", "freediameterd")
	if !isolated(t) {
		return
	}
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
	testkit.Must(t, err)
	defer unix.Close(fd)
	alias, err := unix.NewIfreq("lo:1")
	testkit.Must(t, err)
	testkit.Must(t, alias.SetInet4Addr([]byte{198, 51, 100, 1}))
	testkit.Must(t, unix.IoctlIfreq(fd, unix.SIOCSIFADDR, alias))

	testkit.Serve(t, "mscf", "--profile", mscfAt(t, "tcp://127.0.0.1:22369"))
	agent, err := process.Command{"freeDiameterd", "-c", "relay.conf"}.Start(example(t, "freediameter"))
	testkit.Must(t, err)
	defer agent.Stop()
	eventually(t, agent, func() bool { return strings.Contains(agent.Output(), "-> 'STATE_OPEN'") })

	// The agent answers the base protocol itself, and takes any application.
	run := testkit.Main(t, "run", "--profile", mscfAt(t, "tcp://198.51.100.1:22368"), "--skip", "MM10-5-19")
	run.Expect(t, reports.Fail, "MM10-5.4-2")
	run.Expect(t, reports.Warn)
	run.Expect(t, reports.Inconclusive)
	run.Includes(t, reports.Pass, "MM10-4.1.2-21", "MM10-4.1.2-22", "MM10-5-8", "MM10-5-10", "MM10-6.1.2-6", "MM10-6.1.2-9")
	if evidence := testkit.Read(t, filepath.Join(run.Dir, "evidence", "mscf-accepts.txt")); !strings.Contains(evidence, "Route-Record") {
		t.Errorf("the agent has left no trace in\n%s", evidence)
	}
}

func TestTsharkReadsMM10OverSCTP(t *testing.T) {
	t.Parallel()
	if !isolated(t) {
		return
	}
	stop, path := sniff(t, "sctp"), mscfAt(t, "sctp://127.0.0.1:3868")
	testkit.Serve(t, "mscf", "--profile", path)
	// One at a time, so that the first user is a sender and not the VASP's recipient.
	run := testkit.Main(t, "run", "--profile", path, "--jobs", "1", "--only", "mscf-changes", "--only", "mscf-refuses-vasp", "--only", "mscf-every-avp")
	run.Expect(t, reports.Fail)
	capture := stop()
	if odd := tsharkColumns(t, capture, `_ws.malformed || _ws.expert.severity >= "Warning" || sctp.data_payload_proto_id != 46`, []string{"_ws.col.Info"}); len(odd) > 0 {
		t.Errorf("tshark complains of %v", odd)
	}
	// The kernel leaves the checksum to the device, and loopback computes none.
	if _, err := os.Stat("/proc/net/sctp"); err != nil {
		if bad := tsharkColumns(t, capture, "sctp && !icmp && !(sctp.checksum.status == 1)", []string{"frame.number"}); len(bad) > 0 {
			t.Errorf("no good CRC-32c in the frames %v", bad)
		}
	}
	fields := []string{"_ws.col.Info", "e164.msisdn", "diameter.3GPP-IMSI"}
	for _, name := range []string{"Trigger-Event", "Originating-Interface", "VASP-ID", "Service-Key", "MM10-Sequence-Number", "MM10-Recipient-Address",
		"Routeing-Address", "Sender-Visibility", "Result-Code", "Billing-Information", "Status-Code"} {
		fields = append(fields, "diameter."+name)
	}
	var got []string
	for _, row := range tsharkColumns(t, capture, "diameter.cmd.code == 311 && !icmp", fields) {
		if !strings.Contains(row[0], "Message-Process") || !strings.Contains(row[0], "3GPP MM10") {
			t.Errorf("tshark calls it %s", row[0])
		}
		got = append(got, strings.Join(row[1:], "|"))
	}
	for _, want := range []string{
		"|0|0||modify|7,4|To:+1555", "|7,4|To:+1555", "/TYPE=PLMN|To:+12025550199/TYPE=PLMN|0|2002|tariff 7|",
		"||3|3|acme|reject|1|To:+1555", "|5003||2001", "|001010123456789|0|0||accept|1|", "/TYPE=PLMN||1|||",
	} {
		if !slices.ContainsFunc(got, func(row string) bool { return strings.Contains(row, want) }) {
			t.Errorf("no %s in\n%s", want, strings.Join(got, "\n"))
		}
	}
	if !slices.ContainsFunc(got, func(row string) bool { return strings.HasPrefix(row, "15550000001|") }) {
		t.Errorf("the first user's MSISDN is not in\n%s", strings.Join(got, "\n"))
	}
}
