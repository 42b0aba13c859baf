package mm1steps

import (
	"context"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c Call) receivesMessage(actor *lab.Actor, message mmflow.Message, with []mms.Header) result {
	if r := c.isConfirmed(actor, message.Types[0]); !r.Holds() {
		return r
	}
	return c.ExpectPDU(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, message.Types...), with)
}

func (c Call) receivesNoMessage(actor *lab.Actor, message mmflow.Message) result {
	return c.MMs().Forbid(c.QuietTime(), mmflow.Reaches(actor, message.Types...))
}

func (c Call) retrievesNotified(actor *lab.Actor) result { return c.withDelivery(actor, c.retrieves) }

func (c Call) retrievesAtOnce(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return steps.InTurn(func() result { return c.retrieves(d) }, func() result { return c.respond(d, nil) })
	})
}

func (c Call) triesToRetrieve(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result { return c.TryFetch(d, c.ReferenceOf(d)) })
}

func (c Call) triesUnknownMM(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return c.TryFetch(d, another(c.ReferenceOf(d)))
	})
}

func (c Call) respondsToNotification(actor *lab.Actor, with []mms.Header) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result { return c.respond(d, with) })
}

func (c Call) acknowledgesRetrieval(actor *lab.Actor, with []mms.Header) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result { return c.acknowledges(d, with) })
}

func (c Call) readsRetrieved(actor *lab.Actor, with []mms.Header) result {
	return c.withRetrieved(actor, func(d *flow.Delivery, id string) result { return c.reads(d, id, with) })
}

func (c Call) isConfirmedBeforeDelivery() result {
	m := c.LatestMM()
	if m == nil || m.Confirmation == nil {
		return rules.Unclear("no MM has been confirmed")
	}
	earliest, _ := mms.DeliveryTime.Get(m.Headers)
	return steps.ShownBy(m.Confirmation, rules.Untimely().
		Unless(m.Confirmation.At.Before(earliest.Resolve(m.Origin.At)), "the response came after that time"))
}

// isConfirmed holds a confirmation to the time that its request allows it. Of any other type of PDU it has nothing to say.
func (c Call) isConfirmed(actor *lab.Actor, confirmation mms.Type) result {
	asked := c.MMs().Recent(func(e *flow.Event) bool { return mmflow.Leaves(actor, confirmation-1)(e) && confirmation.Confirms() })
	if len(asked) == 0 {
		return result{}
	}
	request := asked[len(asked)-1]
	switch e := c.AwaitOutcome(request); {
	case e == nil:
		r := steps.ShownBy(request, c.Silence()).Because(c.Cause)
		if request.SIP != nil {
			r.SilentAt = mm1lab.PushPeer(c.Profile)
		}
		return r
	case e.HTTP != nil && e.PDU == nil: // over HTTP, it can come only in the response
		return steps.ShownBy(e, mmflow.WrongOutcome(e).Breach("%s", mmflow.DescribeOutcome(e))).Because(c.Cause)
	}
	return result{}
}

// tell sends a PDU that has no confirmation. How the relay takes it is for the rules to judge.
func (c Call) tell(d *flow.Delivery, pdu *mms.PDU) result {
	c.told = c.LastRecord()
	c.Within(2, func(ctx context.Context) error { return c.agentOf(d).Tell(ctx, pdu) })
	c.Judge.CatchUp()
	return c.SkipIfLacking()
}

// respond says Retrieved if the UA has the MM, and else Deferred, unless the headers say otherwise.
func (c Call) respond(d *flow.Delivery, headers []mms.Header) result {
	status := mms.StatusDeferred
	c.Judge.CatchUp()
	if d.IsDirect() || d.Retrieval != nil {
		status = mms.StatusRetrieved
	}
	return c.tell(d, mms.Apply(c.agentOf(d).NewPDU(mms.NotifyRespInd, d.Transaction(), mms.Status.Of(status)), headers))
}

func (c Call) acknowledges(d *flow.Delivery, with []mms.Header) result {
	if d.Retrieval == nil {
		return rules.Unclear("the MM has not been retrieved").Because(mmflow.AnswersRetrieval)
	}
	transaction, asked := mms.TransactionID.Get(d.Retrieval.PDU)
	if !asked {
		return rules.NotUsed("the relay asks for no acknowledgement")
	}
	return c.tell(d, mms.Apply(c.agentOf(d).NewPDU(mms.AcknowledgeInd, transaction), with))
}

func (c Call) reads(d *flow.Delivery, id string, with []mms.Header) result {
	agent := c.agentOf(d)
	report := agent.NewPDU(mms.ReadRecInd, "", mms.MessageID.Of(id), mms.To.Of(d.MM.Sender.Address()), agent.From(), mms.ReadStatus.Of(mms.Read))
	return c.tell(d, mms.Apply(report, with))
}
