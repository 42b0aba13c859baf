package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
)

func (c call) answersFailure() result {
	return c.judgeAnswer(func(e *event) bool { return !e.SIP.IsSuccess() })
}

func (c call) answersOtherThan(statuses steps.Codes) result {
	return c.judgeAnswer(func(e *event) bool { return !statuses.Has(e.SIP.Status) })
}

func (c call) answers(statuses steps.Codes) result {
	return c.judgeAnswer(func(e *event) bool { return statuses.Has(e.SIP.Status) })
}

func (c call) judgeAnswer(acceptable func(*event) bool) result {
	e, r := c.answer()
	if e != nil {
		r = steps.ShownBy(e, rules.Require(acceptable(e), "%d %s", e.SIP.Status, e.SIP.Reason))
	}
	return r.Because(c.Cause)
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
