package manual

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	streams "github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/smpp"
	"github.com/mmspec/mmspec/internal/wire/uaprof"
	"github.com/mmspec/mmspec/internal/wire/wsp"
	"github.com/mmspec/mmspec/simulators/relay"
)

func TestThePageOfLimitsHasThoseOfTheCode(t *testing.T) {
	limits := map[string]int{
		"SIP headers": sip.MaxHeadSize, "SIP header lines": sip.MaxHeaders, "SIP body": sip.MaxBodySize,
		"HTTP headers": httpmsg.MaxHeadSize, "HTTP body": httpmsg.MaxBodySize, "MM7 nesting": mm7.MaxDepth, "MM7 elements": mm7.MaxElements,
		"Mail": mailnet.MaxMailSize, "Mail recipients": mailnet.MaxRecipients, "Mail headers": mm4.MaxHeadSize,
		"SMTP command": mailnet.MaxCommand, "SMTP replies on one connection": mailnet.MaxReplies,
		"MIME parts": mime.MaxParts, "MIME nesting in a mail": mm4.MaxDepth,
		"MMS headers": mms.MaxHeaders, "WSP parts": wsp.MaxParts, "WSP nesting": wsp.MaxDepth,
		"SMPP PDU": smpp.MaxSize, "Push in segments": smpp.MaxJoinedSize, "Unfinished pushes": smpp.MaxPending,
		"Diameter message": diameternet.MaxMessage, "Diameter AVPs": diameter.MaxAVPs, "Diameter nesting": diameter.MaxDepth, "SCTP message": sctpnet.MaxMessage,
		"MSRP headers": msrp.MaxHeadSize, "MSRP header lines": msrp.MaxHeaders, "MSRP chunks that wait for an earlier one": msrp.MaxWaiting,
		"SDP lines": sdp.MaxLines, "Reginfo document": reginfo.MaxSize, "User Agent Profile": uaprof.MaxSize, "User Agent Profile nesting": uaprof.MaxDepth,
		"Connections to one listener": streams.MaxConnections, "Records in a scenario's trace": trace.MaxRecords, "Bytes in a scenario's trace": trace.MaxBytes,
		"MMs in the simulated relay": relay.MaxStored, "Profile, baseline, feature file or snapshot": textfile.MaxSize, "Saved message": decode.MaxFileSize,
	}
	row := regexp.MustCompile(`(?m)^\| ([^|]+) \| ([\d,]+) ?(\w*) \|`)
	for _, m := range row.FindAllStringSubmatch(testkit.Read(t, "../../../docs/limits.md"), -1) {
		n, _ := strconv.Atoi(strings.ReplaceAll(m[2], ",", ""))
		if n <<= map[string]int{"KiB": 10, "MiB": 20}[m[3]]; n != limits[m[1]] {
			t.Errorf("%s: the page has %d, and the code %d", m[1], n, limits[m[1]])
		}
		delete(limits, m[1])
	}
	for name := range limits {
		t.Errorf("the page lacks %q", name)
	}
}

// An endless reader repeats its text, and counts what is taken from it.
type endless struct {
	text  string
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.taken%len(e.text):])
	e.taken += n
	return n, nil
}

