package runner

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
)

type findingKind struct {
	requirement string
	outcome     rules.Outcome
}

type notedKind struct {
	findingKind
	note string
}

func kindOf(f *rules.Finding) notedKind {
	kind := notedKind{findingKind: findingKind{f.Requirement, f.Outcome}}
	if f.Outcome == rules.Met {
		kind.note = f.Found
	}
	return kind
}

func isFault(f rules.Finding) bool { return f.Outcome == rules.Broken || f.Outcome == rules.Disputed }

// A counter folds findings of one kind into the first of them. It can be used again after a reset.
type counter struct {
	kept   []rules.Finding
	places map[notedKind]int
	next   int // where the next finding most likely belongs, as like messages give like findings in turn
}

func (c *counter) reset() {
	c.kept, c.next = c.kept[:0], 0
	clear(c.places)
}

// add keeps a finding, unless it may be folded and is not the first of its kind.
func (c *counter) add(f *rules.Finding, foldable bool) {
	if !foldable {
		c.kept = append(c.kept, *f)
		return
	}
	kind := kindOf(f)
	at, seen := c.next, c.next < len(c.kept) && kindOf(&c.kept[c.next]) == kind
	if !seen {
		at, seen = c.places[kind]
	}
	if seen {
		c.kept[at].Repeats++
	} else {
		if c.places == nil {
			c.places = map[notedKind]int{}
		}
		at, c.kept = len(c.kept), append(c.kept, *f)
		c.places[kind] = at
	}
	c.next = at + 1
}

// folded returns findings without the repeats of what was met or unused, of which no report shows more than the number.
func folded(findings []rules.Finding) []rules.Finding {
	c := counter{kept: findings[:0]}
	for i := range findings {
		c.add(&findings[i], findings[i].Outcome == rules.Met || findings[i].Outcome == rules.Unused)
	}
	return slices.Clone(c.kept)
}
