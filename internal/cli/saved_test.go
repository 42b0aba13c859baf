package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

// asSaved returns a file as editors and people leave it.
func asSaved(t *testing.T, text string, respellings ...string) map[string]string {
	t.Helper()
	files := map[string]string{
		"clean": text, "byte-order mark": "\ufeff" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"),
		"stray spaces": strings.ReplaceAll(text, "\n", " \t\n"), "no last line end": strings.TrimSpace(text),
		"respelled": strings.NewReplacer(respellings...).Replace(text),
	}
	for name, order := range map[string]unicode.Endianness{"UTF-16LE": unicode.LittleEndian, "UTF-16BE": unicode.BigEndian} {
		var err error
		files[name], err = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(files["CRLF"])
		testkit.Must(t, err)
	}
	return files
}

func TestAFeatureFileReadsTheSameHoweverItIsSaved(t *testing.T) {
	t.Parallel()
	const feature = `Feature: F
  @sut:relay @id:own
  Scenario: S
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "Subject: Grüße"
    Then Bob receives a notification with "Subject: Grüsse"
`
	for name, text := range asSaved(t, feature, "@sut:relay", "@sut:Relay") {
		t.Run(name, func(t *testing.T) {
			expect(t, reports.ExitFailed, []string{"run", testkit.File(t, "own.feature", text)}, "Subject: Grüße")
		})
	}
	latin := testkit.File(t, "own.feature", strings.ReplaceAll(feature, "ü", "\xfc"))
	expect(t, reports.ExitUsage, []string{"run", latin}, "own.feature:5: this is not UTF-8")
}

func TestABaselineReadsTheSameHoweverItIsSaved(t *testing.T) {
	t.Parallel()
	const baseline = "version: 1\nfaults:\n  - what: Gebühr\n    fail: [MM1SIP-3.2.1.1.2-6]\n"
	faulty := release(t, "--mutant", tooBrief)
	expect(t, reports.ExitFailed, runOf(faulty))
	for name, text := range asSaved(t, baseline, "[MM1SIP-3.2.1.1.2-6]", `[ " mm1sip-3.2.1.1.2-6 " ]`) {
		t.Run(name, func(t *testing.T) {
			run := expect(t, reports.ExitOK, runOf(faulty, "--baseline", testkit.File(t, "known.yaml", text)), "The baseline lets 1 verdict through")
			expectText(t, testkit.Read(t, filepath.Join(run.Dir, "junit.xml")), "Gebühr")
		})
	}
}
