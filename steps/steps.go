// Package steps turns the phrases of the feature files into calls on the lab and questions to the judge.
package steps

import (
	"cmp"
	"regexp"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	frame "github.com/mmspec/mmspec/internal/steps"
)

// A Definition is what one phrase means when the SUT has one role.
type Definition struct {
	// Phrase has the names of Parameters where a scenario puts values.
	Phrase string
	Role   catalog.Role
	// Rules are the requirements whose rule says this phrase. Such a step only reports what the rule found.
	Rules   []string
	Pattern *regexp.Regexp
}

// A Library is every step.
type Library struct {
	Definitions []Definition

	library *frame.Library
	err     error // why there is none
}

// NewLibrary gathers the steps, and makes one of each rule. If they do not fit together, Bind says why.
func NewLibrary(book *judge.Book) *Library {
	library, err := protocols.All().Library(book)
	if err != nil {
		return &Library{err: err}
	}
	l := &Library{library: library}
	for _, d := range library.Definitions {
		l.Definitions = append(l.Definitions, Definition{Phrase: d.Phrase, Role: d.Role, Rules: d.Rules, Pattern: d.Pattern})
	}
	return l
}

// Bind finds the meaning of a line. Where several rules say the same, those among the scenario's requirements are meant.
func (l *Library) Bind(role catalog.Role, text string, requirements []string) (Step, error) {
	if l.err != nil {
		return Step{}, l.err
	}
	return cmp.Or(l.library, &frame.Library{}).Bind(role, text, requirements)
}

// A Step is a line of a scenario, bound to its definition.
type Step = frame.Step

// A World is the state of one scenario.
type World = frame.World

// NewWorld starts a scenario in a session, and sees to it that its users are left de-registered.
func NewWorld(session *lab.Session, j *judge.Judge) *World { return frame.NewWorld(session, j) }

// A Parameter is a place in a phrase where a scenario puts a value.
type Parameter = frame.Parameter

// Parameters lists what phrases can hold.
func Parameters() []Parameter { return protocols.All().Parameters() }
