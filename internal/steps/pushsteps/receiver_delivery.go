package pushsteps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// reachesNoOther looks once more after a quiet time, as a second delivery may lag behind the first.
func (c Call) reachesNoOther(actor *lab.Actor, reachesNamed bool) result {
	if reachesNamed {
		if got, r := c.deliveries(actor); !r.Holds() {
			return r
		} else if !slices.ContainsFunc(got, c.isLatestPush) {
			return steps.Given(c.applicationReceives(actor), "PUSH-7.1.1-5")
		}
	}
	c.Pass(c.QuietTime())
	response, r := c.AskFor(actor, hook.Received)
	for _, d := range response.Deliveries {
		_, named := sippush.Find(c.state.latest.Applications, d.Application)
		if _, known := sippush.Find(c.Profile.Push.Apps(), d.Application); c.isLatestPush(d) && !named && (known || reachesNamed) {
			return rules.Reported("deliveries").Breach("the application %q received the push for %q", d.Application, c.state.latest.Applications)
		}
	}
	return steps.InTurn(func() result { return r }, rules.OK)
}

func (c Call) isToldOrigin(actor *lab.Actor, origin string) result {
	got, r := c.deliveries(actor)
	return steps.InTurn(func() result { return r }, func() result { return IsFrom(got, slices.IndexFunc(got, c.isLatestPush), origin) })
}

// IsFrom judges the origin of the delivery with the given index, which is negative if the push has not arrived.
func IsFrom(got []hook.Delivery, at int, uri string) rules.Result {
	if at < 0 {
		return rules.Unclear("no application received the push").Because("PUSH-7.1.1-5")
	}
	if got[at].Origin == "" {
		return rules.Skip("the hook %q gives no origin", hook.Received)
	}
	want, _ := sip.ParseURI(uri)
	origin, _ := sip.ParseAddress(got[at].Origin)
	return rules.Reported("deliveries").Due(uri).Unless(origin.URI.Same(want), "it was told %s", got[at].Origin)
}
