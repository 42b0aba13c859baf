package pushsteps

import (
	"bytes"
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Pushes watches push traffic.
func (c Call) Pushes() steps.Watch[*event] { return steps.NewWatch(c.Call, &push.Of(c.Judge).Events) }

// newPush returns a short push to the profile's first application. No two of a scenario have the same content.
func (c Call) newPush(actor *lab.Actor, mode hook.Mode) pushsender.Push {
	text := "Push for " + actor.Name + "."
	if before := c.state.latest.Files; len(before) == 1 && len(before[0].Data) < 60 && c.state.latest.To.Is(actor.User.Public) {
		text = string(before[0].Data) + " Again."
	}
	return pushsender.Push{
		To: actor.User, PushFields: hook.PushFields{Mode: mode, Applications: c.Profile.Push.Apps()[:1]},
		Files: []hook.Part{{ContentType: c.Profile.Push.ContentTypes()[0], Data: []byte(text)}},
	}
}

// StartPush has the sender start a push, whether it is simulated or under test. It does not wait for the outcome.
// The cause is the requirement that obliges the SUT to play along. A sender under test may refuse: see Refusal.
func (c Call) StartPush(actor *lab.Actor, p pushsender.Push, cause string) rules.Result {
	c.Act(cause)
	c.state.latest = p
	c.state.refusal = ""
	if sender := pushlab.Of(c.Session.Lab).Sender; sender != nil {
		if err := sender.Submit(p); err != nil {
			return rules.Unclear("the push could not be sent: %v", err)
		}
		return result{}
	}
	response, r := c.Ask(actor, hook.Request{Action: hook.Push, PushFields: p.PushFields, Parts: p.Files})
	if r.Holds() && !response.OK {
		c.state.refusal = "the hook refused the push: " + response.Error
	}
	return r
}

// Features returns those of an ordinary simulated terminal.
func (c Call) Features() pushreceiver.Features {
	return pushreceiver.Features{Applications: c.Profile.Push.Apps(), Methods: []string{sip.MESSAGE}}
}

// newTerminal gives an actor one more terminal, and sees to it that it is left de-registered.
func (c Call) newTerminal(actor *lab.Actor, features pushreceiver.Features) (*pushreceiver.Agent, result) {
	terminal, err := pushlab.NewTerminal(c.Session, actor, features)
	if err != nil {
		return nil, rules.Unclear("%v", err)
	}
	if c.state.terminals == nil {
		c.state.terminals = map[*lab.Actor][]*pushreceiver.Agent{}
	}
	c.state.terminals[actor] = append(c.state.terminals[actor], terminal)
	c.Defer(func(later steps.Call) { NewCall(later).leave(terminal) })
	return terminal, result{}
}

func (c Call) leave(terminal *pushreceiver.Agent) {
	c.Act("")
	registered := false
	if c.Lost == nil {
		c.Within(2, func(ctx context.Context) error {
			registered = terminal.Leave(ctx)
			return nil
		})
	}
	if registered {
		c.settleThirdParty()
	}
}

// registerTerminal sends the REGISTER, and gives the third-party one time to run its course. It returns the last response, if any.
func (c Call) registerTerminal(terminal *pushreceiver.Agent, attempt ua.Attempt) (response *sip.Message) {
	c.Act("")
	c.Within(2, func(ctx context.Context) (err error) {
		response, err = terminal.Register(ctx, attempt)
		return err
	})
	if response != nil && response.IsSuccess() {
		c.settleThirdParty()
	}
	return response
}

func (c Call) settleThirdParty() {
	c.Pushes().Await(c.QuietTime(), func(e *event) bool { return e.Answers(sip.REGISTER) && e.From.Role == catalog.PushSender })
}

// HasTerminal gives an actor one more terminal, and registers it.
func (c Call) HasTerminal(actor *lab.Actor, features pushreceiver.Features) rules.Result {
	terminal, r := c.newTerminal(actor, features)
	if terminal == nil {
		return r
	}
	switch response := c.registerTerminal(terminal, ua.Attempt{Expires: pushreceiver.Wanted}); {
	case response == nil:
		return steps.InTurn(c.Alive, func() result { return rules.Unclear("the REGISTER got no answer: %v", c.Problem) })
	case !response.IsSuccess():
		return rules.Unclear("the REGISTER was refused with %d %s", response.Status, response.Reason)
	}
	return result{}
}

func (c Call) terminalReceives(actor *lab.Actor) result {
	var got []hook.Delivery
	arrived := c.Poll(func() bool {
		got = c.PushedTo(actor)
		return c.state.refusal != "" || slices.ContainsFunc(got, c.isLatestPush)
	})
	switch {
	case c.state.refusal != "":
		return rules.Unclear("%s", c.state.refusal)
	case arrived:
		return rules.OK()
	case len(got) == 0:
		return c.Silence()
	}
	parts := got[len(got)-1].Parts
	return c.shownInBody(sameFiles(c.state.latest.Files, parts), parts)
}

// shownInBody points a finding on what a terminal has taken at the body in which the SUT sent it, if there is one.
func (c Call) shownInBody(r result, parts []hook.Part) result {
	if r.Holds() || len(parts) != 1 {
		return r
	}
	for _, e := range c.Pushes().Recent((*event).FromSUT) {
		switch {
		case e.Is(sip.MESSAGE) && bytes.Equal(e.SIP.Body, parts[0].Data):
			r.Field = e.SIP.BodyField()
		case e.HTTP != nil && bytes.Equal(e.HTTP.Body, parts[0].Data):
			r.Field = e.HTTP.BodyField()
		default:
			continue
		}
		return steps.ShownBy(e, r)
	}
	return r
}

// PushedTo returns what a user's terminals have taken, but for the status that a relay sends at a time of its own.
func (c Call) PushedTo(actor *lab.Actor) (got []hook.Delivery) {
	for _, terminal := range c.state.terminals[actor] {
		got = append(got, terminal.Received()...)
	}
	return slices.DeleteFunc(got, func(d hook.Delivery) bool {
		return len(d.Parts) == 1 && mime.ParseType(d.Parts[0].ContentType).Media == mmsstatus.ContentType
	})
}

func (c Call) isLatestPush(d hook.Delivery) bool {
	return sameFiles(c.state.latest.Files, d.Parts).Holds()
}

func sameFiles(want, got []hook.Part) result {
	if len(want) != len(got) {
		return rules.Changed(fault.Beside("content"), "").Breach("%d files for the %d sent", len(got), len(want))
	}
	for i := range want {
		if r := rules.SameBytes(want[i].Data, got[i].Data); !r.Holds() {
			return r
		}
	}
	return rules.OK()
}
