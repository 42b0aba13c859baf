package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
)

// recoveryTime is how long a UA may wait for an answer that never comes. The text sets no limit.
const recoveryTime = 2 * time.Minute

// uaMM1Steps provoke and judge a UA on abstract MM1, where no rule can.
func uaMM1Steps() []step {
	return append(uaOptionSteps(), []step{
		{"the relay needs half a second for each answer", func(c call) result {
			return c.treatUA(func(p *relay.Policy) { p.Delay, p.FetchTime = time.Second/2, time.Second/2 })
		}},
		{"{user} retrieves it, unless her UA does so by itself", call.retrievesIfNeeded},
		{"each notification has had a response of its own", call.answersEach},
		{"the UA answers that it has not taken the MM", call.declines},
		{"the UA fetches or defers the MM", func(c call) result { return c.takesUp(c.answerTime()) }},
		{"sooner or later the UA fetches or defers an MM", func(c call) result { return c.takesUp(recoveryTime) }},
		{"{user} has forwarded it to {users}{with}", func(c call) result {
			const forwardsWhenAsked = "MMS-8.1.6.1-1"
			c.act(forwardsWhenAsked)
			return inTurn(func() result { return c.order(c.user(0), c.wish(hook.Forward, 1, 2)) }, func() result {
				e, r := c.mms().expect(c.facingUA(), flow.Sent(mms.ForwardReq))
				if e != nil {
					if response := c.mms().await(c.quietTime(), flow.Sent(mms.ForwardConf)); response != nil && response.SIP != nil {
						c.settle(response) // its first copy may be lost
					}
					c.letArrive()
				}
				return given(r, forwardsWhenAsked)
			})
		}},
		{"{user} is shown the text {string}", call.isShown},
	}...)
}

func (c call) retrievesIfNeeded() result {
	c.mms().await(c.answerTime(), func(e *flow.Event) bool { return isFetch(e) || e.Is(mms.NotifyRespInd) })
	// A UA may answer the notification first, and still fetch the MM by itself.
	if c.mms().await(c.quietTime(), isFetch) != nil {
		return result{}
	}
	return c.order(c.user(0), hook.Request{Action: hook.Retrieve})
}

func (c call) answersEach() result {
	notices := func() []*flow.Delivery { return flow.Of(c.judge).Deliveries }
	open := func(d *flow.Delivery) bool { return d.Response == nil }
	if c.until(2*c.answerTime(), func() bool { return !slices.ContainsFunc(notices(), open) }) {
		c.settle(c.mms().latest(flow.Sent(mms.NotifyRespInd)))
		return rules.OK()
	}
	responses := slices.DeleteFunc(slices.Clone(flow.Of(c.judge).Events), func(e *flow.Event) bool { return !e.Is(mms.NotifyRespInd) })
	if len(responses) < len(notices()) {
		return rules.Unclear("%d responses to %d notifications", len(responses), len(notices())).Because(answersNotification)
	}
	return rules.Breach("%d responses, and none for the transaction %s", len(responses), notices()[slices.IndexFunc(notices(), open)].Transaction())
}

// declines has nothing to judge if the UA can process the notification after all.
func (c call) declines() result {
	e, r := c.mms().expect(c.facingUA(), func(e *flow.Event) bool {
		return isFetch(e) || e.Is(mms.NotifyRespInd) || e.Request.Is(mms.NotificationInd) && e.Status() >= 400
	})
	switch {
	case e == nil:
		return r
	case isFetch(e):
		return rules.NotUsed("the UA can process the notification")
	case e.PDU == nil:
		return shownBy(e, rules.Doubt("%s, in place of a notification response", e.Name()))
	}
	c.settle(e)
	status, stated := mms.Status.Get(e.PDU)
	return shownBy(e, rules.Require(stated && status != mms.StatusRetrieved, "%s", flow.Describe(e.PDU, mms.Status.Field())))
}

// takesUp lets the UA finish, so that the trace does not end in the middle of an exchange.
func (c call) takesUp(limit time.Duration) result {
	notice := c.mms().latest(flow.Sent(mms.NotificationInd))
	if notice == nil {
		return rules.Unclear("there has been no notification")
	}
	answers := func(e *flow.Event) bool { return e.Is(mms.NotifyRespInd) && e.Delivery == notice.Delivery }
	e := c.mms().await(limit, func(e *flow.Event) bool { return isFetch(e) || answers(e) })
	if e == nil {
		return rules.Breach("nothing within %s", limit)
	}
	if response := c.mms().await(c.quietTime(), answers); response != nil {
		c.settle(response)
	}
	if isFetch(e) || len(c.mms().recent(isFetch)) > 0 {
		return shownBy(e, rules.OK())
	}
	status, _ := mms.Status.Get(e.PDU)
	return shownBy(e, rules.Require(status == mms.StatusDeferred, "%s", flow.Describe(e.PDU, mms.Status.Field())))
}

func (c call) isShown() result {
	return c.soonShows(hook.Errors, func(response hook.Response) result {
		shown := slices.ContainsFunc(response.Errors, func(text string) bool { return strings.Contains(text, c.args[1]) })
		return rules.Require(shown, "the UA shows %q", response.Errors)
	})
}
