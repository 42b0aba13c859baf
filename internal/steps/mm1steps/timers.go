package mm1steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c Call) isNotifiedAgain(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		retry := time.Duration(c.Profile.Parameters.NotificationRetry)
		if retry == 0 {
			return rules.Skip("the profile lacks parameters.notification-retry")
		}
		return c.inTime(retry, func(e *flow.Event) bool { return mmflow.Reaches(actor, mms.NotificationInd)(e) && e != d.Notice() })
	})
}

func (c Call) isNotifiedOnTime(actor *lab.Actor) result {
	m := c.LatestMM()
	if m == nil {
		return rules.Unclear("nothing has been sent to the relay")
	}
	earliest, _ := mms.DeliveryTime.Get(m.Headers)
	wait := time.Until(earliest.Resolve(m.Origin.At)) + time.Duration(c.Profile.Parameters.TimerLag)
	return c.late(c.inTime(wait, mmflow.Reaches(actor, mms.NotificationInd)))
}

func (c Call) isToldOfExpiry(actor *lab.Actor) result {
	return c.late(c.ExpectPDU(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, mms.DeliveryInd), []mms.Header{mms.Status.Of(mms.StatusExpired)}))
}

// inTime is expect, for what the SUT need not send until some time has passed.
func (c Call) inTime(wait time.Duration, match func(*flow.Event) bool) result {
	c.MMs().Await(wait, match)
	e, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), match)
	if e == nil && r.Outcome == rules.Broken {
		r.Found += " of the time when it was due"
	}
	return r
}

// late withholds a failure that a coarse timer would explain, unless the profile says how coarse the timer is.
func (c Call) late(r result) result {
	if r.Outcome == rules.Broken && c.Profile.Parameters.TimerLag == 0 {
		return rules.Skip("%s; the relay may only be late, and the profile lacks parameters.timer-lag", r.Found)
	}
	return r
}
