package sessionsteps

import (
	"strconv"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

func (c call) answersNoSend() result {
	return c.afterSending(func() result {
		return c.sessions().Forbid(c.QuietTime(), func(e *event) bool { return e.AnswersFrame(msrp.SEND) && e.MSRP.Status == 200 })
	})
}

func (c call) ignoresReport() result {
	return steps.InTurn(func() result { return steps.Given(c.answersEachSend(), takesSends) }, func() result {
		return c.sessions().Forbid(c.QuietTime()/4, func(e *event) bool { return e.AnswersFrame(msrp.REPORT) })
	})
}

func (c call) applicationHasEachFile(actor *lab.Actor) result {
	return c.afterSending(func() result { return c.applicationHasFiles(actor, false) })
}

func (c call) namedApplicationHasFile(actor *lab.Actor) result {
	return c.afterSending(func() result { return c.applicationHasFiles(actor, true) })
}

func (c call) sendsSuccessReport() result {
	return c.afterSending(func() result {
		_, r := c.sessions().Expect("", func(e *event) bool { return e.FromSUT() && e.IsFrame(msrp.REPORT) && e.MSRP.Reported() < 300 })
		return r
	})
}

func (c call) sendsNoSuccessReport() result {
	return steps.InTurn(func() result { return steps.Given(c.answersEachSend(), takesSends) }, func() result {
		return c.sessions().Forbid(c.QuietTime(), (*event).ReportsSuccess)
	})
}

// afterSending judges only if the latest action got its chunks out.
func (c call) afterSending(judge func() result) result {
	if sent, r := c.sentChunks(); sent == nil {
		return steps.Given(r, takesSends)
	}
	return judge()
}

// answersEachSend leaves the status of each response to the rule.
func (c call) answersEachSend() result {
	sent, r := c.sentChunks()
	for _, chunk := range sent {
		switch answer := c.awaitResponse(chunk); {
		case answer == nil:
			return steps.ShownBy(chunk, rules.NoMessage("MSRP response").Breach("no response to the chunk %s within %s", chunk.MSRP.Range(), c.AnswerTime()))
		case answer.MSRP.Status != 200:
			return steps.ShownBy(answer, rules.Unclear("%s", answer.Name())).Because(takesSends)
		}
		r = rules.OK()
	}
	return r
}

// refusal returns the status with which a chunk is refused: in its response or, as a relay must, in a failure report.
func (c call) refusal(chunk *event) (status int, shown *event) {
	answer := c.awaitResponse(chunk)
	if answer == nil {
		return 0, chunk
	}
	c.Until(c.QuietTime(), func() bool { return chunk.Transfer.Failed != nil })
	if failed := chunk.Transfer.Failed; failed != nil {
		return max(failed.MSRP.Status, failed.MSRP.Reported()), failed
	}
	return answer.MSRP.Status, answer
}

func (c call) refusesSend(want int) result {
	sent, r := c.sentChunks()
	if sent == nil {
		return steps.Given(r, takesSends)
	}
	if s := sent[0].Stream; want == 415 && s != nil && sdp.Covers(s.Answered.Types(), sent[0].MSRP.Get("Content-Type")) {
		return rules.NotUsed("its a=accept-types covers the type")
	}
	status, e := c.refusal(sent[0])
	if status == 0 {
		return steps.ShownBy(e, rules.NoMessage("MSRP response").Breach("nothing within %s", c.AnswerTime()))
	}
	return steps.ShownBy(e, rules.Wrong(refusalField(e)).Due(strconv.Itoa(want)).Unless(status == want, "%s", e.Name()))
}

// applicationHasFiles asks for the deliveries until each file is among them.
func (c call) applicationHasFiles(actor *lab.Actor, byName bool) (r result) {
	var got []hook.Delivery
	c.Poll(func() bool {
		var response hook.Response
		response, r = c.AskFor(actor, hook.Received)
		got = response.Deliveries
		return !r.Holds() || c.allAmong(got).Holds()
	})
	if !r.Holds() {
		return r
	}
	r = c.allAmong(got)
	if !byName {
		if refused := c.sessions().Recent(func(e *event) bool { return e.MSRP != nil && e.MSRP.Status == 413 }); !r.Holds() && len(refused) > 0 {
			return steps.ShownBy(refused[0], rules.Skip("it has turned the file down with 413"))
		}
		return r
	}
	if !r.Holds() {
		return steps.Given(r, "PUSH-7.3.1.1-18")
	}
	for _, d := range got {
		if _, named := sippush.Find(c.state.push.Applications, d.Application); !named && c.allAmong([]hook.Delivery{d}).Holds() {
			return rules.Reported("deliveries").Breach("it went to the application %q", d.Application)
		}
	}
	return r
}

func (c call) reportsCover() result {
	sent, r := c.sentChunks()
	if sent == nil {
		return steps.Given(r, takesSends)
	}
	m := sent[0].Transfer
	covered := c.Until(c.AnswerTime(), func() bool { return msrp.Covered(m.Reports) >= m.Sum().Size })
	if len(m.Reports) == 0 {
		return rules.Unclear("no success REPORT on the message came").Because("PUSH-7.3.3.2.2-1")
	}
	return rules.NoMessage("REPORT").Unless(covered, "reports on the first %d of its %d bytes", msrp.Covered(m.Reports), m.Sum().Size)
}

func (c call) freesSession() result {
	if r := steps.Given(c.sessionAnswers(sip.BYE, 200), "PUSH-7.3.1.2-1"); !r.Holds() {
		return r
	}
	isClosing := func(e *event) bool { return e.Protocol == msrptrace.Protocol && e.Kind == trace.Closed }
	if e := c.sessions().Await(c.QuietTime(), isClosing); e != nil {
		return steps.ShownBy(e, rules.OK())
	}
	if r := c.sendFile(100, chunkStyle{Success: "yes"}); !r.Holds() {
		return r
	}
	sent, _ := c.sentChunks()
	if sent == nil {
		return rules.OK() // the connection has gone meanwhile
	}
	status, e := c.refusal(sent[0])
	switch {
	case status == 200 && (len(sent[0].MSRP.To()) == 1 || len(sent[0].Transfer.Reports) > 0):
		return steps.ShownBy(e, rules.Wrong(refusalField(e)).Breach("it takes a SEND after the BYE: %s", e.Name()))
	case len(sent[0].Transfer.Reports) > 0:
		return steps.ShownBy(e, rules.Unexpected().Breach("it reports success on a SEND after the BYE: %s", e.Name()))
	case status == 0 && len(c.sessions().Recent(isClosing)) == 0:
		return steps.ShownBy(e, rules.WrongLink().Doubt("the connection stays open, and a further SEND gets no response"))
	}
	return steps.ShownBy(e, rules.OK())
}

// refusalField returns where a response or a REPORT has its status.
func refusalField(e *event) fault.Field {
	if e.IsFrame(msrp.REPORT) {
		return e.MSRP.Field("Status")
	}
	return e.MSRP.StartField()
}
