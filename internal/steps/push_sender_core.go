package steps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
)

// senderCoreSteps judge how a sender under test follows registrations, and how it proves who it is.
func senderCoreSteps() []step {
	return []step{
		{"the push sender follows {user}'s registration", call.followsRegistration},
		{"the push sender is to watch {user}'s registration", func(c call) result {
			// One that subscribes when it gets a third-party REGISTER needs no hook.
			if c.until(c.quietTime(), func() bool { return c.pushes().latest(isSubscription) != nil }) {
				return result{}
			}
			if _, r := c.ask(c.user(0), hook.Request{Action: hook.Watch}); r.Outcome != rules.Skipped {
				return r
			}
			return result{}
		}},
		{"the push sender subscribes to {user}'s reg event", func(c call) result {
			_, r := c.subscription()
			c.until(c.quietTime(), func() bool { return c.pushes().latest(func(e *pushEvent) bool { return e.Answers(sip.NOTIFY) }) != nil })
			return r
		}},
		{"the HSP sends its first NOTIFY on {user} before it answers the SUBSCRIBE", func(c call) result {
			return c.treatPushes(func(p *hsp.PushPolicy) { p.NotifyFirst = true })
		}},
		{"the push sender answers the NOTIFY with a 2xx", call.takesNotify},
		{"the HSP challenges pushes to {user}", func(c call) result {
			return inTurn(c.needsSenderLogin, func() result { return c.treatPushes(func(p *hsp.PushPolicy) { p.Challenge = true }) })
		}},
		{"the HSP challenges pushes to {user} if the sender has a password", func(c call) result {
			return c.treatPushes(func(p *hsp.PushPolicy) { p.Challenge = c.profile.Push.Username != "" })
		}},
		{"the push sender answers the HSP's challenge", func(c call) result { return c.comesAgain(sip.MESSAGE, sip.INVITE) }},
		{"the HSP can tell where the push comes from", call.showsOrigin},
		{"the HSP listens with TLS", call.coreHasTLS},
		{"the Request-URI of the MESSAGE is that terminal's GRUU", func(c call) result {
			e, r := c.pushSent()
			if e == nil {
				return given(r, pushesByMessage)
			}
			gruu, _ := sip.ParseURI(c.push.latest.Terminal)
			uri := e.SIP.RequestURI()
			return shownBy(e, rules.Require(uri.Same(gruu) && uri.Params.Get("gr") == gruu.Params.Get("gr"), "%s", e.SIP.URI))
		}},
	}
}

// needsSenderLogin stops a scenario that needs the sender's password. Where the link vouches for the sender, there need be none.
func (c call) needsSenderLogin() result {
	switch p := c.profile; {
	case p.Push.Username != "":
		return result{}
	case p.Has(catalog.SecuredLink), p.TLS.Mutual:
		return rules.NotUsed("the push sender has no password, and is known by its link")
	}
	return rules.Skip("the profile lacks push.username and push.password")
}

func isSubscription(e *pushEvent) bool {
	if !e.FromSUT() || !e.Is(sip.SUBSCRIBE) {
		return false
	}
	event, _ := e.SIP.Token("Event")
	return event == reginfo.Event && e.User.Is(e.SIP.RequestURI())
}

// subscription waits for the sender's SUBSCRIBE, which may have come at any time in the scenario.
func (c call) subscription() (*pushEvent, result) {
	var e *pushEvent
	if c.until(c.answerTime(), func() bool { e = c.pushes().latest(isSubscription); return e != nil }) {
		return e, shownBy(e, rules.OK())
	}
	return nil, c.silence()
}

func (c call) followsRegistration() result {
	told := c.pushes().latest(func(e *pushEvent) bool { return !e.FromSUT() && e.Is(sip.REGISTER) })
	if told == nil {
		return rules.Unclear("the simulated HSP could not reach the push sender")
	}
	answer := c.pushes().answer(told, func(e *pushEvent) bool { return e.Request == told && e.SIP.IsFinal() })
	if answer != nil && answer.SIP.IsSuccess() {
		return shownBy(answer, rules.OK())
	}
	if c.profile.Has(catalog.RegEvent) {
		c.ask(c.user(0), hook.Request{Action: hook.Watch})
		if e, r := c.subscription(); e != nil {
			return r
		}
	}
	if answer == nil {
		return shownBy(told, c.silence())
	}
	return shownBy(answer, rules.Breach("%d %s to the third-party REGISTER, and no subscription", answer.SIP.Status, answer.SIP.Reason))
}

func (c call) takesNotify() result {
	if e, r := c.subscription(); e == nil {
		return given(r, "PUSH-8.1-2")
	}
	var notify *pushEvent
	if !c.until(c.answerTime(), func() bool {
		notify = c.pushes().latest(func(e *pushEvent) bool { return e.Is(sip.NOTIFY) })
		return notify != nil
	}) {
		return rules.Unclear("the simulated HSP sent no NOTIFY")
	}
	if !c.until(c.answerTime(), func() bool { return notify.Final != nil }) {
		return shownBy(notify, c.silence())
	}
	answer := notify.Final
	return shownBy(answer, rules.Require(answer.SIP.IsSuccess(), "%d %s", answer.SIP.Status, answer.SIP.Reason))
}

// showsOrigin takes any of the mechanisms that a SIP/IP Core has.
func (c call) showsOrigin() result {
	shows := func(e *pushEvent) bool {
		return isPushFromSUT(e) && (e.SIP.Has("P-Asserted-Identity") || e.SIP.Has("Identity") || e.Certificate.Verified() || e.ProvesItself())
	}
	if e := c.pushes().await(c.answerTime(), shows); e != nil {
		return shownBy(e, rules.OK())
	}
	if c.profile.Push.Username == "" && c.profile.Has(catalog.SecuredLink) {
		return rules.NotUsed("the push sender is known by its link alone")
	}
	return rules.Breach("no P-Asserted-Identity, no true answer to a challenge, and no client certificate that verifies")
}
