package sessionsteps

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const sendsBye = "PUSH-7.3.2.3-1"

func (c call) senderSendsBye() result {
	_, r := c.senderHangsUp()
	return r
}

func (c call) closesStreamsInTime(count int64) result { return c.closesInTime(int(count)) }

func (c call) senderIgnoresReport() result {
	if c.sessions().Await(c.AnswerTime(), func(e *event) bool { return !e.FromSUT() && e.IsFrame(msrp.REPORT) }) == nil {
		return rules.NotUsed("it has asked for no reports, or has left before one could be sent")
	}
	return c.sessions().Forbid(c.QuietTime(), func(e *event) bool { return e.AnswersFrame(msrp.REPORT) })
}

// closing returns what has closed a message's stream, or nil.
func closing(t *session.Transfer) *event {
	if t.Stream == nil {
		return nil
	}
	return cmp.Or(t.Stream.ClosedBy, t.Stream.Call.Bye)
}

func (c call) closesStreams() result {
	isOpen := func(t *session.Transfer) bool { return t.Stream != nil && closing(t) == nil }
	if !c.Until(c.AnswerTime(), func() bool { return !slices.ContainsFunc(c.transfers(), isOpen) }) {
		return c.Silence()
	}
	return rules.OK()
}

func (c call) senderHangsUp() (*event, result) {
	return c.sessions().Expect(catalog.HSP, func(e *event) bool { return e.FromSUT() && e.Is(sip.BYE) })
}

func (c call) staysSilent() result {
	bye, r := c.senderHangsUp()
	if bye == nil {
		return steps.Given(r, sendsBye)
	}
	if !c.Until(c.AnswerTime(), func() bool { return bye.Answer != nil }) || !bye.Answer.SIP.IsSuccess() {
		return steps.ShownBy(bye, rules.Unclear("the simulated peers could not accept its BYE")).Because(sendsBye)
	}
	// What was under way when the 200 left may still arrive.
	after := bye.Answer.At.Add(c.QuietTime() / 10)
	return c.sessions().Forbid(c.QuietTime(), func(e *event) bool {
		if e.IsRelayed() && e.Transfer != nil {
			return false // the relay may have held it
		}
		return e.FromSUT() && e.MSRP != nil && e.MSRP.Method != "" && e.Call == bye.Call && e.At.After(after)
	})
}

func (c call) waitsForConfirmation() result {
	if r := steps.Given(c.closesStreams(), "PUSH-7.3-2"); !r.Holds() {
		return r
	}
	for _, t := range c.transfers() {
		end := closing(t)
		switch last := t.Latest.MSRP; {
		case !last.Expects(200) && !last.WantsReport():
			return rules.NotUsed("it asks for no confirmation")
		case t.Latest.IsRelayed():
			return rules.NotUsed("its relay confirms each chunk, out of sight")
		case end != nil && (t.Confirmed == nil || t.Confirmed.Seq > end.Seq):
			return steps.ShownBy(end, rules.OutOfOrder().Breach("%s, before the last chunk was confirmed", end.Name()))
		}
	}
	return rules.OK()
}

func (c call) senderRefreshes() result {
	accepted, r := c.senderSetsUp()
	if accepted == nil {
		return r
	}
	timer, end := timerOf(accepted)
	if timer.Refresher != "uac" {
		return rules.NotUsed("it has made the receiver the refresher")
	}
	running := accepted.Call
	refreshed := func() bool { return running.Granted != accepted }
	c.Until(min(time.Until(end), maxInterval), func() bool { return refreshed() || running.Bye != nil })
	if refreshed() {
		return steps.ShownBy(running.Granted.Asked, rules.OK())
	}
	// A BYE as the session expires is not keeping it.
	if c.Until(c.AnswerTime(), func() bool { return running.Bye != nil }) || time.Now().Before(end) {
		return rules.NotUsed("it did not keep the session for the %d s of its interval", timer.Seconds)
	}
	return steps.ShownBy(accepted, rules.NoMessage("session refresh").
		Breach("neither a refresh nor a BYE within the session interval of %d s", timer.Seconds))
}

