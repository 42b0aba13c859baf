package mm1steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/simulators/relay"
)

func (c Call) hasBeenNotified(actor *lab.Actor, content payload.Content, sender *lab.Actor, with []mms.Header) result {
	return steps.InTurn(func() result { return c.notifies(actor, content, sender, with) }, func() result {
		e, r := c.MMs().Expect(c.FacingUA(), mmflow.Leaves(actor, mms.NotifyRespInd))
		if e != nil {
			c.Settle(e)
		}
		return steps.Given(r, answersNotification)
	})
}

func (c Call) editsMessages(message mmflow.Message, with []mms.Header) result {
	return c.TreatUA(func(p *relay.Policy) {
		earlier := p.EditPDU
		p.EditPDU = func(pdu *mms.PDU) {
			if earlier != nil {
				earlier(pdu)
			}
			if slices.Contains(message.Types, pdu.Type()) {
				mms.Apply(pdu, with)
			}
		}
	})
}

func (c Call) mutesRelay() result { return c.TreatUA(func(p *relay.Policy) { p.Mute = true }) }

func (c Call) notifies(actor *lab.Actor, content payload.Content, sender *lab.Actor, with []mms.Header) result {
	c.Act(answersNotification)
	to := actor.User
	headers := mms.New(mms.SendReq, "", mms.V12, mms.From.Of(mms.SenderAddress(sender.User.Address())), mms.To.Of(to.Address()),
		mms.MessageID.Of(c.Session.IDs.Token()), mms.Date.Of(time.Now()))
	c.offered = content
	mm1lab.Of(c.Session.Lab).Relay.Deliver(to.Public, interwork.MM{Headers: mms.Apply(headers, with), Content: c.offered})
	return c.hasLeft(mms.NotificationInd)
}

// hasLeft waits until a PDU of the simulated relay is on its way, and over SIP until it has been answered.
func (c Call) hasLeft(types ...mms.Type) result {
	e := c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return !e.ToRelay && e.Is(types...) })
	if e == nil {
		return rules.Unclear("the simulated relay could not reach the UA")
	}
	if e.SIP != nil {
		c.Settle(e)
	}
	return result{}
}

// reports sends a report on the UA's latest submission or, if it has made none, on an MM that it has forgotten.
func (c Call) reports(actor *lab.Actor, message mmflow.Message, sender *lab.Actor, with []mms.Header) result {
	id := c.Session.IDs.Token()
	own := actor.User
	other := sender.User.Address()
	if m := c.LatestMM(); m != nil && m.ID != "" {
		id = m.ID
	}
	pdu := mms.New(mms.DeliveryInd, "", mms.V11, mms.MessageID.Of(id), mms.To.Of(other), mms.Date.Of(time.Now()), mms.Status.Of(mms.StatusRetrieved))
	if slices.Contains(message.Types, mms.ReadOrigInd) {
		pdu = mms.New(mms.ReadOrigInd, "", mms.V11, mms.MessageID.Of(id), mms.To.Of(own.Address()),
			mms.From.Of(mms.SenderAddress(other)), mms.Date.Of(time.Now()), mms.ReadStatus.Of(mms.Read))
	} else if !slices.Contains(message.Types, mms.DeliveryInd) {
		return rules.Unclear("the step can send a delivery report or a read report, not a %s", message)
	}
	c.Act("")
	mm1lab.Of(c.Session.Lab).Relay.Tell(own.Public, mms.Apply(pdu, with))
	return c.hasLeft(pdu.Type())
}
