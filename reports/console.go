package reports

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A Console shows a run to a person. On a terminal it keeps one line of progress and prints only what needs
// attention; elsewhere it prints a plain line per scenario. It is safe for concurrent use.
type Console struct {
	Out    io.Writer
	Width  int // of the terminal, or 0 if Out is not one
	Colour bool

	mu      sync.Mutex
	total   int
	done    int
	running []string
}

// Begin announces a run of the given number of scenarios.
func (c *Console) Begin(name string, scenarios int) {
	c.total = scenarios
	fmt.Fprintf(c.Out, "Testing %s with %s\n\n", name, Plural(scenarios, "scenario"))
}

// Started notes that a scenario is running.
func (c *Console) Started(id string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.running = append(c.running, id)
	c.progress()
}

// Finished shows a scenario's verdict.
func (c *Console) Finished(s Scenario) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.done++
	c.running = slices.DeleteFunc(c.running, func(id string) bool { return id == s.ID })
	if c.Width == 0 || s.Verdict == Fail || s.Verdict == Warn || s.Verdict == Inconclusive {
		c.clear()
		if s.HarnessFault && !strings.Contains(s.Name, s.Reason) {
			s.Name += " (" + notTheProduct + ")"
		}
		fmt.Fprintf(c.Out, "%s %-5s  %s: %s\n", c.paint(s.Verdict, fmt.Sprintf("%-14s", s.Verdict)), s.Role, s.ID, s.Name)
	}
	c.progress()
}

func (c *Console) progress() {
	if c.Width == 0 {
		return
	}
	const cells = 20
	filled := min(cells, cells*c.done/max(c.total, 1))
	line := fmt.Sprintf("[%s%s] %d/%d  %s", strings.Repeat("#", filled), strings.Repeat(".", cells-filled), c.done, c.total, strings.Join(c.running, " "))
	c.clear()
	fmt.Fprint(c.Out, line[:min(len(line), c.Width-1)])
}

func (c *Console) clear() {
	if c.Width > 0 {
		fmt.Fprint(c.Out, "\r\x1b[K")
	}
}

func (c *Console) paint(verdict Verdict, text string) string {
	code := map[Verdict]string{Pass: "32", Fail: "1;31", Warn: "33", Inconclusive: "35"}[verdict]
	if !c.Colour || code == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Summary shows each failure and warning, what was left unjudged and why, and the grade.
func (c *Console) Summary(r *Results, dir string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clear()
	for _, verdict := range []Verdict{Fail, Warn} {
		for _, q := range r.Requirements {
			if q.Verdict == verdict && q.Known == "" {
				fmt.Fprintf(c.Out, "\n%s %s (%s, %s %s)\n  %s\n%s", c.paint(verdict, strings.ToUpper(string(verdict))),
					q.ID, q.Level, q.Source, q.Clause, q.Text, q.details(dir))
			}
		}
	}
	for _, s := range r.Scenarios {
		if len(s.Requirements) == 0 && s.Known == "" && (s.Verdict == Fail || s.Verdict == Inconclusive) {
			place := s.File
			if s.Line > 0 {
				place += fmt.Sprint(":", s.Line)
			}
			fmt.Fprintf(c.Out, "\n%s %s (%s)\n  %s\n", c.paint(s.Verdict, strings.ToUpper(string(s.Verdict))), s.ID, place, s.Reason)
		}
	}
	c.staticItems(r)
	c.grouped(r, Inconclusive, "Could not be judged")
	c.grouped(r, NotRun, "Not run")
	if r.Interrupted {
		fmt.Fprint(c.Out, "\nThe run was interrupted.\n")
	}
	c.harnessFaults(r, dir)
	c.gate(r)
	fmt.Fprintf(c.Out, "\nRequirements: %s\nGrade: %s, in %.1f s. Reports are in %s\n", r.tally(c.paint), r.Grade, r.Seconds, dir)
}

// gate shows how the run differs from its baseline and snapshots.
func (c *Console) gate(r *Results) {
	const shown = 10 // a changed header shows in every scenario
	for _, regression := range r.Gate.Regressions[:min(len(r.Gate.Regressions), shown)] {
		fmt.Fprintf(c.Out, "\n%s %s: %s\n%s", c.paint(Fail, "REGRESSION"), regression.ID, regression.Reason, regression.Diff)
	}
	if more := len(r.Gate.Regressions) - shown; more > 0 {
		fmt.Fprintf(c.Out, "\nresults.json has %s.\n", Plural(more, "further regression"))
	}
	if len(r.Gate.Regressions) > 0 {
		fmt.Fprint(c.Out, "\nIf that is meant, record it with --update-baseline or --update-snapshots.\n")
	}
	if r.Gate.Baseline != "" {
		known := slices.DeleteFunc(r.Items(), func(item Item) bool { return item.Known == "" })
		fmt.Fprintf(c.Out, "\nThe baseline lets %s through.\n", Plural(len(known), "verdict"))
	}
}

// grouped lists requirements under their reason, since one cause often stands behind many.
func (c *Console) grouped(r *Results, verdict Verdict, heading string) {
	var reasons []string
	ids := map[string][]string{}
	for _, q := range r.Requirements {
		if q.Verdict == verdict && q.Known == "" {
			if ids[q.Reason] == nil {
				reasons = append(reasons, q.Reason)
			}
			ids[q.Reason] = append(ids[q.Reason], q.ID)
		}
	}
	if len(reasons) > 0 {
		fmt.Fprintf(c.Out, "\n%s\n", c.paint(verdict, heading))
	}
	const shown = 3
	for _, reason := range reasons {
		list := strings.Join(ids[reason][:min(len(ids[reason]), shown)], ", ")
		if more := len(ids[reason]) - shown; more > 0 {
			list += fmt.Sprintf(" and %d more", more)
		}
		fmt.Fprintf(c.Out, "  %s: %s\n", list, reason)
	}
}

// details says what was acceptable, what arrived, where the evidence is, and how to run it again.
func (q Requirement) details(dir string) string {
	f := q.Finding
	if f == nil {
		return ""
	}
	text := fmt.Sprintf("  expected  %s\n  found     %s", f.Expected, f.Found)
	if f.Count > 1 {
		text += fmt.Sprintf(" (and %d more like it)", f.Count-1)
	}
	if f.File != "" {
		text += "\n  file      " + f.File
	}
	if f.Frame != 0 {
		text += fmt.Sprint(", frame ", f.Frame)
	}
	if f.Evidence != "" {
		text += "\n  evidence  " + filepath.Join(dir, f.Evidence)
	}
	if f.Record != 0 {
		text += fmt.Sprintf(", record #%d", f.Record)
	}
	return text + "\n  rerun     " + f.Rerun + "\n"
}

// Plural returns a number and a noun that agrees with it.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
