package steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
)

// uaRelaySteps work the simulated relay as it serves a UA under test with MMs.
func uaRelaySteps() []step {
	return []step{
		{"the relay notifies {user} of {mm} from {user}{with}", call.notifies},
		{"{user} has been notified of {mm} from {user}{with}", func(c call) result {
			return inTurn(c.notifies, func() result {
				e, r := c.mms().expect(c.facingUA(), leaves(c.user(0), mms.NotifyRespInd))
				if e != nil {
					c.settle(e)
				}
				return given(r, answersNotification)
			})
		}},
		{"the relay writes each {message}{with}", func(c call) result {
			types, headers := c.types(0), c.headers(1)
			return c.treatUA(func(p *relay.Policy) {
				earlier := p.EditPDU
				p.EditPDU = func(pdu *mms.PDU) {
					if earlier != nil {
						earlier(pdu)
					}
					if slices.Contains(types, pdu.Type()) {
						apply(pdu, headers)
					}
				}
			})
		}},
		{"the relay leaves retrievals and forward requests unanswered", func(c call) result { return c.treatUA(func(p *relay.Policy) { p.Mute = true }) }},
		{"the relay behaves again", func(c call) result { return c.treatUA(func(p *relay.Policy) { *p = relay.Policy{} }) }},
		{"the relay sends {user} {a} {message} from {user}{with}", call.reports},
	}
}

func (c call) treatUA(change func(*relay.Policy)) result {
	c.session.Relay.Treat(c.session.Actors[0].User.Public, change)
	return result{}
}

func (c call) notifies() result {
	c.act(answersNotification)
	to := c.user(0).User
	headers := mms.New(mms.SendReq, "", mms.V12, mms.From.Of(mms.SenderAddress(c.user(2).User.Address())), mms.To.Of(to.Address()),
		mms.MessageID.Of(c.session.IDs.Token()), mms.Date.Of(time.Now()))
	c.offered = c.content(1)
	c.session.Relay.Deliver(to.Public, interwork.MM{Headers: apply(headers, c.headers(3)), Content: c.offered})
	return c.hasLeft(mms.NotificationInd)
}

// hasLeft waits until a PDU of the simulated relay is on its way, and over SIP until it has been answered.
func (c call) hasLeft(types ...mms.Type) result {
	e := c.mms().await(c.answerTime(), func(e *flow.Event) bool { return !e.ToRelay && e.Is(types...) })
	if e == nil {
		return rules.Unclear("the simulated relay could not reach the UA")
	}
	if e.SIP != nil {
		c.settle(e)
	}
	return result{}
}

// reports sends a report on the UA's latest submission or, if it has made none, on an MM that it has forgotten.
func (c call) reports() result {
	id, own, other := c.session.IDs.Token(), c.user(0).User, c.user(2).User.Address()
	if m := c.latestMM(); m != nil && m.ID != "" {
		id = m.ID
	}
	pdu := mms.New(mms.DeliveryInd, "", mms.V11, mms.MessageID.Of(id), mms.To.Of(other), mms.Date.Of(time.Now()), mms.Status.Of(mms.StatusRetrieved))
	if slices.Contains(c.types(1), mms.ReadOrigInd) {
		pdu = mms.New(mms.ReadOrigInd, "", mms.V11, mms.MessageID.Of(id), mms.To.Of(own.Address()),
			mms.From.Of(mms.SenderAddress(other)), mms.Date.Of(time.Now()), mms.ReadStatus.Of(mms.Read))
	} else if !slices.Contains(c.types(1), mms.DeliveryInd) {
		return rules.Unclear("the step can send a delivery report or a read report, not a %s", c.args[1])
	}
	c.act("")
	c.session.Relay.Tell(own.Public, apply(pdu, c.headers(3)))
	return c.hasLeft(pdu.Type())
}
