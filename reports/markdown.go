package reports

import (
	"fmt"
	"strings"
)

// markdownRows keeps a summary well under the 1 MiB that GitHub shows.
const markdownRows = 50

// markdown is the summary for a CI page. What is new comes first, and what a baseline knows is folded away.
func (r *Results) markdown() []byte {
	var b strings.Builder
	fmt.Fprintf(&b, "## mmspec: %s is %s\n\n", literal(r.SUT.Name), r.Grade)
	fmt.Fprintf(&b, "Requirements: %s.\n", r.Tally())
	for _, caveat := range r.Caveats() {
		fmt.Fprintf(&b, "\n- %s", literal(caveat))
	}
	b.WriteString("\n")
	var regressions, known [][2]string
	for _, regression := range r.Gate.Regressions {
		regressions = append(regressions, [2]string{regression.ID, regression.Reason})
	}
	fresh := map[Verdict][][2]string{}
	for _, item := range r.Items() {
		if item.Known != "" {
			known = append(known, [2]string{item.ID, string(item.Verdict) + ": " + item.Known})
		} else {
			fresh[item.Verdict] = append(fresh[item.Verdict], [2]string{item.ID, item.Reason})
		}
	}
	markdownHarnessFaults(&b, r.HarnessFaults)
	markdownTable(&b, "Failures", fresh[Fail], true)
	markdownTable(&b, "Regressions", regressions, true)
	markdownTable(&b, "Could not be judged", fresh[Inconclusive], true)
	markdownTable(&b, "Warnings", fresh[Warn], false)
	markdownTable(&b, "Known from the baseline", known, false)
	markdownTable(&b, "Not run", fresh[NotRun], false)
	return []byte(b.String())
}

func markdownTable(b *strings.Builder, heading string, rows [][2]string, open bool) {
	if len(rows) == 0 {
		return
	}
	tag := "<details>"
	if open {
		tag = "<details open>"
	}
	fmt.Fprintf(b, "\n%s<summary>%s: %d</summary>\n\n| Id | Reason |\n|---|---|\n", tag, heading, len(rows))
	for _, row := range rows[:min(len(rows), markdownRows)] {
		fmt.Fprintf(b, "| %s | %s |\n", literal(row[0]), literal(row[1]))
	}
	if more := len(rows) - markdownRows; more > 0 {
		fmt.Fprintf(b, "\nresults.json has %d more.\n", more)
	}
	b.WriteString("\n</details>\n")
}

// literal makes text a code span. Escapes would not do: GitHub and GitLab link URLs, @names and #numbers all the same.
func literal(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	// Readers differ on whether a bar after a backslash ends a table cell, so none is written.
	return fence + " " + strings.ReplaceAll(text, "|", "¦") + " " + fence
}
