package steps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// boxJudgeSteps look at what an MMBox holds. It may also hold MMs that are not the scenario's.
func boxJudgeSteps() []step {
	return []step{
		{"the view lists {string}{with}", func(c call) result { return c.lists(c.headers(1)) }},
		{"the view lists {string}, but not {string}", func(c call) result {
			return inTurn(func() result { return c.lists(nil) }, func() result { return c.omits(1) })
		}},
		{"the view does not list {string}", func(c call) result { return c.omits(0) }},
		{"the view is the one before it from that index on", call.beginsAtStart},
		{"{string} can be retrieved from the MMBox", withKept(0, func(c call, all []kept) result { return c.retrievesKept(all[0]) })},
		{"{string} can be retrieved or viewed in the MMBox", call.isKept},
		{"{string} has the state {string} in the MMBox", withDescription(func(c call, description *mms.PDU) result {
			state, _ := mms.MMState.Get(description)
			return rules.Require(state.String() == c.args[1], "%s", flow.Describe(description, mms.MMState.Field()))
		})},
		{"{string} has just the keywords {string} in the MMBox", withDescription(func(c call, description *mms.PDU) result {
			got := description.Keywords(mms.FlagAdd, mms.FlagFilter)
			return rules.Require(slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(listed(c.args[1])))), "the keywords %q", got)
		})},
		{"the MMBox still holds {string}, but no longer {string}", call.hasDeleted},
		{"the response names just the MM that does not exist as not deleted", withConfirmation(call.namesUndeleted)},
	}
}

// is goes by the subject only for a description that lacks its reference, since an earlier run may have left a namesake.
func (k kept) is(description *mms.PDU) bool {
	reference, _ := mms.ContentLocation.Get(description)
	id, _ := mms.MessageID.Get(description)
	subject, _ := mms.Subject.Get(description)
	return reference != "" && reference == k.reference || id != "" && id == k.id || reference == "" && subject == k.subject
}

// withView runs a step on the MMs that an argument names, and on the descriptions in the latest view.
func (c call) withView(arg int, judge func(k kept, descriptions []*mms.PDU) result) result {
	all, r := c.named(arg)
	if !r.Holds() {
		return r
	}
	return withConfirmation(func(_ call, e *flow.Event) (r result) {
		if !e.Is(mms.MboxViewConf) || !e.Succeeds() {
			return rules.Breach("%s", describeOutcome(e)).Because(listsBox)
		}
		for _, k := range all {
			if r = judge(k, e.PDU.Enclosed()); !r.Holds() {
				break
			}
		}
		return r
	})(c)
}

// lists looks for the MMs that the step names first.
func (c call) lists(headers []mms.Header) result {
	return c.withView(0, func(k kept, descriptions []*mms.PDU) result {
		at := slices.IndexFunc(descriptions, k.is)
		if at < 0 {
			return rules.Breach("a view of %d MMs, without %q", len(descriptions), k.subject)
		}
		if name := lacks(descriptions[at], headers); name != "" {
			field, _ := mms.ParseField(name)
			return rules.Breach("%q is listed with %s", k.subject, flow.Describe(descriptions[at], field))
		}
		return rules.OK()
	})
}

func (c call) omits(arg int) result {
	return c.withView(arg, func(k kept, descriptions []*mms.PDU) result {
		return rules.Require(!slices.ContainsFunc(descriptions, k.is), "a view with %q", k.subject)
	})
}

// beginsAtStart lets the first MM have the index 0 or 1, and the order be any that stays the same.
func (c call) beginsAtStart() result {
	return withConfirmation(func(_ call, e *flow.Event) result {
		whole := e.Last(flow.Sent(mms.MboxViewConf))
		start, stated := mms.Start.Get(e.Cause.PDU)
		switch {
		case whole == nil || !stated || start < 2 || start > uint64(len(whole.PDU.Enclosed())):
			return rules.Unclear("there has been no whole view with as many MMs as an X-Mms-Start of 2 or more").Because(listsBox)
		case len(whole.References()) != len(whole.PDU.Enclosed()):
			return rules.Unclear("the view has MMs without a reference").Because("MMS-8.1.10-8")
		}
		all, got := whole.References(), e.References()
		return rules.Require(slices.Equal(got, all[start:]) || slices.Equal(got, all[start-1:]),
			"the MMs %q, from index %d of %q", got, start, all)
	})(c)
}

