// Package gate compares a run with what was recorded of an earlier one: a baseline of known faults, and snapshots of wire messages.
package gate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
	"github.com/mmspec/mmspec/reports"
)

// baselineVersion is the version of the file format.
const baselineVersion = 1

// A Baseline lists the verdicts that a product is known to get, fault by fault. A nil one lists none.
type Baseline struct {
	Version int     `yaml:"version"`
	Faults  []Fault `yaml:"faults"`

	path     string
	comments []string
}

// A Fault is one defect, and the requirements or scenarios that show it.
type Fault struct {
	What         string   `yaml:"what"`
	Fail         []string `yaml:"fail"`
	Warn         []string `yaml:"warn"`
	Inconclusive []string `yaml:"inconclusive"`

	comments []string
}

func listable() []reports.Verdict {
	return []reports.Verdict{reports.Fail, reports.Warn, reports.Inconclusive}
}

func (f *Fault) list(verdict reports.Verdict) *[]string {
	switch verdict {
	case reports.Fail:
		return &f.Fail
	case reports.Warn:
		return &f.Warn
	}
	return &f.Inconclusive
}

func (f *Fault) isEmpty() bool { return len(f.Fail)+len(f.Warn)+len(f.Inconclusive) == 0 }

// NewBaseline returns an empty baseline that is yet to be saved.
func NewBaseline(path string) *Baseline {
	return &Baseline{Version: baselineVersion, path: path, comments: []string{
		" Known faults. A run with --baseline fails on any other failure, and on an entry that no longer holds.",
		" Put each fault in your own words under \"what\"; --update-baseline keeps them.",
	}}
}

// LoadBaseline reads and checks a baseline.
func LoadBaseline(path string) (*Baseline, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	b := &Baseline{path: path}
	doc, err := yamlfile.Decode(path, text, b)
	switch {
	case b.Version > baselineVersion:
		return nil, doc.Errorf("version", "this mmspec reads version %d; a later mmspec is needed for version %d", baselineVersion, b.Version)
	case err != nil:
		return nil, err
	case b.Version != baselineVersion:
		return nil, doc.Errorf("version", "missing or wrong; allowed: %d", baselineVersion)
	}
	b.keep(yamlfile.Comments(text), doc)
	return b, b.check(doc)
}

func faultKey(i int) string { return fmt.Sprintf("faults[%d]", i) }

// keep gives each comment to the fault that it stands in or before, or else to the file.
func (b *Baseline) keep(comments []yamlfile.Comment, doc *yamlfile.Document) {
	for _, comment := range comments {
		owner := &b.comments
		for i := range b.Faults {
			if doc.Line(faultKey(i)) <= comment.Line {
				owner = &b.Faults[i].comments
			}
		}
		*owner = append(*owner, comment.Text)
	}
}

func (b *Baseline) check(doc *yamlfile.Document) error {
	var errs []error
	listedAs := map[string]reports.Verdict{}
	for i := range b.Faults {
		f := &b.Faults[i]
		if f.What = strings.TrimSpace(f.What); f.What == "" {
			errs = append(errs, doc.Errorf(faultKey(i)+".what", "missing; say why the fault is let through"))
		}
		if f.isEmpty() {
			errs = append(errs, doc.Errorf(faultKey(i), "it lists no id under fail, warn or inconclusive"))
		}
		for _, verdict := range listable() {
			ids := *f.list(verdict)
			for j := range ids {
				ids[j] = strings.TrimSpace(ids[j])
				id := strings.ToUpper(ids[j])
				if listedAs[id] = cmp.Or(listedAs[id], verdict); listedAs[id] != verdict {
					errs = append(errs, doc.Errorf(fmt.Sprintf("%s.%s[%d]", faultKey(i), verdict, j), "%s is also listed under %s", ids[j], listedAs[id]))
				}
			}
		}
	}
	return errors.Join(errs...)
}

// Knows returns the verdict that an id is listed with, and the reasons. Both are empty if it is not listed.
func (b *Baseline) Knows(id string) (listed reports.Verdict, why string) {
	if b == nil {
		return "", ""
	}
	for i := range b.Faults {
		for _, verdict := range listable() {
			if slices.ContainsFunc(*b.Faults[i].list(verdict), func(other string) bool { return strings.EqualFold(id, other) }) {
				listed, why = verdict, strings.TrimSpace(why+" "+b.Faults[i].What)
			}
		}
	}
	return listed, why
}

// Apply marks the verdicts that the baseline knows, and books each entry that no longer holds as a regression.
// It never knows a fault of mmspec. An id that the user left out of the run is not held against it.
func (b *Baseline) Apply(r *reports.Results, leftOut func(id string) bool) {
	r.Gate.Baseline = b.path
	known := func(id string, verdict reports.Verdict) string {
		if listed, why := b.Knows(id); listed == verdict {
			return printable(why)
		}
		return ""
	}
	for i, q := range r.Requirements {
		if !q.HarnessFault {
			r.Requirements[i].Known = known(q.ID, q.Verdict)
		}
	}
	for i, s := range r.Scenarios {
		if len(s.Requirements) == 0 && !s.HarnessFault {
			r.Scenarios[i].Known = known(s.ID, s.Verdict)
		}
	}
	if r.IsCutShort() {
		return // what a broken run lacks says nothing about the product
	}
	items := index(r)
	for i := range b.Faults {
		for _, verdict := range listable() {
			for _, id := range *b.Faults[i].list(verdict) {
				stale := reports.Regression{Kind: reports.StaleEntry, ID: printable(id), Reason: items.whyStale(id, verdict, leftOut)}
				if stale.Reason != "" && !slices.Contains(r.Gate.Regressions, stale) {
					r.Gate.Regressions = append(r.Gate.Regressions, stale)
				}
			}
		}
	}
}

// itemIndex has a run's items by their ids in upper case.
type itemIndex map[string]reports.Item

func index(r *reports.Results) itemIndex {
	items := itemIndex{}
	for _, item := range r.Items() {
		items[strings.ToUpper(item.ID)] = item
	}
	return items
}

// whyStale returns "" if an entry holds, or could not be checked.
func (items itemIndex) whyStale(id string, listed reports.Verdict, leftOut func(string) bool) string {
	switch item, found := items[strings.ToUpper(id)]; {
	case !found && leftOut(id):
		return ""
	case !found:
		return "it is in the baseline, but is neither a requirement nor a scenario without one"
	case item.Verdict == listed, item.Verdict == reports.NotRun && leftOut(item.ID):
		return ""
	case item.Verdict == reports.Warn && listed != reports.Warn && leftOut(item.ID): // the graver finding may be in what was left out
		return ""
	case item.Verdict == reports.NotRun || item.Verdict == reports.NotApplicable:
		return fmt.Sprintf("it is listed under %s, but is now %s: %s", listed, item.Verdict, item.Reason)
	default:
		return fmt.Sprintf("it is listed under %s, but is now %s", listed, item.Verdict)
	}
}
