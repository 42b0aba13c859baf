package steps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/ua"
)

// The requirements that most scenarios with a relay under test rest on.
const (
	acceptsSubscriber = "MM1SIP-3.2.1.1.4-2"
	tellsRegistered   = "MM1SIP-3.2.1.1.5-1"
	tellsDenied       = "MM1SIP-3.2.1.1.5-13"
	tellsTerminated   = "MM1SIP-3.2.2.1-1"
)

// relaySteps register users with a relay under test, by way of the simulated HSP.
func relaySteps() []step {
	return []step{
		{"the HSP grants {int} seconds", func(c call) result { return c.treatAll(func(p *hsp.Policy) { p.MaxExpires = c.number(0) }) }},
		{"the HSP puts {user}'s identity in From and Contact", func(c call) result { return c.announceAs(c.user(0).User.Public) }},
		{"the HSP moves to another SIP URI", func(c call) result {
			c.settleStatus(c.answerTime()) // one that is still under way rightly has the old route
			moved := c.profile.URIOf(catalog.HSP)
			moved.User = "second"
			return c.announceAs(moved)
		}},
		{"{user} registers", func(c call) result { return c.announce(c.user(0), ua.Wanted) }},
		{"{user} de-registers", func(c call) result { return c.announce(c.user(0), 0) }},
		{"{user} is registered", func(c call) result { return c.isAnnounced(c.user(0)) }},
		{"the relay denies {user} service for the reason {string}", call.deny},
		{"the relay terminates {user}'s service for the reason {string}", func(c call) result {
			c.act(tellsRegistered)
			return c.order(c.user(0), hook.Request{Action: hook.Terminate, Reason: c.args[1]})
		}},
		{"the relay sends a registered MESSAGE", func(c call) result { return c.tells(mm1sip.StatusRegistered, tellsRegistered) }},
		{"the relay sends a denied MESSAGE", func(c call) result { return c.tells(mm1sip.StatusDenied, tellsDenied) }},
		{"the relay sends a termination MESSAGE", func(c call) result { return c.tells(mm1sip.StatusTerminated, tellsTerminated) }},
		{"the relay sends no REGISTER on", func(c call) result {
			return c.forbid(c.quietTime(), func(e *event) bool { return e.FromSUT() && e.SIP != nil && e.SIP.IsRequest(sip.REGISTER) })
		}},
		{"the MESSAGE gives the reason {string}", call.givesReason},
		{"the MESSAGE is routed by way of the new URI", call.followsContact},
		{"the HSP presents a certificate that nobody has vouched for", func(c call) result {
			return inTurn(c.needsMutualTLS, func() result { return c.forgeCertificate(catalog.HSP) })
		}},
		{"the relay does not accept the registration", call.turnsHSPAway},
	}
}

func isKind(kinds ...mm1sip.Kind) func(*event) bool {
	return func(e *event) bool { return e.Is(kinds...) }
}

func isStatus(e *event) bool {
	return e.Is(mm1sip.StatusRegistered, mm1sip.StatusDenied, mm1sip.StatusTerminated)
}

func (c call) treatAll(change func(*hsp.Policy)) result {
	if c.session.HSP == nil {
		return rules.Skip("the step needs MM1 over SIP")
	}
	for _, actor := range c.session.Actors {
		c.session.HSP.Treat(actor.User, change)
	}
	return result{}
}

// announceAs changes the URI that the HSP gives as its own, and keeps the parameters that say how to reach it.
func (c call) announceAs(uri sip.URI) result {
	return c.treatAll(func(p *hsp.Policy) {
		p.Announce = func(m *sip.Message) {
			contact := uri
			contact.Params = m.AddressURI("Contact").Params
			setURI(m, "From", uri)
			setURI(m, "Contact", contact)
		}
	})
}

// announce registers a simulated UA, so that the HSP sends the relay a third-party REGISTER, and lets that come to rest.
func (c call) announce(actor *lab.Actor, expires int64) result {
	c.act(acceptsSubscriber, mm1sip.ThirdPartyRegister, mm1sip.ThirdPartyDeregister)
	c.within(1, func(ctx context.Context) error {
		_, err := actor.Agent.Register(ctx, ua.Attempt{Expires: expires})
		return err
	})
	sent := c.await(c.answerTime(), func(e *event) bool { return isThirdParty(e) || e.Record.Kind == trace.HandshakeFailed })
	if sent != nil && sent.SIP != nil && c.responseTo(sent) != nil && expires > 0 {
		c.settleStatus(c.quietTime())
	}
	return result{}
}

func (c call) isAnnounced(actor *lab.Actor) result {
	c.announce(actor, ua.Wanted)
	return given(c.judgeAnswer(isSuccess), acceptsSubscriber)
}

func (c call) deny() result {
	actor := c.user(0)
	c.act("")
	r := c.order(actor, hook.Request{Action: hook.Deny, Reason: c.args[1]})
	if r.Holds() {
		c.session.Defer(func(ctx context.Context) { _, _ = c.session.Ask(ctx, actor, hook.Request{Action: hook.Allow}) }) // it is in the trace
	}
	return r
}

func (c call) tells(kind mm1sip.Kind, requirement string) result {
	c.cause = requirement
	e := c.await(c.answerTime(), isStatus)
	if e != nil && !e.Is(kind) && c.await(c.answerTime(), isKind(kind)) == nil {
		return shownBy(e, rules.Breach("a MESSAGE with the body %q", e.SIP.Body)).Because(requirement)
	}
	if e == nil {
		return c.silence().Because(requirement)
	}
	c.settleStatus(c.quietTime())
	return shownBy(e, rules.OK())
}

func (c call) givesReason() result {
	e := c.latest(isStatus)
	if e == nil || e.Status == nil {
		return rules.Unclear("there is no status MESSAGE that can be read")
	}
	return shownBy(e, rules.Require(e.Status.Says("Reason", c.args[0]), "the body %q", e.SIP.Body))
}

func (c call) followsContact() result {
	e, register := c.latest(isStatus), c.latest(isThirdParty)
	if e == nil || register == nil {
		return rules.Unclear("there is no status MESSAGE")
	}
	contact := register.SIP.AddressURI("Contact")
	followed := slices.ContainsFunc(e.SIP.Addresses("Route"), func(route sip.Address) bool { return route.URI.Same(contact) })
	return shownBy(e, rules.Require(followed || e.SIP.RequestURI().Same(contact), "Route: %s", e.SIP.Get("Route")))
}

// turnsHSPAway needs the true certificate back before it can tell a refusal from a crash.
func (c call) turnsHSPAway() result {
	accepted := c.await(c.quietTime(), func(e *event) bool {
		return e.Answers(mm1sip.ThirdPartyRegister) && e.SIP.IsSuccess() || e.Is(mm1sip.StatusRegistered)
	})
	if accepted != nil {
		return shownBy(accepted, rules.Breach("%s", accepted.SIP.StartLine()))
	}
	if c.restore != nil {
		c.restore()
	}
	return c.alive()
}
