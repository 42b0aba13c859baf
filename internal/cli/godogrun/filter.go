package godogrun

import (
	"slices"
	"strings"

	"github.com/cucumber/godog"
)

// Narrow returns a tag filter that selects what the given one does, but for the hidden scenarios.
// One that has no tag to tell it from those that are shown stays in.
func Narrow(filter string, shown, hidden []*godog.Scenario) string {
	var exclusions []string
	for _, tag := range tellingTags(shown, hidden) {
		exclusions = append(exclusions, "~"+tag)
	}
	if len(exclusions) == 0 {
		return filter
	}
	without := strings.Join(exclusions, " && ")
	if filter == "" {
		return without
	}
	// A comma is "or", and binds less tightly than "&&".
	alternatives := strings.Split(filter, ",")
	for i := range alternatives {
		alternatives[i] += " && " + without
	}
	return strings.Join(alternatives, ",")
}

// tellingTags returns tags that only hidden scenarios have. It takes the commonest, since a command line has a limit.
func tellingTags(shown, hidden []*godog.Scenario) (tags []string) {
	counts := map[string]int{}
	for _, pickle := range hidden {
		for _, tag := range pickle.Tags {
			if !strings.ContainsAny(tag.Name, ",&") {
				counts[tag.Name]++
			}
		}
	}
	for _, pickle := range shown {
		for _, tag := range pickle.Tags {
			delete(counts, tag.Name)
		}
	}
	for _, pickle := range hidden {
		best := ""
		isCovered := false
		for _, tag := range pickle.Tags {
			isCovered = isCovered || slices.Contains(tags, tag.Name)
			if counts[tag.Name] > counts[best] {
				best = tag.Name
			}
		}
		if best != "" && !isCovered {
			tags = append(tags, best)
		}
	}
	return tags
}
