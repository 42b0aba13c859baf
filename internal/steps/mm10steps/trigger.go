package mm10steps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/simulators/mscf"
)

// A keying says what service key a scenario needs a trigger to have.
type keying int

const (
	anyKey keying = iota
	someKey
	noKey
)

func (c call) setsAnyTrigger(trigger diameter.Trigger, actor *lab.Actor) result {
	return c.setsTrigger(trigger, actor, anyKey)
}

func (c call) setsKeyedTrigger(trigger diameter.Trigger, actor *lab.Actor) result {
	return c.setsTrigger(trigger, actor, someKey)
}

func (c call) setsKeylessTrigger(trigger diameter.Trigger, actor *lab.Actor) result {
	return c.setsTrigger(trigger, actor, noKey)
}

func (c call) setsVASPsTrigger() result {
	return c.setsTrigger(diameter.MM7Profile, c.Session.Actors[0], anyKey)
}

func (c call) scriptsSlowAnswer(actor *lab.Actor, lines avps) result {
	return c.script(actor, mscf.Rule{Answer: lines, Delay: profile.Duration(c.AnswerTime() / 4)})
}

func (c call) scriptsDecoy(lines avps) result {
	return c.script(nil, mscf.Rule{Decoy: append([]string{}, lines...)})
}

// setsTrigger uses one that the profile declares for all users, or else has the hook set it until the scenario ends.
func (c call) setsTrigger(event diameter.Trigger, actor *lab.Actor, k keying) result {
	t := hook.Trigger{Event: event}
	if c.peers().Node == nil {
		return rules.Skip("the profile lacks peers.mscf.diameter")
	}
	c.trigger = t.Event
	for _, standing := range c.Profile.MM10.Standing() {
		if standing.Event == t.Event && k != anyKey && (standing.ServiceKey != "") != (k == someKey) {
			return rules.Skip("the service key of that trigger is fixed by mm10.triggers")
		} else if standing.Event == t.Event {
			return result{}
		}
	}
	if k == someKey {
		t.ServiceKey = "mmspec"
	}
	triggers := []hook.Trigger{t}
	if earlier := c.MMs().Latest(func(e *flow.Event) bool { return e.Hook().Action == hook.SetTriggers && e.User.Is(actor.User.Public) }); earlier != nil {
		triggers = append(triggers, slices.DeleteFunc(slices.Clone(earlier.Hook().Triggers), func(old hook.Trigger) bool { return old.Event == t.Event })...)
	}
	r := c.Order(actor, hook.Request{Action: hook.SetTriggers, Triggers: triggers})
	if r.Outcome == rules.Skipped {
		return rules.Skip("the profile has no hook for %q, and no event %d in mm10.triggers", hook.SetTriggers, t.Event)
	}
	c.Defer(func(later steps.Call) { later.Order(actor, hook.Request{Action: hook.SetTriggers}) })
	return r
}

// script has the MSCF follow a rule for the scenario's trigger, or only for MPRs that name one actor. It lets other triggers pass.
func (c call) script(actor *lab.Actor, rule mscf.Rule) result {
	if c.peers().Node == nil {
		return rules.Skip("the profile lacks peers.mscf.diameter")
	}
	own := c.trigger
	standing := c.Profile.MM10.Standing()
	c.peers().Script(c.Session, func(request *diameter.Message) mscf.Rule {
		event, _ := request.Trigger()
		if event != own && slices.ContainsFunc(standing, func(t hook.Trigger) bool { return t.Event == event }) ||
			actor != nil && !slices.ContainsFunc(request.Addresses(), actor.User.Has) || !mm10.IsAnswerable(request) {
			return mscf.Rule{}
		}
		return rule
	})
	return result{}
}
