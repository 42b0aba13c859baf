package htmlreport

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/reports"
)

// A share is one verdict's part of a bar. From and Width are percentages.
type share struct {
	Verdict     reports.Verdict
	Count       int
	From, Width float64
}

// A source is one document in the map of clauses.
type source struct {
	Name  string
	Cells []*cell
	Pass  int
	Apply int
}

// A cell is the requirements whose ids differ only in their last number. Its verdict is the worst of theirs.
type cell struct {
	Key, Label string
	Verdict    reports.Verdict
	Pass       int
	Apply      int
	rows       []row
}

func tally(rows []row) []share {
	var shares []share
	from := 0.0
	for _, verdict := range []reports.Verdict{reports.Pass, reports.Fail, reports.Warn, reports.Inconclusive, reports.NotRun, reports.NotApplicable} {
		s := share{Verdict: verdict, From: from}
		for _, q := range rows {
			if q.Verdict == verdict {
				s.Count++
			}
		}
		s.Width = 100 * float64(s.Count) / float64(max(len(rows), 1))
		shares, from = append(shares, s), from+s.Width
	}
	return shares
}

func clauseMap(rows []row) []*source {
	var sources []*source
	for _, q := range rows {
		at := slices.IndexFunc(sources, func(s *source) bool { return s.Name == q.Source })
		if at < 0 {
			at, sources = len(sources), append(sources, &source{Name: q.Source})
		}
		s := sources[at]
		if at = slices.IndexFunc(s.Cells, func(c *cell) bool { return c.Key == q.Cell }); at < 0 {
			_, label, cut := strings.Cut(q.Cell, "-")
			if !cut {
				label = q.Cell
			}
			at, s.Cells = len(s.Cells), append(s.Cells, &cell{Key: q.Cell, Label: label, Verdict: q.Verdict})
		}
		c := s.Cells[at]
		if c.rows = append(c.rows, q); q.Verdict.Outranks(c.Verdict) {
			c.Verdict = q.Verdict
		}
		if q.Verdict != reports.NotApplicable {
			s.Apply, c.Apply = s.Apply+1, c.Apply+1
		}
		if q.Verdict == reports.Pass {
			s.Pass, c.Pass = s.Pass+1, c.Pass+1
		}
	}
	return sources
}

// Counts says how many of the cell's requirements have each verdict.
func (c *cell) Counts() string {
	var parts []string
	for _, s := range tally(c.rows) {
		if s.Count > 0 {
			parts = append(parts, fmt.Sprint(s.Count, " ", s.Verdict))
		}
	}
	return strings.Join(parts, ", ")
}

// Unused names the sources of which no requirement applies.
func (p *page) Unused() (names []string) {
	for _, s := range p.Sources {
		if s.Apply == 0 {
			names = append(names, s.Name)
		}
	}
	return names
}
