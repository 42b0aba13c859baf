package reports

import (
	"fmt"
	"slices"
)

// Suite says which scenarios a run was made with.
type Suite struct {
	Version string `json:"version"`
	Digest  string `json:"digest"` // of the embedded features and fixtures
	// Edited are the scenarios that took the place of an embedded one and differ from it. Added are those with an id of their own.
	Edited []string `json:"edited,omitempty"`
	Added  []string `json:"added,omitempty"`
}

// A Gate is what a run was compared with, and how it differs.
type Gate struct {
	Baseline    string       `json:"baseline,omitempty"`
	Snapshots   string       `json:"snapshots,omitempty"`
	Regressions []Regression `json:"regressions"`
}

// A Regression fails a run, but says nothing about conformance.
type Regression struct {
	Kind   RegressionKind `json:"kind"`
	ID     string         `json:"id"` // of a requirement or a scenario
	Reason string         `json:"reason"`
	Diff   string         `json:"diff,omitempty"` // unified, from the recorded snapshot to this run's
}

// A RegressionKind says how a run differs from its baseline or snapshots.
type RegressionKind string

// The kinds of regression. A failure that the baseline lacks is a verdict with no Known.
const (
	StaleEntry      RegressionKind = "stale-entry"
	SnapshotDiffers RegressionKind = "snapshot-differs"
	SnapshotMissing RegressionKind = "snapshot-missing"
	SnapshotUnused  RegressionKind = "snapshot-unused"
)

// An Item is what has a verdict of its own: a requirement, or a scenario that is tagged with none.
type Item struct {
	ID      string
	Verdict Verdict
	Reason  string
	Known   string
}

// Items lists the requirements, and then the scenarios that are tagged with none.
func (r *Results) Items() []Item {
	var items []Item
	for _, q := range r.Requirements {
		items = append(items, Item{q.ID, q.Verdict, q.Reason, q.Known})
	}
	for _, s := range r.Scenarios {
		if len(s.Requirements) == 0 {
			items = append(items, Item{s.ID, s.Verdict, s.Reason, s.Known})
		}
	}
	return items
}

// hasNew is like has, but leaves out what a baseline knows.
func (r *Results) hasNew(verdict Verdict) bool {
	if r.Gate.Baseline == "" {
		return r.has(verdict)
	}
	return slices.ContainsFunc(r.Items(), func(i Item) bool { return i.Verdict == verdict && i.Known == "" })
}

// BlockedBy is the reason of a verdict that the failure of a requirement kept from being reached.
func BlockedBy(id string) string { return "blocked by the failure of " + id }

// Caveats lists, as sentences, what keeps the run from being a full pass of a product. It is empty for one that is.
func (r *Results) Caveats() []string {
	var caveats []string
	add := func(holds bool, format string, args ...any) {
		if holds {
			caveats = append(caveats, fmt.Sprintf(format, args...))
		}
	}
	add(r.SUT.BuiltIn, "It tested mmspec's own simulators, not a product.")
	add(r.Offline, "It judged saved messages, and ran no scenario.")
	add(r.Interrupted, "It was interrupted.")
	add(r.Unreachable != "", "The product could not be reached.")
	add(len(r.HarnessFaults) > 0, "%s.", notTheProduct)
	add(r.has(Fail), "It has failures.")
	add(r.has(Inconclusive), "Something could not be judged.")
	add(r.judgedNothing(), "Nothing was judged.")
	add(r.shallsLeftOut() > 0, "It left out %s of level shall.", Plural(r.shallsLeftOut(), "requirement"))
	add(len(r.Suite.Edited) > 0, "It ran %s in an edited form.", Plural(len(r.Suite.Edited), "scenario"))
	return caveats
}
