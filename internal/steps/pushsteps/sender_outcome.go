package pushsteps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func (c Call) reportsGivenOutcome(outcome string, actor *lab.Actor) result {
	return c.reportsOutcome(actor, func(o hook.Outcome) bool { return o == hook.Outcome(outcome) })
}

func (c Call) reportsPushFailure(actor *lab.Actor) result {
	return c.reportsOutcome(actor, func(o hook.Outcome) bool { return o != hook.Accepted && o != hook.Pending })
}

func (c Call) reportsNoFailure(actor *lab.Actor) result {
	if r := c.reportsOutcome(actor, func(o hook.Outcome) bool { return o == hook.Accepted }); r.Outcome != rules.Skipped {
		return r
	}
	return result{} // the wire has shown enough
}

// doesNotRepeat looks for a new transaction. The answer to a challenge is none.
func (c Call) doesNotRepeat() result {
	answer := c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return e.Answers(sip.MESSAGE) && e.SIP.Status != 407 })
	if answer == nil {
		return rules.Unclear("the MESSAGE got no answer").Because(pushesByMessage)
	}
	return c.Pushes().Forbid(c.QuietTime(), func(e *event) bool { return isPushFromSUT(e) && e.Seq > answer.Seq })
}

// reportsOutcome waits while the push is pending. A sender that is trying again has shown that it reads the answer as retry.
func (c Call) reportsOutcome(actor *lab.Actor, acceptable func(hook.Outcome) bool) (r result) {
	var outcome hook.Outcome
	c.Poll(func() bool {
		var response hook.Response
		response, r = c.AskFor(actor, hook.Status)
		outcome = response.Outcome
		retries := len(c.Pushes().Recent(isPushFromSUT)) > 1 && acceptable(hook.Retry)
		if retries && outcome == hook.Pending || outcome == hook.NoResources {
			outcome = hook.Retry
		}
		return !r.Holds() || outcome != hook.Pending
	})
	known := []hook.Outcome{hook.Pending, hook.Accepted, hook.Retry, hook.Refused, hook.Undeliverable, hook.UnsupportedType}
	switch {
	case !r.Holds():
		return r
	case !slices.Contains(known, outcome):
		return rules.Unclear("the hook %q gave the outcome %q; allowed: %v", hook.Status, outcome, known)
	}
	return rules.Reported("outcome").Unless(acceptable(outcome), "the outcome %q", outcome)
}
