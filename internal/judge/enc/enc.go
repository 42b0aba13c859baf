// Package enc holds the rules on the encoding of MMS PDUs and WSP. The codec does the checking: a row here names the
// codec's rules that one requirement reports. docs/readings-enc.md gives the reading that each follows.
package enc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A row gives one demand its id on the UA and on the relay. An id is empty where the role has no such row.
type row struct {
	ua, relay string
	says      string
	binding
}

// A side is the rows of one role.
type side struct {
	requirements []requirement
}

type requirement struct {
	id, says string
	binding
}

// A Table is the rows of both roles.
type Table struct {
	rules  []rules.Rule[*Event]
	rowsOf map[mms.Rule][]int // the places in rules of those that report it
}

// An Event has the codec's checks sorted by row, so that no row has to search them.
type Event struct {
	*flow.Event
	looked []bool // by row: whether one of its rules was applied
	faulty bool
}

// NewTable gathers the rows.
func NewTable() *Table {
	t := &Table{rules: pushRules(), rowsOf: map[mms.Rule][]int{}}
	first := len(t.rules)
	for _, s := range []side{uaSide(), relaySide()} {
		for _, q := range s.requirements {
			row := len(t.rules)
			t.rules = append(t.rules, rules.New(q.id, q.says, func(e *Event) rules.Result { return s.judge(&q, e, e.looked[row]) }))
			for _, rule := range q.rules {
				t.rowsOf[rule] = append(t.rowsOf[rule], row)
			}
		}
	}
	rules.When(func(e *Event) bool { return e.PDU != nil }, t.rules[first:]...)
	return t
}

// Rules returns every rule of the family.
func (t *Table) Rules() []rules.Rule[*Event] { return t.rules }

// Follow has the rules applied to what the SUT sends on MM1.
func (t *Table) Follow(j *judge.Judge, mms *flow.Tracker) {
	if !judge.HasRules[*Event](j) {
		return
	}
	apply := judge.Visitor[*Event](j)
	mms.Listen(func(e *flow.Event) {
		if e.FromSUT() && e.OnMM1OrMM4() {
			apply(t.Read(e))
		}
	})
}

// Read returns the event that the rules take.
func (t *Table) Read(of *flow.Event) *Event {
	e := &Event{Event: of}
	if e.PDU != nil {
		e.looked = make([]bool, len(t.rules))
	}
	for i := range e.Checks {
		e.faulty = e.faulty || e.Checks[i].Problem != nil
		for _, row := range t.rowsOf[e.Checks[i].Rule] {
			e.looked[row] = true
		}
	}
	return e
}

func uaSide() side    { return newSide(func(r row) string { return r.ua }) }
func relaySide() side { return newSide(func(r row) string { return r.relay }) }

func newSide(idOf func(row) string) side {
	var s side
	for _, r := range slices.Concat(frameRows(), orderRows(), headerRows(), pduRows(), manageRows(), valueRows(), textRows(), addressRows(), partRows()) {
		if id := idOf(r); id != "" {
			s.requirements = append(s.requirements, requirement{id, r.says, r.binding})
		}
	}
	for _, rule := range mms.Rules() {
		if rule.Kind == mms.KindValue && s.owner(rule) == "" {
			rest := &s.requirements[slices.IndexFunc(s.requirements, func(q requirement) bool { return q.rest == rule.Source() })]
			rest.rules = append(rest.rules, rule)
		}
	}
	return s
}

// owner returns the requirement that reports a rule of the codec, or "".
func (s side) owner(rule mms.Rule) string {
	for _, q := range s.requirements {
		if slices.Contains(q.rules, rule) {
			return q.id
		}
	}
	return ""
}

func (s side) judge(q *requirement, e *Event, looked bool) rules.Result {
	if (q.only || !looked) && !e.Is(q.home...) {
		return rules.Result{}
	}
	if e.faulty {
		if r := s.blame(q, e.Event, looked); r.Outcome != rules.NotSeen {
			return r
		}
	}
	if looked {
		return rules.OK()
	}
	// Most rows end here on each PDU, so the text is not put through a format.
	return rules.Result{Outcome: rules.Unused, Problem: fault.Problem{Found: "nothing that it applies to was sent"}}
}

// blame returns what the problems of a PDU mean for a row, if anything.
func (s side) blame(q *requirement, e *flow.Event, looked bool) rules.Result {
	for _, c := range e.Checks.Problems() {
		switch {
		case !slices.Contains(q.rules, c.Rule):
		case c.Kind == wsp.KindLimit:
			return rules.Unclear("%s", describe(e.PDU, c))
		case q.disputes(e.PDU):
			return rules.Like(e.PDUProblem(c)).Doubt("%s", describe(e.PDU, c))
		default:
			return rules.Like(e.PDUProblem(c)).Breach("%s", describe(e.PDU, c))
		}
	}
	if c, found := q.obstacle(e); found && !looked {
		return rules.Unclear("it could not be read for what is %s", describe(e.PDU, c)).Because(s.owner(c.Rule))
	}
	return rules.Result{}
}

// obstacle returns the problem that kept the codec from applying the rules, unless they just had nothing to apply to.
func (b binding) obstacle(e *flow.Event) (mms.Check, bool) {
	problems := e.Checks.Problems()
	first := b.rules[0]
	readToEnd := slices.ContainsFunc(e.Checks, func(c mms.Check) bool { return c.Kind == mms.KindTruncated && c.Problem == nil })
	for _, c := range slices.Backward(problems) {
		if !readToEnd || first.Kind == mms.KindMandatory || isOnParts(first) && hidesParts(c) {
			return c, true
		}
	}
	return mms.Check{}, false
}

func isOnParts(r mms.Rule) bool {
	kind := string(r.Kind)
	return strings.HasPrefix(kind, "part-") || strings.HasPrefix(kind, "related-") || r.Kind == wsp.KindCharsetAny || r.Kind == mms.KindContentTypeLast
}

func hidesParts(c mms.Check) bool {
	return c.Field == mms.ContentType.Field() ||
		slices.Contains([]mms.Kind{wsp.KindLimit, wsp.KindPartLength, wsp.KindPartCount, wsp.KindPartContentType, wsp.KindPartHeaders}, c.Kind)
}

func describe(p *mms.PDU, c mms.Check) string {
	name, problem := "PDU", c.Problem.Found
	if t := p.Type(); t >= mms.SendReq && t <= mms.CancelConf {
		name = t.String()
	}
	if !strings.HasPrefix(problem, c.Header) {
		problem = c.Header + ": " + problem
	}
	return fmt.Sprintf("at offset %d of the %s: %s", c.Problem.Offset, name, problem)
}
