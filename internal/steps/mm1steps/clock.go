package mm1steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

func (c Call) submitsForDate(sender *lab.Actor, content payload.Content, to []*lab.Actor, seconds int64) result {
	return c.withClock(func(ahead time.Duration) result {
		date := time.Now().Add(ahead + time.Duration(seconds)*time.Second)
		return c.submits(sender, content, to, []mms.Header{mms.DeliveryTime.Of(mms.At(date))})
	})
}

func (c Call) refusesOrWithholds(actor *lab.Actor) result {
	e, r := c.Outcome()
	if e == nil || !e.Accepts() || e.MM == nil {
		return steps.InTurn(func() result { return steps.Given(r, mmflow.AcceptsSubmission) }, rules.OK)
	}
	earliest, _ := mms.DeliveryTime.Get(e.MM.Headers)
	wait := time.Until(earliest.Resolve(e.MM.Origin.At)) + time.Duration(c.Profile.Parameters.TimerLag) + c.QuietTime()
	return c.MMs().Forbid(wait, mmflow.Reaches(actor, mms.NotificationInd))
}

// withClock runs a step with how far the relay's clock is ahead of ours. The date that it gave an MM without one shows that.
func (c Call) withClock(run func(time.Duration) result) result {
	e := c.MMs().Latest(func(e *flow.Event) bool {
		return e.Delivers() && e.MM != nil && !e.MM.Headers.Has(mms.Date.Field()) && e.PDU.Has(mms.Date.Field())
	})
	if e == nil {
		return rules.Unclear("no retrieved MM has shown the relay's clock").Because("MMS-8.1.5.4-5")
	}
	date, _ := mms.Date.Get(e.PDU)
	if !flow.Near(date, e.MM.Origin.At) {
		return rules.Unclear("the date of the retrieved MM is wrong").Because("MMS-8.1.5.4-5")
	}
	return run(date.Sub(e.MM.Origin.At))
}

func (c Call) isNotifiedAtDate(actor *lab.Actor) result {
	return c.withClock(func(ahead time.Duration) result {
		const rounding = 2 * time.Second // of the relay's date, and of ours
		earliest, _ := mms.DeliveryTime.Get(c.LatestMM().Headers)
		due := earliest.Resolve(time.Now()).Add(-ahead)
		notifies := mmflow.Reaches(actor, mms.NotificationInd)
		if r := c.late(c.inTime(time.Until(due)+time.Duration(c.Profile.Parameters.TimerLag), notifies)); !r.Holds() {
			return r
		}
		e := c.MMs().Recent(notifies)[0]
		return steps.ShownBy(e, rules.Untimely().Unless(due.Sub(e.At) <= rounding, "%s, %s too early", e.Name(), due.Sub(e.At).Round(time.Second)))
	})
}
