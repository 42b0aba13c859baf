// Package steps turns the phrases of the feature files into calls on the lab and questions to the judge.
package steps

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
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

	run        func(call) rules.Result
	parameters []Parameter // one for each group of Pattern
}

// A Library is every step.
type Library struct {
	Definitions []Definition

	parameters []Parameter
}

type step struct {
	phrase string
	run    func(call) rules.Result
}

// NewLibrary gathers the steps, and makes one of each rule.
func NewLibrary(book *judge.Book) *Library {
	l := &Library{parameters: Parameters()}
	l.add(catalog.UA, answerSteps(catalog.UA), uaSetupSteps(), uaSteps(), uaServiceSteps())
	l.add(catalog.UA, uaMessagingSteps(), uaRelaySteps())
	l.add(catalog.HSP, answerSteps(catalog.HSP), registerSteps(), registrarSteps(), proxySteps(), sendSteps(), receiveSteps())
	l.add(catalog.Relay, answerSteps(catalog.Relay), relaySteps())
	l.add(catalog.Relay, sendSteps(), receiveSteps(), foreignSteps())
	l.add(catalog.UA, carrierSteps(catalog.UA), uaCarrierSteps())
	l.add(catalog.Relay, carrierSteps(catalog.Relay), relayCarrierSteps())
	l.add(catalog.Relay, mm1Steps())
	l.add(catalog.UA, uaMM1Steps())
	l.add(catalog.Relay, mm4Steps(), internetSteps())
	l.add(catalog.Relay, callSteps(catalog.Relay, catalog.VASP), providerSteps())
	l.add(catalog.VASP, callSteps(catalog.VASP, catalog.Relay), vaspSteps())
	l.add(catalog.Relay, diameterSteps(catalog.Relay, catalog.MSCF), triggerSteps(), outcomeSteps())
	l.add(catalog.MSCF, diameterSteps(catalog.MSCF, catalog.Relay), mscfSteps())
	l.addPush()
	l.addSessions()
	for _, entry := range book.Entries() {
		role := entry.Requirement.Role
		at := slices.IndexFunc(l.Definitions, func(d Definition) bool { return d.Role == role && d.Phrase == entry.Says })
		if at < 0 {
			at = len(l.Definitions)
			l.add(role, []step{{phrase: entry.Says}})
		}
		l.Definitions[at].Rules = append(l.Definitions[at].Rules, entry.Requirement.ID)
	}
	return l
}

var parameterName = regexp.MustCompile(`\\\{(\w+)\\\}`)

func (l *Library) add(role catalog.Role, groups ...[]step) {
	for _, s := range slices.Concat(groups...) {
		d := Definition{Phrase: s.phrase, Role: role, run: s.run}
		d.Pattern = regexp.MustCompile("^" + parameterName.ReplaceAllStringFunc(regexp.QuoteMeta(s.phrase), func(name string) string {
			p := l.parameters[slices.IndexFunc(l.parameters, func(p Parameter) bool { return regexp.QuoteMeta(p.Name) == name })]
			if p.Name != "{is}" && p.Name != "{a}" {
				d.parameters = append(d.parameters, p)
			}
			return p.pattern
		}) + "$")
		l.Definitions = append(l.Definitions, d)
	}
}

// A Step is a line of a scenario, bound to its definition.
type Step struct {
	Text   string
	Phrase string // of its definition
	Actors []string
	// Rules are the requirements that the step reports on, if it is a rule's.
	Rules []string

	run  func(call) rules.Result
	args []string
}

// Bind finds the meaning of a line. Where several rules say the same, those among the scenario's requirements are meant.
func (l *Library) Bind(role catalog.Role, text string, requirements []string) (Step, error) {
	for _, d := range l.Definitions {
		if d.Role != role {
			continue
		}
		match := d.Pattern.FindStringSubmatch(text)
		if match == nil {
			continue
		}
		s := Step{Text: text, Phrase: d.Phrase, run: d.run, args: match[1:]}
		for i, p := range d.parameters {
			if s.Actors = append(s.Actors, actorsIn(p, s.args[i])...); p.check != nil {
				if err := p.check(s.args[i]); err != nil {
					return s, err
				}
			}
		}
		s.Rules = slices.DeleteFunc(slices.Clone(d.Rules), func(id string) bool { return !slices.Contains(requirements, id) })
		if len(d.Rules) > 0 && len(s.Rules) == 0 {
			return s, fmt.Errorf("the step %q decides %s; tag the scenario with the one that is meant", text, strings.Join(d.Rules, " or "))
		}
		return s, nil
	}
	for _, d := range slices.Backward(l.Definitions) {
		if d.Pattern.MatchString(text) {
			return Step{}, fmt.Errorf("the step %q is undefined for @sut:%s; it is a step for @sut:%s", text, role, d.Role)
		}
	}
	return Step{}, fmt.Errorf("the step %q is undefined; \"mmspec list steps\" shows those there are", text)
}

// Run carries the step out. A rule's step holds once the rule has looked at something, whatever it found.
func (s Step) Run(ctx context.Context, w *World) rules.Result {
	c := newCall(ctx, w, s.args)
	if len(s.Rules) > 0 {
		return c.awaitRules(s.Rules)
	}
	return c.doubted(s.run)
}
