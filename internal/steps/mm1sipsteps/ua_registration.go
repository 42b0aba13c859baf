package mm1sipsteps

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// The requirements that most scenarios with a UA under test rest on.
const (
	registersOnAttach = "MM1SIP-3.2.1-1"
	answersChallenge  = "MM1SIP-3.2.1.1.2-15"
	acceptsStatus     = "MM1SIP-3.2.1.1.6-6"
	asksForRemoval    = "MM1SIP-3.2.1.2.1-5"
)

func (c call) switchOff(actor *lab.Actor) result {
	c.Act("")
	return c.Order(actor, hook.Request{Action: hook.Reset})
}

func (c call) sendsRegister() result {
	_, r := c.Expect(catalog.HSP, isRegister)
	return r.Because(c.Cause)
}

func (c call) sendsContact() result {
	_, r := c.Expect(catalog.HSP, func(e *event) bool { return e.Is(mm1sip.Register) && e.SIP.Get("Contact") != "" })
	return r.Because(registersOnAttach)
}

func (c call) hspAnswers(statuses steps.Codes) result {
	return c.after(func(e *event) bool {
		return e.Answers(mm1sip.Register, mm1sip.Deregister) && statuses.Has(e.SIP.Status)
	})
}

func (c call) staysUnregistered() result {
	return c.Forbid(c.grantLeft()+c.QuietTime(), isKind(mm1sip.Register))
}

func (c call) sendsNoFurtherRequest() result {
	return steps.InTurn(
		func() result { return c.Forbid(2*c.QuietTime(), isOwnRequest) },
		func() result { return c.isReachable(rules.Unclear) })
}

func (c call) staysRegistered() result {
	if c.Await(c.QuietTime(), isKind(mm1sip.Deregister)) != nil {
		return rules.Note("the UA removed its binding by itself")
	}
	return steps.InTurn(
		func() result { return c.isReachable(rules.NoMessage("response to OPTIONS").Breach) },
		func() result { return c.deregister(c.Session.Actors[0]) },
		func() result {
			_, r := c.Expect(catalog.HSP, isRegister)
			return r
		})
}

func isRegister(e *event) bool { return e.Is(mm1sip.Register, mm1sip.Deregister) }

func isOwnRequest(e *event) bool { return e.FromSUT() && (isRegister(e) || e.Is(mm1sip.Message)) }

func isGrant(e *event) bool {
	return e.Answers(mm1sip.Register) && e.SIP.IsSuccess() && e.Request.SIP.Has("Contact")
}

// after waits for something that the peers do in answer to the UA, and makes later steps look at what follows it.
func (c call) after(match func(*event) bool) result {
	e := c.Await(2*c.AnswerTime(), match)
	if e == nil {
		return rules.Unclear("the UA did not get that far").Because(c.Cause)
	}
	c.Since = e.Seq
	return result{}
}

func (c call) switchOn(actor *lab.Actor) result {
	c.actWith(registersOnAttach, mm1sip.StatusRegistered, mm1sip.StatusDenied)
	return c.Order(actor, hook.Request{Action: hook.Register})
}

// uaIsRegistered does not mind how the status MESSAGE is answered: a UA that refuses it may still do the rest right.
func (c call) uaIsRegistered(actor *lab.Actor) result {
	if r := c.switchOn(actor); !r.Holds() {
		return r
	}
	if _, r := c.Expect(catalog.HSP, isRegister); !r.Holds() {
		return steps.Given(r, registersOnAttach)
	}
	if c.Await(2*c.AnswerTime(), isGrant) == nil {
		return rules.Unclear("the UA did not complete its registration").Because(answersChallenge)
	}
	c.Cause = acceptsStatus
	c.settleStatus(c.AnswerTime())
	return result{}
}

func (c call) settleStatus(limit time.Duration) {
	c.Await(limit, func(e *event) bool { return e.Request != nil && isStatus(e.Request) && e.SIP.IsFinal() })
}

func (c call) triesToRegister(actor *lab.Actor) result {
	if r := c.switchOn(actor); !r.Holds() {
		return r
	}
	if _, r := c.Expect(catalog.HSP, func(e *event) bool { return isRegister(e) || e.Record.Kind == trace.HandshakeFailed }); !r.Holds() {
		return steps.Given(r, registersOnAttach)
	}
	c.settleStatus(c.QuietTime())
	return result{}
}

func (c call) deregister(actor *lab.Actor) result {
	c.Act(asksForRemoval)
	return c.Order(actor, hook.Request{Action: hook.Deregister})
}

func (c call) sendsRemoval() result {
	e, r := c.Expect(catalog.HSP, isRegister)
	if e != nil && c.Await(c.AnswerTime(), isKind(mm1sip.Deregister)) == nil {
		r = steps.ShownBy(e, rules.Wrong(sip.ExpiryField(e.SIP)).Due("0").
			Breach("a REGISTER with Expires: %q and Contact: %q", e.SIP.Get("Expires"), e.SIP.Get("Contact")))
	}
	c.Await(c.QuietTime(), func(e *event) bool { return e.Answers(mm1sip.Deregister) && e.SIP.IsSuccess() })
	c.LetArrive()
	return r.Because(asksForRemoval)
}

// grantLeft returns how long the latest registration still runs, up to what a scenario can wait for.
func (c call) grantLeft() time.Duration {
	grant := c.Latest(isGrant)
	if grant == nil {
		return 0
	}
	seconds, _ := grant.SIP.Expiry()
	return time.Until(grant.At.Add(time.Duration(min(seconds, c.shortTime())) * time.Second))
}

func (c call) awaitRefresh() *event {
	c.actWith("", mm1sip.StatusRegistered, mm1sip.StatusDenied)
	return c.Await(c.grantLeft()+c.QuietTime(), isKind(mm1sip.Register))
}

// refreshes counts a UA that never refreshes as not using an option: no clause orders it to.
func (c call) refreshes() result {
	if c.awaitRefresh() == nil {
		return rules.NotUsed("the UA does not refresh its registration")
	}
	if c.Await(c.AnswerTime(), isGrant) == nil {
		return rules.Unclear("the UA did not complete the refresh").Because(answersChallenge)
	}
	c.settleStatus(c.AnswerTime())
	return result{}
}

func (c call) keepsExpiry() result {
	if e := c.awaitRefresh(); e != nil {
		return steps.ShownBy(e, rules.OK())
	}
	if _, r := c.askToSend(c.Session.Actors[0]); !r.Holds() {
		return r
	}
	e := c.Await(c.QuietTime(), isOwnRequest)
	if e != nil && e.Is(mm1sip.Message) {
		return steps.ShownBy(e, rules.Unexpected().Breach("no refresh, and a MESSAGE after the registration had run out"))
	}
	return rules.OK()
}

func (c call) isReachable(otherwise func(string, ...any) result) result {
	if err := mm1siplab.Ping(c.Ctx, c.Session, c.Session.Actors[0]); err != nil {
		return otherwise("%v", err)
	}
	return rules.OK()
}
