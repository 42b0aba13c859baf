package steps

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// A Definition is what one phrase means when the SUT has one role.
type Definition struct {
	// Phrase has the names of Parameters where a scenario puts values.
	Phrase string
	Role   catalog.Role
	// Rules are the requirements whose rule says this phrase. Such a step only reports what the rule found.
	Rules   []string
	Pattern *regexp.Regexp
	// MergedInto is set for a former phrase, and is the one that the manual gives in its place.
	MergedInto string

	syntax  *syntax
	handler *handler // nil if only a rule says the phrase
}

// A Library is every step.
type Library struct {
	Definitions []Definition

	parts      []Part
	parameters []Parameter
}

// NewLibrary gathers the steps of the parts, and makes one of each rule.
// It fails if a phrase is defined twice, or does not fit its function.
func NewLibrary(ruleEntries []judge.Entry, parts ...Part) (*Library, error) {
	parameters := Parameters(parts...)
	if err := checkDistinct(parameters); err != nil {
		return nil, err
	}
	b := builder{
		library:  &Library{parts: parts, parameters: parameters},
		syntaxes: map[string]*syntax{},
		places:   map[meaning]int{},
	}
	for _, part := range parts {
		for _, group := range part.Groups {
			if err := b.addGroup(group); err != nil {
				return nil, err
			}
		}
	}
	for _, rule := range ruleEntries {
		if err := b.addRule(rule); err != nil {
			return nil, fmt.Errorf("the rule for %s: %w", rule.Requirement.ID, err)
		}
	}
	return b.library, nil
}

// Manual lists the definitions but for the former phrases.
func (l *Library) Manual() []Definition {
	return slices.DeleteFunc(slices.Clone(l.Definitions), func(d Definition) bool { return d.MergedInto != "" })
}

// A meaning is a phrase as it is understood for one role.
type meaning struct {
	role   catalog.Role
	phrase string
}

type builder struct {
	library  *Library
	syntaxes map[string]*syntax // by phrase, so that the roles share each pattern
	places   map[meaning]int    // in the library's Definitions
}

func (b builder) addGroup(group Group) error {
	for _, entry := range group.entries {
		h := &handler{function: entry.function, needs: entry.needs, newCall: group.newCall}
		for i, phrase := range slices.Concat([]string{entry.phrase}, entry.former) {
			d, err := b.define(meaning{group.role, phrase})
			if err == nil {
				err = h.check(group.callType, d.syntax.parameters)
			}
			if err != nil {
				return fmt.Errorf("the step %q for @sut:%s: %w", phrase, group.role, err)
			}
			d.handler = h
			if i > 0 {
				d.MergedInto = entry.phrase
			}
		}
	}
	return nil
}

func (b builder) addRule(rule judge.Entry) error {
	m := meaning{rule.Requirement.Role, rule.Says}
	if _, known := b.places[m]; !known {
		if _, err := b.define(m); err != nil {
			return err
		}
	}
	d := &b.library.Definitions[b.places[m]]
	d.Rules = append(d.Rules, rule.Requirement.ID)
	return nil
}

// define adds a definition. The pointer is good until the next one is added.
func (b builder) define(m meaning) (*Definition, error) {
	if _, known := b.places[m]; known {
		return nil, errors.New("it is defined twice")
	}
	s := b.syntaxes[m.phrase]
	if s == nil {
		var err error
		if s, err = newSyntax(m.phrase, b.library.parameters); err != nil {
			return nil, err
		}
		b.syntaxes[m.phrase] = s
	}
	l := b.library
	b.places[m] = len(l.Definitions)
	l.Definitions = append(l.Definitions, Definition{Phrase: m.phrase, Role: m.role, Pattern: s.pattern, syntax: s})
	return &l.Definitions[b.places[m]], nil
}
