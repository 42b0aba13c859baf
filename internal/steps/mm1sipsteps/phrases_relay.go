package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/simulators/ua"
)

// relayCarrierSteps are those that only MM1 over SIP has for the MMs of a relay under test.
func relayCarrierSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the HSP grants only a few seconds", call.grantsShortTime),
		steps.Phrase("the time granted passes", call.passesGrantedTime),
		steps.Phrase("the relay has had time to route it", call.letsRelayRoute),
		steps.Phrase("{user} holds back each response for {int} seconds", call.uaHoldsResponses),
		steps.Phrase("the relay sends no PDU after the termination MESSAGE", call.isSilentAfterTermination),
		steps.Phrase("{user} receives no delivery report of the retrieval", call.reportsNoRetrieval),
		steps.Phrase("the relay does not refuse it", call.doesNotRefuse),
		steps.Phrase("the relay has taken the upload over TLS", call.tookUploadOverTLS),
		steps.Phrase("the relay answers the GET with {statuses}", call.answersGET),
		steps.Phrase("the relay answers the GET with an HTTP error", call.failsGET),
		steps.Phrase("the relay answers the GET with 404, or with another error", call.failsGETAsGone),
	}
}

// relaySteps register users with a relay under test, by way of the simulated HSP.
func relaySteps() steps.Table {
	return steps.Table{
		steps.Phrase("the HSP grants {int} seconds", call.grantsSeconds),
		steps.Phrase("the HSP puts {user}'s identity in From and Contact", call.announcesAsUser),
		steps.Phrase("the HSP moves to another SIP URI", call.movesHSP),
		steps.Phrase("{user} registers", func(c call, actor *lab.Actor) result { return c.announce(actor, ua.Wanted) }),
		steps.Phrase("{user} de-registers", func(c call, actor *lab.Actor) result { return c.announce(actor, 0) }),
		steps.Phrase("{user} is registered", call.isAnnounced),
		steps.Phrase("the relay denies {user} service for the reason {string}", call.deny),
		steps.Phrase("the relay terminates {user}'s service for the reason {string}", call.terminate),
		steps.Phrase("the relay sends a registered MESSAGE", func(c call) result { return c.tells(mm1sip.StatusRegistered, tellsRegistered) }),
		steps.Phrase("the relay sends a denied MESSAGE", func(c call) result { return c.tells(mm1sip.StatusDenied, tellsDenied) }),
		steps.Phrase("the relay sends a termination MESSAGE", func(c call) result { return c.tells(mm1sip.StatusTerminated, tellsTerminated) }),
		steps.Phrase("the relay sends no REGISTER on", call.forwardsNoRegister),
		steps.Phrase("the MESSAGE gives the reason {string}", call.givesReason),
		steps.Phrase("the MESSAGE is routed by way of the new URI", call.followsContact),
		steps.Phrase("the HSP presents a certificate that nobody has vouched for", call.forgesHSPsCertificate),
		steps.Phrase("the relay does not accept the registration", call.turnsHSPAway),
	}
}
