// Package mm7 holds the rules on the messages between relay and VASP, and on what becomes of an MM between MM7 and MM1.
// docs/mm7.md lists the readings that they take.
package mm7

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

type (
	event  = flow.Event
	rule   = rules.Rule[*event]
	result = rules.Result
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] {
	return slices.Concat(envelopeRules(), httpRules(), responseRules(), submissionRules(), deliveryRules(), reportRules(), vaspRules())
}

// both makes one demand of the relay and of the VASP.
func both(relay, vasp, says string, check func(*event) result) []rule {
	return []rule{rules.New(relay, says, check), rules.New(vasp, says, check)}
}

func is(types ...mm7.Type) func(*event) bool { return func(e *event) bool { return e.IsMM7(types...) } }

// Unreadable is the result of a check that a broken envelope keeps from being made.
func Unreadable(e *flow.Event) rules.Result {
	causes := map[catalog.Role]string{catalog.Relay: "MM7-12.8.1-1", catalog.VASP: "MM7-12.8.1-2"}
	return rules.Unclear("%s that could not be read to its end", e.Name()).Because(causes[e.From.Role])
}

// form reports what the codec has found of one kind.
func form(kind mm7.Kind) func(*event) result {
	return func(e *event) result {
		if !e.OnMM7() || e.MM7 == nil {
			return result{}
		}
		switch c, applied := e.MM7.Check(kind); {
		case !applied && e.MM7.Unreadable:
			return Unreadable(e)
		case !applied && e.Lacks(trace.Context):
			return result{}
		case !applied:
			return rules.NotUsed("nothing that it applies to was sent")
		case c.Problem == nil:
			return rules.OK()
		case c.Problem.Advisory:
			return inSOAP(e, c).Doubt("%s (at byte %d of the body)", c.Problem.Found, c.Problem.Offset)
		default:
			return inSOAP(e, c).Breach("%s (at byte %d of the body)", c.Problem.Found, c.Problem.Offset)
		}
	}
}

func inSOAP(e *event, c mm7.Check) rules.Suspect {
	problem := *c.Problem
	problem.Field = e.InSOAP(problem.Field)
	problem.Kind = problem.Kind.Of(problem.Field)
	return rules.Like(problem)
}

// has demands an element. If the MM that the message is about is known, the element must also be right.
func has(element string, right func(*event) result) func(*event) result {
	return func(e *event) result {
		if r := form(mm7.Mandatory(element))(e); r.Outcome != rules.Met || e.MM == nil {
			return r
		}
		return right(e)
	}
}

func describe(m *mm7.Message, element string) string {
	if text := m.Get(element); text != "" {
		return element + " " + text
	}
	return "no " + element
}
