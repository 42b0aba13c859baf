package reports

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A HarnessFault is a panic or failure of mmspec itself. It says nothing about the product.
type HarnessFault struct {
	Scenario string   `json:"scenario,omitempty"` // empty outside any
	Reason   string   `json:"reason"`
	Stack    []string `json:"stack,omitempty"`
	Evidence string   `json:"evidence,omitempty"` // a path from the folder of results.json
}

const notTheProduct = "mmspec itself went wrong, not the product"

func (f HarnessFault) place() string {
	if f.Scenario == "" {
		return "outside any scenario"
	}
	return f.Scenario
}

// harnessFaults shows each cause once, since one often strikes in every scenario.
func (c *Console) harnessFaults(r *Results, dir string) {
	if len(r.HarnessFaults) == 0 {
		return
	}
	fmt.Fprintf(c.Out, "\n%s %s\n", c.paint(Inconclusive, "HARNESS FAULT"), notTheProduct)
	var shown []string
	for _, f := range r.HarnessFaults {
		if slices.Contains(shown, f.Reason) {
			continue
		}
		shown = append(shown, f.Reason)
		fmt.Fprintf(c.Out, "  %s: %s\n", f.place(), f.Reason)
		if f.Evidence != "" {
			fmt.Fprintf(c.Out, "    evidence  %s\n", filepath.Join(dir, f.Evidence))
		}
	}
	fmt.Fprintf(c.Out, "  Please report it with results.json, which lists %s.\n", Plural(len(r.HarnessFaults), "such fault"))
}

func (root *junitSuites) addHarnessFaults(faults []HarnessFault) {
	for _, f := range faults {
		message := junitMessage{Message: f.Reason, Text: strings.Join(f.Stack, "\n")}
		root.add(notTheProduct, junitCase{Name: f.place(), Class: "harness-fault"}, Inconclusive, message)
	}
}

func markdownHarnessFaults(b *strings.Builder, faults []HarnessFault) {
	var rows [][2]string
	for _, f := range faults {
		rows = append(rows, [2]string{f.place(), f.Reason})
	}
	markdownTable(b, notTheProduct, rows, true)
}
