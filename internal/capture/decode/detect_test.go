package decode_test

import (
	"bytes"
	"encoding/hex"
	"flag"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/protocols"
)

const (
	// The characters of its last row look like digits.
	confirmation = "\x8C\x81\x98T1\x00\x8D\x92\x92\x80\x8Bm-id-ab cd ef\x00"
	enquireLink  = "\x00\x00\x00\x10\x00\x00\x00\x15\x00\x00\x00\x00\x00\x00\x00\x01"
	pushHead     = "\x01\x06\x03\xBE\xAF\x84"
	sipHead      = "MESSAGE sip:b@h SIP/2.0\r\nVia: SIP/2.0/UDP h;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n" +
		"f: \"A\" <sip:a@h>;tag=1\r\nTo: <sip:b@h>\r\nCall-ID: 1\r\nCSeq: 1 MESSAGE\r\n"
	httpHead = "POST /mms HTTP/1.1\r\nHost: h\r\n"
	mailText = "X-Mms-Message-Type: MM4_Forward.REQ\r\nX-Mms-Message-ID: \"M1\"\r\nFrom: A <+1555/TYPE=PLMN@h>\r\n" +
		"Subject: =?utf-8?q?Gr=C3=BC=C3=9Fe?=\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n" +
		"--b\r\nContent-Type: text/plain; charset=utf-16\r\nContent-Transfer-Encoding: base64\r\n\r\n//5oAOkA\r\n--b--\r\n"
)

func withBody(head, contentType, body string) string {
	return fmt.Sprintf("%sContent-Type: %s\r\nContent-Length: %d\r\n\r\n%s", head, contentType, len(body), body)
}

func related(pdu string) string {
	return withBody(sipHead, "multipart/related;boundary=b", "--b\r\nContent-Type: application/vnd.wap.mms-message\r\n\r\n"+pdu+"\r\n--b\r\n\r\nhi\r\n--b--\r\n")
}

func wantFile(t rapid.TB, file string, protocol decode.Protocol, data string) {
	t.Helper()
	f, err := decoder().Detect([]byte(file))
	if err != nil || f.Protocol != protocol || string(f.Data) != data || (len(f.Notes) == 0) != (file == data) {
		t.Errorf("%q: want %s %q, got %s %q, %q, %v", file, protocol, data, f.Protocol, f.Data, f.Notes, err)
	}
}

func TestDetectLeavesWireBytesAlone(t *testing.T) {
	for data, want := range map[string]decode.Protocol{
		confirmation: "mms", confirmation[:2]: "mms", "\x98T1\x00\x8D\x92": "mms", "\x96s\x00\x8D\x92\x8C\x80": "mms",
		pushHead + confirmation: "wsp", "\x8C\x06\x01\xAEx": "wsp", "\x01\x06\x7F\xBE": "wsp",
		enquireLink: "smpp", enquireLink[:9]: "smpp", "\xFF" + enquireLink[1:]: "smpp", strings.Replace(enquireLink, "\x15", "\x77", 1): "smpp",
		related(confirmation): "sip", "SIP/2.0 200 OK\nTo: x\r\n\n": "sip", httpHead + "\r\n": "http", "HTTP/1.1 204 No Content": "http",
		mailText: "mm4", "Received: by a with HTTP/1.1\r\n" + mailText: "mm4", "From : a@h\r\n" + mailText: "mm4",
	} {
		wantFile(t, data, want, data)
	}
}

func TestDetectUndoesSaving(t *testing.T) {
	lf := strings.NewReplacer("\r\n", "\n").Replace
	for data, protocol := range map[string]decode.Protocol{
		mailText: "mm4", sipHead + "\r\n": "sip", related(confirmation + "\nx\n"): "sip",
		withBody(sipHead, "text/plain", "a\r\nb\r\nc\r\n"):                 "sip",
		withBody(httpHead, "text/xml", "<a>\n</a>\n"):                      "http",
		withBody(httpHead, "a/b", confirmation+"\n--\n"):                   "http",
		httpHead + "Transfer-Encoding: chunked\r\n\r\n1\r\na\r\n0\r\n\r\n": "http",
	} {
		wantFile(t, lf(data), protocol, data)
		wantFile(t, "\uFEFF\n"+lf(data), protocol, data)
	}
	wantFile(t, lf(sipHead), "sip", sipHead+"\r\n")
	wantFile(t, "From MAILER-DAEMON Sun Sep  9 01:46:40 2001\n"+lf(mailText), "mm4", mailText)
	wantFile(t, strings.ReplaceAll(mailText, "\r\n", "\r"), "mm4", mailText)
	wantFile(t, strings.ReplaceAll(mailText, "\r\n", "\r\r\n"), "mm4", mailText)
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		saved, _ := e.NewEncoder().String(mailText)
		wantFile(t, saved, "mm4", mailText)
		saved, _ = e.NewEncoder().String(hex.Dump([]byte(confirmation)))
		wantFile(t, saved, "mms", confirmation)
	}
}

