package decode_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/capture/decode"
)

func corpus(t *testing.T) string {
	t.Helper()
	dir := os.Getenv("MMSPEC_CORPUS")
	if dir == "" {
		t.Skip("MMSPEC_CORPUS does not name the folder of real messages")
	}
	return dir
}

func TestCorpusIsDetected(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(corpus(t), "*", "*"))
	seen := map[decode.Protocol]bool{}
	for _, path := range paths {
		want, ok := map[string]decode.Protocol{".mms": "mms", ".wsp": "wsp", ".eml": "mm4", ".smpp": "smpp", ".http": "http"}[strings.ToLower(filepath.Ext(path))]
		if !ok {
			continue
		}
		seen[want] = true
		f, err := decoder().ReadFile(path)
		if err != nil || f.Protocol != want || f.Notes != nil || viaJSON(t, f).Type == "" {
			t.Errorf("%s: want %s as it stands, got %s, %q, %v", path, want, f.Protocol, f.Notes, err)
		}
		if dumped, err := decoder().Detect([]byte(hex.Dump(f.Data))); err != nil || !bytes.Equal(dumped.Data, f.Data) {
			t.Errorf("%s: its hex dump gives other bytes, %v", path, err)
		}
	}
	if len(seen) != 5 {
		t.Errorf("the corpus has only %v", seen)
	}
}

func TestCorpusAgreesWithTshark(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(corpus(t), "EXPECTED.tsv"))
	lines := strings.Split(strings.Trim(string(table), "\n"), "\n")
	if err != nil || len(lines) < 2 {
		t.Fatalf("EXPECTED.tsv lists no PDU: %v", err)
	}
	for _, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		t.Run(cells[0], func(t *testing.T) {
			f, err := decoder().ReadFile(filepath.Join(corpus(t), cells[0]))
			if err != nil {
				t.Fatal(err)
			}
			m, want := viaJSON(t, f), cells[1:9]
			if want[0] == "" {
				if len(m.Problems)+len(m.Messages) > 0 || !strings.HasPrefix(valueOf(m, "Content-Type"), "application/vnd.") {
					t.Errorf("want a push named by its content type, got\n%s", m.Text())
				}
				return
			}
			if len(m.Messages) > 0 {
				m = m.Messages[0]
			}
			if got := tsharkColumns(m, cells[9]); !slices.Equal(got, want) {
				t.Errorf("want %q, got %q", want, got)
			}
		})
	}
}

func tsharkColumns(m decode.Message, note string) []string {
	media, _, _ := strings.Cut(valueOf(m, "Content-Type"), ";")
	subject, parts := valueOf(m, "Subject"), ""
	if strings.Contains(note, "subject present but left empty") {
		subject = map[bool]string{true: "no subject"}[subject == ""]
	}
	if strings.Contains(media, "multipart") {
		parts = strconv.Itoa(len(m.Parts))
	}
	return []string{m.Type, valueOf(m, "X-Mms-Transaction-ID"), valueOf(m, "X-Mms-MMS-Version"), valueOf(m, "From"), valueOf(m, "To"), subject, media, parts}
}
