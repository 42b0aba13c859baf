package steps

import (
	"context"
	"errors"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/ua"
)

// The requirements that most scenarios with an HSP under test rest on.
const (
	challengesRegister = "MM1SIP-3.2.1.1.2-4"
	refusesTooBrief    = "MM1SIP-3.2.1.1.2-6"
	acceptsRegister    = "MM1SIP-3.2.1.1.2-8"
	acceptsDeregister  = "MM1SIP-3.2.1.2.2-7"
)

// A manner is one way of sending a REGISTER. It ends the phrase, and may name a second user.
type manner struct {
	phrase      string
	credentials ua.Credentials
	edit        func(call, *sip.Message)
}

func manners() []manner {
	return []manner{
		{"", ua.Valid, nil},
		{" without credentials", ua.None, nil},
		{" with a wrong password", ua.WrongSecret, nil},
		{" with a nonce that the HSP never issued", ua.UnknownNonce, nil},
		{" with the credentials of the last challenge", ua.Kept, nil},
		{" without credentials on another Call-ID", ua.None, func(_ call, m *sip.Message) { m.Set("Call-ID", "other-"+m.Get("Call-ID")) }},
		{" with the time only in the Expires header", ua.Valid, func(_ call, m *sip.Message) {
			m.Set("Contact", m.AddressURI("Contact").Bracketed())
		}},
		{" with the time only in the expires parameter", ua.Valid, func(_ call, m *sip.Message) { m.Set("Expires") }},
		{" a second contact", ua.Valid, func(_ call, m *sip.Message) { setContactUser(m, m.AddressURI("Contact").User+".second") }},
		{" with {user} in From", ua.Valid, func(c call, m *sip.Message) { setURI(m, "From", c.user(1).User.Public) }},
		{" with {user} in From and Contact", ua.Valid, func(c call, m *sip.Message) {
			setURI(m, "From", c.user(1).User.Public)
			setContactUser(m, c.user(1).User.Public.User)
		}},
	}
}

func setURI(m *sip.Message, header string, uri sip.URI) {
	address, _ := m.Address(header)
	address.URI = uri
	m.Set(header, address.String())
}

func setContactUser(m *sip.Message, user string) {
	uri := m.AddressURI("Contact")
	uri.User = user
	setURI(m, "Contact", uri)
}

// registerSteps make a simulated UA send REGISTER to an HSP under test.
func registerSteps() []step {
	steps := []step{
		{"{user} has valid credentials", func(c call) result {
			r := c.isRegistered(c.user(0))
			c.leave(c.user(0))
			return r
		}},
		{"{user} is registered", func(c call) result { return c.isRegistered(c.user(0)) }},
		{"{user} has been challenged and has not answered", func(c call) result {
			c.register(c.user(0), ua.Attempt{Expires: ua.Wanted, Credentials: ua.None})
			return given(c.answers("401"), challengesRegister)
		}},
		{"{user} registers for 1 second less than the HSP's minimum", func(c call) result {
			return c.withParameter("min-expires", c.profile.Parameters.MinExpires, func(least time.Duration) result {
				if least < 2*time.Second {
					return rules.NotUsed("the HSP accepts a registration of any length")
				}
				// RFC 3261 10.3 allows no 423 from one hour up.
				r := c.register(c.user(0), ua.Attempt{Expires: min(int64(least.Seconds())-1, 3599)})
				c.cause = refusesTooBrief
				return r
			})
		}},
		{"{user} registers for the HSP's minimum", func(c call) result {
			return c.withParameter("min-expires", c.profile.Parameters.MinExpires, func(least time.Duration) result {
				return c.register(c.user(0), ua.Attempt{Expires: int64(least.Seconds())})
			})
		}},
		{"{user} asks for the list of bindings", func(c call) result {
			return c.register(c.user(0), ua.Attempt{Expires: ua.Wanted, Edit: func(m *sip.Message) { m.Set("Contact"); m.Set("Expires") }})
		}},
		{"the HSP's minimum passes", func(c call) result { return c.passParameter("min-expires", c.profile.Parameters.MinExpires) }},
		{"the HSP's nonce lifetime passes", func(c call) result {
			return c.passParameter("nonce-lifetime", c.profile.Parameters.NonceLifetime)
		}},
	}
	for _, m := range manners() {
		steps = append(steps, m.step("{user} registers", ua.Wanted), m.step("{user} de-registers", 0))
	}
	return steps
}

func (m manner) step(verb string, expires int64) step {
	return step{verb + m.phrase, func(c call) result {
		attempt := ua.Attempt{Expires: expires, Credentials: m.credentials}
		if m.edit != nil {
			attempt.Edit = func(request *sip.Message) { m.edit(c, request) }
		}
		return c.register(c.user(0), attempt)
	}}
}

func (c call) withParameter(key string, value profile.Duration, use func(time.Duration) result) result {
	if value == 0 {
		return rules.Skip("the profile lacks parameters.%s", key)
	}
	return use(time.Duration(value))
}

// passParameter waits out one of the SUT's timers, and a margin for its clock.
func (c call) passParameter(key string, value profile.Duration) result {
	return c.withParameter(key, value, func(d time.Duration) result {
		c.pass(d + 2*c.quietTime())
		return result{}
	})
}

func (c call) isRegistered(actor *lab.Actor) result {
	return inTurn(
		func() result { return c.register(actor, ua.Attempt{Expires: ua.Wanted}) },
		func() result { return given(c.judgeAnswer(isSuccess), acceptsRegister) })
}

func isSuccess(e *event) bool { return e.SIP.IsSuccess() }

// register sends the REGISTER and lets all that follows from it come to rest. The answer is for a later step to judge.
func (c call) register(actor *lab.Actor, attempt ua.Attempt) result {
	cause, settle := acceptsRegister, c.settleRegistration
	switch {
	case attempt.Credentials == ua.None:
		cause = challengesRegister
	case attempt.Expires == 0:
		cause = acceptsDeregister
	}
	if attempt.Expires == 0 {
		settle = c.settleRemoval
	}
	c.act(cause, mm1sip.Register, mm1sip.Deregister)
	c.within(2, func(ctx context.Context) error {
		_, err := actor.Agent.Register(ctx, attempt)
		return err
	})
	if errors.Is(c.problem, ua.ErrNotChallenged) {
		return rules.Unclear("%v", c.problem).Because(challengesRegister)
	}
	sent := c.recent(func(e *event) bool { return e.Is(c.asked...) })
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
		c.cause = challengesRegister
		return given(c.judgeAnswer(isSuccess), challengesRegister)
	}
	return result{}
}

// settleRegistration gives the third-party REGISTER and the status MESSAGE time to run their course.
func (c call) settleRegistration() {
	c.await(c.quietTime(), func(e *event) bool {
		return e.Answers(mm1sip.StatusRegistered, mm1sip.StatusDenied) && e.To.Role == catalog.Relay
	})
}

func (c call) settleRemoval() {
	c.await(c.quietTime(), func(e *event) bool { return e.Answers(mm1sip.ThirdPartyDeregister) })
}
