// Package reports holds the results of a run, and writes them for people and for programs.
// docs/schemas has the JSON Schema of each file.
package reports

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/textfile"
)

// Schema is the version of results.json and selftest.json.
const Schema = 1

// A Verdict is the judgement on a requirement or a scenario.
type Verdict string

// The verdicts.
const (
	Pass          Verdict = "pass"
	Fail          Verdict = "fail"
	Warn          Verdict = "warn"
	Inconclusive  Verdict = "inconclusive"
	NotApplicable Verdict = "not-applicable"
	NotRun        Verdict = "not-run"
)

// Outranks reports whether v decides when it meets other on one requirement.
// A requirement that was checked only in part is not-run, so not-run outranks pass.
func (v Verdict) Outranks(other Verdict) bool {
	order := []Verdict{NotApplicable, Pass, NotRun, Warn, Inconclusive, Fail}
	return slices.Index(order, v) > slices.Index(order, other)
}

// Results are all that a run found.
type Results struct {
	Schema        int            `json:"schema"`
	Grade         string         `json:"grade"`
	SUT           SUT            `json:"sut"`
	Suite         Suite          `json:"suite"`
	Gate          Gate           `json:"gate,omitzero"`
	Started       time.Time      `json:"started"`
	Seconds       float64        `json:"seconds"`
	Seed          uint64         `json:"seed"`
	TimeoutScale  float64        `json:"timeoutScale"`
	Offline       bool           `json:"offline,omitempty"` // saved messages were judged, and each has an entry under Scenarios
	Interrupted   bool           `json:"interrupted,omitempty"`
	Unreachable   string         `json:"unreachable,omitempty"` // why the SUT could not be reached
	HarnessFaults []HarnessFault `json:"harnessFaults,omitempty"`
	Requirements  []Requirement  `json:"requirements"`
	Scenarios     []Scenario     `json:"scenarios"`
	StaticItems   []StaticItem   `json:"items,omitempty"`
}

// SUT says what was tested.
type SUT struct {
	Name         string               `json:"name"`
	BuiltIn      bool                 `json:"builtIn"`
	Role         catalog.Role         `json:"role,omitempty"`
	Capabilities []catalog.Capability `json:"capabilities,omitempty"`
}

// A Requirement is the verdict on one row of the catalogue.
type Requirement struct {
	ID           string        `json:"id"`
	Role         catalog.Role  `json:"role"`
	Level        catalog.Level `json:"level"`
	Source       string        `json:"source"`
	Clause       string        `json:"clause"`
	Text         string        `json:"text"`
	Untestable   bool          `json:"untestable,omitempty"`
	Sums         []string      `json:"sums,omitempty"` // the prefixes of the rows that its verdict derives from
	Verdict      Verdict       `json:"verdict"`
	Reason       string        `json:"reason"`
	Known        string        `json:"known,omitempty"`        // the baseline's reason, if it lists this verdict
	HarnessFault bool          `json:"harnessFault,omitempty"` // it is inconclusive because mmspec went wrong
	Checks       int           `json:"checks"`                 // how often something that the SUT did was looked at
	Finding      *Finding      `json:"finding,omitempty"`
	Notes        []string      `json:"notes,omitempty"`
}

// A Finding is the evidence for a verdict of fail, warn or inconclusive.
type Finding struct {
	Expected string `json:"expected"`
	Found    string `json:"found"`
	// These say what is wrong with a fail or a warn. docs/reports.md lists their values.
	Kind  string `json:"kind,omitempty"`
	Field string `json:"field,omitempty"`
	Place string `json:"place,omitempty"`
	Due   string `json:"due,omitempty"`
	Span  [2]int `json:"span,omitzero"` // in the record's bytes, from the first up to the second

	Count    int    `json:"count"` // how many checks ended with this verdict
	Scenario string `json:"scenario,omitempty"`
	File     string `json:"file,omitempty"`     // of a saved message
	Evidence string `json:"evidence,omitempty"` // a path from the folder of results.json
	Record   int    `json:"record,omitempty"`
	Frame    int    `json:"frame,omitempty"` // in a capture
	Rerun    string `json:"rerun"`
}

