package runner

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
	"github.com/mmspec/mmspec/reports/htmlreport"
)

func (r *Run) writeHTML(dir string, results *reports.Results) error {
	plays := map[*suite.Scenario][]htmlreport.Play{} // under nil is what lay outside any
	for _, o := range r.played() {
		if o.rendered.pageErr != nil {
			return fmt.Errorf("report.html: %w", o.rendered.pageErr)
		}
		plays[o.Scenario] = append(plays[o.Scenario], o.rendered.page)
	}
	scenarios := []htmlreport.Scenario{{Plays: plays[nil]}}
	for _, sc := range r.plan.all {
		entry := htmlreport.Scenario{ID: sc.ID, Plays: plays[sc]}
		for _, step := range sc.Steps {
			entry.Steps = append(entry.Steps, htmlreport.Step{Keyword: step.Keyword, Text: step.Text})
		}
		scenarios = append(scenarios, entry)
	}
	return htmlreport.Write(dir, results, scenarios)
}

// WriteHTML writes report.html into dir.
func (c *Check) WriteHTML(dir string) error {
	var scenarios []htmlreport.Scenario
	for _, sc := range c.plan.all {
		play := c.plan.playOf(c.outcomes[sc])
		if len(play.Records) == 1 && play.Records[0].Lacks(trace.Context) { // its findings give no record, as there is no other
			play.Decoded = c.exhibits[sc.ID].Text
			for i := range play.Findings {
				play.Findings[i].Record = 1
			}
		}
		scenarios = append(scenarios, htmlreport.Scenario{ID: sc.ID, Plays: []htmlreport.Play{play}})
	}
	return htmlreport.Write(dir, c.Results, scenarios)
}

// playOf has the findings that can bear on a verdict: not those on deselected rows, nor what a rule could not judge in passing.
func (p *plan) playOf(o *Outcome) htmlreport.Play {
	play := htmlreport.Play{Evidence: o.evidencePath(), Binding: strings.ToUpper(strings.TrimPrefix(o.suffix, ".")),
		Records: o.log.Records(), Began: o.began, Proper: o.proper, Names: o.names}
	for f := range o.all() {
		if f.Holds() {
			continue
		}
		j := p.weigh(f, o)
		counts := j.verdict == reports.Fail || j.verdict == reports.Warn || j.verdict == reports.Inconclusive && j.aimed
		if counts && (f.Requirement == "" || p.covers(f.Requirement)) {
			play.Findings = append(play.Findings, htmlreport.Finding{
				Requirement: f.Requirement, Verdict: j.verdict, Expected: f.Want, Found: j.result.Found, Record: f.Record, Field: f.Field,
			})
		}
	}
	return play
}
