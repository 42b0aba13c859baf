package mm1steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

func (c Call) offersNoFreeReply(actor *lab.Actor) result {
	return c.unlessRefused(actor, func(d *flow.Delivery) result {
		for _, e := range []*flow.Event{d.Notice(), d.Retrieval} {
			if e.PDU.Has(mms.ReplyCharging.Field()) {
				return steps.ShownBy(e, rules.Forbidden(e.PDUField(mms.ReplyCharging.Field())).
					Breach("%s with %s", e.Name(), flow.Describe(e.PDU, mms.ReplyCharging.Field())))
			}
		}
		return rules.OK()
	})
}

func (c Call) retrievesUnlessRefused(actor *lab.Actor) result {
	retrieved := false
	r := c.unlessRefused(actor, func(*flow.Delivery) result {
		retrieved = true
		return result{}
	})
	if r.Holds() && !retrieved {
		return rules.NotUsed("the relay refuses to forward the MM")
	}
	return r
}

func (c Call) deletesNotified(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return c.manages(actor, deletesWaiting, mms.DeleteReq, mms.ContentLocation.Of(c.locationOf(d)))
	})
}

func (c Call) deletesUnknownMM(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return c.manages(actor, deletesWaiting, mms.DeleteReq, mms.ContentLocation.Of(another(c.locationOf(d))))
	})
}

func (c Call) isNoLongerServed() result {
	e := c.LatestRetrieval()
	if e == nil {
		return rules.Unclear("no retrieval has been answered")
	}
	return steps.ShownBy(e, rules.Forbidden(e.Content.Field()).Unless(e.MM == nil || !flow.Carries(e.MM.Content, e.Content).Holds(), "the MM"))
}

func (c Call) ordersCancel(actor *lab.Actor) result {
	return c.withRetrieved(actor, func(_ *flow.Delivery, id string) result {
		c.Act(sendsCancel)
		return c.Order(actor, hook.Request{Action: hook.Cancel, MessageID: id})
	})
}

const sendsCancel = "MMS-8.1.13-1"

func (c Call) repliesFree(actor *lab.Actor, content payload.Content) result {
	return c.withRetrieved(actor, func(d *flow.Delivery, id string) result {
		c.Act("MMS-7.1.10-4")
		pdu := actor.Agent.NewRequest(mms.SendReq, mms.To.Of(d.MM.Sender.Address()), mms.ReplyChargingID.Of(id))
		return c.Request(func(ctx context.Context) error { return actor.Agent.Submit(ctx, pdu, content) })
	})
}

// deadlinePasses goes by the time that the sender offered, which a relay may only shorten.
func (c Call) deadlinePasses() result {
	m := c.LatestMM()
	if m == nil || !m.Headers.Has(mms.ReplyChargingDeadline.Field()) {
		return rules.Unclear("no MM with a deadline has been sent")
	}
	deadline, _ := mms.ReplyChargingDeadline.Get(m.Headers)
	left := time.Until(deadline.Resolve(m.Origin.At))
	if left > longestExpiry {
		return rules.Skip("the deadline is further off than a scenario waits")
	}
	c.Pass(left + time.Second + max(c.QuietTime()/2, time.Duration(c.Profile.Parameters.TimerLag)))
	return result{}
}

// unlessRefused has a user retrieve the MM of the latest request, and judges it. A refusal is OK.
func (c Call) unlessRefused(actor *lab.Actor, judge func(*flow.Delivery) result) result {
	e, r := c.Outcome()
	switch {
	case e == nil:
		return steps.Given(r, c.Cause)
	case !e.Accepts():
		return steps.ShownBy(e, rules.OK())
	}
	e, r = c.ArrivalFor(actor)
	if e == nil {
		return steps.Given(r, mmflow.NotifiesRecipient)
	}
	r = c.retrieves(e.Delivery)
	if !r.Holds() {
		return steps.Given(r, mmflow.AnswersRetrieval)
	}
	return judge(e.Delivery)
}

// isAskedToCancel also confirms the request, so that the relay does not repeat it.
func (c Call) isAskedToCancel(actor *lab.Actor) result {
	e, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, mms.CancelReq))
	if e != nil {
		transaction, _ := mms.TransactionID.Get(e.PDU)
		confirmation := actor.Agent.NewPDU(mms.CancelConf, transaction, mms.CancelStatus.Of(mms.CancelReceived)).RaiseVersion()
		c.Within(2, func(ctx context.Context) error { return actor.Agent.Tell(ctx, confirmation) })
	}
	return r.Because(c.Cause)
}
