package steps

import (
	"github.com/mmspec/mmspec/internal/hook"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/rules"
)

// ask calls a hook that the SUT is free to refuse.
func (c call) ask(actor *lab.Actor, request hook.Request) (hook.Response, result) {
	response, err := c.session.Ask(c.ctx, actor, request)
	switch {
	case err != nil:
		return response, rules.Unclear("the hook %q failed: %v", request.Action, err)
	case response.Unsupported:
		return response, rules.Skip("the profile has no hook for %q", request.Action)
	}
	return response, result{}
}

// askFor calls a hook that only gives information.
func (c call) askFor(actor *lab.Actor, action hook.Action) (hook.Response, result) {
	response, r := c.ask(actor, hook.Request{Action: action})
	if r.Holds() && !response.OK {
		r = rules.Unclear("the hook %q refused: %s", action, response.Error)
	}
	return response, r
}

// order calls a hook that must succeed for the scenario to go on.
func (c call) order(actor *lab.Actor, request hook.Request) result {
	response, r := c.insist(func() (hook.Response, result) { return c.ask(actor, request) })
	if r.Holds() && !response.OK {
		return rules.Unclear("the hook %q refused: %s", request.Action, response.Error).Because(c.cause)
	}
	return r
}
