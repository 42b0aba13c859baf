package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
)

// uaCarrierSteps are those that only MM1 over SIP has for the MMs of a UA under test.
func uaCarrierSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay holds back each response for {int} seconds", call.relayHoldsResponses),
		steps.Phrase("the relay takes {int} seconds over each retrieval", call.slowsRetrievals),
		steps.Phrase("the relay puts small MMs into their notifications", call.notifiesDirectly),
		steps.Phrase("the relay puts the PDU last in each notification", call.putsPDULast),
		steps.Phrase("the relay gives {user} a new upload URI", call.givesNewUploadURI),
		steps.Phrase("the UA has waited for an answer", call.passesT1), // past T1
		steps.Phrase("the UA starts to fetch the MM", call.startsToFetch),
		steps.Phrase("the relay has asked for an acknowledgement", call.hasAskedForAcknowledgement),
		steps.Phrase("the UA fetches nothing", func(c call) result { return c.MMs().Forbid(c.QuietTime(), mmflow.IsFetch) }),
		steps.Phrase("the UA's submission refers to an upload", call.submitsByReference),
		steps.Phrase("the UA's upload is over TLS", call.uploadsOverTLS),
		steps.Phrase("the UA starts no MMS operation before the HSP's 200", call.waitsForGrant),
		steps.Phrase("the UA starts no MMS operation after its REGISTER with the expiry 0", call.isSilentAfterRemoval),
	}
}

// uaSteps follow a UA under test through registration.
func uaSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user}'s UA is switched on", call.switchOn),
		steps.Phrase("{user}'s UA is switched off", call.switchOff),
		steps.Phrase("{user}'s UA is registered", call.uaIsRegistered),
		steps.Phrase("{user}'s UA tries to register", call.triesToRegister),
		steps.Phrase("{user} de-registers", call.deregister),
		steps.Phrase("the UA sends a REGISTER", call.sendsRegister),
		steps.Phrase("the UA sends a REGISTER with a contact", call.sendsContact),
		steps.Phrase("the UA sends a REGISTER with the expiry 0", call.sendsRemoval),
		steps.Phrase("the HSP answers {statuses}", call.hspAnswers),
		steps.Phrase("the UA refreshes its registration", call.refreshes),
		steps.Phrase("the UA refreshes in time, or stops acting as registered", call.keepsExpiry),
		steps.Phrase("the UA sends no REGISTER until the time granted has passed", call.staysUnregistered),
		steps.Phrase("the UA sends no further request", call.sendsNoFurtherRequest),
		steps.Phrase("the UA still answers at its contact, and can de-register", call.staysRegistered),
	}
}

// uaServiceSteps find out whether a UA under test takes MMS to be available.
func uaServiceSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} tries to submit an MM", call.triesToSubmit),
		steps.Phrase("{user} can submit an MM", call.canSubmit),
		steps.Phrase("{user} tries to send the relay a MESSAGE", call.triesToSend),
		steps.Phrase("{user} sends the relay a MESSAGE", call.sendsMessage),
		steps.Phrase("the UA sends no MESSAGE", call.sendsNoMessage),
		steps.Phrase("the UA starts no MMS operation", call.startsNoOperation),
		steps.Phrase("the relay admits {user} after all", call.admits),
		steps.Phrase("the time granted for MMS passes", call.passesMMSTime),
		steps.Phrase("the UA has been told of the denial", func(c call) result { return c.after(isKind(mm1sip.StatusDenied)) }),
		steps.Phrase("the UA registers again and is denied again", call.isDeniedAgain),
		steps.Phrase("the UA waits, and then sends a new REGISTER", call.retriesLater),
		steps.Phrase("{user} is shown an error", call.ShowsAnError),
	}
}

// uaSetupSteps tell the simulated HSP and relay how to treat a UA under test.
func uaSetupSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the HSP grants {int} seconds", call.grantsSeconds),
		steps.Phrase("the HSP grants only a few seconds", call.grantsShortTime),
		steps.Phrase("the HSP's minimum is {int} seconds", call.setsMinimum),
		steps.Phrase("the HSP holds back each response for {int} seconds", call.hspHoldsResponses),
		steps.Phrase("the HSP gives the Service-Route {string}", func(c call, route string) result { return c.serviceRoute(route) }),
		steps.Phrase("the HSP gives the Service-Route {string} in one header and {string} in another", call.givesTwoRoutes),
		steps.Phrase("the HSP gives no Service-Route", func(c call) result { return c.serviceRoute() }),
		steps.Phrase("the HSP cannot prove who it is", call.falsifyHSP),
		steps.Phrase("the relay grants MMS for {int} seconds", call.grantMMS),
		steps.Phrase("the relay grants MMS for only a few seconds", func(c call) result { return c.grantMMS(c.shortTime()) }),
	}
}
