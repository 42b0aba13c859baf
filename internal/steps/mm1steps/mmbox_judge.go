package mm1steps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c Call) listsButOmits(present, absent string) result {
	return steps.InTurn(func() result { return c.lists(present, nil) }, func() result { return c.omits(absent) })
}

func (c Call) canBeRetrieved(subject string) result {
	return c.withKept(subject, func(all []kept) result { return c.retrievesKept(all[0]) })
}

func (c Call) hasState(subject, wanted string) result {
	return c.withDescription(subject, func(d description) result {
		state, _ := mms.MMState.Get(d.PDU)
		return rules.Wrong(d.field(mms.MMState.Field())).Due(wanted).Unless(state.String() == wanted, "%s", flow.Describe(d.PDU, mms.MMState.Field()))
	})
}

func (c Call) hasKeywords(subject, keywords string) result {
	return c.withDescription(subject, func(d description) result {
		got := d.Keywords(mms.FlagAdd, mms.FlagFilter)
		return rules.Wrong(d.field(mms.MMFlags.Field())).Due(keywords).
			Unless(slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(listed(keywords)))), "the keywords %q", got)
	})
}

func (c Call) namesOnlyUnknown() result { return c.withConfirmation(c.namesUndeleted) }

// A description is what a view says of one MM.
type description struct {
	*mms.PDU
	place fault.Field // in the record of the view
}

func descriptionsIn(view *flow.Event) []description {
	var all []description
	places := view.PDU.EnclosedFields()
	for i, pdu := range view.PDU.Enclosed() {
		all = append(all, description{pdu, view.InPDU(places[i])})
	}
	return all
}

func (d description) field(f mms.Field) fault.Field { return d.FieldOf(f).In(d.place) }

// is goes by the subject only for a description that lacks its reference, since an earlier run may have left a namesake.
func (k kept) is(d description) bool {
	reference, _ := mms.ContentLocation.Get(d.PDU)
	id, _ := mms.MessageID.Get(d.PDU)
	subject, _ := mms.Subject.Get(d.PDU)
	return reference != "" && reference == k.reference || id != "" && id == k.id || reference == "" && subject == k.subject
}

// withView runs a step on the MMs whose subjects a text lists, and on the descriptions in the latest view.
func (c Call) withView(subjects string, judge func(k kept, descriptions []description) result) result {
	all, r := c.named(subjects)
	if !r.Holds() {
		return r
	}
	return c.withConfirmation(func(e *flow.Event) (r result) {
		if !e.Is(mms.MboxViewConf) || !e.Succeeds() {
			return mmflow.WrongOutcome(e).Breach("%s", mmflow.DescribeOutcome(e)).Because(listsBox)
		}
		for _, k := range all {
			r = judge(k, descriptionsIn(e))
			if !r.Holds() {
				break
			}
		}
		return r
	})
}

func (c Call) lists(subjects string, headers []mms.Header) result {
	return c.withView(subjects, func(k kept, descriptions []description) result {
		at := slices.IndexFunc(descriptions, k.is)
		if at < 0 {
			return rules.Missing(mms.MboxDescr.String()).Breach("a view of %d MMs, without %q", len(descriptions), k.subject)
		}
		r := mmflow.HasHeaders(descriptions[at].PDU, headers)
		if r.Holds() {
			return r
		}
		return rules.Like(r.In(descriptions[at].place)).Breach("%q is listed with %s", k.subject, r.Found)
	})
}

func (c Call) omits(subjects string) result {
	return c.withView(subjects, func(k kept, descriptions []description) result {
		if at := slices.IndexFunc(descriptions, k.is); at >= 0 {
			return rules.Forbidden(descriptions[at].place.Named(mms.MboxDescr.String())).Breach("a view with %q", k.subject)
		}
		return rules.OK()
	})
}