// A Scenario is the verdict on one scenario, by its own requirements.
type Scenario struct {
	ID           string       `json:"id"`
	Name         string       `json:"name"`
	Role         catalog.Role `json:"role,omitempty"`
	File         string       `json:"file"`
	Line         int          `json:"line"`
	Verdict      Verdict      `json:"verdict"`
	Reason       string       `json:"reason,omitempty"`
	Known        string       `json:"known,omitempty"`        // the baseline's reason, if it lists this verdict
	HarnessFault bool         `json:"harnessFault,omitempty"` // it is inconclusive because mmspec went wrong
	Requirements []string     `json:"requirements"`
	Seconds      float64      `json:"seconds"`
	Evidence     string       `json:"evidence,omitempty"`
}

// Count returns how many requirements have the verdict.
func (r *Results) Count(verdict Verdict) int {
	n := 0
	for _, requirement := range r.Requirements {
		if requirement.Verdict == verdict {
			n++
		}
	}
	return n
}

// Find returns the entry of a requirement.
func (r *Results) Find(id string) Requirement {
	if i := slices.IndexFunc(r.Requirements, func(q Requirement) bool { return q.ID == id }); i >= 0 {
		return r.Requirements[i]
	}
	return Requirement{}
}

// Tally counts the requirements by verdict, as in "46 pass, 1 fail".
func (r *Results) Tally() string { return r.tally(func(_ Verdict, text string) string { return text }) }

func (r *Results) tally(paint func(Verdict, string) string) string {
	var counts []string
	for _, verdict := range verdicts() {
		if n := r.Count(verdict); n > 0 {
			counts = append(counts, paint(verdict, fmt.Sprint(n, " ", verdict)))
		}
	}
	return strings.Join(counts, ", ")
}

func (r *Results) has(verdict Verdict) bool {
	return r.Count(verdict) > 0 || slices.ContainsFunc(r.Scenarios, func(s Scenario) bool { return s.Verdict == verdict })
}

// isLeftOutShall does not count a row that no run could include.
func (q Requirement) isLeftOutShall() bool {
	return q.Level == catalog.Shall && q.Verdict == NotRun && !q.Untestable
}

func (r *Results) shallsLeftOut() int {
	n := 0
	for _, q := range r.Requirements {
		if q.isLeftOutShall() {
			n++
		}
	}
	return n
}

// IsCutShort reports whether the run was interrupted, lost its SUT, or lost part of its judging to a fault of mmspec.
func (r *Results) IsCutShort() bool {
	return r.Interrupted || r.Unreachable != "" || len(r.HarnessFaults) > 0
}

func (r *Results) judgedNothing() bool { return !r.has(Pass) && !r.has(Warn) && !r.has(Fail) }

// SetGrade grades the run by its verdicts.
func (r *Results) SetGrade() {
	switch {
	case r.has(Fail):
		r.Grade = "non-conformant"
	case r.IsCutShort() || r.has(Inconclusive) || r.judgedNothing() || r.shallsLeftOut() > 0 || len(r.Suite.Edited) > 0:
		r.Grade = "partial"
	default:
		r.Grade = "conformant"
	}
}

// The exit codes.
const (
	ExitOK       = 0
	ExitFailed   = 1
	ExitUsage    = 2
	ExitUnjudged = 3
)

// ExitCode returns the code that the run ends with. A SUT that was never judged has not failed, even when strict.
// Nor have saved messages, for the rows that they cannot show.
func (r *Results) ExitCode(strict bool) int {
	switch {
	case r.hasNew(Fail) || len(r.Gate.Regressions) > 0:
		return ExitFailed
	case r.IsCutShort():
		return ExitUnjudged
	case strict && (r.hasNew(Warn) || r.shallsLeftOut() > 0 && !r.Offline):
		return ExitFailed
	case r.hasNew(Inconclusive) || r.judgedNothing():
		return ExitUnjudged
	}
	return ExitOK
}

// Write writes results.json, junit.xml and summary.md into dir.
func (r *Results) Write(dir string, strict bool) error {
	junit, err := r.junit(strict)
	if err != nil {
		return err
	}
	return errors.Join(writeJSON(filepath.Join(dir, "results.json"), r), textfile.Replace(filepath.Join(dir, "junit.xml"), junit),
		textfile.Replace(filepath.Join(dir, "summary.md"), r.markdown()))
}

func writeJSON[T any](path string, value T) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return textfile.Replace(path, append(data, '\n'))
}
