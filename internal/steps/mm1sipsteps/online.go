package mm1sipsteps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
)

// leave de-registers a user, and waits until the relay knows, so that the next scenario finds all quiet.
func (c call) leave(actor *lab.Actor) {
	if actor.IsForeign() || c.Profile.Role == catalog.VASP || c.Profile.Role == catalog.MSCF {
		return
	}
	if actor.Agent == nil {
		if c.Latest(func(e *event) bool { return e.Hook().Action == hook.Register && e.HookAnswer().OK }) != nil {
			c.Session.SwitchOff(c.Ctx, actor)
		}
		return
	}
	if c.Profile.Has(catalog.MM1HTTP) {
		return
	}
	c.Act("")
	registered := false
	if c.Lost == nil {
		c.Within(2, func(ctx context.Context) error {
			registered = actor.Agent.Leave(ctx)
			return nil
		})
	}
	if registered {
		c.settleRemoval()
	}
}

func (c call) leaveAll() {
	for _, actor := range slices.Backward(c.Session.Actors) {
		c.leave(actor)
	}
}

// BringOnline registers a simulated UA, with an HSP or a relay under test.
func BringOnline(frame steps.Call, actor *lab.Actor) rules.Result {
	c := newCall(frame)
	if c.Profile.Role == catalog.HSP {
		return c.isRegistered(actor)
	}
	r := c.isAnnounced(actor)
	if r.Holds() {
		// The status MESSAGE brings the upload URI, and a busy relay may take its time over it.
		c.settleStatus(c.AnswerTime())
	}
	return r
}

// BringUAOnline switches a UA under test on. If it uses SIP, that lasts until it is registered.
func BringUAOnline(frame steps.Call, actor *lab.Actor) rules.Result {
	c := newCall(frame)
	if c.Profile.Has(catalog.MM1SIP) {
		return c.uaIsRegistered(actor)
	}
	return c.switchOn(actor)
}
