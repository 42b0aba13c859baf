package offline

import (
	"slices"

	"github.com/mmspec/mmspec/internal/trace"
)

// greet gives each group that a connection appears in the opening of that connection, as context.
func (s *groups) greet(g *group, it *item) {
	link := it.link()
	if it.Kind == trace.Opened {
		if len(s.openings) >= maxLinks {
			clear(s.openings)
		}
		s.openings[link] = []*item{it}
		return
	}
	opening := s.openings[link]
	if len(opening) > 0 && !g.greeted[opening[len(opening)-1]] {
		if g.greeted == nil {
			g.greeted = map[*item]bool{}
		}
		g.greeted[opening[len(opening)-1]], g.merged = true, true
		for _, earlier := range opening {
			repeat := *earlier
			repeat.judged, repeat.people, repeat.things = true, nil, nil
			s.hold(g, &repeat)
		}
	}
	if it.kind.Greets(it.Record) && len(opening) > 0 && len(opening) < 3 {
		s.openings[link] = append(opening, it)
	} else if it.Kind == trace.Closed {
		delete(s.openings, link)
	}
}

// inOrder sorts records. Of one that is there twice, it keeps the one that is yet to be judged.
func inOrder(items []*item) []*item {
	rank := func(it *item) int {
		if it.judged {
			return 2*it.order + 1
		}
		return 2 * it.order
	}
	slices.SortFunc(items, func(a, b *item) int { return rank(a) - rank(b) })
	return slices.CompactFunc(items, func(a, b *item) bool { return a.order == b.order })
}
