package steps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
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
		r = refused(action, response)
	}
	return response, r
}

// order calls a hook that must succeed for the scenario to go on.
func (c call) order(actor *lab.Actor, request hook.Request) result {
	response, r := c.insist(func() (hook.Response, result) { return c.ask(actor, request) })
	if r.Holds() && !response.OK {
		return refused(request.Action, response).Because(c.cause)
	}
	return r
}

// soonShows asks a hook about the step's first user, again and again while the SUT may still be at work. A person is asked once.
func (c call) soonShows(action hook.Action, judge func(hook.Response) result) (r result) {
	c.poll(func() bool {
		response, asked := c.ask(c.user(0), hook.Request{Action: action})
		if r = asked; !asked.Holds() {
			return true
		}
		if r = judge(response); !r.Holds() && !response.OK {
			r = refused(action, response)
		}
		return r.Holds() || c.profile.Hooks.Prompt
	})
	return r
}

func refused(action hook.Action, response hook.Response) result {
	return rules.Unclear("the hook %q refused: %s", action, response.Error)
}

func (c call) showsAnError() result {
	return c.soonShows(hook.Errors, func(response hook.Response) result {
		return rules.Require(len(response.Errors) > 0, "the %s shows no error", c.profile.Role.Title())
	})
}
