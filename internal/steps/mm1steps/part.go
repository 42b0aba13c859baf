// Package mm1steps has the steps of MM1 that read the same on either binding.
package mm1steps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

type result = rules.Result

// Part returns the steps.
func Part() steps.Part {
	return steps.Part{
		Groups: []steps.Group{
			steps.For(catalog.UA, NewCall, uaMessagingSteps(), uaRelaySteps(), uaOptionSteps(), uaJudgeSteps()),
			steps.For(catalog.HSP, NewCall, sendSteps(), receiveSteps()),
			steps.For(catalog.Relay, NewCall,
				sendSteps(), receiveSteps(), hidingSteps(), timerSteps(), boxSteps(), boxJudgeSteps(), clockSteps(), serviceSteps(), relayJudgeSteps()),
		},
		Parameters:    mmflow.Parameters(),
		CleanUp:       func(c steps.Call) { NewCall(c).rejectLeftovers() },
		ExcuseSilence: excuseLostPush,
	}
}

// A Call is one step on MM1.
type Call struct {
	mmflow.Call
	*state
}

// A state is what a scenario remembers of MM1.
type state struct {
	told int // the last record before a UA last told the relay something

	// How a UA under test has been set up, and the content of the latest MM that it has been offered.
	retrieval      hook.Retrieval
	refusesReports bool
	offered        payload.Content
}

// NewCall wraps the frame's call.
func NewCall(c steps.Call) Call { return Call{mmflow.NewCall(c), steps.State[state](c)} }

func excuseLostPush(c steps.Call, r result) result {
	if r.SilentAt != catalog.UA {
		return r
	}
	return mmflow.NewCall(c).UnlessPushLost(r)
}
