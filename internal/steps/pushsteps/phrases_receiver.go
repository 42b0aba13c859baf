package pushsteps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// receiverPageSteps push MESSAGEs to a receiver under test, and judge what it makes of them.
func receiverPageSteps() steps.Table {
	return steps.Table{
		steps.Phrase("a short text is pushed to {user}", Call.pagesText),
		steps.Phrase("content that is easily damaged is pushed to {user}", Call.pagesFragile),
		steps.Phrase("{int} bytes are pushed to {user} by reference", Call.pagesByReference),
		steps.Phrase("a short text is pushed to {user} for application {int}", Call.pagesForApplication),
		steps.Phrase("a short text is pushed to {user} for no application", func(c Call, actor *lab.Actor) result { return c.pagesFor(actor) }),
		steps.Phrase("a short text is pushed to {user} for an application that the receiver lacks", Call.pagesForUnknownApplication),
		steps.Phrase("a short text is pushed to {user}, where APP is the last application in {line}", Call.pagesWithPreference),
		steps.Phrase("content of the type {string} is pushed to {user}", Call.pagesType),
		steps.Phrase("a short text is pushed to {user} from {string}, with {string} in From", Call.pagesFrom),
		steps.Phrase("{user}'s receiver is to refuse the next push with the outcome {string}", Call.ordersRefusal),
		steps.Phrase("the push receiver answers {statuses}", Call.answersPage),
		steps.Phrase("the push receiver accepts the MESSAGE", func(c Call) result { return c.judgePage((*sip.Message).IsSuccess) }),
		steps.Phrase("the push receiver has accepted the MESSAGE", Call.hasAcceptedPage),
		steps.Phrase("the push receiver gives a final response other than {statuses}", Call.answersPageOtherThan),
		steps.Phrase("the push receiver fetches the content", Call.fetchOfContent),
		steps.Phrase("the push receiver has fetched the content", func(c Call) result { return steps.Given(c.fetchOfContent(), fetchesContent) }),
		steps.Phrase("the push receiver fetches the content over TLS", Call.fetchesSecurely),
		steps.Phrase("only that application of {user}'s receives the push", func(c Call, actor *lab.Actor) result { return c.reachesNoOther(actor, true) }),
		steps.Phrase("none of {user}'s applications receives the push", func(c Call, actor *lab.Actor) result { return c.reachesNoOther(actor, false) }),
		steps.Phrase("{user}'s application is told that the push is from {string}", Call.isToldOrigin),
	}
}

// receiverSteps work and judge a push receiver under test.
func receiverSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} is registered for push", Call.receiverIsRegistered),
		steps.Phrase("{user}'s application receives the content unchanged", Call.applicationReceives),
	}
}

// receiverRegisterSteps are those on how a push receiver under test registers, and what it publishes.
func receiverRegisterSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user}'s receiver is switched on", Call.receiverIsSwitchedOn),
		steps.Phrase("the HSP receives a REGISTER", Call.receiverSendsRegister),
		steps.Phrase("the push receiver answers the HSP's challenge", func(c Call) result { return c.comesAgain(sip.REGISTER) }),
		steps.Phrase("the HSP grants {user} at most {int} seconds", Call.limitsGrant),
		steps.Phrase("the push receiver registers again before that time is up", Call.refreshesPush),
		steps.Phrase("{user} switches push off", func(c Call, actor *lab.Actor) result { return c.tellReceiver(actor, hook.LeavePush) }),
		steps.Phrase("{user} de-registers", func(c Call, actor *lab.Actor) result { return c.tellReceiver(actor, hook.Deregister) }),
		steps.Phrase("the push receiver stays registered, without the application tag", Call.dropsTag),
		steps.Phrase("the push receiver sends a REGISTER with Expires: 0", Call.sendsZero),
		steps.Phrase("the HSP sends {user}'s receiver OPTIONS", Call.pingsReceiver),
		steps.Phrase("{user}'s User Agent Profile declares {string}", Call.declares),
		steps.Phrase("the HSP listens with TLS", Call.coreHasTLS),
	}
}
