package steps

import (
	"context"
	"errors"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/ua"
)

// coreSteps judge an HSP under test as the SIP/IP Core of SIP Push.
func coreSteps() []step {
	return []step{
		{"a short text is pushed to {user}", func(c call) result {
			return c.startPush(c.user(0), c.newPush(c.user(0), hook.Inline), "")
		}},
		{"a short text from the sender itself has reached {user}", func(c call) result {
			p := c.newPush(c.user(0), hook.Inline)
			p.Initiator = c.profile.SenderAccount().Public.String()
			return inTurn(func() result { return c.startPush(c.user(0), p, "") }, func() result { _, r := c.passedOn(); return given(r, "") })
		}},
		{"content that is easily damaged is pushed to {user}", func(c call) result {
			p := c.newPush(c.user(0), hook.Inline)
			p.Files[0] = c.fragile()
			return c.startPush(c.user(0), p, "")
		}},
		{"someone with a wrong password pushes to {user} in the sender's name", call.impostorPushes},
		{"the push does not reach the terminal", call.isHeldBack},
		{"the HSP and the push sender listen with TLS", func(c call) result {
			if c.profile.Peers.PushSender.SIP.Transport != "tls" {
				return rules.Skip("the profile's peers.push-sender.sip is not a tls:// address")
			}
			return c.hspHasTLS()
		}},
		{"the HSP listens with TLS", call.hspHasTLS},
		{"the push reaches the terminal over TLS", func(c call) result {
			e, r := c.passedOn()
			if e == nil {
				return given(r, "")
			}
			return shownBy(e, rules.Require(e.Transport == "tls", "it came in cleartext over %s", e.Transport))
		}},
		{"{user}'s terminal registers with a wrong password", func(c call) result {
			terminal, r := c.newTerminal(c.user(0), c.features())
			if terminal != nil {
				c.registerTerminal(terminal, ua.Attempt{Expires: pushreceiver.Wanted, Credentials: ua.WrongSecret})
			}
			return r
		}},
		{"the HSP refuses the terminal", call.refusesTerminal},
		{"{user} registers a terminal that has no push application", func(c call) result {
			return c.hasTerminal(c.user(0), pushreceiver.Features{Methods: []string{sip.MESSAGE}})
		}},
		{"the push sender receives a third-party REGISTER for {user}", func(c call) result {
			_, r := c.pushes().expect(catalog.PushSender, c.announcesToSender)
			return r
		}},
		{"the push sender receives no third-party REGISTER for {user}", func(c call) result {
			return c.pushes().forbid(c.quietTime(), c.announcesToSender)
		}},
		{"the push sender subscribes to {user}'s reg event", call.senderSubscribes},
		{"the push sender receives a NOTIFY in that dialog", func(c call) result { _, r := c.notification(); return r }},
		{"the NOTIFY lists {user}'s terminal as active", call.listsTerminal},
	}
}

func (c call) hspHasTLS() result {
	if c.profile.SUT.SIP.Transport != "tls" {
		return rules.Skip("the profile's sut.sip is not a tls:// address, and it does not declare secured-link")
	}
	return result{}
}

// isLatestPage tells the latest push from what else an HSP may send a terminal, such as a relay's status MESSAGE.
func (c call) isLatestPage(e *pushEvent) bool {
	sent := c.pushes().latest(func(s *pushEvent) bool { return s.From.Role == catalog.PushSender && s.Is(sip.MESSAGE) })
	return sent != nil && e.To.Role == catalog.PushReceiver && e.Is(sip.MESSAGE) &&
		(e.SIP.Get("Call-ID") == sent.SIP.Get("Call-ID") || slices.Equal(e.SIP.Body, c.push.latest.Files[0].Data))
}

// pushEnds waits until the simulated sender has had the final answer to its latest push.
func (c call) pushEnds() {
	c.poll(func() bool { return c.session.Push.Sender.Outcome(c.push.latest.To) != hook.Pending })
}

