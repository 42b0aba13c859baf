package steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// clockSteps try times of delivery that the rules cannot judge, as they allow two clocks to be minutes apart.
func clockSteps() []step {
	return []step{
		{"{user} submits {mm} to {users}, for delivery at a date {int} seconds ahead of the relay's clock", withClock(func(c call, ahead time.Duration) result {
			date := time.Now().Add(ahead + time.Duration(c.number(3))*time.Second)
			c.args = c.args[:3]
			return c.with(mms.DeliveryTime.Of(mms.At(date))).submits()
		})},
		{"{user} is notified at that date, and not before", withClock(call.isNotifiedAtDate)},
		{"the relay refuses it, or {user} is not notified when its time of delivery has come", func(c call) result {
			e, r := c.outcome()
			if e == nil || !e.Accepts() || e.MM == nil {
				return inTurn(func() result { return given(r, acceptsSubmission) }, rules.OK)
			}
			earliest, _ := mms.DeliveryTime.Get(e.MM.Headers)
			wait := time.Until(earliest.Resolve(e.MM.Origin.At)) + time.Duration(c.profile.Parameters.TimerLag) + c.quietTime()
			return c.mms().forbid(wait, reaches(c.user(0), mms.NotificationInd))
		}},
	}
}

// withClock runs a step with how far the relay's clock is ahead of ours. The date that it gave an MM without one shows that.
func withClock(run func(call, time.Duration) result) func(call) result {
	return func(c call) result {
		e := c.mms().latest(func(e *flow.Event) bool {
			return e.Delivers() && e.MM != nil && !e.MM.Headers.Has(mms.Date.Field()) && e.PDU.Has(mms.Date.Field())
		})
		if e == nil {
			return rules.Unclear("no retrieved MM has shown the relay's clock").Because("MMS-8.1.5.4-5")
		}
		date, _ := mms.Date.Get(e.PDU)
		if !flow.Near(date, e.MM.Origin.At) {
			return rules.Unclear("the date of the retrieved MM is wrong").Because("MMS-8.1.5.4-5")
		}
		return run(c, date.Sub(e.MM.Origin.At))
	}
}

func (c call) isNotifiedAtDate(ahead time.Duration) result {
	const rounding = 2 * time.Second // of the relay's date, and of ours
	earliest, _ := mms.DeliveryTime.Get(c.latestMM().Headers)
	due := earliest.Resolve(time.Now()).Add(-ahead)
	notifies := reaches(c.user(0), mms.NotificationInd)
	if r := c.late(c.inTime(time.Until(due)+time.Duration(c.profile.Parameters.TimerLag), notifies)); !r.Holds() {
		return r
	}
	e := c.mms().recent(notifies)[0]
	return shownBy(e, rules.Require(due.Sub(e.At) <= rounding, "%s, %s too early", e.Name(), due.Sub(e.At).Round(time.Second)))
}
