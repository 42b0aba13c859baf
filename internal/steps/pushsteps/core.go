package pushsteps

import (
	"context"
	"errors"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/ua"
)

func (c Call) pushesThroughCore(actor *lab.Actor) result {
	return c.StartPush(actor, c.newPush(actor, hook.Inline), "")
}

func (c Call) hasPushedInOwnName(actor *lab.Actor) result {
	p := c.newPush(actor, hook.Inline)
	p.Initiator = c.Profile.SenderAccount().Public.String()
	return steps.InTurn(func() result { return c.StartPush(actor, p, "") }, func() result {
		_, r := c.passedOn()
		return steps.Given(r, "")
	})
}

func (c Call) pushesFragileThroughCore(actor *lab.Actor) result {
	p := c.newPush(actor, hook.Inline)
	p.Files[0] = c.fragile()
	return c.StartPush(actor, p, "")
}

func (c Call) coreAndSenderHaveTLS() result {
	if c.Profile.Peers.PushSender.SIP.Transport != "tls" {
		return rules.Skip("the profile's peers.push-sender.sip is not a tls:// address")
	}
	return c.hspHasTLS()
}

func (c Call) passesOnOverTLS() result {
	e, r := c.passedOn()
	if e == nil {
		return steps.Given(r, "")
	}
	return steps.ShownBy(e, push.Confidential(e))
}

func (c Call) registersWithWrongPassword(actor *lab.Actor) result {
	terminal, r := c.newTerminal(actor, c.Features())
	if terminal != nil {
		c.registerTerminal(terminal, ua.Attempt{Expires: pushreceiver.Wanted, Credentials: ua.WrongSecret})
	}
	return r
}

func (c Call) registersWithoutApplication(actor *lab.Actor) result {
	return c.HasTerminal(actor, pushreceiver.Features{Methods: []string{sip.MESSAGE}})
}

func (c Call) senderIsToldOf(actor *lab.Actor) result {
	_, r := c.Pushes().Expect(catalog.PushSender, announcesToSender(actor))
	return r
}

func (c Call) senderIsNotToldOf(actor *lab.Actor) result {
	return c.Pushes().Forbid(c.QuietTime(), announcesToSender(actor))
}

func (c Call) senderIsNotified() result {
	_, r := c.notification()
	return r
}

func (c Call) hspHasTLS() result {
	if c.Profile.SUT.SIP.Transport != "tls" {
		return rules.Skip("the profile's sut.sip is not a tls:// address, and it does not declare secured-link")
	}
	return result{}
}

// isLatestPage tells the latest push from what else an HSP may send a terminal, such as a relay's status MESSAGE.
func (c Call) isLatestPage(e *event) bool {
	sent := c.Pushes().Latest(func(s *event) bool { return s.From.Role == catalog.PushSender && s.Is(sip.MESSAGE) })
	return sent != nil && e.To.Role == catalog.PushReceiver && e.Is(sip.MESSAGE) &&
		(e.SIP.Get("Call-ID") == sent.SIP.Get("Call-ID") || slices.Equal(e.SIP.Body, c.state.latest.Files[0].Data))
}

// pushEnds waits until the simulated sender has had the final answer to its latest push.
func (c Call) pushEnds() {
	c.Poll(func() bool { return pushlab.Of(c.Session.Lab).Sender.Outcome(c.state.latest.To) != hook.Pending })
}

// passedOn returns the latest push as it reached a terminal. If the HSP has refused it, that is the answer.
func (c Call) passedOn() (*event, result) {
	c.pushEnds()
	if reached := c.Pushes().Recent(c.isLatestPage); len(reached) > 0 {
		return reached[0], steps.ShownBy(reached[0], rules.OK())
	}
	if e := c.Pushes().Latest(func(e *event) bool { return e.FromSUT() && e.Answers(sip.MESSAGE) }); e != nil && !e.SIP.IsSuccess() {
		return nil, steps.ShownBy(e, rules.Wrong(e.SIP.StartField()).Breach("the HSP answered %d %s", e.SIP.Status, e.SIP.Reason))
	}
	return c.Pushes().Expect(catalog.PushReceiver, c.isLatestPage)
}

