package gate

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmspec/mmspec/reports"
)

// ReadResults reads a results.json, or the one in a folder.
func ReadResults(path string) (*reports.Results, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "results.json")
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r, err := reports.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// A Change is a verdict that differs between two runs. A verdict is empty where a run lacks the id.
type Change struct {
	ID       string
	Old, New reports.Verdict
	Reason   string // of the new one
}

// Changes are all that differs between two runs.
type Changes struct{ Worse, Better, Other []Change }

// Compare goes through the requirements and then the scenarios, since one may newly fail a requirement that failed before.
func Compare(old, now *reports.Results) Changes {
	var changes Changes
	before := verdictsOf(old)
	unmet := map[string]reports.Verdict{}
	for _, c := range before {
		unmet[c.ID] = c.New
	}
	for _, c := range verdictsOf(now) {
		c.Old = unmet[c.ID]
		delete(unmet, c.ID)
		changes.add(c)
	}
	for _, c := range before {
		if verdict, gone := unmet[c.ID]; gone {
			changes.add(Change{ID: c.ID, Old: verdict, Reason: "the new run does not list it"})
		}
	}
	return changes
}

func verdictsOf(r *reports.Results) []Change {
	var all []Change
	for _, q := range r.Requirements {
		all = append(all, Change{ID: printable(q.ID), New: q.Verdict, Reason: printable(q.Reason)})
	}
	for _, s := range r.Scenarios {
		all = append(all, Change{ID: "scenario " + printable(s.ID), New: s.Verdict, Reason: printable(s.Reason)})
	}
	return all
}

// add counts a check that is lost as worse, and a fault that is merely no longer looked at as no better.
func (changes *Changes) add(c Change) {
	judged := []reports.Verdict{reports.Pass, reports.Warn, reports.Inconclusive, reports.Fail}
	old, now := slices.Index(judged, c.Old), slices.Index(judged, c.New)
	switch {
	case old == now: // the same, or judged in neither run
	case now > max(old, 0), now < 0 && c.Old == reports.Pass:
		changes.Worse = append(changes.Worse, c)
	case now < 0 || c.New == reports.Inconclusive:
		changes.Other = append(changes.Other, c)
	default:
		changes.Better = append(changes.Better, c)
	}
}

func (c Change) String() string {
	text := fmt.Sprintf("%s: %s -> %s", c.ID, cmp.Or(c.Old, "absent"), cmp.Or(c.New, "absent"))
	if c.New != reports.Pass && c.Reason != "" {
		text += " (" + c.Reason + ")"
	}
	return text
}
