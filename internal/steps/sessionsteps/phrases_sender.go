package sessionsteps

import (
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
)

// senderReleaseSteps judge how a push sender under test keeps and ends a session, and how it takes a failure.
func senderReleaseSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the push sender closes each stream, by port 0 or by BYE", call.closesStreams),
		steps.Phrase("the push sender sends BYE", call.senderSendsBye),
		steps.Phrase("the push sender sends nothing more over MSRP after the 200 to its BYE", call.staysSilent),
		steps.Phrase("the push sender closes the stream only after the last chunk is confirmed", call.waitsForConfirmation),
		steps.Phrase("the push sender refreshes the session before it expires", call.senderRefreshes),
		steps.Phrase("by the time the timer runs out, a re-INVITE has closed {int} of the streams", call.closesStreamsInTime),
		steps.Phrase("the push sender makes the failure of its push to {user} known", call.reportsFailure),
		steps.Phrase("the push sender sends no REPORT", call.sendsNoReport),
		steps.Phrase("the push sender does not answer the REPORT", call.senderIgnoresReport),
	}
}

// sessionSenderSteps work a push sender under test, and judge how it sets a session up and fills it.
func sessionSenderSteps() steps.Table {
	const asked = "the push sender is asked to push "
	return steps.Table{
		steps.Phrase(asked+"{user} a file", pushesFile(hook.SessionFields{})),
		steps.Phrase(asked+"{user} a file that is not to be rendered", pushesFile(hook.SessionFields{Attachment: true})),
		steps.Phrase(asked+"{user} a file with a description", pushesFile(hook.SessionFields{Description: "A file to test with"})),
		steps.Phrase(asked+"{user} a file, and have it confirmed", pushesFile(hook.SessionFields{Reports: hook.SuccessReports})),
		steps.Phrase(asked+"{user} a file, and ask for no failure reports", pushesFile(hook.SessionFields{Reports: hook.NoReports})),
		steps.Phrase(asked+"{user} a file of {int} bytes", call.pushesFileOfSize),
		steps.Phrase(asked+"{user} a file of {int} bytes, by any method", call.pushesFileByAnyMethod),
		steps.Phrase(asked+"{user} {int} files", call.pushesSeveralFiles),
		steps.Phrase(asked+"{user} {int} files, and have them confirmed", call.pushesConfirmedFiles),
		steps.Phrase(asked+"{user} a file at the GRUU of her terminal", call.pushesFileToGRUU),
		steps.Phrase("the session is set up", call.sessionIsSetUp),
		steps.Phrase("the content is delivered", call.contentIsDelivered),
		steps.Phrase("the push sender is told to withdraw the push to {user} once it rings", call.ordersWithdrawal),
		steps.Phrase("the push sender sends an INVITE to the HSP", call.senderSendsInvite),
		steps.Phrase("the push sender sets up a session, unless it sends a reference", call.choosesSession),
		steps.Phrase("the push sender acknowledges the final response", call.senderAcknowledges),
		steps.Phrase("the push sender sends CANCEL", call.senderSendsCancel),
		steps.Phrase("the content arrives unchanged over MSRP", call.filesArrive),
		steps.Phrase("each file has an m= line of its own", call.streamPerFile),
	}
}

// sessionTerminalSteps give a user a simulated receiver that takes sessions.
func sessionTerminalSteps() steps.Table {
	const has = "{user} has a terminal that "
	return steps.Table{
		steps.Phrase(has+"takes sessions", call.hasPlainTerminal),
		steps.Phrase(has+"takes sessions, and has a GRUU", call.hasTerminalWithGRUU),
		steps.Phrase(has+"takes no session shorter than {int} seconds", call.hasTerminalWithMinimum),
		steps.Phrase(has+"refuses the session", call.hasRefusingTerminal),
		steps.Phrase(has+"rings, and never answers", call.hasRingingTerminal),
		steps.Phrase(has+"pauses before each MSRP response", call.hasPausingTerminal),
		steps.Phrase(has+"refuses each chunk with {int}", call.hasChunkRefusingTerminal),
		steps.Phrase(has+"sends an empty SEND of its own", call.hasKeepAliveTerminal),
		steps.Phrase(has+"follows each message with a failure REPORT", call.hasFailingTerminal),
		steps.Phrase(has+"grants {int} seconds, does not allow UPDATE, and is slow over file {int}", call.hasSlowTerminal),
	}
}

// eitherModeSteps are those on SIP Push that depend on whether a sender under test has session mode.
func eitherModeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} is registered for push", call.isRegisteredForPush),
	}
}
