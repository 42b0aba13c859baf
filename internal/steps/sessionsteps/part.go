// Package sessionsteps has the steps of SIP Push in session mode, over MSRP.
package sessionsteps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab/pushfile"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/pushsteps"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

type (
	event  = session.Event
	result = rules.Result
)

// Part returns the steps.
func Part() steps.Part {
	return steps.Part{Groups: []steps.Group{
		steps.For(catalog.PushSender, newCall, eitherModeSteps(), sessionTerminalSteps(), sessionSenderSteps(), senderReleaseSteps()),
		steps.For(catalog.PushReceiver, newCall, receiverSessionSteps(), invitationSteps(), chunkSteps(), sessionReceiverSteps(), receiverMediaSteps()),
		steps.For(catalog.HSP, newCall, sessionTerminalSteps(), invitationSteps(), chunkSteps(), sessionCoreSteps()),
	}}
}

// A call is one step on a push session.
type call struct {
	pushsteps.Call
	state *state
}

// A state is what a scenario remembers of its sessions.
type state struct {
	files []pushfile.File // those that are to arrive
	made  int

	ringing       chan struct{} // of the terminal that is being set up
	terminalCalls *pushsession.Calls

	// The simulated sender's side.
	media      pushsession.Media
	push       pushsender.Push
	invitation pushsession.Invitation
	call       *pushsession.Call
	withdraw   func() error // cancels the INVITE, and returns its outcome
}

func newCall(c steps.Call) call { return call{pushsteps.NewCall(c), steps.State[state](c)} }
