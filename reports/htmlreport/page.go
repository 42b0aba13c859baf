package htmlreport

import (
	"cmp"
	"fmt"
	"html/template"
	"iter"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/reports"
)

// A page is what page.html shows. It leaves out the roles that were not under test.
type page struct {
	*reports.Results
	Policy string
	Style  template.CSS
	Script template.JS

	Title        string
	Why          []string
	Tally        []share
	Sources      []*source
	Problems     []problem
	Unjudged     []*group
	LeftOut      []*group
	Rows         []row
	Runs         []run
	Roles        []catalog.Role
	OtherRoles   int // how many requirements are on those
	ShallLeftOut int
	Packs        iter.Seq[template.HTML]
	PerPack      int

	packer packer
}

// A row is a requirement.
type row struct {
	reports.Requirement
	Cell      string // its clause in the map
	Scenarios []string
}

// A run is a scenario, in the order of the packs.
type run struct {
	reports.Scenario
	Lane  string // of the SUT
	Key   string
	Keys  string // of all its plays
	Words string // its steps, for the search
}

// A problem is a failure or a warning.
type problem struct {
	row
	Key   string
	Place placedFinding
}

// A group is what shares a reason.
type group struct {
	Reason, Known string
	IDs           []string
	Shall         int
	Untestable    bool
}

// outside is the key and id of what crossed the wire outside any scenario.
const outside = "_outside-any-scenario"

func newPage(r *reports.Results, scenarios []Scenario) (*page, error) {
	p := &page{Results: r, Title: r.SUT.Name, PerPack: perPack}
	if r.SUT.BuiltIn || r.Offline && r.SUT.Role == "" {
		p.Title = strings.ToUpper(p.Title[:min(1, len(p.Title))]) + p.Title[min(1, len(p.Title)):]
	}
	shown, sutOf := p.addRuns(scenarios)
	if err := renderTheRest(shown, sutOf); err != nil {
		return nil, err
	}
	p.packer.scenarios = shown
	p.Packs = p.packer.packs()
	p.addRows()
	p.addProblems(findingsOf(shown))
	p.Tally, p.Sources, p.Why = tally(p.Rows), clauseMap(p.Rows), p.why()
	return p, nil
}

func (p *page) isUnderTest(role catalog.Role) bool {
	return p.SUT.Role == "" || role == "" || role == p.SUT.Role
}

func (p *page) addRuns(scenarios []Scenario) (shown []Scenario, sutOf map[string]catalog.Role) {
	byID := map[string]Scenario{}
	for _, sc := range scenarios {
		byID[sc.ID] = sc
	}
	sutOf = map[string]catalog.Role{}
	add := func(entry reports.Scenario, sc Scenario) {
		r := run{Scenario: entry, Key: entry.ID, Lane: laneOf(entry.Role)}
		for _, step := range sc.Steps {
			r.Words += step.Text + " "
		}
		for _, play := range sc.Plays {
			r.Keys += keyOf(play.Evidence) + " "
		}
		p.Runs, shown, sutOf[sc.ID] = append(p.Runs, r), append(shown, sc), entry.Role
	}
	for _, entry := range p.Scenarios {
		if p.isUnderTest(entry.Role) {
			sc := byID[entry.ID]
			sc.ID = entry.ID
			add(entry, sc)
		}
	}
	if strays := byID[""]; len(strays.Plays) > 0 && strays.Plays[0].recordCount() > 0 {
		add(reports.Scenario{ID: outside, Name: "What crossed the wire outside any scenario", Role: p.SUT.Role}, strays)
	}
	return shown, sutOf
}

