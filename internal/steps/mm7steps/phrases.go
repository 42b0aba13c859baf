package mm7steps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
)

// callSteps are those on MM7 that read the same whichever side is under test.
func callSteps(role, peer catalog.Role) steps.Table {
	sut := "the " + role.Title()
	return steps.Table{
		steps.Phrase("the next MM7 request {quirk}", call.setsQuirk),
		steps.Phrase(sut+" accepts the request", func(c call) result { return c.withReply(c.acceptsCall) }),
		steps.Phrase(sut+" refuses the request", func(c call) result { return c.withReply(c.refusesCall) }),
		steps.Phrase(sut+" takes the credentials", call.takesCredentials),
		steps.Phrase(sut+" gives the MM7 status {codes}", call.givesStatus),
		steps.Phrase(sut+" answers with {a} {mm7}", call.answersWith),
		steps.Phrase(sut+" answers with the fault Client.TransactionID, and no detail", call.faultsTransaction),
		steps.Phrase(sut+" gives its credentials", call.givesCredentials),
		steps.Phrase("the "+peer.Title()+" receives {a} {mm7}{elements}", call.expectCall),
		steps.Phrase("the "+peer.Title()+" receives no {mm7}", call.receivesNoCall),
	}
}

// providerSteps make the simulated VASP deal with a relay under test.
func providerSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the VASP submits {mm} to {users}{elements}", call.submitOverMM7),
		steps.Phrase("the VASP has submitted {mm} to {users}{elements}", call.vaspHasSubmitted),
		steps.Phrase("the VASP sends {a} {mm7} about it{elements}", call.revisesOwnMM),
		steps.Phrase("another VASP sends {a} {mm7} about it{elements}", call.revisesAnothersMM),
		steps.Phrase("the relay reports partial success", call.reportsPartialSuccess),
		steps.Phrase("{user} submits {mm} to the VASP{with}", call.submitsToVASP),
		steps.Phrase("the VASP replies to {user} with the LinkedID", call.repliesWithLinkedID),
		steps.Phrase("{user} is not notified, although that time has come", call.staysUnnotified),
	}
}

// vaspSteps drive a VASP under test by its hooks, and make the simulated relay deal with it.
func vaspSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the VASP is told to submit {mm} to {users}{with}", call.tellsVASP),
		steps.Phrase("the relay has answered the VASP's submission of {mm} to {users}{with}", call.hasAnsweredVASP),
		steps.Phrase("the VASP has named {users} as recipients", call.vaspHasNamed),
		steps.Phrase("the VASP is told to send {a} {mm7} about it", call.tellsVASPToRevise),
		steps.Phrase("the relay answers submissions to {user} with the status {int}", call.setsSubmitStatus),
		steps.Phrase("the VASP takes its MM to {user} for accepted", func(c call, actor *lab.Actor) result { return c.vaspShowsError(actor, false) }),
		steps.Phrase("the VASP takes its MM to {user} for refused", func(c call, actor *lab.Actor) result { return c.vaspShowsError(actor, true) }),
		steps.Phrase("the relay delivers an MM from {user} to the VASP{elements}", call.deliversToVASP),
		steps.Phrase("the relay sends {a} {mm7} from {user} to the VASP{elements}", call.reportsToVASP),
		steps.Phrase("the VASP's application has the MM from {user}", func(c call, actor *lab.Actor) result { return c.InboxHolds(actor, c.offered) }),
	}
}
