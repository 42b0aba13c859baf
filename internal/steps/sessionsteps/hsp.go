package sessionsteps

import (
	"context"
	"errors"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

func (c call) senderIsAnswered(statuses steps.Codes) result {
	status := 200
	if refusal := new(pushsession.RefusalError); errors.As(c.Problem, refusal) {
		status = refusal.Status
	} else if c.Problem != nil {
		return c.Silence()
	}
	answer := c.sessions().Latest(func(e *event) bool {
		return e.FromSUT() && e.To.Role == catalog.PushSender && e.SIP != nil && e.SIP.Status == status
	})
	if answer == nil {
		return rules.Wrong(fault.Beside("status line")).Due(statuses.Only()).Unless(statuses.Has(status), "%d", status)
	}
	return steps.ShownBy(answer, rules.Wrong(answer.SIP.StartField()).Due(statuses.Only()).
		Unless(statuses.Has(status), "%d %s", status, answer.SIP.Reason))
}

func (c call) terminalReceivesRequest(method string) result {
	_, r := c.sessions().Expect(catalog.PushReceiver, func(e *event) bool { return e.To.Role == catalog.PushReceiver && e.Is(method) })
	return r
}

func (c call) terminalHangsUp() result {
	if c.state.terminalCalls == nil {
		return rules.Unclear("there is no terminal that takes sessions")
	}
	c.Act("")
	c.Within(2, func(ctx context.Context) error {
		c.state.terminalCalls.HangUp(ctx)
		return nil
	})
	return result{}
}

func (c call) senderReceivesRequest(method string) result {
	_, r := c.sessions().Expect(catalog.PushSender, func(e *event) bool { return e.To.Role == catalog.PushSender && e.Is(method) })
	return r
}

func (c call) terminalHasEachFile(actor *lab.Actor) (r result) {
	c.Poll(func() bool {
		r = c.allAmong(c.PushedTo(actor))
		return r.Holds()
	})
	return r
}
