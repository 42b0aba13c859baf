package sessionsteps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// maxInterval is the longest session interval that a scenario sits out.
const maxInterval = 35 * time.Minute

func (c call) ordersLackOfResources(actor *lab.Actor) result {
	return c.Order(actor, hook.Request{Action: hook.Refuse, PushFields: hook.PushFields{Outcome: hook.NoResources}})
}

func (c call) findsOfferAcceptable() result {
	if e, _ := c.finalResponse(sip.INVITE); e != nil && (e.SIP.Status == 488 || e.SIP.Status == 606) {
		return c.sessionAccepted()
	}
	return steps.Given(c.sessionAccepted(), acceptsSession)
}

func (c call) failsInvite() result {
	e, r := c.finalResponse(sip.INVITE)
	if e == nil {
		return r
	}
	return steps.ShownBy(e, rules.Wrong(e.SIP.StartField()).Unless(e.SIP.Status >= 400 && e.SIP.Status < 700, "%d %s", e.SIP.Status, e.SIP.Reason))
}

func (c call) refusesType() result {
	e, _ := c.finalResponse(sip.INVITE)
	takesAny := func(s sdp.Stream) bool { return s.IsOpen() && slices.Contains(s.Types(), "*") }
	if e != nil && e.SIP.IsSuccess() && e.SDP != nil && slices.ContainsFunc(e.SDP.Streams, takesAny) {
		return steps.ShownBy(e, rules.NotUsed("its answer takes any type"))
	}
	return c.sessionAnswers(sip.INVITE, 488)
}

// timerOf returns the timer that a 2xx has set, and when it runs out.
func timerOf(granted *event) (sip.Timer, time.Time) {
	timer, _ := granted.SIP.Timer("Session-Expires") // a rule judges its form
	return timer, granted.At.Add(time.Duration(timer.Seconds) * time.Second)
}

// runningTimer returns the session of the latest action and its end, if the given side is its refresher.
func (c call) runningTimer(refresher string) (*session.Call, time.Time, result) {
	e, r := c.finalResponse(sip.INVITE)
	if e == nil {
		return nil, time.Time{}, steps.Given(r, acceptsSession)
	}
	switch timer, end := timerOf(e); {
	case timer.Refresher != refresher || timer.Seconds == 0:
		return nil, end, rules.Unclear("its Session-Expires is %q", e.SIP.Get("Session-Expires")).Because("PUSH-7.3.1.1-13")
	case time.Until(end) > maxInterval:
		return nil, end, rules.Skip("its shortest session interval is %d s, and no scenario waits more than %s", timer.Seconds, maxInterval)
	default:
		return e.Call, end, result{}
	}
}

func (c call) receiverRefreshes() result {
	running, end, r := c.runningTimer("uas")
	if running == nil {
		return r
	}
	e := c.sessions().Await(time.Until(end), func(e *event) bool { return e.FromSUT() && (e.Refreshes() || e.Is(sip.BYE)) })
	switch {
	case e != nil && e.Is(sip.BYE):
		return steps.ShownBy(e, rules.Note("it ended the session rather than refresh it"))
	case e != nil:
		return steps.ShownBy(e, rules.OK())
	}
	// Only a session that is kept needs a refresh, and a BYE shows whether it was.
	c.Pass(c.AnswerTime())
	if running.Bye != nil {
		return steps.ShownBy(running.Bye, rules.Note("it let the session expire, and ended it"))
	}
	c.Within(1, c.state.call.Release)
	if c.Problem == nil {
		return steps.ShownBy(running.Granted, rules.NoMessage("session refresh").
			Breach("no refresh within the session interval, yet it answers a BYE after that with 200"))
	}
	return steps.ShownBy(running.Granted, rules.NoMessage("session refresh").
		Doubt("neither a refresh nor a BYE, and it seems to have dropped the session: %v", c.Problem))
}

func (c call) receiverGivesUp() result {
	running, end, r := c.runningTimer("uac")
	if running == nil {
		return r
	}
	if c.Until(time.Until(end)+c.AnswerTime(), func() bool { return running.Bye != nil || running.Granted != running.Accepted }) {
		return rules.OK()
	}
	return steps.ShownBy(running.Granted, rules.NoMessage("BYE").Doubt("no BYE by the end of the session interval, which RFC 4028 10 recommends"))
}
