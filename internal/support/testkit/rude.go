package testkit

import (
	"fmt"
	"net"
	"regexp"
	"strings"
	"testing"
)

// What RudeRun's SUT sends: markup for each kind of report, a terminal escape, invalid UTF-8, and a password.
const (
	RudeMarkup = "</template></script><img src=x onerror=alert(1)>]]>&amp;`[a](b)"
	RudeBytes  = "\x1b[2J\xff\u202e"
	RudeSecret = "aHVudGVyMg"
)

// RudeRun runs one scenario against an HSP that refuses each request with RudeMarkup and RudeBytes as its reason phrase.
func RudeRun(tb testing.TB) Run {
	tb.Helper()
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	Must(tb, err)
	tb.Cleanup(func() { conn.Close() })
	echoed := regexp.MustCompile(`(?m)^(Via|From|To|Call-ID|CSeq):.*\n`)
	go func() {
		for buffer := make([]byte, 1<<16); ; {
			n, from, err := conn.ReadFrom(buffer)
			if err != nil {
				return
			}
			headers := strings.Join(echoed.FindAllString(string(buffer[:n]), -1), "")
			_, _ = conn.WriteTo(fmt.Appendf(nil, "SIP/2.0 400 %s%s\r\n%sAuthorization: Basic %s\r\nContent-Length: 0\r\n\r\n",
				RudeMarkup, RudeBytes, headers, RudeSecret), from)
		}
	}()
	return Main(tb, "run", "--only", "MM1SIP-3.2.1.1.2-4", "--profile", File(tb, "rude.yaml", fmt.Sprintf(`
{version: 1, name: "<b>Rude</b>", role: hsp, domain: mms.example, capabilities: [secured-link], sut: {sip: "udp://%s"},
 peers: {relay: {sip: "udp://127.0.0.1:%d"}}, users: {pattern: "user{n}", password: secret}}`, conn.LocalAddr(), Port(tb))))
}
