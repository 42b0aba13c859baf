package cli_test

import (
	"encoding/xml"
	"html"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestWhatASUTSendsStaysText(t *testing.T) {
	t.Parallel()
	run := testkit.RudeRun(t)
	run.Includes(t, reports.Fail, "MM1SIP-3.2.1.1.2-4")
	read := func(name string) string { return testkit.Read(t, filepath.Join(run.Dir, name)) }
	page, junit, summary := read("report.html"), read("junit.xml"), read("summary.md")
	var parsed struct {
		Failures []string `xml:"testsuite>testcase>failure"`
	}
	testkit.Must(t, xml.Unmarshal([]byte(junit), &parsed))

	const shown = testkit.RudeMarkup + `\x1b[2J\xff\u202e`
	for name, c := range map[string]struct{ raw, asRead string }{
		"the console": {run.Stdout + run.Stderr, run.Stdout},
		"report.html": {page, html.UnescapeString(page)},
		"junit.xml":   {junit, strings.Join(parsed.Failures, "\n")},
		"summary.md":  {summary, codeSpans(summary)},
	} {
		if !utf8.ValidString(c.raw) || strings.ContainsAny(c.raw, "\x1b\u202e\ufffd") || strings.Contains(c.raw, testkit.RudeSecret) {
			t.Errorf("%s holds raw bytes or the password", name)
		}
		if !strings.Contains(c.asRead, shown) {
			t.Errorf("%s does not show %s", name, shown)
		}
	}
	for _, markup := range []string{"<img", "<b>Rude"} {
		if strings.Contains(page+junit, markup) || strings.Count(summary, markup) != strings.Count(codeSpans(summary), markup) {
			t.Errorf("%s is markup in a report", markup)
		}
	}
}

// codeSpans returns what Markdown shows literally: the text between two runs of backticks of one length, on one line.
func codeSpans(markdown string) (text string) {
	for line := range strings.Lines(markdown) {
		fence := ""
		for _, word := range strings.Fields(line) {
			switch {
			case word == fence:
				fence = ""
			case fence != "":
				text += word + " "
			case strings.Trim(word, "`") == "":
				fence = word
			}
		}
	}
	return text
}

func TestNoFileIsNamedByWhatASUTSends(t *testing.T) {
	t.Parallel()
	run := testkit.RudeRun(t)
	checked := testkit.Main(t, "check", filepath.Join(run.Dir, "trace.pcapng"))
	ours := regexp.MustCompile(`^(results\.json|junit\.xml|summary\.md|report\.html|trace\.pcapng|evidence|evidence/(_outside-any-scenario|\d-trace\.pcapng(-frame-\d+|-\d)?|` +
		run.Find("MM1SIP-3.2.1.1.2-4").Finding.Scenario + `)\.txt)$`)
	for _, dir := range []string{run.Dir, checked.Dir} {
		quoted := false
		testkit.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
			if name != "." && !ours.MatchString(name) {
				t.Errorf("there is a file %q", name)
			}
			quoted = quoted || path.Dir(name) == "evidence" && strings.Contains(testkit.Read(t, filepath.Join(dir, name)), testkit.RudeMarkup)
			return err
		}))
		if !quoted {
			t.Errorf("no evidence in %s has what the SUT sent", dir)
		}
	}
}
