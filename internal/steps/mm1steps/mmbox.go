package mm1steps

import (
	"context"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// The requirements that scenarios on the MMBox rest on, with a relay under test.
const (
	storesInBox    = "MMS-8.1.9-1"
	listsBox       = "MMS-8.1.10-1"
	givesFields    = "MMS-8.1.10-9"
	takesUpload    = "MMS-8.1.11-1"
	deletesFromBox = "MMS-8.1.12-1"
	deletesWaiting = "MMS-8.1.14-1"
)

func (c Call) putsIntoBox(actor *lab.Actor, subject string, with []mms.Header) result {
	return c.uploads(actor, subject, nil, with)
}

func (c Call) hasPutIntoBox(actor *lab.Actor, subject string, with []mms.Header) result {
	return c.carriedOut(c.uploads(actor, subject, nil, with))
}

func (c Call) hasPutDescribedIntoBox(actor *lab.Actor, subject, stateName string, with []mms.Header) result {
	state, err := mms.ParseHeader(mms.MboxDescr, mms.MMState.Field().String(), stateName)
	if err != nil {
		return rules.Unclear("%v", err)
	}
	return c.carriedOut(c.uploads(actor, subject, []mms.Header{state}, with))
}

func (c Call) storesInMMBox(actor *lab.Actor, with []mms.Header) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result { return c.stores(actor, c.locationOf(d), with) })
}

func (c Call) hasStoredInMMBox(actor *lab.Actor, with []mms.Header) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return c.carriedOut(c.stores(actor, c.locationOf(d), with))
	})
}

func (c Call) storesUnknownMM(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return c.stores(actor, another(c.locationOf(d)), nil)
	})
}

func (c Call) hasUpdatedInBox(actor *lab.Actor, subject string, with []mms.Header) result {
	return c.withKept(subject, func(all []kept) result {
		return c.carriedOut(c.stores(actor, all[0].reference, with))
	})
}

func (c Call) viewsSome(actor *lab.Actor, subjects string, with []mms.Header) result {
	return c.withKept(subjects, func(all []kept) result {
		return c.views(actor, append(with, locations(all)...)...)
	})
}

func (c Call) deletesSome(actor *lab.Actor, subjects string) result {
	return c.withKept(subjects, func(all []kept) result {
		return c.manages(actor, deletesFromBox, mms.MboxDeleteReq, locations(all)...)
	})
}

func (c Call) deletesSomeAndUnknown(actor *lab.Actor, subjects string) result {
	return c.withKept(subjects, func(all []kept) result {
		unknown := all[0]
		unknown.reference = another(unknown.reference)
		if c.retrievesKept(unknown).Holds() {
			return stillKnown()
		}
		return c.manages(actor, deletesFromBox, mms.MboxDeleteReq, locations(append(all, unknown))...)
	})
}

// uploads sends a note to oneself. Its priority is there for a view to ask for.
func (c Call) uploads(actor *lab.Actor, subject string, described, headers []mms.Header) result {
	described = append(described, mms.From.Of(mms.SenderAddress(actor.User.Address())), mms.To.Of(actor.User.Address()),
		mms.Subject.Of(subject), mms.Priority.Of(mms.PriorityHigh))
	content := media.Text("The text of " + subject)
	return c.asks(actor, takesUpload, mms.Apply(actor.Agent.NewUpload(described, content), headers))
}

func (c Call) stores(actor *lab.Actor, reference string, headers []mms.Header) result {
	return c.manages(actor, storesInBox, mms.MboxStoreReq, append(headers, mms.ContentLocation.Of(reference))...)
}

func (c Call) views(actor *lab.Actor, headers ...mms.Header) result {
	return c.manages(actor, listsBox, mms.MboxViewReq, headers...)
}

func (c Call) manages(actor *lab.Actor, cause string, t mms.Type, headers ...mms.Header) result {
	return c.asks(actor, cause, mms.Apply(actor.Agent.NewManagement(t), headers))
}

func (c Call) asks(actor *lab.Actor, cause string, request *mms.PDU) result {
	c.Act(cause)
	return c.Request(func(ctx context.Context) error { return actor.Agent.Tell(ctx, request) })
}

// withConfirmation runs a step on the PDU that confirms the latest request.
func (c Call) withConfirmation(judge func(*flow.Event) result) result {
	e, r := c.Outcome()
	switch {
	case e == nil:
		return r
	case !mmflow.IsConfirmation(e):
		return steps.ShownBy(e, mmflow.WrongOutcome(e).Breach("%s", mmflow.DescribeOutcome(e))).Because(c.Cause)
	}
	return steps.ShownBy(e, judge(e))
}

// carriedOut sees a request through that a scenario needs, but does not judge.
func (c Call) carriedOut(sent result) result {
	if !sent.Holds() {
		return sent
	}
	return steps.Given(c.IsAccepted(), c.Cause)
}