func (c Call) impostorPushes(actor *lab.Actor) result {
	impostor := c.Profile.SenderAccount()
	impostor.Password = "not " + impostor.Password
	p := c.newPush(actor, hook.Inline)
	p.Account = &impostor
	p.Initiator = impostor.Public.String()
	return steps.InTurn(c.needsSenderLogin, func() result { return c.StartPush(actor, p, "") })
}

func (c Call) isHeldBack() result {
	c.pushEnds()
	return c.Pushes().Forbid(c.QuietTime(), c.isLatestPage)
}

func (c Call) refusesTerminal() result {
	answers := c.Pushes().Recent(func(e *event) bool { return e.FromSUT() && e.Answers(sip.REGISTER) })
	if len(answers) == 0 {
		return c.Silence()
	}
	last := answers[len(answers)-1]
	if last.SIP.IsSuccess() && errors.Is(c.Problem, ua.ErrNotChallenged) && c.Profile.TLS.Mutual {
		return rules.Note("the HSP does not challenge a terminal that has shown a certificate")
	}
	return steps.ShownBy(last, rules.Wrong(last.SIP.StartField()).Unless(!last.SIP.IsSuccess(), "%d %s", last.SIP.Status, last.SIP.Reason))
}

func announcesToSender(actor *lab.Actor) func(*event) bool {
	return func(e *event) bool {
		return e.To.Role == catalog.PushSender && e.Binds() && actor.User.Is(e.SIP.AddressURI("To"))
	}
}

func (c Call) senderSubscribes(actor *lab.Actor) result {
	sender := pushlab.Of(c.Session.Lab).Sender
	user := actor.User
	c.Act("")
	sender.Unwatch(user)
	c.Session.Defer(func(context.Context) { sender.Unwatch(user) })
	c.Within(2, func(ctx context.Context) error { return sender.Watch(ctx, user) })
	if c.Problem != nil {
		return steps.InTurn(c.Alive, func() result { return rules.Unclear("%v", c.Problem) })
	}
	return result{}
}

// notification waits for a NOTIFY of the latest subscription. It may have come before the response to the SUBSCRIBE.
func (c Call) notification() (*event, result) {
	subscribe := c.Pushes().Latest(func(e *event) bool { return e.Is(sip.SUBSCRIBE) })
	if subscribe == nil {
		return nil, rules.Unclear("no SUBSCRIBE was sent")
	}
	return c.Pushes().Expect(catalog.PushSender, func(e *event) bool {
		return e.Is(sip.NOTIFY) && e.SIP.Get("Call-ID") == subscribe.SIP.Get("Call-ID") && e.SIP.Tag("To") == subscribe.SIP.Tag("From")
	})
}

// listsTerminal waits out a subscription that is still pending.
func (c Call) listsTerminal(actor *lab.Actor) result {
	first, r := c.notification()
	if first == nil {
		return steps.Given(r, "RFC3265-3.1.6.2-1")
	}
	e := c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return e.Is(sip.NOTIFY) && len(e.SIP.Body) > 0 })
	if e == nil {
		return steps.ShownBy(first, rules.Missing("body").Breach("no NOTIFY with a body"))
	}
	if media, _ := e.SIP.ContentType(); media != reginfo.MediaType {
		return steps.ShownBy(e, rules.Wrong(e.SIP.Field("Content-Type")).Due(reginfo.MediaType).Breach("Content-Type: %s", e.SIP.Get("Content-Type")))
	}
	document, err := reginfo.Parse(e.SIP.Body)
	if err != nil {
		return steps.ShownBy(e, rules.Malformed(e.SIP.BodyField()).Breach("%v", err))
	}
	return steps.ShownBy(e, rules.Wrong(e.SIP.BodyField()).
		Unless(slices.ContainsFunc(document.ActiveContacts(actor.User.Is), c.state.terminals[actor][0].Address().Same),
			"the active contacts %v", document.ActiveContacts(actor.User.Is)))
}
