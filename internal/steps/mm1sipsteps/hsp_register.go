package mm1sipsteps

import (
	"context"
	"errors"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/simulators/ua"
)

// The requirements that most scenarios with an HSP under test rest on.
const (
	challengesRegister = "MM1SIP-3.2.1.1.2-4"
	refusesTooBrief    = "MM1SIP-3.2.1.1.2-6"
	acceptsRegister    = "MM1SIP-3.2.1.1.2-8"
	acceptsDeregister  = "MM1SIP-3.2.1.2.2-7"
)

func (c call) hasValidCredentials(actor *lab.Actor) result {
	r := c.isRegistered(actor)
	c.leave(actor)
	return r
}

func (c call) hasBeenChallenged(actor *lab.Actor) result {
	c.register(actor, ua.Attempt{Expires: ua.Wanted, Credentials: ua.None})
	return steps.Given(c.answers(steps.Codes{401}), challengesRegister)
}

func (c call) registersTooBriefly(actor *lab.Actor) result {
	return c.withParameter("min-expires", c.Profile.Parameters.MinExpires, func(least time.Duration) result {
		if least < 2*time.Second {
			return rules.NotUsed("the HSP accepts a registration of any length")
		}
		// RFC 3261 10.3 allows no 423 from one hour up.
		r := c.register(actor, ua.Attempt{Expires: min(int64(least.Seconds())-1, 3599)})
		c.Cause = refusesTooBrief
		return r
	})
}

func (c call) registersForMinimum(actor *lab.Actor) result {
	return c.withParameter("min-expires", c.Profile.Parameters.MinExpires, func(least time.Duration) result {
		return c.register(actor, ua.Attempt{Expires: int64(least.Seconds())})
	})
}

func (c call) queriesBindings(actor *lab.Actor) result {
	return c.register(actor, ua.Attempt{Expires: ua.Wanted, Edit: asQuery})
}

func (c call) isRegistered(actor *lab.Actor) result {
	return steps.InTurn(
		func() result { return c.register(actor, ua.Attempt{Expires: ua.Wanted}) },
		func() result { return steps.Given(c.judgeAnswer(succeeds), acceptsRegister) })
}

func succeeds(e *event) result { return hasStatus(e, e.SIP.IsSuccess(), "") }

// register sends the REGISTER and lets all that follows from it come to rest. The answer is for a later step to judge.
func (c call) register(actor *lab.Actor, attempt ua.Attempt) result {
	cause := acceptsRegister
	settle := c.settleRegistration
	switch {
	case attempt.Credentials == ua.None:
		cause = challengesRegister
	case attempt.Expires == 0:
		cause = acceptsDeregister
	}
	if attempt.Expires == 0 {
		settle = c.settleRemoval
	}
	c.actWith(cause, mm1sip.Register, mm1sip.Deregister)
	c.Within(2, func(ctx context.Context) error {
		_, err := actor.Agent.Register(ctx, attempt)
		return err
	})
	if errors.Is(c.Problem, ua.ErrNotChallenged) {
		return rules.Unclear("%v", c.Problem).Because(challengesRegister)
	}
	sent := c.Recent(func(e *event) bool { return e.Is(c.asked()...) })
	if len(sent) == 0 {
		return result{}
	}
	request := sent[len(sent)-1]
	response := c.responseTo(request)
	switch {
	case attempt.Credentials == ua.Kept && !request.SIP.Has("Authorization"):
		return rules.Unclear("%v", ua.ErrNotChallenged).Because(challengesRegister)
	case response != nil && response.SIP.IsSuccess():
		if request.SIP.Has("Contact") {
			settle()
		}
	case attempt.Credentials != ua.None && !request.SIP.Has("Authorization") && (response == nil || response.SIP.Status != 423):
		// The credentials that the scenario is about were never asked for.
		c.Cause = challengesRegister
		return steps.Given(c.judgeAnswer(succeeds), challengesRegister)
	}
	return result{}
}

// settleRegistration gives the third-party REGISTER and the status MESSAGE time to run their course.
func (c call) settleRegistration() {
	c.Await(c.QuietTime(), func(e *event) bool {
		return e.Answers(mm1sip.StatusRegistered, mm1sip.StatusDenied) && e.To.Role == catalog.Relay
	})
}

func (c call) settleRemoval() {
	c.Await(c.QuietTime(), func(e *event) bool { return e.Answers(mm1sip.ThirdPartyDeregister) })
}
