package steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// timerSteps wait for what a relay does when a timer of its own runs out.
func timerSteps() []step {
	return []step{
		{"{user} is notified again after the relay's retry time", withDelivery(func(c call, d *flow.Delivery) result {
			retry := time.Duration(c.profile.Parameters.NotificationRetry)
			if retry == 0 {
				return rules.Skip("the profile lacks parameters.notification-retry")
			}
			return c.inTime(retry, func(e *flow.Event) bool { return reaches(c.user(0), mms.NotificationInd)(e) && e != d.Notice() })
		})},
		{"{user} is notified once that time has come", func(c call) result {
			m := c.latestMM()
			if m == nil {
				return rules.Unclear("nothing has been sent to the relay")
			}
			earliest, _ := mms.DeliveryTime.Get(m.Headers)
			wait := time.Until(earliest.Resolve(m.Origin.At)) + time.Duration(c.profile.Parameters.TimerLag)
			return c.late(c.inTime(wait, reaches(c.user(0), mms.NotificationInd)))
		}},
		{"{user} is told in a delivery report that the MM has expired", func(c call) result {
			return c.late(c.expectPDU(c.session.PushPeer(), reaches(c.user(0), mms.DeliveryInd), []mms.Header{mms.Status.Of(mms.StatusExpired)}))
		}},
	}
}

// inTime is expect, for what the SUT need not send until some time has passed.
func (c call) inTime(wait time.Duration, match func(*flow.Event) bool) result {
	c.mms().await(wait, match)
	e, r := c.mms().expect(c.session.PushPeer(), match)
	if e == nil && r.Outcome == rules.Broken {
		r.Found += " of the time when it was due"
	}
	return r
}

// late withholds a failure that a coarse timer would explain, unless the profile says how coarse the timer is.
func (c call) late(r result) result {
	if r.Outcome == rules.Broken && c.profile.Parameters.TimerLag == 0 {
		return rules.Skip("%s; the relay may only be late, and the profile lacks parameters.timer-lag", r.Found)
	}
	return r
}
