package mms

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func corpusFile(t *testing.T, name string) []byte {
	t.Helper()
	dir := os.Getenv("MMSPEC_CORPUS")
	if dir == "" {
		t.Skip("MMSPEC_CORPUS does not name the folder of real PDUs")
	}
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestCorpusAgreesWithTshark(t *testing.T) {
	lines := strings.Split(strings.Trim(string(corpusFile(t, "EXPECTED.tsv")), "\n"), "\n")
	if len(lines) < 2 {
		t.Fatal("EXPECTED.tsv lists no PDU")
	}
	columns := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		want := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			want[columns[i]] = cell
		}
		t.Run(want["file"], func(t *testing.T) {
			data := corpusFile(t, want["file"])
			if strings.HasSuffix(want["file"], ".wsp") {
				if data = unwrapPush(t, data, want["message_type"] != ""); data == nil {
					return
				}
			}
			comparePDU(t, data, want)
		})
	}
}

func unwrapPush(t *testing.T, data []byte, wantMMS bool) []byte {
	t.Helper()
	push, err := wsp.DecodePush(data)
	if err != nil || push.ContentType.Is(MediaType) != wantMMS || !strings.Contains(push.ContentType.Media, "/") {
		t.Fatalf("got a push of %v, %v", push.ContentType, err)
	}
	if !bytes.Equal(push.Encode(), data) {
		t.Error("the push changed when encoded again")
	}
	if !wantMMS {
		return nil
	}
	return push.Data
}

func comparePDU(t *testing.T, data []byte, want map[string]string) {
	t.Helper()
	p, checks := Decode(data)
	text := func(name string) string {
		h, _ := p.Find(name)
		return h.Text()
	}
	media, _ := ContentType.Get(p)
	got := map[string]string{
		"message_type": text("X-Mms-Message-Type"), "transaction_id": text("X-Mms-Transaction-ID"),
		"mms_version": text("X-Mms-MMS-Version"), "from": text("From"), "first_to": text("To"),
		"subject": text("Subject"), "content_type": media.Media, "parts": "",
	}
	if media.IsMultipart() {
		got["parts"] = strconv.Itoa(len(p.Parts()))
		if !bytes.Equal(wsp.EncodeMultipart(p.Parts()...), p.Body) {
			t.Error("the parts changed when encoded again")
		}
	}
	if strings.Contains(want["tshark_note"], "subject present but left empty") {
		if got["subject"] == "" {
			t.Error("subject: got none")
		}
		delete(got, "subject")
	}
	for column, value := range got {
		if value != want[column] {
			t.Errorf("%s: got %q, want %q", column, value, want[column])
		}
	}
	if !bytes.Equal(p.Encode(), data) {
		t.Error("the PDU changed when encoded again")
	}
	// Real PDUs have blemishes, but none that keeps them from being read.
	for _, c := range checks.Problems() {
		switch c.Kind {
		case KindRetrievedID, KindForeignHeader, KindLocationURI, KindCharsetDeclared, wsp.KindFramedQuote,
			wsp.KindPartText, wsp.KindPartContentID, wsp.KindRelatedType:
			t.Log(c)
		default:
			t.Error(c)
		}
	}
}
