//go:build unix

package textfile

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"unicode/utf8"
)

func TestAKilledWriterLeavesAWholeFile(t *testing.T) {
	const variable, size = "MMSPEC_TEST_REPLACE", 1 << 20
	if path := os.Getenv(variable); path != "" {
		for n := range 1000 {
			if err := Replace(path, bytes.Repeat([]byte{byte(n)}, size)); err != nil {
				t.Fatal(err)
			}
			os.Stdout.WriteString("written\n")
		}
		return
	}
	path := filepath.Join(t.TempDir(), "results.json")
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run", t.Name())
	cmd.Env = append(os.Environ(), variable+"="+path)
	stdout, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil || !bufio.NewScanner(stdout).Scan() {
		t.Fatalf("the writer did not start: %v", err)
	}
	// What a reader sees at any moment is what a kill at that moment would leave.
	for look := range 101 {
		if look == 100 {
			_, _ = cmd.Process.Kill(), cmd.Wait()
		}
		if data, err := os.ReadFile(path); len(data) != size || bytes.Count(data, data[:1]) != size {
			t.Errorf("%d bytes of %d: %v", len(data), size, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("\xef\xbb\xbfa: b\r\n"))
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	path := filepath.Join(f.TempDir(), "typed")
	f.Fuzz(func(t *testing.T, raw []byte) {
		if err := os.WriteFile(path, raw, 0o600); err != nil {
			t.Fatal(err)
		}
		if text, err := Read(path); err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}
