package sessionsteps

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/pushsteps"
)

func (c call) hasAcceptedForList(actor *lab.Actor) result {
	last, _ := c.Application(int64(len(c.Profile.Push.Apps()))) // there is always one
	list := append([]string{"x-mmspec.other"}, last...)
	r := c.setUp(actor, sessionOffer{application: strings.Join(list, ",")})
	c.state.push.Applications = list
	return r
}

func (c call) hasAcceptedFrom(actor *lab.Actor, initiator string) result {
	return c.setUp(actor, sessionOffer{initiator: initiator})
}

func (c call) isToldFileOrigin(actor *lab.Actor, origin string) result {
	if r := c.afterSending(func() result { return c.applicationHasFiles(actor, false) }); !r.Holds() {
		return steps.Given(r, "PUSH-7.3.1.1-18")
	}
	response, r := c.AskFor(actor, hook.Received)
	at := slices.IndexFunc(response.Deliveries, func(d hook.Delivery) bool { return c.allAmong([]hook.Delivery{d}).Holds() })
	return steps.InTurn(func() result { return r }, func() result { return pushsteps.IsFrom(response.Deliveries, at, origin) })
}
