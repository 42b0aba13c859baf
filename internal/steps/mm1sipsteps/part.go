// Package mm1sipsteps has the steps that only MM1 over SIP has: registration, and the transactions that carry PDUs.
package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/simulators/ua"
)

type (
	event  = mm1sip.Event
	result = rules.Result
)

// Part returns the steps.
func Part() steps.Part {
	return steps.Part{
		Groups: []steps.Group{
			steps.For(catalog.UA, newCall,
				answerSteps(catalog.UA), relayPeerSteps(), uaSetupSteps(), uaSteps(), uaServiceSteps(), carrierSteps(catalog.UA), uaCarrierSteps()),
			steps.For(catalog.HSP, newCall,
				answerSteps(catalog.HSP), registerSteps(), mannerSteps("{user} registers", ua.Wanted), mannerSteps("{user} de-registers", 0),
				registrarSteps(), relayPeerSteps(), proxySteps()),
			steps.For(catalog.Relay, newCall, answerSteps(catalog.Relay), relaySteps(), carrierSteps(catalog.Relay), relayCarrierSteps()),
		},
		Parameters:   []steps.Parameter{steps.CodeList("{statuses}", "one status code, or a list such as 200 or 202", 3)},
		CleanUp:      func(c steps.Call) { newCall(c).leaveAll() },
		Garbage:      map[catalog.Role]string{catalog.UA: "RFC3261-7-1", catalog.HSP: "RFC3261-7-2", catalog.Relay: "RFC3261-7-3"},
		ProbedByHook: []catalog.Role{catalog.UA},
		MayLag:       func(c steps.Call) bool { return newCall(c).grantDoubt() > 0 },
	}
}

// A call is one step on SIP. It watches SIP itself.
type call struct {
	mmflow.Call
	steps.Watch[*event]
	*state
}

// A state is what a scenario remembers of SIP.
type state struct {
	body     []byte      // of the latest MESSAGE that a step had sent
	restore  func()      // undoes a change of certificate
	repeated *flow.Event // the MESSAGE that the network has duplicated
}

func newCall(c steps.Call) call {
	return call{mmflow.NewCall(c), steps.NewWatch(c, &mm1sip.Of(c.Judge).Events), steps.State[state](c)}
}

// ownRequests are what an action sends the SUT, apart from all that this sets off.
type ownRequests []mm1sip.Kind

// actWith starts an action that sends the SUT requests of the given kinds.
func (c call) actWith(cause string, asked ...mm1sip.Kind) {
	c.Act(cause)
	*steps.ActionState[ownRequests](c.Frame()) = asked
}

func (c call) asked() ownRequests { return *steps.ActionState[ownRequests](c.Frame()) }
