package steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

// carrierSteps are those on the SIP transactions that carry PDUs, for a UA or a relay under test.
func carrierSteps(role catalog.Role) []step {
	sut := "the " + role.Title()
	return []step{
		{sut + " answers the {message} with a 2xx", call.takesMessage},
		{sut + " sends the {message} again until it is answered", call.retransmits},
		{"the network repeats the {message}", call.duplicates},
		{sut + " answers the repeat as it did the original", call.answersRepeat},
		{sut + " sends two of the {message}, the second only after the first is answered", call.takesTurns},
	}
}

// carried matches the MESSAGEs, in one direction, that hold the step's {message}.
func (c call) carried(fromSUT bool) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return e.SIP != nil && e.FromSUT() == fromSUT && e.Is(c.types(0)...) }
}

func (c call) takesMessage() result {
	request := c.mms().await(c.answerTime(), c.carried(false))
	if request == nil {
		return rules.Unclear("no %s was sent to the SUT in a MESSAGE", c.args[0]).Because(c.cause)
	}
	response := c.mms().await(time.Until(request.At.Add(c.answerTime())), func(e *flow.Event) bool { return e.Request == request })
	if response == nil {
		return shownBy(request, c.silence())
	}
	return shownBy(response, rules.Require(response.IsSuccess(), "%s", response.Name()))
}

// copiesOf returns the records of a transaction's requests, or of its final responses, repeats included.
func (c call) copiesOf(request *flow.Event, responses bool) []trace.Record {
	return slices.DeleteFunc(slices.Clone(c.session.Trace.Records()), func(r trace.Record) bool {
		return siptrace.Of(&r) == nil || siptrace.Of(&r).Transaction() != request.SIP.Transaction() || siptrace.Of(&r).IsFinal() != responses || siptrace.Of(&r).Status/100 == 1
	})
}

const onlyOverUDP = "the MESSAGE went over a connection, where nothing is retransmitted"

// retransmits needs the peer to hold its answer back for longer than T1, which a SUT may set above 500 ms.
func (c call) retransmits() result {
	request := c.mms().await(c.answerTime(), c.carried(true))
	switch {
	case request == nil:
		return rules.Unclear("the SUT sent no %s", c.args[0]).Because(c.cause)
	case request.IsStream():
		return rules.NotUsed(onlyOverUDP)
	}
	c.until(c.answerTime(), func() bool { return len(c.copiesOf(request, false)) > 1 || len(c.copiesOf(request, true)) > 0 })
	answers := c.copiesOf(request, true)
	if len(c.copiesOf(request, false)) == 1 && len(answers) > 0 && answers[0].At.Sub(request.At) < 2*time.Second {
		return rules.Unclear("the MESSAGE was answered too soon to draw a retransmission")
	}
	return shownBy(request, rules.Require(len(c.copiesOf(request, false)) > 1, "one datagram, and none more while it was unanswered"))
}

func (c call) duplicates() result {
	c.repeated = c.mms().latest(c.carried(false))
	switch {
	case c.repeated == nil || len(c.copiesOf(c.repeated, true)) == 0:
		return rules.Unclear("the SUT has answered no %s", c.args[0]).Because(c.cause)
	case c.repeated.IsStream():
		return rules.NotUsed(onlyOverUDP)
	}
	c.letArrive()
	c.act("")
	if err := c.session.Repeat(*c.repeated.Record); err != nil {
		return rules.Unclear("%v", err)
	}
	return result{}
}

func (c call) answersRepeat() result {
	if c.repeated == nil {
		return rules.Unclear("nothing has been repeated")
	}
	var answers []trace.Record
	answered := func() bool { answers = c.copiesOf(c.repeated, true); return answers[len(answers)-1].Seq > c.since }
	// The repeat or its answer may be lost, so it goes out again as a retransmission would.
	for _, wait := range []time.Duration{c.answerTime() / 8, c.answerTime() / 4} {
		if !c.until(wait, answered) {
			if err := c.session.Repeat(*c.repeated.Record); err != nil {
				return rules.Unclear("%v", err)
			}
		}
	}
	if !c.until(c.answerTime()*5/8, answered) {
		return c.silence()
	}
	first, again := siptrace.Of(&answers[0]), answers[len(answers)-1]
	r := rules.Require(siptrace.Of(&again).Status == first.Status, "%s, where the first answer was %d", siptrace.Of(&again).StartLine(), first.Status)
	r.Record = again.Seq
	return r
}

// takesTurns looks at the whole scenario, in which the peer holds back its answers.
func (c call) takesTurns() result {
	var sent []*flow.Event
	c.since = 0
	if !c.until(2*c.answerTime(), func() bool { sent = c.mms().recent(c.carried(true)); return len(sent) > 1 }) {
		return rules.Unclear("the SUT sent %d of the two", len(sent)).Because(c.cause)
	}
	defer c.settle(sent[1])
	if !sent[0].SIP.RequestURI().Same(sent[1].SIP.RequestURI()) {
		return rules.NotUsed("the two MESSAGEs went to different URIs")
	}
	answers := c.copiesOf(sent[0], true)
	return shownBy(sent[1], rules.Require(len(answers) > 0 && answers[0].Seq < sent[1].Seq,
		"a second MESSAGE to %s while that of record %d was unanswered", sent[1].SIP.URI, sent[0].Seq))
}
