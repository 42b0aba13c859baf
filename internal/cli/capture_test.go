package cli_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/wire/sctp"
	"github.com/mmspec/mmspec/reports"
)

func ends(ipv6 bool) (client, server netip.AddrPort) {
	if ipv6 {
		return netip.MustParseAddrPort("[2001:db8::1]:7001"), netip.MustParseAddrPort("[2001:db8::2]:7002")
	}
	return netip.MustParseAddrPort("192.0.2.1:7001"), netip.MustParseAddrPort("192.0.2.2:7002")
}

func rawPcap(t *testing.T, packets ...[]byte) string {
	t.Helper()
	return testkit.Pcap(t, layers.LinkTypeRaw, slices.All(packets))
}

// expectMessages decodes a capture, and compares each message's frame, protocol, type and size.
func expectMessages(t *testing.T, path string, want ...string) testkit.Run {
	t.Helper()
	run := testkit.Main(t, "decode", "--json", path)
	var messages []decode.Message
	if err := json.Unmarshal([]byte(run.Stdout), &messages); err != nil {
		t.Fatalf("%v\n%s%s", err, run.Stdout, run.Stderr)
	}
	var got []string
	for _, m := range messages {
		got = append(got, found(m.Frame, fmt.Sprint(m.Protocol, " ", m.Type), m.Size))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	return run
}

func found(frame int, what string, size int) string {
	return fmt.Sprintf("%d: %s of %d", frame, what, size)
}

func TestDecodeReadsEachLinkType(t *testing.T) {
	t.Parallel()
	for _, ipv6 := range []bool{false, true} {
		client, server := ends(ipv6)
		packet, kind := gopacket.Payload(testkit.Datagram(t, client, server, register)), layers.EthernetTypeIPv4
		if ipv6 {
			kind = layers.EthernetTypeIPv6
		}
		mac, typed := make(net.HardwareAddr, 6), []byte{byte(kind >> 8), byte(kind)}
		ethernet := func(kind layers.EthernetType) *layers.Ethernet {
			return &layers.Ethernet{SrcMAC: mac, DstMAC: mac, EthernetType: kind}
		}
		for _, c := range []struct {
			link  layers.LinkType
			frame []byte
		}{
			{layers.LinkTypeRaw, packet},
			{layers.LinkTypeEthernet, append(testkit.Serialize(t, ethernet(kind), packet), "its FCS"...)},
			{layers.LinkTypeEthernet, testkit.Serialize(t, ethernet(layers.EthernetTypeQinQ), &layers.Dot1Q{Type: layers.EthernetTypeDot1Q}, &layers.Dot1Q{Type: kind}, packet)},
			{layers.LinkTypeLinuxSLL, slices.Concat(make([]byte, 14), typed, packet)},
			{layers.LinkTypeLinuxSLL2, slices.Concat(typed, make([]byte, 18), packet)},
			{layers.LinkTypeNull, slices.Concat([]byte{2, 0, 0, 0}, packet)},
		} {
			expectMessages(t, testkit.Pcap(t, c.link, slices.All([][]byte{c.frame})), found(1, "sip REGISTER", len(register)))
		}
	}
}

func TestDecodeJoinsFragmentsInAnyOrder(t *testing.T) {
	t.Parallel()
	for _, ipv6 := range []bool{false, true} {
		client, server := ends(ipv6)
		udp := testkit.Datagram(t, client, server, register)
		udp = udp[len(udp)-len(register)-8:]
		fragment := func(from, to int) []byte {
			data, more := gopacket.Payload(udp[from:to]), to < len(udp)
			if ipv6 {
				header := &layers.IPv6Fragment{NextHeader: layers.IPProtocolUDP, FragmentOffset: uint16(from / 8), MoreFragments: more, Identification: 9}
				return testkit.Serialize(t, testkit.IP(client, server, layers.IPProtocolIPv6Fragment), header, data)
			}
			ip := testkit.IP(client, server, layers.IPProtocolUDP).(*layers.IPv4)
			if ip.Id, ip.FragOffset = 9, uint16(from/8); more {
				ip.Flags = layers.IPv4MoreFragments
			}
			return testkit.Serialize(t, ip, data)
		}
		path := rawPcap(t, fragment(160, len(udp)), fragment(0, 80), fragment(0, 80), fragment(72, 160))
		expectMessages(t, path, found(4, "sip REGISTER", len(register)))
	}
}

// segment returns a TCP segment at an offset of its side's stream. The numbers wrap around after 100 bytes.
func segment(t *testing.T, fromClient bool, offset int, data, flags string) []byte {
	t.Helper()
	from, to := ends(false)
	if !fromClient {
		from, to = to, from
	}
	tcp := &layers.TCP{
		SrcPort: layers.TCPPort(from.Port()), DstPort: layers.TCPPort(to.Port()), Seq: uint32(offset - 100),
		SYN: strings.Contains(flags, "S"), FIN: strings.Contains(flags, "F"),
	}
	if tcp.ACK = tcp.SYN && !fromClient; tcp.SYN {
		tcp.Seq--
	}
	return testkit.Serialize(t, testkit.IP(from, to, layers.IPProtocolTCP), tcp, gopacket.Payload(data))
}

// dialogue returns a connection in which the sides take turns, the client first.
func dialogue(t *testing.T, turns ...string) [][]byte {
	t.Helper()
	packets, sent := [][]byte{segment(t, true, 0, "", "S"), segment(t, false, 0, "", "S")}, [2]int{}
	for i, turn := range turns {
		packets = append(packets, segment(t, i%2 == 0, sent[i%2], turn, ""))
		sent[i%2] += len(turn)
	}
	return packets
}

func TestDecodeReassemblesTCP(t *testing.T) {
	t.Parallel()
	stream, n := strings.Repeat(register, 3), len(register)
	part := func(from, to int) []byte { return segment(t, true, from, stream[from:to], "") }
	syn, message := segment(t, true, 0, "", "S"), func(frame int) string { return found(frame, "sip REGISTER", n) }

	expectMessages(t, rawPcap(t, syn, part(0, 3), part(150, n+9), part(0, 3), part(2, 160), part(n, 3*n), part(n, 3*n)), message(5), message(6), message(6))
	// Begun in the middle of a word, and ended in the middle of a message.
	expectMessages(t, rawPcap(t, part(1, n), part(n, 2*n), part(2*n, 3*n-9)), message(2))
	lossy := expectMessages(t, rawPcap(t, syn, part(0, 50), part(90, n), part(n, 2*n)), message(4))
	expectText(t, lossy.Stderr, "lacks bytes")
	// The same ports again.
	expectMessages(t, rawPcap(t, syn, part(0, n), segment(t, true, 5000, "", "S"), segment(t, true, 5000, register, "")), message(2), message(4))
}

func TestHalfAMessageIsAFaultOnlyIfItsSenderHungUp(t *testing.T) {
	t.Parallel()
	const wellFormed = "MM1SIP-3.2-16"
	start := dialogue(t, register[:len(register)-2])
	check(t, reports.ExitFailed, rawPcap(t, append(start, segment(t, true, len(register)-2, "", "F"))...)).Includes(t, reports.Fail, wellFormed)
	check(t, reports.ExitUnjudged, rawPcap(t, start...)).Expect(t, reports.Fail)
}

func TestDecodeFollowsHTTPAndSMTP(t *testing.T) {
	t.Parallel()
	const head, bare = "HEAD / HTTP/1.1\r\nHost: a\r\n\r\n", "HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n"
	const get, chunked = "GET / HTTP/1.1\r\nHost: a\r\n\r\n", "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n"
	expectMessages(t, rawPcap(t, dialogue(t, head+get, bare+chunked)...),
		found(3, "http HEAD", len(head)), found(3, "http GET", len(get)), found(4, "http 200", len(bare)), found(4, "http 200", len(chunked)))

	const mail = "X-Mms-Message-Type: MM4_forward.REQ\r\n\r\n.a\r\n"
	expectMessages(t, rawPcap(t, dialogue(t, "", "220 hello\r\n", "EHLO a\r\n", "250-a\r\n250 CHUNKING\r\n",
		"MAIL FROM:<a@a>\r\nRCPT TO:<b@b>\r\nDATA\r\n", "250 ok\r\n550 no\r\n554 none\r\n",
		"MAIL FROM:<a@a>\r\nRCPT TO:<c@b>\r\nDATA\r\n", "250 ok\r\n250 ok\r\n354 go\r\n", strings.Replace(mail, ".a", "..a", 1)+".\r\n", "250 ok\r\n",
		fmt.Sprintf("MAIL FROM:<a@a>\r\nRCPT TO:<c@b>\r\nBDAT 5\r\n%sBDAT %d LAST\r\n%s", mail[:5], len(mail)-5, mail[5:]))...),
		found(11, "mm4 MM4_forward.REQ", len(mail)), found(13, "mm4 MM4_forward.REQ", len(mail)))
}

func TestCheckReassemblesSCTPAndJudgesItsChecksum(t *testing.T) {
	t.Parallel()
	const watchdog = "\x01\x00\x00\x20\x80\x00\x01\x18\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x01\x00\x00\x01\x08\x40\x00\x00\x0cmmsc"
	client, server := ends(false)
	capture := func(kind sctp.Checksum, inUDP bool) string {
		packet := func(chunks ...sctp.Chunk) []byte {
			p := sctp.New(3000, 3868, 7, chunks...)
			if p.Seal(kind); inUDP {
				return testkit.Datagram(t, client, server, string(p))
			}
			return testkit.Serialize(t, testkit.IP(client, server, layers.IPProtocolSCTP), gopacket.Payload(p))
		}
		data := func(tsn uint32, from, to int) sctp.Chunk {
			return sctp.Fragment{TSN: tsn, First: from == 0, Last: to == len(watchdog), Data: []byte(watchdog[from:to])}.Chunk()
		}
		setup := sctp.Chunk{Type: sctp.Init, Value: []byte("tag!window..\xff\xff\xff\xff")}
		return rawPcap(t, packet(setup), packet(data(1, 20, 32)), packet(data(1<<32-1, 0, 9), data(0, 9, 20)), packet(data(0, 9, 20), data(2, 0, 32)))
	}
	for _, inUDP := range []bool{false, true} {
		if q := check(t, reports.ExitOK, capture(sctp.CRC32c, inUDP)).Find("MM10-5.4-3"); q.Verdict != reports.Pass || q.Checks < 2 {
			t.Errorf("with CRC-32c: %+v", q)
		}
		check(t, reports.ExitFailed, capture(sctp.Adler32, inUDP)).Expect(t, reports.Fail, "MM10-5.4-3")
	}
}

// faulty returns transactions of which those at multiples of 100 have a Contact in the MESSAGE.
func faulty(t *testing.T, count int) (packets [][]byte) {
	t.Helper()
	client, server := ends(false)
	for n := 1; n <= count; n++ {
		request, response := testkit.Submission(n, 3)
		if n%100 == 0 {
			request = strings.Replace(request, "Max-Forwards", "Contact: <sip:192.0.2.1>\r\nMax-Forwards", 1)
		}
		packets = append(packets, testkit.Datagram(t, client, server, request), testkit.Datagram(t, server, client, response))
	}
	return packets
}

const noContact = "MM1SIP-3.2-6"

func TestCheckCountsEachMessageOnceAndNamesTheFrame(t *testing.T) {
	t.Parallel()
	path := rawPcap(t, faulty(t, 700)...)
	run := check(t, reports.ExitFailed, path)
	run.Expect(t, reports.Fail, noContact)
	if q := run.Find(noContact); q.Checks != 700 || q.Finding.Count != 7 || q.Finding.Frame != 199 {
		t.Errorf("%d checks, and %+v", q.Checks, q.Finding)
	}
	validate(t, "results", run.Dir+"/results.json")
	validate(t, "decode", testkit.File(t, "decoded.json", testkit.Main(t, "decode", "--json", rawPcap(t, faulty(t, 1)...)).Stdout))
	expectText(t, run.Stdout, "frame 199")
	expectText(t, testkit.Read(t, run.Dir+"/"+run.Find(noContact).Finding.Evidence), "frame 199  ua 192.0.2.1:7001", "Contact: <sip:192.0.2.1>")

	check(t, reports.ExitFailed, path, "--sut", "192.0.2.1:7001")
	check(t, reports.ExitOK, path, "--sut", "192.0.2.2")
	expectText(t, check(t, reports.ExitUnjudged, path, "--sut", "192.0.2.9").Stdout, "no message of the SUT")
	expectText(t, check(t, reports.ExitUsage, path, "--sut", "mmsc").Stderr, "--sut", "mmsc")
}

func TestADamagedCaptureLosesNothingBeforeTheDamage(t *testing.T) {
	t.Parallel()
	whole := testkit.Read(t, rawPcap(t, faulty(t, 101)...))
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, whole)
	testkit.Must(t, w.Close())
	check(t, reports.ExitFailed, testkit.File(t, "whole.gz", packed.String()))
	for text, complaint := range map[string]string{
		whole[:len(whole)-9]:               "cut short after frame 201",
		whole + strings.Repeat("\xff", 99): "damaged after frame 202",
		packed.String()[:packed.Len()-4]:   "cut short",
		whole + whole[24:24+16]:            "cut short after frame 202",
	} {
		path := testkit.File(t, "damaged.pcap", text)
		run := check(t, reports.ExitUsage, path)
		run.Expect(t, reports.Fail, noContact)
		expectText(t, run.Stderr, path, complaint)
		if run = testkit.Main(t, "decode", "--json", path); run.Code != reports.ExitUsage || !json.Valid([]byte(run.Stdout)) {
			t.Errorf("decode exits with %d, or its JSON is cut", run.Code)
		}
	}
	expectText(t, check(t, reports.ExitUsage, testkit.File(t, "head.pcap", whole[:8])).Stderr, "before its first frame")
	clipped := faulty(t, 1)
	clipped[0] = clipped[0][:96]
	expectText(t, check(t, reports.ExitUnjudged, rawPcap(t, clipped...)).Stdout, "snapshot length")
}
