// Package enc holds the rules on the encoding of MMS PDUs and WSP. The codec does the checking: a row here names the
// codec's rules that one requirement reports. docs/readings-enc.md gives the reading that each follows.
package enc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/flow"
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

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] {
	all := pushRules()
	for _, s := range []side{uaSide(), relaySide()} {
		for _, q := range s.requirements {
			all = append(all, rules.New(q.id, q.says, func(e *flow.Event) rules.Result { return s.judge(q, e) }))
		}
	}
	return all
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

func (s side) judge(q requirement, e *flow.Event) rules.Result {
	if e.PDU == nil || q.only && !e.Is(q.home...) {
		return rules.Result{}
	}
	var r rules.Result
	for _, c := range e.Checks {
		switch {
		case !slices.Contains(q.rules, c.Rule):
		case c.Problem == "":
			r = rules.OK()
		case c.Kind == wsp.KindLimit:
			return rules.Unclear("%s", describe(e.PDU, c))
		case q.disputes(e.PDU):
			return rules.Doubt("%s", describe(e.PDU, c))
		default:
			return rules.Breach("%s", describe(e.PDU, c))
		}
	}
	if r.Outcome == rules.Met || !e.Is(q.home...) {
		return r
	}
	if c, found := q.obstacle(e); found {
		return rules.Unclear("it could not be read for what is %s", describe(e.PDU, c)).Because(s.owner(c.Rule))
	}
	return rules.Result{Outcome: rules.Unused, Got: "nothing that it applies to was sent"}
}

// obstacle returns the problem that kept the codec from applying the rules, unless they just had nothing to apply to.
func (b binding) obstacle(e *flow.Event) (mms.Check, bool) {
	problems := e.Checks.Problems()
	if len(problems) == 0 {
		return mms.Check{}, false
	}
	first := b.rules[0]
	readToEnd := slices.ContainsFunc(e.Checks, func(c mms.Check) bool { return c.Kind == mms.KindTruncated && c.Problem == "" })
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
	name, problem := "PDU", c.Problem
	if t := p.Type(); t >= mms.SendReq && t <= mms.CancelConf {
		name = t.String()
	}
	if !strings.HasPrefix(problem, c.Header) {
		problem = c.Header + ": " + problem
	}
	return fmt.Sprintf("at offset %d of the %s: %s", c.Offset, name, problem)
}
