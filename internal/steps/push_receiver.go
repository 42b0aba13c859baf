package steps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// The requirements that most scenarios with a push receiver under test rest on.
const (
	receiverRegisters = "PUSH-8.2-1"
	receiverLogsIn    = "PUSH-10.1-5"
	acceptsPage       = "PUSH-7.1.1-8"
)

// receiverSteps work and judge a push receiver under test.
func receiverSteps() []step {
	return []step{
		{"{user} is registered for push", func(c call) result { return c.receiverIsRegistered(c.user(0)) }},
		{"{user}'s application receives the content unchanged", func(c call) result { return c.applicationReceives(c.user(0)) }},
	}
}

// switchOnReceiver has a receiver under test start to register, and sees to it that it is left switched off.
func (c call) switchOnReceiver(actor *lab.Actor) result {
	c.act(receiverRegisters)
	r := c.order(actor, hook.Request{Action: hook.Register})
	if r.Holds() {
		c.session.Defer(func(ctx context.Context) { c.session.SwitchOff(ctx, actor) })
	}
	return r
}

func (c call) receiverIsRegistered(actor *lab.Actor) result {
	return inTurn(
		func() result { return c.switchOnReceiver(actor) },
		func() result {
			_, r := c.pushes().expect(catalog.HSP, func(e *pushEvent) bool { return e.Is(sip.REGISTER) })
			return given(r, receiverRegisters)
		},
		func() result {
			_, r := c.pushes().expect(catalog.HSP, func(e *pushEvent) bool { return e.Accepts(sip.REGISTER) })
			return given(r, receiverLogsIn)
		},
		func() result { c.letArrive(); return result{} })
}

// deliveries asks what the applications have received, until the latest push is among it or the time is up.
func (c call) deliveries(actor *lab.Actor) (got []hook.Delivery, r result) {
	c.poll(func() bool {
		var response hook.Response
		response, r = c.askFor(actor, hook.Received)
		got = response.Deliveries
		return !r.Holds() || slices.ContainsFunc(got, c.isLatestPush)
	})
	return got, r
}

// applicationReceives is OK if an application that the latest push names, or any if it names none, has its content.
func (c call) applicationReceives(actor *lab.Actor) result {
	got, r := c.deliveries(actor)
	named := c.push.latest.Applications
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
		return rules.Breach("it went to the application %q", got[at].Application)
	case len(got) == 0:
		return rules.Breach("no application has received anything within %s", c.answerTime())
	}
	return sameFiles(c.push.latest.Files, got[len(got)-1].Parts)
}
