package steps

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// serviceSteps provoke and judge a relay's optional services on MM1.
func serviceSteps() []step {
	return slices.Concat(boxSteps(), boxJudgeSteps(), clockSteps(), []step{
		{"{user} replies with {mm}, free of charge", withRetrieved(call.repliesFree)},
		{"the deadline for the reply passes", call.deadlinePasses},
		{"the relay refuses it, or {user} is offered no free reply", func(c call) result {
			return c.unlessRefused(func(d *flow.Delivery) result {
				for _, e := range []*flow.Event{d.Notice(), d.Retrieval} {
					if e.PDU.Has(mms.ReplyCharging.Field()) {
						return shownBy(e, rules.Breach("%s with %s", e.Name(), flow.Describe(e.PDU, mms.ReplyCharging.Field())))
					}
				}
				return rules.OK()
			})
		}},
		{"{user} retrieves the forwarded MM, unless the relay has refused it", func(c call) result {
			retrieved := false
			r := c.unlessRefused(func(*flow.Delivery) result { retrieved = true; return result{} })
			if r.Holds() && !retrieved {
				return rules.NotUsed("the relay refuses to forward the MM")
			}
			return r
		}},
		{"{user} deletes it from the relay", withDelivery(func(c call, d *flow.Delivery) result {
			return c.manages(c.user(0), deletesWaiting, mms.DeleteReq, mms.ContentLocation.Of(c.locationOf(d)))
		})},
		{"{user} deletes an MM that does not exist from the relay", withDelivery(func(c call, d *flow.Delivery) result {
			return c.manages(c.user(0), deletesWaiting, mms.DeleteReq, mms.ContentLocation.Of(another(c.locationOf(d))))
		})},
		{"the MM is no longer served", func(c call) result {
			e := c.latestRetrieval()
			if e == nil {
				return rules.Unclear("no retrieval has been answered")
			}
			return shownBy(e, rules.Require(e.MM == nil || !flow.Carries(e.MM.Content, e.Content).Holds(), "the MM"))
		}},
		{"the relay is told to cancel the MM that {user} has", withRetrieved(func(c call, _ *flow.Delivery, id string) result {
			c.act(sendsCancel)
			return c.order(c.user(0), hook.Request{Action: hook.Cancel, MessageID: id})
		})},
		{"{user} is asked to cancel it", call.isAskedToCancel},
	})
}

const sendsCancel = "MMS-8.1.13-1"

// withRetrieved is withDelivery for an MM that has been retrieved, and also gives the Message ID that it came with.
func withRetrieved(run func(c call, d *flow.Delivery, id string) result) func(call) result {
	return withDelivery(func(c call, d *flow.Delivery) result {
		if d.Retrieval == nil || d.MM == nil {
			return rules.Unclear("the MM has not been retrieved").Because(answersRetrieval)
		}
		id, stated := mms.MessageID.Get(d.Retrieval.PDU)
		if !stated {
			return rules.Unclear("the MM came without a Message ID").Because("MMS-8.1.5.4-2")
		}
		return run(c, d, id)
	})
}

func (c call) repliesFree(d *flow.Delivery, id string) result {
	c.act("MMS-7.1.10-4")
	agent := c.user(0).Agent
	pdu := agent.NewRequest(mms.SendReq, mms.To.Of(d.MM.Sender.Address()), mms.ReplyChargingID.Of(id))
	return c.request(func(ctx context.Context) error { return agent.Submit(ctx, pdu, c.content(1)) })
}

// deadlinePasses goes by the time that the sender offered, which a relay may only shorten.
func (c call) deadlinePasses() result {
	m := c.latestMM()
	if m == nil || !m.Headers.Has(mms.ReplyChargingDeadline.Field()) {
		return rules.Unclear("no MM with a deadline has been sent")
	}
	deadline, _ := mms.ReplyChargingDeadline.Get(m.Headers)
	left := time.Until(deadline.Resolve(m.Origin.At))
	if left > longestExpiry {
		return rules.Skip("the deadline is further off than a scenario waits")
	}
	c.pass(left + time.Second + max(c.quietTime()/2, time.Duration(c.profile.Parameters.TimerLag)))
	return result{}
}

// unlessRefused has the user whom the step names retrieve the MM of the latest request, and judges it. A refusal is OK.
func (c call) unlessRefused(judge func(*flow.Delivery) result) result {
	e, r := c.outcome()
	switch {
	case e == nil:
		return given(r, c.cause)
	case !e.Accepts():
		return shownBy(e, rules.OK())
	}
	if e, r = c.arrivalFor(c.user(0)); e == nil {
		return given(r, notifiesRecipient)
	}
	if r = c.retrieves(e.Delivery); !r.Holds() {
		return given(r, answersRetrieval)
	}
	return judge(e.Delivery)
}

// isAskedToCancel also confirms the request, so that the relay does not repeat it.
func (c call) isAskedToCancel() result {
	actor := c.user(0)
	e, r := c.mms().expect(c.session.PushPeer(), reaches(actor, mms.CancelReq))
	if e != nil {
		transaction, _ := mms.TransactionID.Get(e.PDU)
		confirmation := actor.Agent.NewPDU(mms.CancelConf, transaction, mms.CancelStatus.Of(mms.CancelReceived)).RaiseVersion()
		c.within(2, func(ctx context.Context) error { return actor.Agent.Tell(ctx, confirmation) })
	}
	return r.Because(c.cause)
}
