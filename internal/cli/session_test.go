package cli_test

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const (
	savedPaths = "To-Path: msrp://192.0.2.2:2855/bob;tcp\nFrom-Path: msrp://192.0.2.1:2855/alice;tcp\n"
	savedSend  = "MSRP t001 SEND\n" + savedPaths + "Message-ID: m001\nByte-Range: 1-5/5\nContent-Type: text/plain\n\nhello\n-------t001$"
	savedOffer = "v=0\no=- 1 1 IN IP4 192.0.2.1\ns=-\nc=IN IP4 192.0.2.1\nt=0 0\n" +
		"m=message 2855 TCP/MSRP *\na=sendonly\na=accept-types:text/plain\na=path:msrp://192.0.2.1:2855/alice;tcp\n"
	savedInvite = "INVITE sip:bob@example.com SIP/2.0\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\nMax-Forwards: 70\n" +
		"From: <sip:ppg@example.com>;tag=1\nTo: <sip:bob@example.com>\nCall-ID: 1\nCSeq: 1 INVITE\nContact: <sip:192.0.2.1>\n" +
		"Supported: timer\nContent-Type: application/sdp\n\n" + savedOffer
)

func TestDecodeReadsMSRPAndSDP(t *testing.T) {
	t.Parallel()
	wrapped := strings.NewReplacer("Byte-Range: 1-5/5\n", "", "Content-Type: text/plain", "Content-Type: message/cpim\n\nTo: <sip:bob@example.com>\n\nContent-Type: text/plain").Replace(savedSend)
	for text, shows := range map[string][]string{
		savedSend:                    {"MSRP SEND", "Message-ID: m001", "| hello"},
		wrapped:                      {"message/cpim", "To: <sip:bob@example.com>", "| hello"},
		savedSend + "\n" + savedSend: {"more bytes follow this frame"},
		strings.Replace(savedSend, "1-5/5", "1-6/6", 1):      {"problem at byte 118: Byte-Range is 1-6/6"},
		strings.Replace(savedInvite, "a=path", "a=route", 1): {"SIP INVITE", "SDP description", "m: message 2855", "the stream has no a=path"},
	} {
		expectText(t, testkit.Main(t, "decode", testkit.File(t, "saved.txt", text)).Stdout, shows...)
	}
}

func TestCheckJudgesMSRPAndSDP(t *testing.T) {
	t.Parallel()
	answer := strings.Replace(savedOffer, "sendonly", "recvonly", 1)
	report := "MSRP t002 REPORT\n" + savedPaths + "Message-ID: m001\nStatus: 000 200 OK\n-------t002$\n"
	var valid, broken, requirements []string
	for _, c := range []struct{ valid, old, changed, requirement string }{
		{savedSend, "1-5/5", "0-4/5", "PUSH-7.3.2.1-18"},
		{report, "Status: 000 200 OK\n", "", "PUSH-7.3.3.2.2-2"},
		{"MSRP t001 200 OK\n" + savedPaths + "-------t001$\n", "t001$", "t001+", "RFC4975-9-2"},
		{savedOffer, "a=sendonly\n", "", "PUSH-7.3.2.1-10"},
		{answer, "a=accept-types:text/plain\n", "", "PUSH-7.3.1.1-7"},
		{savedInvite, "Supported: timer\n", "", "PUSH-7.3.2.1-5"},
	} {
		valid = append(valid, testkit.File(t, "valid.txt", c.valid))
		broken = append(broken, testkit.File(t, "broken.txt", strings.Replace(c.valid, c.old, c.changed, 1)))
		requirements = append(requirements, c.requirement)
	}
	check(t, reports.ExitOK, valid...).Includes(t, reports.Pass, requirements...)
	check(t, reports.ExitFailed, broken...).Expect(t, reports.Fail, requirements...)
}
