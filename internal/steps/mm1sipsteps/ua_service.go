package mm1sipsteps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const submitsWhenAsked = "MM1SIP-B.2-1"

func (c call) triesToSubmit(actor *lab.Actor) result {
	_, r := c.askToSubmit(actor)
	return r
}

func (c call) canSubmit(actor *lab.Actor) result {
	return c.sends(c.Insist(func() (hook.Response, result) { return c.askToSubmit(actor) }))
}

func (c call) triesToSend(actor *lab.Actor) result {
	_, r := c.askToSend(actor)
	return r
}

func (c call) sendsMessage(actor *lab.Actor) result {
	c.letGrantArrive() // so that its Route can be judged
	return c.sends(c.askToSend(actor))
}

func (c call) sendsNoMessage() result {
	return c.Forbid(c.QuietTime(), func(e *event) bool { return e.FromSUT() && e.Is(mm1sip.Message) })
}

func (c call) startsNoOperation() result {
	return c.MMs().Forbid(c.QuietTime(), func(e *flow.Event) bool { return isOperation(e) && !c.wasAdmitted(e) })
}

func (c call) passesMMSTime() result {
	// The time starts when the UA has the MESSAGE, which is no later than its answer comes.
	if told := c.Latest(func(e *event) bool { return e.Is(mm1sip.StatusRegistered) || e.Answers(mm1sip.StatusRegistered) }); told != nil {
		c.Pass(time.Until(told.At.Add(time.Duration(c.shortTime())*time.Second + c.QuietTime()/2)))
	}
	return result{}
}

func (c call) isDeniedAgain() result {
	if c.Await(c.AnswerTime(), isKind(mm1sip.Register)) == nil {
		return rules.NotUsed("the UA does not register again after a denial")
	}
	r := c.after(isKind(mm1sip.StatusDenied))
	c.settleStatus(c.AnswerTime())
	return r
}

func (c call) admits(actor *lab.Actor) result {
	c.actWith("", mm1sip.StatusRegistered)
	c.Within(1, func(ctx context.Context) error {
		_, err := mm1lab.Of(c.Session.Lab).Relay.Admit(ctx, actor.User.Public, 3600)
		return err
	})
	return result{}
}

// unknownRecipient is a number that is reserved for fiction.
const unknownRecipient = "+12025550199"

func (c call) askToSubmit(actor *lab.Actor) (hook.Response, result) {
	c.Act(submitsWhenAsked)
	return c.Ask(actor, hook.Request{
		Action: hook.Submit, To: []string{mms.Phone(unknownRecipient)}, Text: "Hello",
	})
}

// askToSend settles for a plain MESSAGE from a UA that cannot submit, where only the SIP headers matter.
func (c call) askToSend(actor *lab.Actor) (hook.Response, result) {
	response, r := c.askToSubmit(actor)
	if !response.Unsupported {
		return response, r
	}
	c.Cause = ""
	response, r = c.Ask(actor, hook.Request{Action: hook.Message, Text: "Hello"})
	if response.Unsupported {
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
		return rules.Reported("error").Breach("the hook refused: %s", response.Error).Because(c.Cause)
	}
	e, r := c.Expect(catalog.HSP, func(e *event) bool { return e.FromSUT() && e.Is(mm1sip.Message) })
	if e != nil {
		c.responseTo(e)
	}
	return r.Because(c.Cause)
}

// wasAdmitted reports whether the relay's last word before an event was that MMS is available.
// A UA may well register anew when its user wants to send.
func (c call) wasAdmitted(at *flow.Event) bool {
	told := c.Latest(func(e *event) bool { return e.Seq < at.Seq && (isStatus(e) || e.Is(mm1sip.Deregister)) })
	if told == nil || !told.Is(mm1sip.StatusRegistered) {
		return false
	}
	info, _ := told.SIP.Address("Call-Info")
	seconds, _ := sip.ParseNumber(info.Params.Get("expiration"))
	return at.At.Sub(told.At) < time.Duration(seconds)*time.Second
}

func (c call) retriesLater() result {
	return c.withParameter("congestion-retry", c.Profile.Parameters.CongestionRetry, func(wait time.Duration) result {
		denial := c.Latest(isKind(mm1sip.StatusDenied))
		e := c.Await(wait+c.AnswerTime(), isKind(mm1sip.Register))
		if e == nil || denial == nil {
			return rules.Unclear("no new REGISTER within %s", wait+c.AnswerTime())
		}
		waited := e.At.Sub(denial.At)
		return steps.ShownBy(e, rules.Untimely().Unless(waited >= min(wait/2, time.Second), "a new REGISTER after only %s", waited.Round(time.Millisecond)))
	})
}
