package decode_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/mmspec/mmspec/internal/capture/decode"
)

func smppPDU(command byte, body string) string {
	return string([]byte{0, 0, 0, byte(16 + len(body)), 0, 0, 0, command}) + enquireLink[8:] + body
}

func submit(userData string) string {
	return smppPDU(4, "\x00\x00\x00a\x00\x01\x011555\x00\x40\x00\x00\x00\x00\x00\x00\x04\x00"+string([]byte{byte(len(userData))})+userData)
}

// outputs returns both forms of a file's message, and fails if either could steer a terminal.
func outputs(t *testing.T, f decode.File) (text string, asJSON []byte) {
	t.Helper()
	m := f.Message()
	asJSON, err := decode.JSON(m)
	text = m.Text()
	all := text + string(asJSON)
	if err != nil || !json.Valid(asJSON) || !utf8.ValidString(all) || strings.ContainsFunc(all, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }) {
		t.Fatalf("got %q, %v", all, err)
	}
	return text, asJSON
}

func detect(t *testing.T, file string) decode.File {
	t.Helper()
	f, err := decoder().Detect([]byte(file))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// viaJSON returns a file's message as a program would read it.
func viaJSON(t *testing.T, f decode.File) decode.Message {
	t.Helper()
	_, asJSON := outputs(t, f)
	schema, err := jsonschema.NewCompiler().Compile("../../../docs/schemas/decode.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	document, _ := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
	if err := schema.Validate(document); err != nil {
		t.Fatal(err)
	}
	var list []decode.Message
	if err := json.Unmarshal(asJSON, &list); err != nil || len(list) != 1 {
		t.Fatalf("got %d messages, %v", len(list), err)
	}
	return list[0]
}

func valueOf(m decode.Message, name string) string {
	for _, h := range m.Headers {
		if h.Name == name {
			return h.Value
		}
	}
	return ""
}

// outline gives the type, the parts, the offsets of problems and what is carried.
func outlineOf(m decode.Message) string {
	text := fmt.Sprint(m.Protocol, " ", m.Type)
	for _, p := range m.Parts {
		text += fmt.Sprint(" ", p.ContentType[strings.LastIndexAny(p.ContentType, "/.")+1:], ":", p.Size)
	}
	for _, p := range m.Problems {
		text += fmt.Sprint(" @", p.Offset)
	}
	for _, inner := range m.Messages {
		text += " (" + outlineOf(inner) + ")"
	}
	return text
}

func TestOutlines(t *testing.T) {
	const ports, carried = "\x05\x04\x0B\x84\x23\xF0", "(mms m-send-conf)"
	cut := strings.Replace(related(confirmation), "--b--", "--c--", 1)
	for file, want := range map[string]string{
		confirmation:          "mms m-send-conf",
		confirmation[:15]:     "mms m-send-conf @11",
		related(confirmation): "sip MESSAGE mms-message:25 plain:2 " + carried,
		cut:                   fmt.Sprintf("sip MESSAGE mms-message:25 plain:11 @%d %s", len(cut), carried),
		withBody("HTTP/1.1 200 OK\r\n", "text/plain", confirmation): "http 200 plain:25 " + carried,
		pushHead + confirmation:                   "wsp push mms-message:25 " + carried,
		"\x01\x06\x7F\xBE\xAF\x84" + confirmation: "wsp push mms-message:25 @3 " + carried,
		"\x01\x06\x01\xAE\x02\x05":                "wsp push sic:2",
		mailText:                                  "mm4 MM4_forward.REQ plain:6",
		"X-Mms-Message-Type: other\r\nX-Mms-Message-ID: 1\r\n":                         "mm4 other @0 @27",
		submit("\x06" + ports + pushHead + confirmation):                               "smpp submit_sm octet-stream:31 (wsp push mms-message:25 " + carried + ")",
		submit("\x0B" + ports + "\x00\x03\x01\x02\x01" + pushHead + confirmation[:15]): "smpp submit_sm octet-stream:21 (wsp push mms-message:15 " + carried + ")",
		submit("\x0B" + ports + "\x00\x03\x01\x02\x02" + pushHead):                     "smpp submit_sm octet-stream:6",
		submit("\x7F" + ports): "smpp submit_sm @38",
	} {
		if got := outlineOf(viaJSON(t, detect(t, file))); got != want {
			t.Errorf("%q: want %s, got %s", file, want, got)
		}
	}
}

func TestValuesAreDecoded(t *testing.T) {
	mail, request := viaJSON(t, detect(t, mailText)), viaJSON(t, detect(t, related(confirmation)))
	for want, got := range map[string]string{
		"+1555/TYPE=PLMN@h": valueOf(mail, "From"), "Grüße": valueOf(mail, "Subject"), "M1": valueOf(mail, "X-Mms-Message-ID"),
		"hé": mail.Parts[0].Text, "sip:a@h": valueOf(request, "f"), "T1": valueOf(request.Messages[0], "X-Mms-Transaction-ID"),
		"\x1B[2J\u009B\u202E": valueOf(viaJSON(t, detect(t, httpHead+"A: \x1B[2J\u009B\u202E\r\n\r\n")), "A"),
	} {
		if got != want {
			t.Errorf("want %q, got %q", want, got)
		}
	}
}

func TestPasswordsAreMasked(t *testing.T) {
	for _, file := range []string{
		httpHead + "Authorization: Basic c2VjcmV0\r\n\r\n", httpHead + "Authorization : Basic c2VjcmV0\x00\r\n\r\n",
		"GET /sendsms?username=a&password=c2VjcmV0&to=1 HTTP/1.1\r\n\r\n", withBody(httpHead, "text/xml", "<m:Password>c2VjcmV0</m:Password>"),
		strings.ReplaceAll(sipHead, "sip:", "sip:u:c2VjcmV0@"), smppPDU(9, "id\x00c2VjcmV0\x00\x00\x34\x00\x00\x00"), smppPDU(2, "id\x00c2VjcmV0"),
	} {
		if text, asJSON := outputs(t, detect(t, file)); strings.Contains(text+string(asJSON), "c2VjcmV0") || !strings.Contains(text, "***") {
			t.Errorf("the password shows in\n%s%s", text, asJSON)
		}
	}
}

func TestNestingEnds(t *testing.T) {
	text, _ := outputs(t, detect(t, strings.Repeat("\x8C\x84\x8D\x92\x84\xBE", 100)))
	if got := strings.Count(text, "MMS m-retrieve-conf"); got != decode.MaxDepth+1 || !strings.Contains(text, "too deep") {
		t.Errorf("got %d levels in\n%s", got, text)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{
		related(confirmation), strings.ReplaceAll(mailText, "\r", ""), submit("\x00" + pushHead + confirmation),
		withBody(httpHead, "a/b", confirmation), hex.Dump([]byte(confirmation)), "0000000 818c 5498\n*\n0000010\n", "{0x8c, 0x81}",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := decoder().Detect(data); err == nil && len(file.Data) < 1<<20 {
			outputs(t, file)
		}
	})
}
