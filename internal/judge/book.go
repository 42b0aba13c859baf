package judge

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

// A Part is what one protocol brings to the judge.
type Part struct {
	Rules []RuleSet
	// Track, if set, starts to follow a trace. It may ask the judge for the trackers of the parts before it.
	Track func(*Judge) Tracker
}

// A RuleSet is rules on one type of event.
type RuleSet interface {
	bind(*catalog.Catalog) ([]Entry, error)
	addTo(c chapter, applies func(id string) bool)
}

// RulesOf makes a set of rules.
func RulesOf[E any](all []rules.Rule[E]) RuleSet { return ruleSet[E](all) }

type ruleSet[E any] []rules.Rule[E]

func (s ruleSet[E]) bind(c *catalog.Catalog) (entries []Entry, err error) {
	for _, rule := range s {
		requirement, ok := c.Find(rule.ID)
		if !ok {
			return nil, fmt.Errorf("a rule is bound to %s, which is not in the catalogue", rule.ID)
		}
		entries = append(entries, Entry{requirement, rule.Says})
	}
	return entries, nil
}

func (s ruleSet[E]) addTo(c chapter, applies func(string) bool) {
	family := familyIn[E](c)
	for i := range s {
		if applies(s[i].ID) {
			family = family.With(&s[i])
		}
	}
	c[reflect.TypeFor[E]()] = family
}

// A chapter is the rules that apply to one kind of SUT: a rules.Family for each type of event.
type chapter map[reflect.Type]interface{ IsEmpty() bool }

func familyIn[E any](c chapter) rules.Family[E] {
	family, _ := c[reflect.TypeFor[E]()].(rules.Family[E])
	return family
}

// An Entry describes one rule.
type Entry struct {
	Requirement catalog.Requirement
	Says        string
}

// A Book is all the rules, each bound to its row of the catalogue.
type Book struct {
	catalog *catalog.Catalog
	parts   []Part
	entries []Entry

	mu       sync.Mutex
	chapters map[string]chapter // by role and capabilities
}

// NewBook gathers the rules. A record goes to the tracker of the last part first, which may keep it from the others.
func NewBook(c *catalog.Catalog, parts ...Part) (*Book, error) {
	b := &Book{catalog: c, parts: parts, chapters: map[string]chapter{}}
	for _, part := range parts {
		for _, set := range part.Rules {
			entries, err := set.bind(c)
			if err != nil {
				return nil, err
			}
			b.entries = append(b.entries, entries...)
		}
	}
	return b, nil
}

// Entries lists the rules.
func (b *Book) Entries() []Entry { return b.entries }

// maxChapters bounds what a capture can make a book keep, by implying ever other capabilities.
const maxChapters = 1024

func (b *Book) chapterFor(p *profile.Profile) chapter {
	key := append(make([]byte, 0, 256), p.Role...)
	for _, c := range p.Capabilities {
		key = append(append(key, ' '), c...)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	c := b.chapters[string(key)]
	if c == nil {
		if len(b.chapters) == maxChapters {
			clear(b.chapters)
		}
		c = b.newChapter(p)
		b.chapters[string(key)] = c
	}
	return c
}

func (b *Book) newChapter(p *profile.Profile) chapter {
	applies := func(id string) bool {
		r := &b.catalog.All[b.catalog.Index(id)]
		return r.Role == p.Role && catalog.Unmet(r.When, p.Capabilities) == ""
	}
	c := chapter{}
	for _, part := range b.parts {
		for _, set := range part.Rules {
			set.addTo(c, applies)
		}
	}
	return c
}
