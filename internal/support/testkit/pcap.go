package testkit

import (
	"bufio"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// Serialize puts layers together, with their lengths and without checksums.
func Serialize(tb testing.TB, all ...gopacket.SerializableLayer) []byte {
	tb.Helper()
	buffer := gopacket.NewSerializeBuffer()
	Must(tb, gopacket.SerializeLayers(buffer, gopacket.SerializeOptions{FixLengths: true}, all...))
	return buffer.Bytes()
}

// IP returns an IPv4 or IPv6 header.
func IP(from, to netip.AddrPort, protocol layers.IPProtocol) gopacket.SerializableLayer {
	if from.Addr().Is4() {
		return &layers.IPv4{Version: 4, TTL: 64, Protocol: protocol, SrcIP: from.Addr().AsSlice(), DstIP: to.Addr().AsSlice()}
	}
	return &layers.IPv6{Version: 6, HopLimit: 64, NextHeader: protocol, SrcIP: from.Addr().AsSlice(), DstIP: to.Addr().AsSlice()}
}

// Datagram returns an IP packet with UDP.
func Datagram(tb testing.TB, from, to netip.AddrPort, data string) []byte {
	tb.Helper()
	udp := &layers.UDP{SrcPort: layers.UDPPort(from.Port()), DstPort: layers.UDPPort(to.Port())}
	return Serialize(tb, IP(from, to, layers.IPProtocolUDP), udp, gopacket.Payload(data))
}

// Pcap writes frames into a pcap file in a new folder, a millisecond apart, and returns its path.
func Pcap(tb testing.TB, link layers.LinkType, frames func(yield func(int, []byte) bool)) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "test.pcap")
	f, err := os.Create(path)
	Must(tb, err)
	defer f.Close()
	buffered := bufio.NewWriter(f)
	w := pcapgo.NewWriter(buffered)
	Must(tb, w.WriteFileHeader(1<<18, link))
	for i, frame := range frames {
		at := time.Unix(1_700_000_000, 0).Add(time.Duration(i) * time.Millisecond)
		Must(tb, w.WritePacket(gopacket.CaptureInfo{Timestamp: at, CaptureLength: len(frame), Length: len(frame)}, frame))
	}
	Must(tb, buffered.Flush())
	return path
}

// Submission returns a SIP MESSAGE with an m-send-req from one of many users, and the 200 to it.
func Submission(n, users int) (request, response string) {
	pdu := fmt.Sprintf("\x8c\x80\x98T%d\x00\x8d\x92\x89\x01\x81\x97+1555%07d/TYPE=PLMN\x00\x84\x83", n, (n+1)%users)
	body := "--b\r\nContent-Type: application/vnd.wap.mms-message\r\nContent-ID: <pdu@b>\r\n\r\n" + pdu +
		"\r\n--b\r\nContent-Type: text/plain\r\n\r\nHello\r\n--b--\r\n"
	common := fmt.Sprintf("Via: SIP/2.0/UDP 192.0.2.1:5060;branch=z9hG4bK%[1]d\r\nFrom: <sip:user%[2]d@mms.example>;tag=%[1]d\r\n"+
		"Call-ID: %[1]d@192.0.2.1\r\nCSeq: 1 MESSAGE\r\nTo: <sip:mmsc.mms.example>", n, n%users)
	return fmt.Sprintf("MESSAGE sip:mmsc.mms.example SIP/2.0\r\n%s\r\nMax-Forwards: 70\r\n"+
			"Content-Type: multipart/related;boundary=b;type=\"application/vnd.wap.mms-message\";start=\"<pdu@b>\"\r\nContent-Length: %d\r\n\r\n%s", common, len(body), body),
		fmt.Sprintf("SIP/2.0 200 OK\r\n%s;tag=r%d\r\nContent-Length: 0\r\n\r\n", common, n)
}
