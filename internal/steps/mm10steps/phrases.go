package mm10steps

import (
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/simulators/mscf"
)

// diameterSteps are those on the base protocol, which read the same whichever side is under test.
func diameterSteps(role, peer catalog.Role) steps.Table {
	sut := "the " + role.Title()
	other := "the " + peer.Title()
	return steps.Table{
		steps.Phrase(other+" sends a DWR{avps}", func(c call, lines avps) result { return c.posesCommand(diameter.DeviceWatchdog, lines) }),
		steps.Phrase(other+" sends a request with an unknown command code{avps}", func(c call, lines avps) result { return c.posesCommand(diameternet.UnknownCommand, lines) }),
		steps.Phrase(other+" disconnects", call.disconnects),
		steps.Phrase(sut+" answers the watchdog", call.answersWatchdog),
		steps.Phrase(sut+" answers with a DPA", call.answersDisconnect),
		steps.Phrase(sut+" reports the protocol error {codes}", call.reportsProtocolError),
	}
}

// mscfSteps make the simulated relay ask an MSCF under test.
func mscfSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay connects{avps}", call.connects),
		steps.Phrase("the relay asks about an MM from {user} to {users}{avps}", call.asksAboutMM),
		steps.Phrase("the relay asks about an MM from the VASP to {users}{avps}", call.asksAboutVASPsMM),
		steps.Phrase("the MSCF gives an answer", func(c call) result { return c.withAnswer(func(*mm10.Event) result { return rules.OK() }) }),
		steps.Phrase("the MSCF gives no second answer", call.answersOnce),
		steps.Phrase("the MSCF gives the result {codes}{avps}", call.givesResult),
		steps.Phrase("the MSCF takes the request", func(c call) result { return c.withDecision(c.takes) }),
		steps.Phrase("the MSCF decides as it did before", call.decidesAsBefore),
	}
}

// outcomeSteps follow the MSCF's answer through to sender and recipient.
func outcomeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the MM reaches {user} with a request for a read report", func(c call, actor *lab.Actor) result { return c.asksForReadReport(actor, true) }),
		steps.Phrase("the MM reaches {user} with no request for a read report", func(c call, actor *lab.Actor) result { return c.asksForReadReport(actor, false) }),
		steps.Phrase("the MM reaches {user} as from {string}", call.arrivesAsFrom),
		steps.Phrase("the MM reaches {user} with its sender shown", call.showsSender),
		steps.Phrase("the MM reaches {user} with its sender hidden", call.hidesSender),
		steps.Phrase("{user} gets nothing of the MM's content", call.withholdsContent),
		steps.Phrase("any attempt by {user} to retrieve it is answered{with}", call.answersAttempt),
		steps.Phrase("{user} gets the MM only if the relay has accepted it", call.deliversOnlyIfAccepted),
		steps.Phrase("the refusal has the text {string}", call.refusesWithText),
		steps.Phrase("the charging records of {user} hold {string}", call.isCharged),
	}
}

// triggerSteps set up a relay under test and the simulated MSCF, and watch what passes between them.
func triggerSteps() steps.Table {
	return steps.Table{
		steps.Phrase("a trigger on {trigger} is set for {user}", call.setsAnyTrigger),
		steps.Phrase("a trigger on {trigger} is set for {user}, with a service key", call.setsKeyedTrigger),
		steps.Phrase("a trigger on {trigger} is set for {user}, with no service key", call.setsKeylessTrigger),
		steps.Phrase("a trigger on MM7 submission by profile is set for the VASP", call.setsVASPsTrigger),
		steps.Phrase("the MSCF will answer{avps}", func(c call, lines avps) result { return c.script(nil, mscf.Rule{Answer: lines}) }),
		steps.Phrase("the MSCF will not answer", func(c call) result { return c.script(nil, mscf.Rule{Silent: true}) }),
		steps.Phrase("the MSCF will be slow to answer about {user}{avps}", call.scriptsSlowAnswer),
		steps.Phrase("the MSCF will first send an answer to no request{avps}", call.scriptsDecoy),
		steps.Phrase("the MSCF receives an MPR{avps}", call.receivesMPR),
		steps.Phrase("the MSCF receives no MPR", call.receivesNoMPR),
		steps.Phrase("the relay does not ask again", call.doesNotAskAgain),
		steps.Phrase("the relay has had time to connect again", call.awaitsReconnection),
		steps.Phrase("{user} submits {mm} to {users}, and the gateway gives the IMSI {string}", call.submitsWithIMSI),
		steps.Phrase("{user} and {user} each submit an MM to {user}, and the MSCF's answers cross", call.submitTogether),
	}
}
