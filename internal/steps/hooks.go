package steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
)

// Ask calls a hook that the SUT is free to refuse.
func (c Call) Ask(actor *lab.Actor, request hook.Request) (hook.Response, rules.Result) {
	response, err := c.Session.Ask(c.Ctx, actor, request)
	switch {
	case err != nil:
		return response, rules.Unclear("the hook %q failed: %v", request.Action, err)
	case response.Unsupported:
		return response, rules.Skip("the profile has no hook for %q", request.Action)
	}
	return response, result{}
}

// AskFor calls a hook that only gives information.
func (c Call) AskFor(actor *lab.Actor, action hook.Action) (hook.Response, rules.Result) {
	response, r := c.Ask(actor, hook.Request{Action: action})
	if r.Holds() && !response.OK {
		r = Refused(action, response)
	}
	return response, r
}

// Order calls a hook that must succeed for the scenario to go on.
func (c Call) Order(actor *lab.Actor, request hook.Request) rules.Result {
	response, r := c.Insist(func() (hook.Response, result) { return c.Ask(actor, request) })
	if r.Holds() && !response.OK {
		return Refused(request.Action, response).Because(c.Cause)
	}
	return r
}

// Insist asks a hook again while its refusal may only mean that a message to the SUT has been lost.
func (c Call) Insist(ask func() (hook.Response, rules.Result)) (hook.Response, rules.Result) {
	limit := time.Now().Add(c.AnswerTime())
	for {
		response, r := ask()
		if !r.Holds() || response.OK || !c.mayLag() || time.Now().After(limit) || c.Ctx.Err() != nil {
			return response, r
		}
		c.Pass(c.AnswerTime() / 8)
	}
}

func (c Call) mayLag() bool {
	return slices.ContainsFunc(c.library.parts, func(p Part) bool { return p.MayLag != nil && p.MayLag(c) })
}

// SoonShows asks a hook again and again while the SUT may still be at work. A person is asked once.
func (c Call) SoonShows(actor *lab.Actor, action hook.Action, judge func(hook.Response) rules.Result) (r rules.Result) {
	c.Poll(func() bool {
		var response hook.Response
		response, r = c.Ask(actor, hook.Request{Action: action})
		if !r.Holds() {
			return true
		}
		r = judge(response)
		if !r.Holds() && !response.OK {
			r = Refused(action, response)
		}
		return r.Holds() || c.Profile.Hooks.Prompt
	})
	return r
}

// Refused is the result of a step whose hook has said no.
func Refused(action hook.Action, response hook.Response) rules.Result {
	return rules.Unclear("the hook %q refused: %s", action, response.Error)
}

// ShowsAnError is OK once the SUT has an error to show to a user.
func (c Call) ShowsAnError(actor *lab.Actor) rules.Result {
	return c.SoonShows(actor, hook.Errors, func(response hook.Response) result {
		return rules.Reported("errors").Unless(len(response.Errors) > 0, "the %s shows no error", c.Profile.Role.Title())
	})
}
