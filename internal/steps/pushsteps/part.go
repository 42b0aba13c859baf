// Package pushsteps has the steps of SIP Push in page mode, and those on registration that session mode shares.
package pushsteps

import (
	"strings"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

type (
	event  = push.Event
	result = rules.Result
)

// Part returns the steps.
func Part() steps.Part {
	line := steps.Form{Name: "{line}", Means: "SIP headers as they are written, with // between two", Pattern: `([\w-]+: .+)`}
	return steps.Part{
		Groups: []steps.Group{
			steps.For(catalog.PushSender, NewCall,
				terminalSteps(), senderSteps(), senderPageSteps(), senderCoreSteps(), severalTerminalSteps(), mmsPushSteps()),
			steps.For(catalog.PushReceiver, NewCall, receiverSteps(), receiverRegisterSteps(), receiverPageSteps(), mmsPushSteps()),
			steps.For(catalog.HSP, NewCall, terminalSteps(), coreSteps(), severalTerminalSteps(), mmsPushSteps()),
		},
		Parameters:   []steps.Parameter{steps.Parsed(line, parseLine)},
		Garbage:      map[catalog.Role]string{catalog.PushSender: "PUSH-6.1-1", catalog.PushReceiver: "PUSH-6.2-1"},
		ProbedByHook: []catalog.Role{catalog.PushReceiver},
	}
}

func parseLine(text string) ([]steps.Field, error) {
	var headers []steps.Field
	for line := range strings.SplitSeq(text, " // ") {
		headers = append(headers, steps.FieldOf(line))
	}
	return headers, nil
}

// A Call is one step on SIP Push.
type Call struct {
	steps.Call
	state *state
}

// A state is what a scenario remembers of SIP Push.
type state struct {
	terminals map[*lab.Actor][]*pushreceiver.Agent // the simulated ones, in the order in which they came
	latest    pushsender.Push                      // what was last pushed, by the SUT or by the simulated sender
	refusal   string                               // why a sender under test would not take that push
	offered   payload.Content                      // of the latest MM whose notification was pushed
}

// NewCall wraps the frame's call.
func NewCall(c steps.Call) Call { return Call{c, steps.State[state](c)} }

// Terminals returns a user's simulated terminals, in the order in which they came.
func (c Call) Terminals(actor *lab.Actor) []*pushreceiver.Agent { return c.state.terminals[actor] }

// Refusal returns why a sender under test would not take the latest push, or "".
func (c Call) Refusal() string { return c.state.refusal }
