package judge

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/judge/enc"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/mm3"
	"github.com/mmspec/mmspec/internal/judge/mm4"
	"github.com/mmspec/mmspec/internal/judge/mm7"
	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

// A Book is all the rules, each bound to its row of the catalogue.
type Book struct {
	sip     []bound[*mm1sip.Event]
	flow    []bound[*flow.Event]
	enc     []bound[*enc.Event]
	mm10    []bound[*mm10.Event]
	push    []bound[*push.Event]
	session []bound[*session.Event]
	entries []Entry

	encodings *enc.Table

	mu       sync.Mutex
	chapters map[string]*chapter // by role and capabilities
}

// An Entry describes one rule.
type Entry struct {
	Requirement catalog.Requirement
	Says        string
}

type bound[E any] struct {
	requirement catalog.Requirement
	rule        rules.Rule[E]
}

// A chapter is the rules that apply to one kind of SUT.
type chapter struct {
	sip     rules.Family[*mm1sip.Event]
	flow    rules.Family[*flow.Event]
	enc     rules.Family[*enc.Event]
	mm10    rules.Family[*mm10.Event]
	push    rules.Family[*push.Event]
	session rules.Family[*session.Event]
}

// NewBook gathers the rules.
func NewBook(c *catalog.Catalog) (*Book, error) {
	b := &Book{encodings: enc.NewTable(), chapters: map[string]*chapter{}}
	flows := slices.Concat(rules.When(isOfMM1OrMM4, slices.Concat(mm1sip.MessagingRules(), mm3.Sparing(mm1.Rules()), mm4.Rules())...), mm3.Rules(), mm7.Rules())
	return b, errors.Join(bind(b, c, &b.sip, mm1sip.Rules()), bind(b, c, &b.flow, flows), bind(b, c, &b.enc, b.encodings.Rules()),
		bind(b, c, &b.mm10, mm10.Rules()), bind(b, c, &b.push, push.Rules()), bind(b, c, &b.session, session.Rules()))
}

// isOfMM1OrMM4 leaves out the HTTP of MM7 and the mail of MM3.
func isOfMM1OrMM4(e *flow.Event) bool { return !e.OnMM7() && !e.OnMM3() }

func bind[E any](b *Book, c *catalog.Catalog, all *[]bound[E], family []rules.Rule[E]) error {
	for _, rule := range family {
		requirement, ok := c.Find(rule.ID)
		if !ok {
			return fmt.Errorf("a rule is bound to %s, which is not in the catalogue", rule.ID)
		}
		*all, b.entries = append(*all, bound[E]{requirement, rule}), append(b.entries, Entry{requirement, rule.Says})
	}
	return nil
}

// Entries lists the rules.
func (b *Book) Entries() []Entry { return b.entries }

func (b *Book) chapterFor(p *profile.Profile) *chapter {
	key := append(make([]byte, 0, 256), p.Role...)
	for _, c := range p.Capabilities {
		key = append(append(key, ' '), c...)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	c := b.chapters[string(key)]
	if c == nil {
		c = &chapter{applicable(b.sip, p), applicable(b.flow, p), applicable(b.enc, p), applicable(b.mm10, p), applicable(b.push, p), applicable(b.session, p)}
		if len(b.chapters) == maxChapters {
			clear(b.chapters)
		}
		b.chapters[string(key)] = c
	}
	return c
}

// maxChapters bounds what a capture can make a book keep, by implying ever other capabilities.
const maxChapters = 1024

func applicable[E any](all []bound[E], p *profile.Profile) (family rules.Family[E]) {
	for i := range all {
		if r := &all[i].requirement; r.Role == p.Role && catalog.Unmet(r.When, p.Capabilities) == "" {
			family = family.With(&all[i].rule)
		}
	}
	return family
}