// beginsAtStart lets the first MM have the index 0 or 1, and the order be any that stays the same.
func (c Call) beginsAtStart() result {
	return c.withConfirmation(func(e *flow.Event) result {
		whole := e.Last(flow.Sent(mms.MboxViewConf))
		start, stated := mms.Start.Get(e.Cause.PDU)
		switch {
		case whole == nil || !stated || start < 2 || start > uint64(len(whole.PDU.Enclosed())):
			return rules.Unclear("there has been no whole view with as many MMs as an X-Mms-Start of 2 or more").Because(listsBox)
		case len(whole.References()) != len(whole.PDU.Enclosed()):
			return rules.Unclear("the view has MMs without a reference").Because("MMS-8.1.10-8")
		}
		all := whole.References()
		got := e.References()
		return rules.Wrong(e.InPDU(e.PDU.BodyField())).Unless(slices.Equal(got, all[start:]) || slices.Equal(got, all[start-1:]),
			"the MMs %q, from index %d of %q", got, start, all)
	})
}

func (c Call) retrievesKept(k kept) result {
	before := c.LastRecord()
	c.Within(1, func(ctx context.Context) error {
		_, err := k.owner.Agent.Fetch(ctx, k.reference)
		return err
	})
	switch e := c.LatestRetrieval(); {
	case e == nil || e.Seq <= before:
		return steps.InTurn(c.SkipIfLacking, c.Alive, func() result {
			return rules.NoMessage("HTTP response").Breach("no response from %s: %v", k.reference, c.Problem)
		})
	case !e.Delivers():
		return steps.ShownBy(e, rules.Wrong(e.OutcomeField()).Breach("%d and no MM from %s", e.Status(), k.reference))
	default:
		return steps.ShownBy(e, flow.Carries(k.content, e.Content))
	}
}

// isKept takes either way of finding an MM, so that a fault of one is not booked to the storing.
func (c Call) isKept(subject string) result {
	all, r := c.named(subject)
	if !r.Holds() {
		return r
	}
	if k := all[0]; k.reference != "" && c.retrievesKept(k).Holds() {
		return rules.OK()
	}
	return steps.InTurn(func() result { return c.carriedOut(c.views(all[0].owner)) }, func() result { return c.lists(subject, nil) })
}

// withDescription runs a step on what a new view says of an MM.
func (c Call) withDescription(subject string, judge func(description) result) result {
	all, r := c.named(subject)
	if !r.Holds() {
		return r
	}
	asked := []mms.Header{
		mms.Attributes.Of(mms.Subject.Field()), mms.Attributes.Of(mms.MMState.Field()), mms.Attributes.Of(mms.MMFlags.Field()),
	}
	r = c.carriedOut(c.views(all[0].owner, asked...))
	if !r.Holds() {
		return r
	}
	return c.withView(subject, func(k kept, descriptions []description) result {
		switch at := slices.IndexFunc(descriptions, k.is); {
		case at < 0:
			return rules.Unclear("the view does not list %q", k.subject).Because(listsBox)
		case !descriptions[at].Has(mms.MMState.Field()):
			return rules.Unclear("the view does not give the state that it was asked for").Because(givesFields)
		default:
			return judge(descriptions[at])
		}
	})
}

// hasDeleted asks both ways before it takes an MM for lost.
func (c Call) hasDeleted(present, deleted string) result {
	left, r := c.named(present)
	if !r.Holds() {
		return r
	}
	return steps.InTurn(func() result { return c.carriedOut(c.views(left[0].owner)) }, func() result { return c.omits(deleted) }, func() result {
		r := c.lists(present, nil)
		if !r.Holds() && c.retrievesKept(left[0]).Holds() {
			return rules.Unclear("the view leaves out an MM that can be retrieved").Because(listsBox)
		}
		return r
	})
}

// namesUndeleted lets the response also list what was deleted, with Ok.
func (c Call) namesUndeleted(e *flow.Event) result {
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
		return rules.Wrong(e.PDUField(mms.ResponseStatus.Field())).Doubt("the right reference, but with no error status")
	default:
		return rules.Wrong(e.PDUField(mms.ContentLocation.Field())).Due(unknown).
			Unless(slices.Equal(failed, []string{unknown}), "errors for %q, where only %s does not exist", failed, unknown)
	}
}
