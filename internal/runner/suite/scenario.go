// Package suite reads feature files into scenarios whose tags and steps have been checked.
package suite

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	messages "github.com/cucumber/messages/go/v34"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
)

// A Scenario is one scenario, or one row of an outline.
type Scenario struct {
	// ID is the @id tag. A row of an outline adds a dot and its first cell.
	ID           string
	Name         string
	File         string
	Line         int
	Role         catalog.Role
	Requirements []string
	Needs        []catalog.Capability // its own, and those of its requirements
	Slow         bool
	Exclusive    bool
	Optional     bool // it looks for an option: a Then that does not hold only shows that the SUT does not use it
	Actors       []string
	Steps        []Step

	tagID string
	key   string
}

// A Step is one line of a scenario.
type Step struct {
	steps.Step
	Keyword string
	// Judges is true under Then. A Given or When that goes wrong only keeps the scenario from being judged.
	Judges bool
}

// Is reports whether id names the scenario, or the outline that it is a row of.
func (s *Scenario) Is(id string) bool { return id == s.ID || id == s.tagID }

// Own returns the requirements that the scenario's Then steps decide: those that no rule's step reports on.
// If there is only one requirement, both kinds of step decide it.
func (s *Scenario) Own() []string {
	if len(s.Requirements) == 1 {
		return s.Requirements
	}
	return slices.DeleteFunc(slices.Clone(s.Requirements), func(id string) bool {
		return slices.ContainsFunc(s.Steps, func(step Step) bool { return slices.Contains(step.Rules, id) })
	})
}

// DoesTheSameAs reports whether two scenarios have the same name, tags and steps, and the same steps under Then.
func (s *Scenario) DoesTheSameAs(other *Scenario) bool {
	return s.key == other.key && slices.EqualFunc(s.Steps, other.Steps, func(a, b Step) bool { return a.Judges == b.Judges })
}

// keyOf identifies a pickle by its content, since godog reads the files again and numbers them anew.
func keyOf(pickle *messages.Pickle) string {
	parts := []string{pickle.Name}
	for _, tag := range pickle.Tags {
		parts = append(parts, tag.Name)
	}
	for _, step := range pickle.Steps {
		parts = append(parts, step.Text)
	}
	return strings.Join(parts, "\n")
}

var (
	validID       = regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)
	requirementID = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]*-[\w.-]*\d$`)
)

func (s *Scenario) readTag(c *catalog.Catalog, tag string) error {
	name, value, hasValue := strings.Cut(strings.TrimPrefix(tag, "@"), ":")
	requirement, known := c.Find(name)
	switch lower := strings.ToLower(name); {
	case lower == "id":
		if s.tagID = value; !validID.MatchString(value) {
			return fmt.Errorf("%s: an id is lower-case letters and digits, joined by hyphens", tag)
		}
	case lower == "sut":
		return s.Role.UnmarshalText([]byte(value))
	case lower == "needs":
		var need catalog.Capability
		err := need.UnmarshalText([]byte(value))
		s.Needs = append(s.Needs, need)
		return err
	case lower == "slow":
		s.Slow = true
	case lower == "exclusive":
		s.Exclusive = true
	case lower == "optional":
		s.Optional = true
	case known:
		s.Requirements, s.Needs = append(s.Requirements, requirement.ID), append(s.Needs, requirement.When...)
	case hasValue:
		return fmt.Errorf("%s is not a tag of mmspec; allowed: @id:NAME, @sut:ROLE and @needs:CAPABILITY", tag)
	case requirementID.MatchString(name) && name != lower:
		return fmt.Errorf("%s is not a requirement of the catalogue", name)
	}
	return nil // a plain tag is the author's own
}

// check says what keeps the scenario's verdicts from meaning anything.
func (s *Scenario) check(c *catalog.Catalog) error {
	for _, id := range s.Requirements {
		if r, _ := c.Find(id); r.Role != s.Role {
			return fmt.Errorf("%s is a requirement on the %s, but the scenario is @sut:%s", id, r.Role.Title(), s.Role)
		}
	}
	expects := slices.ContainsFunc(s.Steps, func(step Step) bool { return step.Judges && len(step.Rules) == 0 })
	for _, id := range s.Requirements {
		if !expects && !slices.ContainsFunc(s.Steps, func(step Step) bool { return slices.Contains(step.Rules, id) }) {
			return fmt.Errorf("no Then step decides %s", id)
		}
	}
	switch {
	case !slices.ContainsFunc(s.Steps, func(step Step) bool { return step.Judges }):
		return errors.New("the scenario has no Then step, so it could not fail")
	case len(s.Actors) == 0 && s.Role != catalog.MSCF:
		return errors.New("the scenario names no user, such as Alice")
	}
	return nil
}
