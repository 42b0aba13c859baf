// Package htmlreport writes report.html: one file that needs no network.
//
// The verdicts are plain HTML, so they can be read where scripts are blocked. The traces are packed, and the
// page's script unpacks one when it is opened.
package htmlreport

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"strings"

	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/reports"
)

// A Scenario is what the results leave out of one: its steps, and what happened.
type Scenario struct {
	ID    string // "" for what crossed the wire outside any
	Steps []Step
	Plays []Play // one for each binding that it was run over
}

// A Step is one line of Gherkin.
type Step struct {
	Keyword string `json:"keyword"`
	Text    string `json:"text"`
}

// A Play is one execution of a scenario.
type Play struct {
	Evidence string // as a reports.Finding gives it
	Binding  string // "" for the first
	Records  []trace.Record
	Decoded  string // stands in for the text of the only record
	Began    []int  // for each step that was reached, how many records came before it
	Proper   int    // how many records came before the clean-up
	Names    []trace.Name
	Findings []Finding

	spooled *spooledPlay
}

// A Finding is a check that gave fail, warn or inconclusive.
type Finding struct {
	Requirement string          `json:"requirement"`
	Verdict     reports.Verdict `json:"verdict"`
	Expected    string          `json:"expected"`
	Found       string          `json:"found"`
	Record      int             `json:"record"`
	Field       fault.Field     `json:"-"` // what is to be marked in that record
}

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed viewer.css
	viewerCSS string
	//go:embed filter.js
	filterJS string
	//go:embed message.js
	messageJS string
	//go:embed viewer.js
	viewerJS string
)

// Write writes report.html into dir.
func Write(dir string, r *reports.Results, scenarios []Scenario) error {
	p, err := newPage(r, scenarios)
	if err != nil {
		return fmt.Errorf("report.html: %w", err)
	}
	// A browser hashes the text after it has dropped any CR that a checkout on Windows added.
	style, script := strings.ReplaceAll(pageCSS+viewerCSS, "\r", ""), strings.ReplaceAll(filterJS+messageJS+viewerJS, "\r", "")
	p.Style, p.Script = template.CSS(style), template.JS(script)
	p.Policy = fmt.Sprintf("default-src 'none'; style-src '%s'; script-src '%s'; img-src data:; base-uri 'none'; form-action 'none'; "+
		"require-trusted-types-for 'script'", hash(style), hash(script))
	t, err := template.New("report.html").Funcs(template.FuncMap{"plural": reports.Plural, "text": trace.Printable, "lines": printableLines}).Parse(pageHTML)
	if err != nil {
		return err
	}
	return textfile.ReplaceWith(filepath.Join(dir, "report.html"), textfile.Public, func(w io.Writer) error {
		err := t.Execute(w, p)
		return errors.Join(err, p.packer.err)
	})
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func printableLines(text string) []string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = trace.Printable(line)
	}
	return lines
}
