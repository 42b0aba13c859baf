package steps

import (
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// answerSteps are those on the SUT's final response to the last request that it was sent.
func answerSteps(role catalog.Role) []step {
	sut := "the " + role.Title()
	return []step{
		{sut + " answers {statuses}", func(c call) result { return c.answers(c.args[0]) }},
		{sut + " refuses", func(c call) result {
			return c.judgeAnswer(func(e *event) bool { return !e.SIP.IsSuccess() })
		}},
		{sut + " gives a final response other than {statuses}", func(c call) result {
			return c.judgeAnswer(func(e *event) bool { return !hasStatus(e, c.args[0]) })
		}},
	}
}

func (c call) answers(statuses string) result {
	return c.judgeAnswer(func(e *event) bool { return hasStatus(e, statuses) })
}

func hasStatus(e *event, statuses string) bool {
	return e.SIP.Status >= 100 && strings.Contains(statuses, strconv.Itoa(e.SIP.Status))
}

func (c call) judgeAnswer(acceptable func(*event) bool) result {
	e, r := c.answer()
	if e != nil {
		r = shownBy(e, rules.Require(acceptable(e), "%d %s", e.SIP.Status, e.SIP.Reason))
	}
	return r.Because(c.cause)
}

// answer returns the SUT's final response to the last request that it was sent, or else why there is none.
func (c call) answer() (*event, result) {
	requests := c.recent(func(e *event) bool { return !e.FromSUT() && e.Is(c.asked...) })
	if len(requests) == 0 {
		if r := c.alive(); !r.Holds() {
			return nil, r
		}
		return nil, rules.Unclear("the request could not be sent: %v", c.problem)
	}
	request := requests[len(requests)-1]
	if e := c.responseTo(request); e != nil {
		return e, result{}
	}
	return nil, shownBy(request, c.silence())
}

func (c call) responseTo(request *event) *event {
	return c.watch.answer(request, func(e *event) bool { return e.Request == request && e.SIP.IsFinal() })
}
