package cli_test

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/reports"
)

const (
	sendConf = "\x8c\x81\x98T1\x00\x8d\x92\x92\x80\x8bM1\x00"
	// It lacks X-Mms-Message-Size.
	notification = "\x8c\x82\x98T2\x00\x8d\x92\x8a\x80\x88\x05\x81\x03\x01\x51\x80\x83http://mmsc.test/1\x00"
	pushHead     = "\x01\x06\x03\xbe\xaf\x84"
	register     = "REGISTER sip:mms.example SIP/2.0\r\nVia: SIP/2.0/UDP 10.0.0.1;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n" +
		"From: <sip:alice@mms.example>;tag=1\r\nTo: <sip:alice@mms.example>\r\nCall-ID: c\r\nCSeq: 1 REGISTER\r\n" +
		"Contact: <sip:alice@192.0.2.1>\r\nExpires: 3600\r\nContent-Length: 0\r\n\r\n"
)

func check(t *testing.T, code int, args ...string) testkit.Run {
	t.Helper()
	run := testkit.Main(t, append([]string{"check"}, args...)...)
	if run.Code != code {
		t.Fatalf("exit %d, want %d\n%s%s", run.Code, code, run.Stdout, run.Stderr)
	}
	return run
}

func expectText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestCheckPassesOnlyWhatItLookedAt(t *testing.T) {
	t.Parallel()
	run := check(t, reports.ExitOK, "--strict", testkit.File(t, "conf", sendConf))
	run.Includes(t, reports.Pass, "ENC-header-9", "ENC-pdu-4")
	run.Includes(t, reports.NotRun, "ENC-header-13", "ENC-push-1")
	run.Includes(t, reports.NotApplicable, "ENC-order-1")
	run.Expect(t, reports.Inconclusive)
	if junit := testkit.Read(t, filepath.Join(run.Dir, "junit.xml")); run.Grade != "partial" || strings.Contains(junit, "<failure") {
		t.Errorf("graded %s, with\n%.300s", run.Grade, junit)
	}
}

func TestCheckNamesTheFileAndOffsetOfACut(t *testing.T) {
	t.Parallel()
	cut := testkit.File(t, "a cut.txt", fmt.Sprintf("% x", sendConf[:len(sendConf)-1]))
	run := check(t, reports.ExitFailed, testkit.File(t, "whole", sendConf), cut)
	run.Expect(t, reports.Fail, "ENC-frame-2")
	f := run.Find("ENC-frame-2").Finding
	if f.File != cut || f.Rerun != "mmspec check '"+cut+"'" || run.Scenarios[0].Verdict != reports.Pass {
		t.Errorf("got %+v and %+v", f, run.Scenarios)
	}
	expectText(t, f.Found, "offset 11 of the m-send-conf")
	expectText(t, testkit.Read(t, filepath.Join(run.Dir, f.Evidence)), "fail ENC-frame-2", "X-Mms-Response-Status: Ok")
}

func TestCheckFindsTheSameFaultInEachCarrier(t *testing.T) {
	t.Parallel()
	push := []byte(pushHead + notification)
	ports := smpp.Ports{Destination: smpp.PushPort, Source: 9200}
	var submits, gets []string
	for i, data := range [][]byte{push[:20], push[20:]} {
		segment := smpp.Segment{Ports: ports, Reference: 7, Total: 2, Number: byte(i + 1), Data: data}
		pdu, err := smpp.Message{Destination: smpp.Address{Value: "15550100"}}.WithUDH(segment).Bytes()
		testkit.Must(t, err)
		submits = append(submits, testkit.File(t, "submit", string(pdu)))
		query := url.Values{"to": {"15550100"}, "udh": {string(segment.UDH())}, "text": {string(data)}}
		gets = append(gets, testkit.File(t, "get", "GET /sendsms?"+query.Encode()+" HTTP/1.1\r\nHost: gw\r\n\r\n"))
	}
	for _, files := range [][]string{
		{testkit.File(t, "pdu", notification)}, {testkit.File(t, "push", string(push))}, {submits[1], submits[0]}, gets,
	} {
		check(t, reports.ExitFailed, files...).Includes(t, reports.Fail, "ENC-header-13")
	}
	run := check(t, reports.ExitUnjudged, submits[0], testkit.File(t, "conf", sendConf))
	run.Expect(t, reports.Inconclusive)
	expectText(t, run.Stdout, "these are missing: 2")
	whole := testkit.Read(t, submits[0])
	expectText(t, check(t, reports.ExitUnjudged, testkit.File(t, "cut", whole[:24])).Stdout, "of the SMPP PDU")
}

