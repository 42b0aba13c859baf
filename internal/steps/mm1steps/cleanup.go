package mm1steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// emptyBoxes clears a relay under test of what the scenario has put into MMBoxes, so that they do not fill up.
func (c Call) emptyBoxes() {
	all := c.keptMMs()
	for _, actor := range c.Session.Actors {
		own := slices.DeleteFunc(slices.Clone(all), func(k kept) bool { return k.owner != actor || k.reference == "" })
		if len(own) > 0 && c.Lost == nil {
			c.manages(actor, "", mms.MboxDeleteReq, locations(own)...)
		}
	}
}

// rejectLeftovers clears a relay under test of the scenario's MMs, so that their users' next scenario finds none.
func (c Call) rejectLeftovers() {
	c.emptyBoxes()
	for _, m := range flow.Of(c.Judge).MMs {
		earliest, deferred := mms.DeliveryTime.Get(m.Headers)
		if left := time.Until(earliest.Resolve(m.Origin.At)); deferred && left > 0 && left < max(10*time.Second, 2*c.AnswerTime()) && c.Profile.Role == catalog.Relay {
			c.Until(left+c.QuietTime(), func() bool { return len(m.Deliveries) > 0 || m.Confirmation != nil && !m.Confirmation.Accepts() })
		}
	}
	for _, d := range flow.Of(c.Judge).Deliveries {
		known := slices.ContainsFunc(c.Session.Actors, func(a *lab.Actor) bool { return a.Agent != nil && a.User.Is(d.To.Public) })
		if open := d.Outcome() == 0 || d.Outcome() == mms.StatusDeferred; open && known && c.Lost == nil {
			c.respond(d, []mms.Header{mms.Status.Of(mms.StatusRejected), mms.ReportAllowed.Of(false)})
		}
	}
}