func (c call) retrievesKept(k kept) result {
	before := len(c.session.Trace.Records())
	c.within(1, func(ctx context.Context) error { _, err := k.owner.Agent.Fetch(ctx, k.reference); return err })
	switch e := c.latestRetrieval(); {
	case e == nil || e.Seq <= before:
		return inTurn(c.hindrance, c.alive, func() result { return rules.Breach("no response from %s: %v", k.reference, c.problem) })
	case !e.Delivers():
		return shownBy(e, rules.Breach("%d and no MM from %s", e.Status(), k.reference))
	default:
		return shownBy(e, flow.Carries(k.content, e.Content))
	}
}

// isKept takes either way of finding an MM, so that a fault of one is not booked to the storing.
func (c call) isKept() result {
	all, r := c.named(0)
	if !r.Holds() {
		return r
	}
	if k := all[0]; k.reference != "" && c.retrievesKept(k).Holds() {
		return rules.OK()
	}
	return inTurn(func() result { return c.carriedOut(c.views(all[0].owner)) }, func() result { return c.lists(nil) })
}

// withDescription runs a step on what a new view says of the MM that the step names first.
func withDescription(judge func(call, *mms.PDU) result) func(call) result {
	return func(c call) result {
		all, r := c.named(0)
		if !r.Holds() {
			return r
		}
		asked := []mms.Header{
			mms.Attributes.Of(mms.Subject.Field()), mms.Attributes.Of(mms.MMState.Field()), mms.Attributes.Of(mms.MMFlags.Field()),
		}
		if r = c.carriedOut(c.views(all[0].owner, asked...)); !r.Holds() {
			return r
		}
		return c.withView(0, func(k kept, descriptions []*mms.PDU) result {
			switch at := slices.IndexFunc(descriptions, k.is); {
			case at < 0:
				return rules.Unclear("the view does not list %q", k.subject).Because(listsBox)
			case !descriptions[at].Has(mms.MMState.Field()):
				return rules.Unclear("the view does not give the state that it was asked for").Because(givesFields)
			default:
				return judge(c, descriptions[at])
			}
		})
	}
}

// hasDeleted asks both ways before it takes an MM for lost.
func (c call) hasDeleted() result {
	left, r := c.named(0)
	if !r.Holds() {
		return r
	}
	return inTurn(func() result { return c.carriedOut(c.views(left[0].owner)) }, func() result { return c.omits(1) }, func() result {
		r := c.lists(nil)
		if !r.Holds() && c.retrievesKept(left[0]).Holds() {
			return rules.Unclear("the view leaves out an MM that can be retrieved").Because(listsBox)
		}
		return r
	})
}

// namesUndeleted lets the response also list what was deleted, with Ok.
func (c call) namesUndeleted(e *flow.Event) result {
	asked := mms.ContentLocation.All(e.Cause.PDU)
	if len(asked) == 0 {
		return rules.Unclear("the latest request names no MM")
	}
	var failed []string
	for _, failure := range e.PDU.Failures() {
		failed = append(failed, failure.Locations...)
	}
	switch unknown := asked[len(asked)-1]; {
	case len(mms.ResponseStatus.All(e.PDU)) == 0:
		return rules.Unclear("the response has no status that can be read").Because("ENC-manage-3")
	case len(e.PDU.Failures()) == 0 && slices.Equal(mms.ContentLocation.All(e.PDU), []string{unknown}):
		return rules.Doubt("the right reference, but with no error status")
	default:
		return rules.Require(slices.Equal(failed, []string{unknown}), "errors for %q, where only %s does not exist", failed, unknown)
	}
}