func TestCheckJudgesPDUsThatNoScenarioProvokes(t *testing.T) {
	t.Parallel()
	check(t, reports.ExitFailed, testkit.File(t, "delete", "\x8c\x92\x98T\x00\x8d\x92\x92\x80")).Expect(t, reports.Fail, "ENC-manage-3")
	cancel := testkit.File(t, "cancel", "\x8c\x96\x98T\x00\x8d\x93")
	check(t, reports.ExitOK, cancel).Expect(t, reports.Warn, "ENC-manage-7")
	check(t, reports.ExitFailed, "--strict", cancel)
}

func TestCheckWarnsOfTheCharsetAny(t *testing.T) {
	t.Parallel()
	pdu := "\x8c\x80\x98T\x00\x8d\x92\x89\x01\x81\x97112\x00\x84\xa3\x01\x04\x02\x03\x83\x81\x80hi"
	request := fmt.Sprintf("POST / HTTP/1.1\r\nHost: h\r\nContent-Type: application/vnd.wap.mms-message\r\nContent-Length: %d\r\n\r\n%s", len(pdu), pdu)
	check(t, reports.ExitOK, testkit.File(t, "post", request)).Expect(t, reports.Warn, "ENC-text-13")
}

func TestCheckNamesAPushOfAnotherService(t *testing.T) {
	t.Parallel()
	run := check(t, reports.ExitUnjudged, testkit.File(t, "si", "\x01\x06\x03\xae\xaf\x82\x02\x05\x6a\x00"))
	run.Expect(t, reports.Fail)
	run.Expect(t, reports.Pass)
	expectText(t, run.Stdout, "application/vnd.wap.sic")
}

func TestCheckNeedsAProfileForIdentities(t *testing.T) {
	t.Parallel()
	const from, contact, expiry, domain = "MM1SIP-3.2.1.1.1-3", "MM1SIP-3.2.1.1.1-5", "MM1SIP-3.2.1.1.1-7", "MM1SIP-3.2.1.1.1-9"
	file := testkit.File(t, "register", register)
	run := check(t, reports.ExitOK, file)
	run.Includes(t, reports.Pass, "MM1SIP-3.2-16")
	run.Includes(t, reports.NotRun, from, contact, expiry, domain)

	profile := testkit.File(t, "ua.yaml", `{version: 1, role: ua, domain: other.example, peers: {hsp: {sip: "udp://127.0.0.1:5060"}},
		users: {list: [{public: "sip:alice@mms.example"}], password: p}, hooks: {prompt: true}}`)
	run = check(t, reports.ExitFailed, "--profile", profile, file, testkit.File(t, "conf", sendConf))
	run.Expect(t, reports.Fail, domain)
	run.Includes(t, reports.Pass, from)
	expectText(t, run.Stdout, "the relay sends it, and the profile describes the UA", "mmspec check --profile "+profile)

	check(t, reports.ExitFailed, testkit.File(t, "untagged", strings.Replace(register, ";tag=1", "", 1))).Expect(t, reports.Fail, "MM1SIP-3.2-16")
}

func TestCheckJudgesLineEndsOnlyAsTheyWereSent(t *testing.T) {
	t.Parallel()
	const framing, repeatsID = "MMS-8.4.4.9-1", "MMS-8.4.1.4-23"
	const mail = "X-Mms-3GPP-MMS-Version: 6.9.0\nX-Mms-Message-Type: MM4_forward.RES\nX-Mms-Transaction-ID: \"t\"\nX-Mms-Message-ID: \"m\"\n" +
		"X-Mms-Request-Status-Code: Ok\nSender: system@a.test\nFrom: system@a.test\nTo: system@b.test\nMessage-ID: <1@a.test>\n" +
		"Date: Sun, 9 Sep 2001 01:46:40 +0000\nContent-Type: text/plain\n\nOk\n"
	check(t, reports.ExitOK, testkit.File(t, "lf.eml", mail)).Includes(t, reports.NotRun, framing, repeatsID)
	check(t, reports.ExitOK, testkit.File(t, "crlf.eml", strings.ReplaceAll(mail, "\n", "\r\n"))).Includes(t, reports.Pass, framing)
	check(t, reports.ExitFailed, testkit.File(t, "lf.hex", fmt.Sprintf("%x", mail))).Expect(t, reports.Fail, framing)
}

func TestCheckRefusesWhatIsNoMessage(t *testing.T) {
	t.Parallel()
	notes := testkit.File(t, "notes.txt", "Hello there")
	run := check(t, reports.ExitUsage, testkit.File(t, "conf", sendConf), notes, "absent.mms")
	expectText(t, run.Stderr, notes, "absent.mms")
	if run.Results != nil {
		t.Error("it wrote results")
	}
	check(t, reports.ExitUsage)
}
