package suite

import (
	"strings"

	messages "github.com/cucumber/messages/go/v34"
)

// A node is what a pickle leaves behind in the syntax tree: a line number, and a step's keyword or a row's first cell.
type node struct {
	line int
	text string
}

type nodeIndex map[string]node

func index(feature *messages.Feature) nodeIndex {
	nodes := nodeIndex{}
	if feature == nil {
		return nodes
	}
	for _, child := range feature.Children {
		nodes.add(child.Background, child.Scenario)
		if child.Rule != nil {
			for _, inner := range child.Rule.Children {
				nodes.add(inner.Background, inner.Scenario)
			}
		}
	}
	return nodes
}

func (n nodeIndex) add(background *messages.Background, scenario *messages.Scenario) {
	if background != nil {
		n.addSteps(background.Steps)
	}
	if scenario == nil {
		return
	}
	n[scenario.Id] = node{line: int(scenario.Location.Line)}
	n.addSteps(scenario.Steps)
	for _, examples := range scenario.Examples {
		for _, row := range examples.TableBody {
			entry := node{line: int(row.Location.Line)}
			if len(row.Cells) > 0 {
				entry.text = row.Cells[0].Value
			}
			n[row.Id] = entry
		}
	}
}

func (n nodeIndex) addSteps(steps []*messages.Step) {
	for _, step := range steps {
		n[step.Id] = node{int(step.Location.Line), strings.TrimSpace(step.Keyword)}
	}
}
