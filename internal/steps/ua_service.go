package steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const submitsWhenAsked = "MM1SIP-B.2-1"

// uaServiceSteps find out whether a UA under test takes MMS to be available.
func uaServiceSteps() []step {
	return []step{
		{"{user} tries to submit an MM", func(c call) result { _, r := c.askToSubmit(c.user(0)); return r }},
		{"{user} can submit an MM", func(c call) result {
			return c.sends(c.insist(func() (hook.Response, result) { return c.askToSubmit(c.user(0)) }))
		}},
		{"{user} tries to send the relay a MESSAGE", func(c call) result { _, r := c.askToSend(c.user(0)); return r }},
		{"{user} sends the relay a MESSAGE", func(c call) result {
			c.letGrantArrive() // so that its Route can be judged
			return c.sends(c.askToSend(c.user(0)))
		}},
		{"the UA sends no MESSAGE", func(c call) result {
			return c.forbid(c.quietTime(), func(e *event) bool { return e.FromSUT() && e.Is(mm1sip.Message) })
		}},
		{"the UA starts no MMS operation", func(c call) result {
			return c.mms().forbid(c.quietTime(), func(e *flow.Event) bool { return isOperation(e) && !c.wasAdmitted(e) })
		}},
		{"the relay admits {user} after all", call.admits},
		{"the time granted for MMS passes", func(c call) result {
			// The time starts when the UA has the MESSAGE, which is no later than its answer comes.
			if told := c.latest(func(e *event) bool { return e.Is(mm1sip.StatusRegistered) || e.Answers(mm1sip.StatusRegistered) }); told != nil {
				c.pass(time.Until(told.At.Add(time.Duration(c.shortTime())*time.Second + c.quietTime()/2)))
			}
			return result{}
		}},
		{"the UA has been told of the denial", func(c call) result { return c.after(isKind(mm1sip.StatusDenied)) }},
		{"the UA registers again and is denied again", func(c call) result {
			if c.await(c.answerTime(), isKind(mm1sip.Register)) == nil {
				return rules.NotUsed("the UA does not register again after a denial")
			}
			r := c.after(isKind(mm1sip.StatusDenied))
			c.settleStatus(c.answerTime())
			return r
		}},
		{"the UA waits, and then sends a new REGISTER", call.retriesLater},
		{"{user} is shown an error", call.showsAnError},
	}
}

func (c call) admits() result {
	c.act("", mm1sip.StatusRegistered)
	c.within(1, func(ctx context.Context) error {
		_, err := c.session.Relay.Admit(ctx, c.user(0).User.Public, 3600)
		return err
	})
	return result{}
}

// unknownRecipient is a number that is reserved for fiction.
const unknownRecipient = "+12025550199"

func (c call) askToSubmit(actor *lab.Actor) (hook.Response, result) {
	c.act(submitsWhenAsked)
	return c.ask(actor, hook.Request{
		Action: hook.Submit, To: []string{mms.Phone(unknownRecipient)}, Text: "Hello",
	})
}

// askToSend settles for a plain MESSAGE from a UA that cannot submit, where only the SIP headers matter.
func (c call) askToSend(actor *lab.Actor) (hook.Response, result) {
	response, r := c.askToSubmit(actor)
	if !response.Unsupported {
		return response, r
	}
	c.cause = ""
	if response, r = c.ask(actor, hook.Request{Action: hook.Message, Text: "Hello"}); response.Unsupported {
		r = rules.Skip("the profile has no hook for %q or %q", hook.Submit, hook.Message)
	}
	return response, r
}

// sends waits for the MESSAGE that a hook was asked for, and for its answer.
func (c call) sends(response hook.Response, r result) result {
	if !r.Holds() {
		return r
	}
	if !response.OK {
		return rules.Breach("the hook refused: %s", response.Error).Because(c.cause)
	}
	e, r := c.expect(catalog.HSP, func(e *event) bool { return e.FromSUT() && e.Is(mm1sip.Message) })
	if e != nil {
		c.responseTo(e)
	}
	return r.Because(c.cause)
}

// wasAdmitted reports whether the relay's last word before an event was that MMS is available.
// A UA may well register anew when its user wants to send.
func (c call) wasAdmitted(at *flow.Event) bool {
	told := c.latest(func(e *event) bool { return e.Seq < at.Seq && (isStatus(e) || e.Is(mm1sip.Deregister)) })
	if told == nil || !told.Is(mm1sip.StatusRegistered) {
		return false
	}
	info, _ := told.SIP.Address("Call-Info")
	seconds, _ := sip.ParseNumber(info.Params.Get("expiration"))
	return at.At.Sub(told.At) < time.Duration(seconds)*time.Second
}

func (c call) retriesLater() result {
	return c.withParameter("congestion-retry", c.profile.Parameters.CongestionRetry, func(wait time.Duration) result {
		denial := c.latest(isKind(mm1sip.StatusDenied))
		e := c.await(wait+c.answerTime(), isKind(mm1sip.Register))
		if e == nil || denial == nil {
			return rules.Unclear("no new REGISTER within %s", wait+c.answerTime())
		}
		waited := e.At.Sub(denial.At)
		return shownBy(e, rules.Require(waited >= min(wait/2, time.Second), "a new REGISTER after only %s", waited.Round(time.Millisecond)))
	})
}
