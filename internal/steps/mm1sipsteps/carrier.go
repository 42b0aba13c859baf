package mm1sipsteps

import (
	"slices"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

// carrying matches the MESSAGEs, in one direction, that hold a message.
func carrying(message mmflow.Message, fromSUT bool) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return e.SIP != nil && e.FromSUT() == fromSUT && e.Is(message.Types...) }
}

func (c call) takesMessage(message mmflow.Message) result {
	request := c.MMs().Await(c.AnswerTime(), carrying(message, false))
	if request == nil {
		return rules.Unclear("no %s was sent to the SUT in a MESSAGE", message).Because(c.Cause)
	}
	response := c.MMs().Await(time.Until(request.At.Add(c.AnswerTime())), func(e *flow.Event) bool { return e.Request == request })
	if response == nil {
		return steps.ShownBy(request, c.Silence())
	}
	return steps.ShownBy(response, rules.Wrong(response.StartField()).Unless(response.IsSuccess(), "%s", response.Name()))
}

// copiesOf returns the records of a transaction's requests, or of its final responses, repeats included.
func (c call) copiesOf(request *flow.Event, responses bool) []trace.Record {
	return slices.DeleteFunc(slices.Clone(c.Session.Trace.Records()), func(r trace.Record) bool {
		m := siptrace.Of(&r)
		return m == nil || m.Transaction() != request.SIP.Transaction() || m.IsFinal() != responses || m.Status/100 == 1
	})
}

const onlyOverUDP = "the MESSAGE went over a connection, where nothing is retransmitted"

// retransmits needs the peer to hold its answer back for longer than T1, which a SUT may set above 500 ms.
func (c call) retransmits(message mmflow.Message) result {
	request := c.MMs().Await(c.AnswerTime(), carrying(message, true))
	switch {
	case request == nil:
		return rules.Unclear("the SUT sent no %s", message).Because(c.Cause)
	case request.IsStream():
		return rules.NotUsed(onlyOverUDP)
	}
	c.Until(c.AnswerTime(), func() bool { return len(c.copiesOf(request, false)) > 1 || len(c.copiesOf(request, true)) > 0 })
	answers := c.copiesOf(request, true)
	if len(c.copiesOf(request, false)) == 1 && len(answers) > 0 && answers[0].At.Sub(request.At) < 2*time.Second {
		return rules.Unclear("the MESSAGE was answered too soon to draw a retransmission")
	}
	return steps.ShownBy(request, rules.NoMessage("MESSAGE").
		Unless(len(c.copiesOf(request, false)) > 1, "one datagram, and none more while it was unanswered"))
}

func (c call) duplicates(message mmflow.Message) result {
	c.repeated = c.MMs().Latest(carrying(message, false))
	switch {
	case c.repeated == nil || len(c.copiesOf(c.repeated, true)) == 0:
		return rules.Unclear("the SUT has answered no %s", message).Because(c.Cause)
	case c.repeated.IsStream():
		return rules.NotUsed(onlyOverUDP)
	}
	c.LetArrive()
	c.Act("")
	if err := mm1siplab.Repeat(c.Session, *c.repeated.Record); err != nil {
		return rules.Unclear("%v", err)
	}
	return result{}
}

func (c call) answersRepeat() result {
	if c.repeated == nil {
		return rules.Unclear("nothing has been repeated")
	}
	var answers []trace.Record
	answered := func() bool {
		answers = c.copiesOf(c.repeated, true)
		return answers[len(answers)-1].Seq > c.Since
	}
	// The repeat or its answer may be lost, so it goes out again as a retransmission would.
	for _, wait := range []time.Duration{c.AnswerTime() / 8, c.AnswerTime() / 4} {
		if !c.Until(wait, answered) {
			if err := mm1siplab.Repeat(c.Session, *c.repeated.Record); err != nil {
				return rules.Unclear("%v", err)
			}
		}
	}
	if !c.Until(c.AnswerTime()*5/8, answered) {
		return c.Silence()
	}
	first := siptrace.Of(&answers[0])
	latest := &answers[len(answers)-1]
	again := siptrace.Of(latest)
	r := rules.Wrong(again.StartField()).Due(strconv.Itoa(first.Status)).
		Unless(again.Status == first.Status, "%s, where the first answer was %d", again.StartLine(), first.Status)
	r.Record = latest.Seq
	return r
}

// takesTurns looks at the whole scenario, in which the peer holds back its answers.
func (c call) takesTurns(message mmflow.Message) result {
	var sent []*flow.Event
	c.Since = 0
	if !c.Until(2*c.AnswerTime(), func() bool {
		sent = c.MMs().Recent(carrying(message, true))
		return len(sent) > 1
	}) {
		return rules.Unclear("the SUT sent %d of the two", len(sent)).Because(c.Cause)
	}
	defer c.Settle(sent[1])
	if !sent[0].SIP.RequestURI().Same(sent[1].SIP.RequestURI()) {
		return rules.NotUsed("the two MESSAGEs went to different URIs")
	}
	answers := c.copiesOf(sent[0], true)
	return steps.ShownBy(sent[1], rules.OutOfOrder().Unless(len(answers) > 0 && answers[0].Seq < sent[1].Seq,
		"a second MESSAGE to %s while that of record %d was unanswered", sent[1].SIP.URI, sent[0].Seq))
}