// allocated returns how many bytes f allocates. No other test may run meanwhile.
func allocated(f func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

// The bytes that a reader takes and allocates stand for its time and memory.
func TestAStreamWithoutEndIsRefusedAtTheLimit(t *testing.T) {
	readSIP := func(r io.Reader) error { _, err := sip.ReadFrame(bufio.NewReader(r)); return err }
	readHTTP := func(r io.Reader) error {
		_, err := httpmsg.ReadFrame(bufio.NewReader(r), httpmsg.Options{})
		return err
	}
	readMSRP := func(r io.Reader) error { _, err := msrp.NewReader(r).Next(); return err }
	readSMPP := func(r io.Reader) error { _, err := smpp.ReadFrame(r); return err }
	const options, post, header = "OPTIONS sip:a SIP/2.0\r\n", "POST / HTTP/1.1\r\n", "A: b\r\n"
	block := strings.Repeat("x", 4096)
	for _, c := range []struct {
		read         func(io.Reader) error
		start, again string
		limit        int
		refusal      string
	}{
		{readSIP, options, block, sip.MaxHeadSize, "headers pass"},
		{readSIP, options, header, sip.MaxHeadSize, "headers pass"},
		{readSIP, options + "l: 999999999\r\n\r\n", block, 0, "body passes"},
		{readHTTP, post, block, httpmsg.MaxHeadSize, "headers pass"},
		{readHTTP, post, header, httpmsg.MaxHeadSize, "headers pass"},
		{readHTTP, "", "\r\n", httpmsg.MaxHeadSize, "headers pass"},
		{readHTTP, post + "Content-Length: 999999999999\r\n\r\n", block, httpmsg.MaxBodySize, "body passes"},
		{readHTTP, post + "Transfer-Encoding: chunked\r\n\r\n", "1000\r\n" + block + "\r\n", httpmsg.MaxBodySize, "body passes"},
		{readHTTP, post + "Transfer-Encoding: chunked\r\n\r\n0\r\n", header, httpmsg.MaxHeadSize, "trailers pass"},
		{readMSRP, "MSRP t001 SEND\r\n", block, msrp.MaxHeadSize, "too large"},
		{readMSRP, "MSRP t001 SEND\r\n", header, msrp.MaxHeaders * len(header), "too large"},
		{readSMPP, "\x7f\xff\xff\xff", block, 0, "out of range"},
	} {
		source := &endless{text: c.again}
		var err error
		memory := allocated(func() { err = c.read(io.MultiReader(strings.NewReader(c.start), source)) })
		if !strings.Contains(fmt.Sprint(err), c.refusal) || source.taken > c.limit+32<<10 || memory > 12*c.limit+4<<20 {
			t.Errorf("%q and then %.8q: %v, having taken %d bytes and allocated %d", c.start, c.again, err, source.taken, memory)
		}
	}
}

func TestAMessageFarPastALimitIsRefusedInLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector, which runs the short tests, empties the pools that keep allocation low")
	}
	many := func(start, again string) []byte { return []byte(start + strings.Repeat(again, 4<<20/len(again))) }
	avps := many("\x01\x40\x00\x14\x80\x00\x01\x18"+strings.Repeat("\x00", 12), "\x00\x00\x01\x16\x40\x00\x00\x10"+strings.Repeat("\x00", 8))
	dictionary := diameter.Published()
	for refusal, c := range map[string]struct {
		data []byte
		read func([]byte) string
	}{
		"more than 512 header lines": {many("OPTIONS sip:a SIP/2.0\r\n", "A: b\r\n"), func(data []byte) string {
			m, _ := sip.Parse(data)
			return fmt.Sprint(m.Lint(false))
		}},
		"the headers pass": {many("", "Comments: one of many\r\n"), func(data []byte) string {
			m, _ := mm4.Parse(data)
			return fmt.Sprint(m.Problems)
		}},
		"more than 4096 parts": {many("", "--b\r\n\r\nx\r\n"), func(data []byte) string {
			_, problems := mime.Split("b", data)
			return fmt.Sprint(problems)
		}},
		"more than 4096 headers": {many("\x8c\x80", "\x971\x00"), func(data []byte) string {
			_, checks := mms.Decode(data)
			return fmt.Sprint(checks[len(checks)-min(len(checks), 100):])
		}},
		"more than 32 elements": {many("", "<a>"), func(data []byte) string {
			check, _ := mm7.Read("text/xml", data).Check(mm7.KindXML)
			return fmt.Sprint(check.Problem)
		}},
		"more than 4096 lines": {many("v=0\r\n", "a=b\r\n"), func(data []byte) string { return fmt.Sprint(sdp.Read(data).Lint()) }},
		"more than 8192 AVPs": {avps, func(data []byte) string {
			m, _ := dictionary.Parse(data)
			return fmt.Sprint(m.Problems)
		}},
	} {
		var said string
		data := bytes.Clone(c.data)
		if memory := allocated(func() { said = c.read(data) }); !strings.Contains(said, refusal) || memory > 8*len(data) {
			t.Errorf("want %q; got %.200q, having allocated %d bytes for %d", refusal, said, memory, len(data))
		}
	}
}
