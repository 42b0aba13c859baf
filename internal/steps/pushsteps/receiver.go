package pushsteps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// The requirements that most scenarios with a push receiver under test rest on.
const (
	receiverRegisters = "PUSH-8.2-1"
	receiverLogsIn    = "PUSH-10.1-5"
	acceptsPage       = "PUSH-7.1.1-8"
)

// switchOnReceiver has a receiver under test start to register, and sees to it that it is left switched off.
func (c Call) switchOnReceiver(actor *lab.Actor) result {
	c.Act(receiverRegisters)
	r := c.Order(actor, hook.Request{Action: hook.Register})
	if r.Holds() {
		c.Session.Defer(func(ctx context.Context) { c.Session.SwitchOff(ctx, actor) })
	}
	return r
}

func (c Call) receiverIsRegistered(actor *lab.Actor) result {
	return steps.InTurn(
		func() result { return c.switchOnReceiver(actor) },
		func() result {
			_, r := c.Pushes().Expect(catalog.HSP, func(e *event) bool { return e.Is(sip.REGISTER) })
			return steps.Given(r, receiverRegisters)
		},
		func() result {
			_, r := c.Pushes().Expect(catalog.HSP, func(e *event) bool { return e.Accepts(sip.REGISTER) })
			return steps.Given(r, receiverLogsIn)
		},
		func() result {
			c.LetArrive()
			return result{}
		})
}

// deliveries asks what the applications have received, until the latest push is among it or the time is up.
func (c Call) deliveries(actor *lab.Actor) (got []hook.Delivery, r result) {
	c.Poll(func() bool {
		var response hook.Response
		response, r = c.AskFor(actor, hook.Received)
		got = response.Deliveries
		return !r.Holds() || slices.ContainsFunc(got, c.isLatestPush)
	})
	return got, r
}

// applicationReceives is OK if an application that the latest push names, or any if it names none, has its content.
func (c Call) applicationReceives(actor *lab.Actor) result {
	got, r := c.deliveries(actor)
	named := c.state.latest.Applications
	isNamed := func(d hook.Delivery) bool {
		_, found := sippush.Find(named, d.Application)
		return found || len(named) == 0
	}
	switch at := slices.IndexFunc(got, c.isLatestPush); {
	case !r.Holds():
		return r
	case slices.ContainsFunc(got, func(d hook.Delivery) bool { return c.isLatestPush(d) && isNamed(d) }):
		return rules.OK()
	case at >= 0:
		return rules.Reported("deliveries").Breach("it went to the application %q", got[at].Application)
	case len(got) == 0:
		return rules.Reported("deliveries").Breach("no application has received anything within %s", c.AnswerTime())
	}
	return sameFiles(c.state.latest.Files, got[len(got)-1].Parts)
}
