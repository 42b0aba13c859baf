package pushsteps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
)

func (c Call) ordersWatch(actor *lab.Actor) result {
	// One that subscribes when it gets a third-party REGISTER needs no hook.
	if c.Until(c.QuietTime(), func() bool { return c.Pushes().Latest(isSubscription) != nil }) {
		return result{}
	}
	if _, r := c.Ask(actor, hook.Request{Action: hook.Watch}); r.Outcome != rules.Skipped {
		return r
	}
	return result{}
}

func (c Call) subscribes(_ *lab.Actor) result {
	_, r := c.subscription()
	c.Until(c.QuietTime(), func() bool { return c.Pushes().Latest(func(e *event) bool { return e.Answers(sip.NOTIFY) }) != nil })
	return r
}

func (c Call) notifiesFirst(actor *lab.Actor) result {
	return c.treatPushes(actor, func(p *hsp.PushPolicy) { p.NotifyFirst = true })
}

func (c Call) challengesPushes(actor *lab.Actor) result {
	return steps.InTurn(c.needsSenderLogin, func() result { return c.treatPushes(actor, func(p *hsp.PushPolicy) { p.Challenge = true }) })
}

func (c Call) challengesKnownSender(actor *lab.Actor) result {
	return c.treatPushes(actor, func(p *hsp.PushPolicy) { p.Challenge = c.Profile.Push.Username != "" })
}

func (c Call) addressesGRUU() result {
	e, r := c.pushSent()
	if e == nil {
		return steps.Given(r, pushesByMessage)
	}
	gruu, _ := sip.ParseURI(c.state.latest.Terminal)
	uri := e.SIP.RequestURI()
	return steps.ShownBy(e, rules.Wrong(e.SIP.URIField()).Due(c.state.latest.Terminal).
		Unless(uri.Same(gruu) && uri.Params.Get("gr") == gruu.Params.Get("gr"), "%s", e.SIP.URI))
}

// needsSenderLogin stops a scenario that needs the sender's password. Where the link vouches for the sender, there need be none.
func (c Call) needsSenderLogin() result {
	switch p := c.Profile; {
	case p.Push.Username != "":
		return result{}
	case p.Has(catalog.SecuredLink), p.TLS.Mutual:
		return rules.NotUsed("the push sender has no password, and is known by its link")
	}
	return rules.Skip("the profile lacks push.username and push.password")
}

func isSubscription(e *event) bool {
	if !e.FromSUT() || !e.Is(sip.SUBSCRIBE) {
		return false
	}
	event, _ := e.SIP.Token("Event")
	return event == reginfo.Event && e.User.Is(e.SIP.RequestURI())
}

// subscription waits for the sender's SUBSCRIBE, which may have come at any time in the scenario.
func (c Call) subscription() (*event, result) {
	var e *event
	if c.Until(c.AnswerTime(), func() bool {
		e = c.Pushes().Latest(isSubscription)
		return e != nil
	}) {
		return e, steps.ShownBy(e, rules.OK())
	}
	return nil, c.Silence()
}

func (c Call) followsRegistration(actor *lab.Actor) result {
	told := c.Pushes().Latest(func(e *event) bool { return !e.FromSUT() && e.Is(sip.REGISTER) })
	if told == nil {
		return rules.Unclear("the simulated HSP could not reach the push sender")
	}
	answer := c.Pushes().Answer(told, func(e *event) bool { return e.Request == told && e.SIP.IsFinal() })
	if answer != nil && answer.SIP.IsSuccess() {
		return steps.ShownBy(answer, rules.OK())
	}
	if c.Profile.Has(catalog.RegEvent) {
		c.Ask(actor, hook.Request{Action: hook.Watch})
		if e, r := c.subscription(); e != nil {
			return r
		}
	}
	if answer == nil {
		return steps.ShownBy(told, c.Silence())
	}
	return steps.ShownBy(answer, rules.Wrong(answer.SIP.StartField()).
		Breach("%d %s to the third-party REGISTER, and no subscription", answer.SIP.Status, answer.SIP.Reason))
}

func (c Call) takesNotify() result {
	if e, r := c.subscription(); e == nil {
		return steps.Given(r, "PUSH-8.1-2")
	}
	var notify *event
	if !c.Until(c.AnswerTime(), func() bool {
		notify = c.Pushes().Latest(func(e *event) bool { return e.Is(sip.NOTIFY) })
		return notify != nil
	}) {
		return rules.Unclear("the simulated HSP sent no NOTIFY")
	}
	if !c.Until(c.AnswerTime(), func() bool { return notify.Final != nil }) {
		return steps.ShownBy(notify, c.Silence())
	}
	answer := notify.Final
	return steps.ShownBy(answer, rules.Wrong(answer.SIP.StartField()).Unless(answer.SIP.IsSuccess(), "%d %s", answer.SIP.Status, answer.SIP.Reason))
}

// showsOrigin takes any of the mechanisms that a SIP/IP Core has.
func (c Call) showsOrigin() result {
	shows := func(e *event) bool {
		return isPushFromSUT(e) && (e.SIP.Has("P-Asserted-Identity") || e.SIP.Has("Identity") || e.Certificate.Verified() || e.ProvesItself())
	}
	if e := c.Pushes().Await(c.AnswerTime(), shows); e != nil {
		return steps.ShownBy(e, rules.OK())
	}
	if c.Profile.Push.Username == "" && c.Profile.Has(catalog.SecuredLink) {
		return rules.NotUsed("the push sender is known by its link alone")
	}
	r := rules.Missing("P-Asserted-Identity").Breach("no P-Asserted-Identity, no true answer to a challenge, and no client certificate that verifies")
	if sent := c.Pushes().Recent(isPushFromSUT); len(sent) > 0 {
		return steps.ShownBy(sent[0], r)
	}
	return r
}
