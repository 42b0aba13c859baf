package steps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
)

// The requirements that most scenarios with a UA under test rest on.
const (
	registersOnAttach = "MM1SIP-3.2.1-1"
	answersChallenge  = "MM1SIP-3.2.1.1.2-15"
	acceptsStatus     = "MM1SIP-3.2.1.1.6-6"
	asksForRemoval    = "MM1SIP-3.2.1.2.1-5"
)

// uaSteps follow a UA under test through registration.
func uaSteps() []step {
	return []step{
		{"{user}'s UA is switched on", func(c call) result { return c.switchOn(c.user(0)) }},
		{"{user}'s UA is switched off", func(c call) result {
			c.act("")
			return c.order(c.user(0), hook.Request{Action: hook.Reset})
		}},
		{"{user}'s UA is registered", func(c call) result { return c.uaIsRegistered(c.user(0)) }},
		{"{user}'s UA tries to register", call.triesToRegister},
		{"{user} de-registers", func(c call) result { return c.deregister(c.user(0)) }},
		{"the UA sends a REGISTER", func(c call) result { _, r := c.expect(catalog.HSP, isRegister); return r.Because(c.cause) }},
		{"the UA sends a REGISTER with a contact", func(c call) result {
			_, r := c.expect(catalog.HSP, func(e *event) bool { return e.Is(mm1sip.Register) && e.SIP.Get("Contact") != "" })
			return r.Because(registersOnAttach)
		}},
		{"the UA sends a REGISTER with the expiry 0", call.sendsRemoval},
		{"the HSP answers {statuses}", func(c call) result {
			return c.after(func(e *event) bool { return e.Answers(mm1sip.Register, mm1sip.Deregister) && hasStatus(e, c.args[0]) })
		}},
		{"the UA refreshes its registration", call.refreshes},
		{"the UA refreshes in time, or stops acting as registered", call.keepsExpiry},
		{"the UA sends no REGISTER until the time granted has passed", func(c call) result {
			return c.forbid(c.grantLeft()+c.quietTime(), isKind(mm1sip.Register))
		}},
		{"the UA sends no further request", func(c call) result {
			return inTurn(
				func() result { return c.forbid(2*c.quietTime(), isOwnRequest) },
				func() result { return c.isReachable(rules.Unclear) })
		}},
		{"the UA still answers at its contact, and can de-register", func(c call) result {
			if c.await(c.quietTime(), isKind(mm1sip.Deregister)) != nil {
				return rules.Note("the UA removed its binding by itself")
			}
			return inTurn(
				func() result { return c.isReachable(rules.Breach) },
				func() result { return c.deregister(c.session.Actors[0]) },
				func() result { _, r := c.expect(catalog.HSP, isRegister); return r })
		}},
	}
}

func isRegister(e *event) bool { return e.Is(mm1sip.Register, mm1sip.Deregister) }

func isOwnRequest(e *event) bool { return e.FromSUT() && (isRegister(e) || e.Is(mm1sip.Message)) }

func isGrant(e *event) bool {
	return e.Answers(mm1sip.Register) && e.SIP.IsSuccess() && e.Request.SIP.Has("Contact")
}

// after waits for something that the peers do in answer to the UA, and makes later steps look at what follows it.
func (c call) after(match func(*event) bool) result {
	e := c.await(2*c.answerTime(), match)
	if e == nil {
		return rules.Unclear("the UA did not get that far").Because(c.cause)
	}
	c.since = e.Seq
	return result{}
}

func (c call) switchOn(actor *lab.Actor) result {
	c.act(registersOnAttach, mm1sip.StatusRegistered, mm1sip.StatusDenied)
	return c.order(actor, hook.Request{Action: hook.Register})
}

// uaIsRegistered does not mind how the status MESSAGE is answered: a UA that refuses it may still do the rest right.
func (c call) uaIsRegistered(actor *lab.Actor) result {
	if r := c.switchOn(actor); !r.Holds() {
		return r
	}
	if _, r := c.expect(catalog.HSP, isRegister); !r.Holds() {
		return given(r, registersOnAttach)
	}
	if c.await(2*c.answerTime(), isGrant) == nil {
		return rules.Unclear("the UA did not complete its registration").Because(answersChallenge)
	}
	c.cause = acceptsStatus
	c.settleStatus(c.answerTime())
	return result{}
}

func (c call) settleStatus(limit time.Duration) {
	c.await(limit, func(e *event) bool { return e.Request != nil && isStatus(e.Request) && e.SIP.IsFinal() })
}

func (c call) triesToRegister() result {
	if r := c.switchOn(c.user(0)); !r.Holds() {
		return r
	}
	if _, r := c.expect(catalog.HSP, func(e *event) bool { return isRegister(e) || e.Record.Kind == trace.HandshakeFailed }); !r.Holds() {
		return given(r, registersOnAttach)
	}
	c.settleStatus(c.quietTime())
	return result{}
}

func (c call) deregister(actor *lab.Actor) result {
	c.act(asksForRemoval)
	return c.order(actor, hook.Request{Action: hook.Deregister})
}

func (c call) sendsRemoval() result {
	e, r := c.expect(catalog.HSP, isRegister)
	if e != nil && c.await(c.answerTime(), isKind(mm1sip.Deregister)) == nil {
		r = shownBy(e, rules.Breach("a REGISTER with Expires: %q and Contact: %q", e.SIP.Get("Expires"), e.SIP.Get("Contact")))
	}
	c.await(c.quietTime(), func(e *event) bool { return e.Answers(mm1sip.Deregister) && e.SIP.IsSuccess() })
	c.letArrive()
	return r.Because(asksForRemoval)
}

// grantLeft returns how long the latest registration still runs, up to what a scenario can wait for.
func (c call) grantLeft() time.Duration {
	grant := c.latest(isGrant)
	if grant == nil {
		return 0
	}
	seconds, _ := grant.SIP.Expiry()
	return time.Until(grant.At.Add(time.Duration(min(seconds, c.shortTime())) * time.Second))
}

func (c call) awaitRefresh() *event {
	c.act("", mm1sip.StatusRegistered, mm1sip.StatusDenied)
	return c.await(c.grantLeft()+c.quietTime(), isKind(mm1sip.Register))
}

// refreshes counts a UA that never refreshes as not using an option: no clause orders it to.
func (c call) refreshes() result {
	if c.awaitRefresh() == nil {
		return rules.NotUsed("the UA does not refresh its registration")
	}
	if c.await(c.answerTime(), isGrant) == nil {
		return rules.Unclear("the UA did not complete the refresh").Because(answersChallenge)
	}
	c.settleStatus(c.answerTime())
	return result{}
}

func (c call) keepsExpiry() result {
	if e := c.awaitRefresh(); e != nil {
		return shownBy(e, rules.OK())
	}
	if _, r := c.askToSend(c.session.Actors[0]); !r.Holds() {
		return r
	}
	e := c.await(c.quietTime(), isOwnRequest)
	if e != nil && e.Is(mm1sip.Message) {
		return shownBy(e, rules.Breach("no refresh, and a MESSAGE after the registration had run out"))
	}
	return rules.OK()
}

func (c call) isReachable(otherwise func(string, ...any) result) result {
	if err := c.session.Ping(c.ctx, c.session.Actors[0]); err != nil {
		return otherwise("%v", err)
	}
	return rules.OK()
}
