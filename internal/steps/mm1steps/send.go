package mm1steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mm1sipsteps"
	"github.com/mmspec/mmspec/internal/steps/mm4steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// The requirements that most scenarios with MMs rest on, with a relay under test.
const (
	servesContent  = "MMS-8.1.5.4-11"
	acceptsForward = "MMS-7.1.4-3"
)

func (c Call) hasSent(sender *lab.Actor, content payload.Content, to []*lab.Actor, with []mms.Header) result {
	return c.SeeThrough(c.submits(sender, content, to, with), to)
}

func (c Call) forwardsForLater(actor *lab.Actor, to []*lab.Actor) result {
	return c.forwards(actor, to, c.forLater())
}

func (c Call) submitsForLater(sender *lab.Actor, content payload.Content, to []*lab.Actor) result {
	return c.submits(sender, content, to, c.forLater())
}

func (c Call) hasForwarded(actor *lab.Actor, to []*lab.Actor, with []mms.Header) result {
	return c.SeeThrough(c.forwards(actor, to, with), to)
}

func (c Call) isRefused() result {
	e, r := c.Outcome()
	if e == nil {
		return r
	}
	return steps.ShownBy(e, mmflow.WrongOutcome(e).Unless(!mmflow.IsGranted(e) && (e.PDU != nil || !e.IsSuccess()), "%s", mmflow.DescribeOutcome(e)))
}

// forLater returns a time of delivery that a relay cannot wait for and still respond in time.
func (c Call) forLater() []mms.Header {
	return []mms.Header{mms.DeliveryTime.Of(mms.After(c.AnswerTime() + time.Second))}
}

func (c Call) areOnline(actors []*lab.Actor) result {
	for _, actor := range actors {
		if c.Profile.Has(catalog.MM1HTTP) || actor.IsForeign() {
			continue
		}
		if r := mm1sipsteps.BringOnline(c.Frame(), actor); !r.Holds() {
			return r
		}
	}
	return result{}
}

func (c Call) submits(sender *lab.Actor, content payload.Content, to []*lab.Actor, with []mms.Header) result {
	if sender.IsOnInternet() {
		return rules.Unclear("%s has only Internet mail; write %q", sender.Name, sender.Name+" mails")
	}
	if sender.IsForeign() {
		return mm4steps.SendMM(c.Frame(), sender, content, to, with)
	}
	c.Act(mmflow.AcceptsSubmission)
	pdu := mms.Apply(sender.Agent.NewRequest(mms.SendReq, mmflow.ToHeaders(to...)...), with)
	return c.Request(func(ctx context.Context) error { return sender.Agent.Submit(ctx, pdu, content) })
}

// getsThrough is the control of a scenario on what lies beyond MM1: a relay that cannot pass on any MM is not to blame there.
func (c Call) getsThrough(content payload.Content, sender, recipient *lab.Actor, with []mms.Header) result {
	to := []*lab.Actor{recipient}
	if r := c.SeeThrough(c.submits(sender, content, to, with), to); !r.Holds() {
		return r
	}
	return c.Receives(recipient).Because(servesContent)
}

func (c Call) forwards(actor *lab.Actor, to []*lab.Actor, with []mms.Header) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result { return c.forwardsFrom(actor, c.locationOf(d), to, with) })
}

func (c Call) forwardsFrom(actor *lab.Actor, location string, to []*lab.Actor, with []mms.Header) result {
	c.Act(acceptsForward)
	pdu := mms.Apply(actor.Agent.NewRequest(mms.ForwardReq, append(mmflow.ToHeaders(to...), mms.ContentLocation.Of(location))...), with)
	return c.Request(func(ctx context.Context) error { return actor.Agent.Tell(ctx, pdu) })
}