func (p *page) addRows() {
	aimed := map[string][]string{}
	for _, r := range p.Runs {
		for _, id := range r.Requirements {
			aimed[id] = append(aimed[id], r.ID)
		}
	}
	for _, q := range p.Requirements {
		if !p.isUnderTest(q.Role) {
			p.OtherRoles++
			continue
		}
		p.Rows = append(p.Rows, row{q, q.ID[:max(0, strings.LastIndex(q.ID, "-"))], aimed[q.ID]})
		if !slices.Contains(p.Roles, q.Role) {
			p.Roles = append(p.Roles, q.Role)
		}
		switch q.Verdict {
		case reports.Inconclusive:
			p.Unjudged = enrol(p.Unjudged, q)
		case reports.NotRun:
			if p.LeftOut = enrol(p.LeftOut, q); q.Level == catalog.Shall && !q.Untestable {
				p.ShallLeftOut++
			}
		}
	}
	// What another run could cover comes first.
	slices.SortStableFunc(p.LeftOut, func(a, b *group) int { return cmp.Or(rank(a.Untestable)-rank(b.Untestable), len(b.IDs)-len(a.IDs)) })
}

func rank(late bool) int {
	if late {
		return 1
	}
	return 0
}

func enrol(groups []*group, q reports.Requirement) []*group {
	at := slices.IndexFunc(groups, func(g *group) bool { return g.Reason == q.Reason && g.Known == q.Known })
	if at < 0 {
		at, groups = len(groups), append(groups, &group{Reason: q.Reason, Known: q.Known, Untestable: q.Untestable})
	}
	if groups[at].IDs = append(groups[at].IDs, q.ID); q.Level == catalog.Shall {
		groups[at].Shall++
	}
	return groups
}

// addProblems also takes the scenarios that are tagged with no requirement, as they have verdicts of their own.
func (p *page) addProblems(findings map[string][]placedFinding) {
	for _, q := range p.Rows {
		if q.Verdict != reports.Fail && q.Verdict != reports.Warn {
			continue
		}
		entry := problem{row: q}
		if f := q.Finding; f != nil && f.Evidence != "" {
			entry.Key, entry.Place.Record = keyOf(f.Evidence), f.Record
			if at := slices.IndexFunc(findings[f.Evidence], func(g placedFinding) bool {
				return g.Requirement == q.ID && g.Found == f.Found && (g.Record == f.Record || f.Record == 0)
			}); at >= 0 {
				entry.Place = findings[f.Evidence][at]
			}
		}
		p.Problems = append(p.Problems, entry)
	}
	for _, s := range p.Runs {
		q := reports.Requirement{ID: s.ID, Text: s.Name, Verdict: s.Verdict, Reason: s.Reason, Known: s.Known, Source: s.File}
		switch {
		case len(s.Requirements) > 0:
		case s.Verdict == reports.Fail || s.Verdict == reports.Warn || s.Verdict == reports.Inconclusive:
			p.Problems = append(p.Problems, problem{row: row{Requirement: q}, Key: s.Key})
		}
	}
	slices.SortStableFunc(p.Problems, func(a, b problem) int { return rank(a.Verdict != reports.Fail) - rank(b.Verdict != reports.Fail) })
}

// why says what the grade rests on.
func (p *page) why() []string {
	count := func(v reports.Verdict) int {
		return len(slices.DeleteFunc(p.Items(), func(i reports.Item) bool { return i.Verdict != v }))
	}
	var parts []string
	add := func(n int, noun, one, many string) {
		if n == 1 {
			many = one
		}
		if n > 0 {
			parts = append(parts, fmt.Sprint(reports.Plural(n, noun), " ", many, "."))
		}
	}
	if count(reports.Fail) == 0 && count(reports.Pass)+count(reports.Warn) == 0 {
		parts = append(parts, "Nothing was judged.")
	} else if p.Grade != "non-conformant" {
		parts = append(parts, "Nothing failed.")
	}
	add(p.Count(reports.Fail), "mandatory requirement", "is broken", "are broken")
	add(count(reports.Fail)-p.Count(reports.Fail), "scenario", "fails", "fail")
	add(count(reports.Inconclusive), "check", "could not be judged", "could not be judged")
	add(p.ShallLeftOut, "mandatory requirement", "was not run", "were not run")
	add(len(p.Suite.Edited), "scenario", "was edited", "were edited")
	if p.Grade == "conformant" {
		parts = append(parts, "Every mandatory requirement that applies and can be tested was run.")
	}
	return parts
}
