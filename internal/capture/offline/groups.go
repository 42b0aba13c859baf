package offline

import (
	"container/list"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

// Limits that keep the memory and the time for each message the same in a capture of any length.
const (
	groupRecords = 256 // a longer group is judged in parts
	overlap      = 32  // records that a part repeats of the one before, as context
	heldRecords  = 16384
	heldBytes    = 64 << 20
)

// An item is a record on its way into a group.
type item struct {
	Seen
	kind        *Link
	people      []trace.Tie          // the users whom it is about, the likeliest first
	things      []trace.Tie          // its MM, transaction, URL or session
	users       []*profile.User      // those of them that the profile knows
	uses        []catalog.Capability // without a profile
	isReply     bool                 // only its connection says what it answers
	isAnonymous bool                 // it names no user by itself
	order       int
	judged      bool
}

func (it *item) link() capture.Flow {
	if it.From.Addr.Compare(it.To.Addr) < 0 {
		return capture.Flow{From: it.From.Addr, To: it.To.Addr}
	}
	return capture.Flow{From: it.To.Addr, To: it.From.Addr}
}

// A group is records that share users, MMs or connections, or else a scenario's records.
type group struct {
	items   []*item
	bytes   int
	merged  bool
	greeted map[*item]bool // by the last record of each opening that it has
	use     *list.Element  // nil once it is closed

	isScenario bool
	scenario   string
	users      []profile.User
	last       int // its last frame
}

// groups sorts records, and closes the group that has been still for longest when it holds too much.
type groups struct {
	judge          func(*group)
	byKey          map[trace.Tie]*group
	byLink         map[capture.Flow]*group
	byUse          list.List
	openings       map[capture.Flow][]*item
	count          int
	records, bytes int
}

func newGroups(judge func(*group)) *groups {
	return &groups{judge: judge, byKey: map[trace.Tie]*group{}, byLink: map[capture.Flow]*group{}, openings: map[capture.Flow][]*item{}}
}

func (s *groups) open() *group {
	g := &group{}
	g.use = s.byUse.PushBack(g)
	return g
}

// add puts a record into the group that it has a key of, and joins several such groups.
func (s *groups) add(it *item) {
	var g *group
	join := func(other *group) {
		if other != nil && !other.isScenario {
			g = s.join(g, other)
		}
	}
	before := s.byLink[it.link()]
	if it.isReply || len(it.people)+len(it.things) == 0 || before != nil && before.items[len(before.items)-1].Kind == trace.Opened {
		join(before)
	}
	for _, keys := range [][]trace.Tie{it.people, it.things} {
		for _, key := range keys {
			join(s.byKey[key])
		}
	}
	if g == nil {
		g = s.open()
	}
	s.put(g, it)
}

func (s *groups) join(a, b *group) *group {
	if a == nil || a == b {
		return b
	}
	if len(a.items) < len(b.items) {
		a, b = b, a
	}
	for _, it := range b.items {
		s.index(it, b, a)
	}
	a.items, a.bytes, a.merged = append(a.items, b.items...), a.bytes+b.bytes, true
	s.byUse.Remove(b.use)
	return a
}

// index moves a record's keys from one group to another. With nil they come from any, or go nowhere.
func (s *groups) index(it *item, from, to *group) {
	for _, keys := range [][]trace.Tie{it.people, it.things} {
		for _, key := range keys {
			move(s.byKey, key, from, to)
		}
	}
	move(s.byLink, it.link(), from, to)
}

func move[K comparable](index map[K]*group, key K, from, to *group) {
	switch {
	case from != nil && index[key] != from:
	case to == nil:
		delete(index, key)
	default:
		index[key] = to
	}
}

func (s *groups) put(g *group, it *item) {
	s.count++
	it.order = s.count
	if it.kind.Greets != nil {
		s.greet(g, it)
	}
	s.hold(g, it)
	s.byUse.MoveToBack(g.use)
	if len(g.items) >= groupRecords && !g.isScenario {
		s.close(g)
		next := s.open()
		for _, it := range g.items[max(0, len(g.items)-overlap):] {
			it.judged = true
			s.hold(next, it)
		}
	}
	for s.isFull() {
		s.close(s.byUse.Front().Value.(*group))
	}
}

// isFull gives a scenario the room that it had in its run.
func (s *groups) isFull() bool {
	if oldest := s.byUse.Front(); oldest != nil && oldest.Value.(*group).isScenario {
		return s.records > 8*trace.MaxRecords || s.bytes > 2*trace.MaxBytes
	}
	return s.records > heldRecords || s.bytes > heldBytes
}

func (s *groups) hold(g *group, it *item) {
	g.items, g.bytes = append(g.items, it), g.bytes+len(it.Data)
	s.records, s.bytes = s.records+1, s.bytes+len(it.Data)
	s.index(it, nil, g)
}

func (s *groups) close(g *group) {
	s.byUse.Remove(g.use)
	g.use, s.records, s.bytes = nil, s.records-len(g.items), s.bytes-g.bytes
	for _, it := range g.items {
		s.index(it, g, nil)
	}
	if g.merged {
		g.items = inOrder(g.items)
	}
	if s.judge(g); g.isScenario {
		g.items = nil
	}
}

func (s *groups) closeAll() {
	for s.byUse.Len() > 0 {
		s.close(s.byUse.Front().Value.(*group))
	}
}
