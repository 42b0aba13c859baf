package mm1steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
)

// recoveryTime is how long a UA may wait for an answer that never comes. The text sets no limit.
const recoveryTime = 2 * time.Minute

func (c Call) slowsRelay() result {
	return c.TreatUA(func(p *relay.Policy) {
		p.Delay = time.Second / 2
		p.FetchTime = time.Second / 2
	})
}

func (c Call) uaHasForwarded(actor *lab.Actor, to []*lab.Actor, with []mms.Header) result {
	const forwardsWhenAsked = "MMS-8.1.6.1-1"
	c.Act(forwardsWhenAsked)
	return steps.InTurn(func() result { return c.Order(actor, mmflow.SendRequest(hook.Forward, to, with)) }, func() result {
		e, r := c.MMs().Expect(c.FacingUA(), flow.Sent(mms.ForwardReq))
		if e != nil {
			if response := c.MMs().Await(c.QuietTime(), flow.Sent(mms.ForwardConf)); response != nil && response.SIP != nil {
				c.Settle(response) // its first copy may be lost
			}
			c.LetArrive()
		}
		return steps.Given(r, forwardsWhenAsked)
	})
}

func (c Call) retrievesIfNeeded(actor *lab.Actor) result {
	c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return mmflow.IsFetch(e) || e.Is(mms.NotifyRespInd) })
	// A UA may answer the notification first, and still fetch the MM by itself.
	if c.MMs().Await(c.QuietTime(), mmflow.IsFetch) != nil {
		return result{}
	}
	return c.Order(actor, hook.Request{Action: hook.Retrieve})
}

func (c Call) answersEach() result {
	notices := func() []*flow.Delivery { return flow.Of(c.Judge).Deliveries }
	open := func(d *flow.Delivery) bool { return d.Response == nil }
	if c.Until(2*c.AnswerTime(), func() bool { return !slices.ContainsFunc(notices(), open) }) {
		c.Settle(c.MMs().Latest(flow.Sent(mms.NotifyRespInd)))
		return rules.OK()
	}
	responses := slices.DeleteFunc(slices.Clone(flow.Of(c.Judge).Events), func(e *flow.Event) bool { return !e.Is(mms.NotifyRespInd) })
	if len(responses) < len(notices()) {
		return rules.Unclear("%d responses to %d notifications", len(responses), len(notices())).Because(answersNotification)
	}
	return rules.NoMessage(mms.NotifyRespInd.String()).
		Breach("%d responses, and none for the transaction %s", len(responses), notices()[slices.IndexFunc(notices(), open)].Transaction())
}

// declines has nothing to judge if the UA can process the notification after all.
func (c Call) declines() result {
	e, r := c.MMs().Expect(c.FacingUA(), func(e *flow.Event) bool {
		return mmflow.IsFetch(e) || e.Is(mms.NotifyRespInd) || e.Request.Is(mms.NotificationInd) && e.Status() >= 400
	})
	switch {
	case e == nil:
		return r
	case mmflow.IsFetch(e):
		return rules.NotUsed("the UA can process the notification")
	case e.PDU == nil:
		return steps.ShownBy(e, rules.Wrong(e.StartField()).Doubt("%s, in place of a notification response", e.Name()))
	}
	c.Settle(e)
	status, stated := mms.Status.Get(e.PDU)
	return steps.ShownBy(e, rules.Wrong(e.PDUField(mms.Status.Field())).
		Unless(stated && status != mms.StatusRetrieved, "%s", flow.Describe(e.PDU, mms.Status.Field())))
}

// takesUp lets the UA finish, so that the trace does not end in the middle of an exchange.
func (c Call) takesUp(limit time.Duration) result {
	notice := c.MMs().Latest(flow.Sent(mms.NotificationInd))
	if notice == nil {
		return rules.Unclear("there has been no notification")
	}
	answers := func(e *flow.Event) bool { return e.Is(mms.NotifyRespInd) && e.Delivery == notice.Delivery }
	e := c.MMs().Await(limit, func(e *flow.Event) bool { return mmflow.IsFetch(e) || answers(e) })
	if e == nil {
		return rules.NoMessage("").Breach("nothing within %s", limit)
	}
	if response := c.MMs().Await(c.QuietTime(), answers); response != nil {
		c.Settle(response)
	}
	if mmflow.IsFetch(e) || len(c.MMs().Recent(mmflow.IsFetch)) > 0 {
		return steps.ShownBy(e, rules.OK())
	}
	status, _ := mms.Status.Get(e.PDU)
	return steps.ShownBy(e, rules.Wrong(e.PDUField(mms.Status.Field())).Due(mms.StatusDeferred.String()).
		Unless(status == mms.StatusDeferred, "%s", flow.Describe(e.PDU, mms.Status.Field())))
}

func (c Call) isShown(actor *lab.Actor, text string) result {
	return c.SoonShows(actor, hook.Errors, func(response hook.Response) result {
		shown := slices.ContainsFunc(response.Errors, func(message string) bool { return strings.Contains(message, text) })
		return rules.Reported("errors").Due(text).Unless(shown, "the UA shows %q", response.Errors)
	})
}
