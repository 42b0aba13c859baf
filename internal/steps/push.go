package steps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/ua"
)

type pushEvent = push.Event

// A pushWorld is what a scenario on SIP Push remembers.
type pushWorld struct {
	terminals map[*lab.Actor][]*pushreceiver.Agent // the simulated ones, in the order in which they came
	latest    pushsender.Push                      // what was last pushed, by the SUT or by the simulated sender
	refusal   string                               // why a sender under test would not take that push
}

// addPush gathers the steps of SIP Push, for each role that can be under test.
func (l *Library) addPush() {
	l.add(catalog.PushSender,
		terminalSteps(),
		senderSteps(), senderPageSteps(), senderCoreSteps(), severalTerminalSteps(), mmsPushSteps(),
	)
	l.add(catalog.PushReceiver,
		receiverSteps(), receiverRegisterSteps(), receiverPageSteps(), receiverSessionSteps(), mmsPushSteps(),
	)
	l.add(catalog.HSP,
		terminalSteps(),
		coreSteps(), severalTerminalSteps(), mmsPushSteps(),
	)
}

// pushes watches push traffic.
func (c call) pushes() watch[*pushEvent] {
	return watch[*pushEvent]{c.World, c.ctx, &push.Of(c.judge).Events}
}

// newPush returns a short push to the profile's first application. No two of a scenario have the same content.
func (c call) newPush(actor *lab.Actor, mode hook.Mode) pushsender.Push {
	text := "Push for " + actor.Name + "."
	if before := c.push.latest.Files; len(before) == 1 && len(before[0].Data) < 60 && c.push.latest.To.Is(actor.User.Public) {
		text = string(before[0].Data) + " Again."
	}
	return pushsender.Push{
		To: actor.User, PushFields: hook.PushFields{Mode: mode, Applications: c.profile.Push.Apps()[:1]},
		Files: []hook.Part{{ContentType: c.profile.Push.ContentTypes()[0], Data: []byte(text)}},
	}
}

// startPush has the sender start a push, whether it is simulated or under test. It does not wait for the outcome.
// The cause is the requirement that obliges the SUT to play along. A sender under test may refuse: see pushWorld.
func (c call) startPush(actor *lab.Actor, p pushsender.Push, cause string) result {
	c.act(cause)
	c.push.latest, c.push.refusal = p, ""
	if sender := c.session.Push.Sender; sender != nil {
		if err := sender.Submit(p); err != nil {
			return rules.Unclear("the push could not be sent: %v", err)
		}
		return result{}
	}
	response, r := c.ask(actor, hook.Request{Action: hook.Push, PushFields: p.PushFields, Parts: p.Files})
	if r.Holds() && !response.OK {
		c.push.refusal = "the hook refused the push: " + response.Error
	}
	return r
}

// features returns those of an ordinary simulated terminal.
func (c call) features() pushreceiver.Features {
	return pushreceiver.Features{Applications: c.profile.Push.Apps(), Methods: []string{sip.MESSAGE}}
}

// newTerminal gives an actor one more terminal, and sees to it that it is left de-registered.
func (c call) newTerminal(actor *lab.Actor, features pushreceiver.Features) (*pushreceiver.Agent, result) {
	terminal, err := c.session.NewTerminal(actor, features)
	if err != nil {
		return nil, rules.Unclear("%v", err)
	}
	if c.push.terminals == nil {
		c.push.terminals = map[*lab.Actor][]*pushreceiver.Agent{}
	}
	c.push.terminals[actor] = append(c.push.terminals[actor], terminal)
	c.session.Defer(func(ctx context.Context) {
		c, registered := newCall(ctx, c.World, nil), false
		if c.act(""); c.Lost == nil {
			c.within(2, func(ctx context.Context) error { registered = terminal.Leave(ctx); return nil })
		}
		if registered {
			c.settleThirdParty()
		}
	})
	return terminal, result{}
}

// registerTerminal sends the REGISTER, and gives the third-party one time to run its course. It returns the last response, if any.
func (c call) registerTerminal(terminal *pushreceiver.Agent, attempt ua.Attempt) (response *sip.Message) {
	c.act("")
	c.within(2, func(ctx context.Context) (err error) {
		response, err = terminal.Register(ctx, attempt)
		return err
	})
	if response != nil && response.IsSuccess() {
		c.settleThirdParty()
	}
	return response
}

func (c call) settleThirdParty() {
	c.pushes().await(c.quietTime(), func(e *pushEvent) bool { return e.Answers(sip.REGISTER) && e.From.Role == catalog.PushSender })
}

// hasTerminal gives an actor one more terminal, and registers it.
func (c call) hasTerminal(actor *lab.Actor, features pushreceiver.Features) result {
	terminal, r := c.newTerminal(actor, features)
	if terminal == nil {
		return r
	}
	switch response := c.registerTerminal(terminal, ua.Attempt{Expires: pushreceiver.Wanted}); {
	case response == nil:
		return inTurn(c.alive, func() result { return rules.Unclear("the REGISTER got no answer: %v", c.problem) })
	case !response.IsSuccess():
		return rules.Unclear("the REGISTER was refused with %d %s", response.Status, response.Reason)
	}
	return result{}
}

// terminalSteps work the simulated receivers, for a sender or an HSP under test.
func terminalSteps() []step {
	return []step{
		{"{user} is registered for push", func(c call) result {
			if c.profile.Role == catalog.PushSender && c.profile.Has(catalog.MSRP) { // it may choose either method
				return c.hasSessionTerminal(c.user(0), func(call, *pushreceiver.Features) {})
			}
			return c.hasTerminal(c.user(0), c.features())
		}},
		{"{user}'s terminal receives the content unchanged", func(c call) result { return c.terminalReceives(c.user(0)) }},
	}
}

func (c call) terminalReceives(actor *lab.Actor) result {
	var got []hook.Delivery
	arrived := c.poll(func() bool {
		got = c.pushedTo(actor)
		return c.push.refusal != "" || slices.ContainsFunc(got, c.isLatestPush)
	})
	switch {
	case c.push.refusal != "":
		return rules.Unclear("%s", c.push.refusal)
	case arrived:
		return rules.OK()
	case len(got) == 0:
		return c.silence()
	}
	return sameFiles(c.push.latest.Files, got[len(got)-1].Parts)
}

// pushedTo returns what a user's terminals have taken, but for the status that a relay sends at a time of its own.
func (c call) pushedTo(actor *lab.Actor) (got []hook.Delivery) {
	for _, terminal := range c.push.terminals[actor] {
		got = append(got, terminal.Received()...)
	}
	return slices.DeleteFunc(got, func(d hook.Delivery) bool {
		return len(d.Parts) == 1 && mime.ParseType(d.Parts[0].ContentType).Media == mmsstatus.ContentType
	})
}

func (c call) isLatestPush(d hook.Delivery) bool {
	return sameFiles(c.push.latest.Files, d.Parts).Holds()
}

func sameFiles(want, got []hook.Part) result {
	if len(want) != len(got) {
		return rules.Breach("%d files for the %d sent", len(got), len(want))
	}
	for i := range want {
		if r := rules.SameBytes(want[i].Data, got[i].Data); !r.Holds() {
			return r
		}
	}
	return rules.OK()
}
