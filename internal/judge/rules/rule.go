package rules

import "slices"

// A Rule decides one requirement on each event of type E that the SUT causes.
type Rule[E any] struct {
	ID string
	// Says is what the rule demands. It is the rule's step phrase, and what a failure gives as expected.
	Says string

	guards []*guard[E] // the outermost first
	check  func(E) Result
}

// A guard is a pointer, so that the rules which share it can be told.
type guard[E any] struct{ match func(E) bool }

// New returns a rule.
func New[E any](id, says string, check func(E) Result) Rule[E] {
	return Rule[E]{ID: id, Says: says, check: check}
}

// When narrows rules to the events that match.
func When[E any](match func(E) bool, rules ...Rule[E]) []Rule[E] {
	g := &guard[E]{match}
	for i := range rules {
		rules[i].guards = slices.Concat([]*guard[E]{g}, rules[i].guards)
	}
	return rules
}

// Check applies the rule to an event.
func (r Rule[E]) Check(event E) Result {
	if slices.ContainsFunc(r.guards, func(g *guard[E]) bool { return !g.match(event) }) {
		return Result{}
	}
	return r.check(event)
}

// A Family is rules in the form in which they are applied: each guard is asked once for all the rules behind it.
type Family[E any] []branch[E]

// A branch is a rule, or else a guard and what lies behind it.
type branch[E any] struct {
	rule   *Rule[E]
	guard  *guard[E]
	behind Family[E]
}

// IsEmpty reports whether the family has no rule.
func (f Family[E]) IsEmpty() bool { return len(f) == 0 }

// With returns the family with one more rule at its end.
func (f Family[E]) With(rule *Rule[E]) Family[E] { return f.with(rule, rule.guards) }

func (f Family[E]) with(rule *Rule[E], guards []*guard[E]) Family[E] {
	if len(guards) == 0 {
		return append(f, branch[E]{rule: rule})
	}
	if len(f) == 0 || f[len(f)-1].guard != guards[0] {
		f = append(f, branch[E]{guard: guards[0]})
	}
	last := &f[len(f)-1]
	last.behind = last.behind.with(rule, guards[1:])
	return f
}

// Apply appends what each rule makes of an event, which is the given record.
func (f Family[E]) Apply(findings []Finding, event E, record int) []Finding {
	for i := range f {
		if b := &f[i]; b.rule == nil {
			if b.guard.match(event) {
				findings = b.behind.Apply(findings, event, record)
			}
		} else if result := b.rule.check(event); result.Outcome != NotSeen {
			result.Want, result.Record = b.rule.Says, record
			findings = append(findings, Finding{Requirement: b.rule.ID, Result: result})
		}
	}
	return findings
}