// passedOn returns the latest push as it reached a terminal. If the HSP has refused it, that is the answer.
func (c call) passedOn() (*pushEvent, result) {
	c.pushEnds()
	if reached := c.pushes().recent(c.isLatestPage); len(reached) > 0 {
		return reached[0], shownBy(reached[0], rules.OK())
	}
	if e := c.pushes().latest(func(e *pushEvent) bool { return e.FromSUT() && e.Answers(sip.MESSAGE) }); e != nil && !e.SIP.IsSuccess() {
		return nil, shownBy(e, rules.Breach("the HSP answered %d %s", e.SIP.Status, e.SIP.Reason))
	}
	return c.pushes().expect(catalog.PushReceiver, c.isLatestPage)
}

func (c call) impostorPushes() result {
	impostor, p := c.profile.SenderAccount(), c.newPush(c.user(0), hook.Inline)
	impostor.Password, p.Account, p.Initiator = "not "+impostor.Password, &impostor, impostor.Public.String()
	return inTurn(c.needsSenderLogin, func() result { return c.startPush(c.user(0), p, "") })
}

func (c call) isHeldBack() result {
	c.pushEnds()
	return c.pushes().forbid(c.quietTime(), c.isLatestPage)
}

func (c call) refusesTerminal() result {
	answers := c.pushes().recent(func(e *pushEvent) bool { return e.FromSUT() && e.Answers(sip.REGISTER) })
	if len(answers) == 0 {
		return c.silence()
	}
	last := answers[len(answers)-1]
	if last.SIP.IsSuccess() && errors.Is(c.problem, ua.ErrNotChallenged) && c.profile.TLS.Mutual {
		return rules.Note("the HSP does not challenge a terminal that has shown a certificate")
	}
	return shownBy(last, rules.Require(!last.SIP.IsSuccess(), "%d %s", last.SIP.Status, last.SIP.Reason))
}

func (c call) announcesToSender(e *pushEvent) bool {
	return e.To.Role == catalog.PushSender && e.Binds() && c.user(0).User.Is(e.SIP.AddressURI("To"))
}

func (c call) senderSubscribes() result {
	sender, user := c.session.Push.Sender, c.user(0).User
	c.act("")
	sender.Unwatch(user)
	c.session.Defer(func(context.Context) { sender.Unwatch(user) })
	if c.within(2, func(ctx context.Context) error { return sender.Watch(ctx, user) }); c.problem != nil {
		return inTurn(c.alive, func() result { return rules.Unclear("%v", c.problem) })
	}
	return result{}
}

// notification waits for a NOTIFY of the latest subscription. It may have come before the response to the SUBSCRIBE.
func (c call) notification() (*pushEvent, result) {
	subscribe := c.pushes().latest(func(e *pushEvent) bool { return e.Is(sip.SUBSCRIBE) })
	if subscribe == nil {
		return nil, rules.Unclear("no SUBSCRIBE was sent")
	}
	return c.pushes().expect(catalog.PushSender, func(e *pushEvent) bool {
		return e.Is(sip.NOTIFY) && e.SIP.Get("Call-ID") == subscribe.SIP.Get("Call-ID") && e.SIP.Tag("To") == subscribe.SIP.Tag("From")
	})
}

// listsTerminal waits out a subscription that is still pending.
func (c call) listsTerminal() result {
	first, r := c.notification()
	if first == nil {
		return given(r, "RFC3265-3.1.6.2-1")
	}
	e := c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return e.Is(sip.NOTIFY) && len(e.SIP.Body) > 0 })
	if e == nil {
		return shownBy(first, rules.Breach("no NOTIFY with a body"))
	}
	if media, _ := e.SIP.ContentType(); media != reginfo.MediaType {
		return shownBy(e, rules.Breach("Content-Type: %s", e.SIP.Get("Content-Type")))
	}
	document, err := reginfo.Parse(e.SIP.Body)
	if err != nil {
		return shownBy(e, rules.Breach("%v", err))
	}
	actor := c.user(0)
	return shownBy(e, rules.Require(slices.ContainsFunc(document.ActiveContacts(actor.User.Is), c.push.terminals[actor][0].Address().Same),
		"the active contacts %v", document.ActiveContacts(actor.User.Is)))
}
