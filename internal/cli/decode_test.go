package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func runDecode(args ...string) (string, error) {
	var out bytes.Buffer
	cmd := (&app{Streams: Streams{Out: &out}}).decodeCommand()
	cmd.SetArgs(append([]string{}, args...))
	cmd.SetOut(io.Discard)
	cmd.SetErr(io.Discard)
	err := cmd.Execute()
	return out.String(), err
}

func fileToDecode(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "message")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestDecodeShowsACutPDU(t *testing.T) {
	path := fileToDecode(t, "8c 81 98 54 31 00 8d 92 92 80 8b 4d\n")
	const want = `MMS m-send-conf, 12 bytes
    (read from a hex dump)
    X-Mms-Message-Type: m-send-conf
    X-Mms-Transaction-ID: T1
    X-Mms-MMS-Version: 1.2
    X-Mms-Response-Status: Ok
`
	if got, err := runDecode(path); err != nil || !strings.HasPrefix(got, want) || !strings.Contains(got, "problem at byte 11: Message-ID") {
		t.Errorf("got %v and\n%s", err, got)
	}
	if got, err := runDecode(path, "--json"); err != nil || !strings.HasPrefix(got, "[\n  {\n    \"protocol\": \"mms\",\n    \"type\": \"m-send-conf\",") {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestDecodeErrors(t *testing.T) {
	empty, missing := fileToDecode(t, ""), filepath.Join(t.TempDir(), "missing")
	for want, args := range map[string][]string{
		"name one file":               nil,
		empty + ": the file is empty": {empty, "--json"},
		missing + ": ":                {missing},
		`it starts with "hello"`:      {fileToDecode(t, "hello")},
	} {
		if out, err := runDecode(args...); out != "" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want an error with %q, got %v and %q", args, want, err, out)
		}
	}
}