// closesInTime looks at the files that are confirmed while another one is still under way.
func (c call) closesInTime(count int) result {
	accepted, r := c.senderSetsUp()
	if accepted == nil {
		return r
	}
	running := accepted.Call
	var done []*session.Transfer
	c.Until(time.Duration(count+1)*c.transferTime(), func() bool {
		done = slices.DeleteFunc(c.transfers(), func(t *session.Transfer) bool {
			return t.Confirmed == nil || t.Stream == nil || t.Stream.Call != running
		})
		return len(done) >= count
	})
	others := slices.ContainsFunc(session.Of(c.Judge).Streams, func(s *session.Stream) bool {
		return s.Call == running && !slices.ContainsFunc(done, func(t *session.Transfer) bool { return t.Stream == s })
	})
	if len(done) < count || !others {
		return rules.NotUsed("no session of it had %d files transferred while another stream remained", count)
	}
	timer, _ := timerOf(running.Granted)
	isOpen := func(t *session.Transfer) bool { return t.Stream.ClosedBy == nil }
	c.Until(min(time.Duration(timer.Seconds)*time.Second, maxInterval), func() bool { return running.Bye != nil || !slices.ContainsFunc(done, isOpen) })
	switch at := slices.IndexFunc(done, isOpen); {
	case at < 0:
		return steps.ShownBy(done[count-1].Stream.ClosedBy, rules.OK())
	case running.Bye != nil:
		return steps.ShownBy(running.Bye, rules.Note("it ended the whole session before the timer ran out"))
	default:
		return steps.ShownBy(done[at].Confirmed, rules.NoMessage("re-INVITE").
			Breach("%d s after this file was confirmed, its m= line still has its port", timer.Seconds))
	}
}

// refusedChunk returns the first failure response that the sender has been given.
func (c call) refusedChunk() (*event, result) {
	if accepted, r := c.senderSetsUp(); accepted == nil {
		return nil, r
	}
	e, r := c.sessions().Expect(catalog.PushReceiver, func(e *event) bool { return e.AnswersFrame(msrp.SEND) && e.MSRP.Status != 200 })
	if e == nil && slices.ContainsFunc(c.transfers(), func(t *session.Transfer) bool { return closing(t) != nil }) {
		return nil, rules.NotUsed("it had ended the session before a chunk could be refused")
	}
	return e, steps.Given(r, deliversContent)
}

func isOwnReport(e *event) bool { return e.FromSUT() && e.IsFrame(msrp.REPORT) }

func (c call) reportsFailure(actor *lab.Actor) result {
	refusal, r := c.refusedChunk()
	switch {
	case refusal == nil:
		return r
	case refusal.Asked.MSRP.FailureReport() == "no":
		return rules.NotUsed("it asks for no failure reports")
	case refusal.Asked.IsRelayed() && !refusal.Asked.MSRP.WantsReport():
		return rules.NotUsed("its relay confirms each chunk, and it waits for no report")
	}
	var status hook.Response
	reported := func() bool { return len(c.sessions().Recent(isOwnReport)) > 0 }
	c.Poll(func() bool {
		status, r = c.Ask(actor, hook.Request{Action: hook.Status})
		return reported() || !r.Holds() || status.OK && status.Outcome != hook.Pending && status.Outcome != hook.Accepted
	})
	switch {
	case reported():
		return rules.Note("it sends a REPORT, as SIP Push words it")
	case !r.Holds():
		return r
	case !status.OK:
		return steps.Refused(hook.Status, status)
	}
	return steps.ShownBy(refusal, rules.Reported("outcome").
		Unless(status.Outcome != hook.Pending && status.Outcome != hook.Accepted, "no REPORT, and the push is %s", status.Outcome))
}

func (c call) sendsNoReport() result {
	refusal, r := c.refusedChunk()
	switch {
	case refusal == nil:
		return r
	case refusal.Asked.MSRP.FailureReport() != "no":
		return rules.NotUsed("it always asks for failure reports")
	}
	return c.sessions().Forbid(c.QuietTime(), isOwnReport)
}
