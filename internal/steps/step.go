package steps

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// A Step is a line of a scenario, bound to its definition.
type Step struct {
	Text   string
	Phrase string // of its definition
	Actors []string
	// Rules are the requirements that the step reports on, if it is a rule's.
	Rules []string

	library    *Library
	definition *Definition
	arguments  []string
}

// Bind finds the meaning of a line. Where several rules say the same, those among the scenario's requirements are meant.
func (l *Library) Bind(role catalog.Role, text string, requirements []string) (Step, error) {
	for i := range l.Definitions {
		d := &l.Definitions[i]
		if d.Role != role {
			continue
		}
		if arguments, matches := d.syntax.match(text); matches {
			s := Step{Text: text, Phrase: d.Phrase, library: l, definition: d, arguments: arguments}
			return s.complete(requirements)
		}
	}
	for _, d := range slices.Backward(l.Definitions) {
		if _, matches := d.syntax.match(text); matches {
			return Step{}, fmt.Errorf("the step %q is undefined for @sut:%s; it is a step for @sut:%s", text, role, d.Role)
		}
	}
	return Step{}, fmt.Errorf("the step %q is undefined; \"mmspec list steps\" shows those there are", text)
}

// complete checks the arguments, and fills in the actors and the rules.
func (s Step) complete(requirements []string) (Step, error) {
	d := s.definition
	for i, p := range d.syntax.parameters {
		s.Actors = append(s.Actors, p.actorsIn(s.arguments[i])...)
		if err := p.check(s.arguments[i]); err != nil {
			return s, err
		}
	}
	s.Rules = slices.DeleteFunc(slices.Clone(d.Rules), func(id string) bool { return !slices.Contains(requirements, id) })
	if len(d.Rules) > 0 && len(s.Rules) == 0 {
		return s, fmt.Errorf("the step %q decides %s; tag the scenario with the one that is meant", s.Text, strings.Join(d.Rules, " or "))
	}
	return s, nil
}

// Run carries the step out. A rule's step holds once the rule has looked at something, whatever it found.
func (s Step) Run(ctx context.Context, w *World) rules.Result {
	w.adopt(s.library)
	c := w.call(ctx)
	if len(s.Rules) > 0 {
		return c.awaitRules(s.Rules)
	}
	d := s.definition
	return c.doubted(func() result { return d.handler.run(c, d.syntax.parameters, s.arguments) })
}
