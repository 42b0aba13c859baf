package pushsteps

import (
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// senderCoreSteps judge how a sender under test follows registrations, and how it proves who it is.
func senderCoreSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the push sender follows {user}'s registration", Call.followsRegistration),
		steps.Phrase("the push sender is to watch {user}'s registration", Call.ordersWatch),
		steps.Phrase("the push sender subscribes to {user}'s reg event", Call.subscribes),
		steps.Phrase("the HSP sends its first NOTIFY on {user} before it answers the SUBSCRIBE", Call.notifiesFirst),
		steps.Phrase("the push sender answers the NOTIFY with a 2xx", Call.takesNotify),
		steps.Phrase("the HSP challenges pushes to {user}", Call.challengesPushes),
		steps.Phrase("the HSP challenges pushes to {user} if the sender has a password", Call.challengesKnownSender),
		steps.Phrase("the push sender answers the HSP's challenge", func(c Call) result { return c.comesAgain(sip.MESSAGE, sip.INVITE) }),
		steps.Phrase("the HSP can tell where the push comes from", Call.showsOrigin),
		steps.Phrase("the HSP listens with TLS", Call.coreHasTLS),
		steps.Phrase("the Request-URI of the MESSAGE is that terminal's GRUU", Call.addressesGRUU),
	}
}

// senderSteps work and judge a push sender under test.
func senderSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the push sender is asked to push a short text to {user}", Call.asksToPushText),
	}
}

// senderPageSteps have a sender under test push, and judge what it sends and what it reports.
func senderPageSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the push sender pushes a short text to {user}", pushesIn(hook.Inline)),
		steps.Phrase("the push sender pushes a short text to {user} by any method", pushesIn(anyMode)),
		steps.Phrase("the push sender pushes a short text to {user} by reference", pushesIn(hook.Indirect)),
		steps.Phrase("the push sender pushes content that is easily damaged to {user}", Call.pushesFragile),
		steps.Phrase("the push sender pushes a short text to {user} for all applications", Call.pushesForAllApplications),
		steps.Phrase("the push sender pushes a short text to {user} for a trusted initiator", Call.pushesForInitiator),
		steps.Phrase("the push sender is asked to push {int} bytes to {user}", pushesBytesIn(anyMode)),
		steps.Phrase("the push sender is asked to push {int} bytes to {user} in a MESSAGE", pushesBytesIn(hook.Inline)),
		steps.Phrase("the push sender is asked to push two short texts to {user} at once", Call.pushesTwice),
		steps.Phrase("the HSP answers pushes to {user} with {int}", Call.setsPushAnswer),
		steps.Phrase("the HSP is slow to answer pushes to {user}", Call.delaysPushAnswers),
		steps.Phrase("the push sender knows that {user}'s receiver takes only the method {string}", Call.knowsMethod),
		steps.Phrase("the push sender knows that {user}'s receiver takes only the type {string}", Call.knowsType),
		steps.Phrase("the HSP receives the MESSAGE", Call.sendsPush),
		steps.Phrase("the HSP receives no request with the method {string}", Call.sendsNoRequest),
		steps.Phrase("the HSP receives no MESSAGE of more than 1300 bytes", Call.sendsNoLargeMessage),
		steps.Phrase("the body of the MESSAGE is the content", Call.carriesContent),
		steps.Phrase("the reference leads to the content", Call.referenceWorks),
		steps.Phrase("the push sender does not send the push again", Call.doesNotRepeat),
		steps.Phrase("the push sender reports the outcome {string} for {user}", Call.reportsGivenOutcome),
		steps.Phrase("the push sender reports a failure for {user}", Call.reportsPushFailure),
		steps.Phrase("the push sender reports no failure for {user}", Call.reportsNoFailure),
	}
}
