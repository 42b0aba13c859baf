package sessionsteps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// receiverSessionSteps try in session mode what SIP Push asks of a receiver in either mode.
func receiverSessionSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} has accepted a session for a list that ends with the last application", call.hasAcceptedForList),
		steps.Phrase("{user} has accepted a session from {string}", call.hasAcceptedFrom),
		steps.Phrase("{user}'s application is told that the file is from {string}", call.isToldFileOrigin),
	}
}

// chunkSteps work the simulated sender's MSRP.
func chunkSteps() steps.Table {
	return steps.Table{
		steps.Phrase("a file is sent", styled(chunkStyle{})),
		steps.Phrase("a file is sent in message/cpim", styled(chunkStyle{Wrapped: true})),
		steps.Phrase("a file is sent without stating its size", styled(chunkStyle{Unsized: true})),
		steps.Phrase("a file is sent with Success-Report: {string}", call.sendsWithSuccessReport),
		steps.Phrase("a file is sent with Failure-Report: {string}", call.sendsWithFailureReport),
		steps.Phrase("a file of {int} bytes is sent", func(c call, size int64) result { return c.sendFile(size, chunkStyle{}) }),
		steps.Phrase("a file of {int} bytes is sent in chunks of {int}", call.sendsInChunks),
		steps.Phrase("each file that was accepted is sent", call.sendAccepted),
		steps.Phrase("a file is sent with its last chunk before the others", arranged(msrpnet.LastChunkFirst())),
		steps.Phrase("two files are sent with their chunks interleaved", arranged(msrpnet.Interleaved())),
		steps.Phrase("a file is sent after one that was aborted", call.sendsAfterAborted),
		steps.Phrase("a SEND names a session that does not exist", arranged(msrpnet.ToUnknownSession())),
		steps.Phrase("a SEND has the Content-Type {string}", func(c call, contentType string) result { return c.postChunks(msrpnet.OfType(contentType)) }),
		steps.Phrase("a REPORT is sent between the chunks of a file", arranged(msrpnet.ReportBetween())),
	}
}

// invitationSteps work the simulated sender's signalling.
func invitationSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} is invited to a session", func(c call, actor *lab.Actor) result { return c.invite(actor, sessionOffer{}) }),
		steps.Phrase("{user} is invited to a session for content of the type {string}", call.invitesForType),
		steps.Phrase("{user} is invited to a session for {int} files that file selectors describe", call.invitesForDescribedFiles),
		steps.Phrase("{user} is invited to a session, and her terminal rings", call.invitesUntilRinging),
		steps.Phrase("{user} has accepted a session", func(c call, actor *lab.Actor) result { return c.setUp(actor, sessionOffer{}) }),
		steps.Phrase("{user} has accepted a session for the second application", call.setsUpForSecondApplication),
		steps.Phrase("{user} has accepted a session of {int} seconds that the sender is to refresh", call.setsUpWithSenderRefreshing),
		steps.Phrase("{user} has accepted a session of {int} seconds that the receiver is to refresh", call.setsUpWithReceiverRefreshing),
		steps.Phrase("the push sender refreshes the session with a re-INVITE", call.sendsRefresh),
		steps.Phrase("the push sender closes the first stream with a re-INVITE", call.dropsFirstStream),
		steps.Phrase("the push sender ends the session with BYE", call.releasesSession),
		steps.Phrase("the push sender cancels the INVITE", call.cancelsInvite),
	}
}

// receiverMediaSteps judge the MSRP of a push receiver under test.
func receiverMediaSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the push receiver answers each SEND", func(c call) result { return c.answersEachSend().Because(takesSends) }),
		steps.Phrase("the push receiver answers no SEND", call.answersNoSend),
		steps.Phrase("the push receiver refuses the SEND with {int}", func(c call, status int64) result { return c.refusesSend(int(status)) }),
		steps.Phrase("the push receiver does not answer the REPORT", call.ignoresReport),
		steps.Phrase("{user}'s application receives each file whole", call.applicationHasEachFile),
		steps.Phrase("the application that the INVITE names receives {user}'s file", call.namedApplicationHasFile),
		steps.Phrase("the push receiver sends a success REPORT", call.sendsSuccessReport),
		steps.Phrase("its success REPORTs cover every byte", call.reportsCover),
		steps.Phrase("the push receiver sends no success REPORT", call.sendsNoSuccessReport),
		steps.Phrase("the push receiver has closed the connection, or refuses a further SEND", call.freesSession),
	}
}

// sessionReceiverSteps judge the signalling of a push receiver under test.
func sessionReceiverSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user}'s receiver is to turn the next session down for lack of resources", call.ordersLackOfResources),
		steps.Phrase("the push receiver accepts the session", call.sessionAccepted),
		steps.Phrase("the push receiver finds the offer acceptable", call.findsOfferAcceptable),
		steps.Phrase("the push receiver answers the INVITE with 488", call.refusesType),
		steps.Phrase("the push receiver answers the INVITE with a failure", call.failsInvite),
		steps.Phrase("the push receiver answers the BYE with 200", func(c call) result { return c.sessionAnswers(sip.BYE, 200) }),
		steps.Phrase("the push receiver refreshes the session before it expires", call.receiverRefreshes),
		steps.Phrase("the push receiver ends the session when no refresh comes", call.receiverGivesUp),
	}
}

// sessionCoreSteps judge an HSP under test as the proxy of a session. Its two peers tell what has come through.
func sessionCoreSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the push sender's request is answered with {statuses}", call.senderIsAnswered),
		steps.Phrase("the terminal receives the {string}", call.terminalReceivesRequest),
		steps.Phrase("the terminal ends the session with BYE", call.terminalHangsUp),
		steps.Phrase("the push sender receives the {string}", call.senderReceivesRequest),
		steps.Phrase("{user}'s terminal receives each file whole", call.terminalHasEachFile),
	}
}