func TestHexDumps(t *testing.T) {
	for name, dump := range map[string]string{
		"one run":    "8c81985431008d9292808b6d2d69642d61622063642065660\n0\n",
		"colons":     "8C:81:98:54:31:00:8D:92:92:80:8B:6D:2D:69:64:2D:61:62:20:63:64:20:65:66:00",
		"escapes":    `"\x8c\x81\x98\x54\x31\x00\x8d\x92\x92\x80\x8b\x6d\x2d\x69\x64\x2d" "\x61\x62\x20\x63\x64\x20\x65\x66\x00"`,
		"xxd -i":     "unsigned char a[] = { /* 1 */\n 0x8c, 0x81, 0x98, 0x54, 0x31, 0x0, 0x8d, 0x92, 0x92, 0x80, 0x8b, 0x6d, 0x2d, // a\n 0x69, 0x64, 0x2d, 0x61, 0x62, 0x20, 0x63, 0x64, 0x20, 0x65, 0x66, 0X00\n};\nunsigned int a_len = 25;\n",
		"xxd":        "$ xxd a.mms\r\n00000000: 8c81 9854 3100 8d92 9280 8b6d 2d69 642d  ...T1......m-id-\r\n00000010: 6162 2063 6420 6566 00                   ab cd ef.\r\n",
		"hexdump -C": "00000000  8c 81 98 54 31 00 8d 92  92 80 8b 6d 2d 69 64 2d  |...T1......m-id-|\n00000010  61 62 20 63 64 20 65 66  00                       |ab cd ef.|\n00000019\n",
		"hexdump":    "0000000 818c 5498 0031 928d 8092 6d8b 692d 2d64\n0000010 6261 6320 2064 6665 0000\n0000019\n",
		"od":         "0000000 100614 052230 000061 111215 100222 066613 064455 026544\n0000020 061141 061440 020144 063145 000000\n0000031\n",
		"od -tx1z":   "0000000 8c 81 98 54 31 00 8d 92 92 80 8b 6d 2d 69 64 2d  >...T1......m-id-<\n0000020 61 62 20 63 64 20 65 66 00                       >ab cd ef.<\n0000031\n",
		"Wireshark":  "0000   8c 81 98 54 31 00 8d 92 92 80 8b 6d 2d 69 64 2d   ...T1......m-id-\n0010   61 62 20 63 64 20 65 66 00                        ab cd ef.\n",
		"tcpdump":    "\t0x0030:  8c81 9854 3100 8d92 9280 8b6d 2d69 642d\n\t0x0040:  6162 2063 6420 6566 00\n",
	} {
		t.Run(name, func(t *testing.T) { wantFile(t, dump, "mms", confirmation) })
	}
	wantFile(t, "0000 0010 0000 0015 0000 0000 0000 0001", "smpp", enquireLink)
	wantFile(t, "00000010 00000015\n00000000 00000001", "smpp", enquireLink)
	wantFile(t, "00000000  8c 81 00 00\n00000004  61 61 61 61\n*\n00000010\n", "mms", "\x8C\x81\x00\x00aaaaaaaaaaaa")
	wantFile(t, hex.Dump([]byte("GET / HTTP/1.1\n\n")), "http", "GET / HTTP/1.1\n\n")
}

func TestHexDumpRoundTrip(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		data := append([]byte(confirmation[:8]), rapid.SliceOfBytesMatching(`[0-9a-f |*#\n]{0,70}`).Draw(t, "data")...)
		for _, dump := range []string{hex.Dump(data), strings.ReplaceAll(hex.Dump(data), "|", ""), fmt.Sprintf("% x", data), fmt.Sprintf("%# x", data)} {
			if strings.Contains(dump, "|") || !bytes.Contains(data, []byte("|")) {
				wantFile(t, dump, "mms", string(data))
			}
		}
	})
}

func TestErrorsNameTheCause(t *testing.T) {
	for file, want := range map[string]string{
		"":                                      "the file is empty",
		"\uFEFF \r\n":                           "the file is empty",
		"hello, world":                          `it starts with "hello, world"`,
		"\x89PNG\r\n\x1A\n\x00":                 "it starts with the bytes 89 50 4e 47",
		"\x0A\x0D\x0D\x0A\x1C\x00\x00\x00":      "packet capture",
		"From: a@h\nTo: b@h\n\nhi\n":            "this mail has no X-Mms- header",
		"ff d8 ff e0":                           "in the 4 bytes of this hex dump",
		"0000  8c 81 98\n0003  54 3l 00":        `line 2 of the hex dump: "3l 00"`,
		"8c8198543":                             "odd number of digits",
		"8c 81 98 54\n31 O0":                    `line 2 of the hex dump: "O0"`,
		"0000  8c 81\n0002  98 54\n0008  31 00": "line 3 of the hex dump: the offset 0008",
		"0000  8c 81\n...\n":                    "line 2 of the hex dump",
		"0000  8c 81\n*\nfffffffffffffff0\n":    "line 3 of the hex dump",
	} {
		if _, err := decoder().Detect([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %q, got %v", file, want, err)
		}
	}
}

// checkSeeded makes a run repeatable unless -rapid.seed asks for another.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

func decoder() decode.Decoder { return protocols.All().Decoder() }
