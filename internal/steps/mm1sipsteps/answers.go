package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
)

func (c call) answersFailure() result {
	return c.judgeAnswer(func(e *event) result { return hasStatus(e, !e.SIP.IsSuccess(), "") })
}

func (c call) answersOtherThan(statuses steps.Codes) result {
	return c.judgeAnswer(func(e *event) result { return hasStatus(e, !statuses.Has(e.SIP.Status), "") })
}

func (c call) answers(statuses steps.Codes) result {
	return c.judgeAnswer(func(e *event) result { return hasStatus(e, statuses.Has(e.SIP.Status), statuses.Only()) })
}

// judgeAnswer judges the SUT's final response to the last request that it was sent.
func (c call) judgeAnswer(judge func(*event) result) result {
	e, r := c.answer()
	if e != nil {
		r = steps.ShownBy(e, judge(e))
	}
	return r.Because(c.Cause)
}

// hasStatus is OK if the status of a response is acceptable. It is given the one that was due, or "".
func hasStatus(e *event, acceptable bool, due string) result {
	return rules.Wrong(e.SIP.StartField()).Due(due).Unless(acceptable, "%d %s", e.SIP.Status, e.SIP.Reason)
}

// answer returns the SUT's final response to the last request that it was sent, or else why there is none.
func (c call) answer() (*event, result) {
	requests := c.Recent(func(e *event) bool { return !e.FromSUT() && e.Is(c.asked()...) })
	if len(requests) == 0 {
		if r := c.Alive(); !r.Holds() {
			return nil, r
		}
		return nil, rules.Unclear("the request could not be sent: %v", c.Problem)
	}
	request := requests[len(requests)-1]
	if e := c.responseTo(request); e != nil {
		return e, result{}
	}
	return nil, steps.ShownBy(request, c.Silence())
}

func (c call) responseTo(request *event) *event {
	return c.Answer(request, func(e *event) bool { return e.Request == request && e.SIP.IsFinal() })
}
