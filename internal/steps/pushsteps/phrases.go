package pushsteps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
)

// terminalSteps work the simulated receivers, for a sender or an HSP under test.
func terminalSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user}'s terminal receives the content unchanged", Call.terminalReceives),
	}
}

// coreSteps judge an HSP under test as the SIP/IP Core of SIP Push.
func coreSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} is registered for push", func(c Call, actor *lab.Actor) result { return c.HasTerminal(actor, c.Features()) }),
		steps.Phrase("a short text is pushed to {user}", Call.pushesThroughCore),
		steps.Phrase("a short text from the sender itself has reached {user}", Call.hasPushedInOwnName),
		steps.Phrase("content that is easily damaged is pushed to {user}", Call.pushesFragileThroughCore),
		steps.Phrase("someone with a wrong password pushes to {user} in the sender's name", Call.impostorPushes),
		steps.Phrase("the push does not reach the terminal", Call.isHeldBack),
		steps.Phrase("the HSP and the push sender listen with TLS", Call.coreAndSenderHaveTLS),
		steps.Phrase("the HSP listens with TLS", Call.hspHasTLS),
		steps.Phrase("the push reaches the terminal over TLS", Call.passesOnOverTLS),
		steps.Phrase("{user}'s terminal registers with a wrong password", Call.registersWithWrongPassword),
		steps.Phrase("the HSP refuses the terminal", Call.refusesTerminal),
		steps.Phrase("{user} registers a terminal that has no push application", Call.registersWithoutApplication),
		steps.Phrase("the push sender receives a third-party REGISTER for {user}", Call.senderIsToldOf),
		steps.Phrase("the push sender receives no third-party REGISTER for {user}", Call.senderIsNotToldOf),
		steps.Phrase("the push sender subscribes to {user}'s reg event", Call.senderSubscribes),
		steps.Phrase("the push sender receives a NOTIFY in that dialog", Call.senderIsNotified),
		steps.Phrase("the NOTIFY lists {user}'s terminal as active", Call.listsTerminal),
	}
}

// mmsPushSteps take an MM from a relay to a UA, with the notification as a push.
func mmsPushSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the notification of {mm} from {user} is pushed to {user} for mms.ua", Call.pushesNotification),
		steps.Phrase("{user}'s UA retrieves the MM", Call.retrievesPushedMM),
	}
}

// severalTerminalSteps give a user two terminals, and push to one of them.
func severalTerminalSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} has registered two terminals, each with a GRUU", Call.hasTwoGRUUs),
		steps.Phrase("{user} has registered one terminal for {string} and another for {string}", Call.hasTerminalForEach),
		steps.Phrase("a short text is pushed to the GRUU of {user}'s terminal {int}", Call.pushesToGRUU),
		steps.Phrase("a short text is pushed to {user} that requires {string}", Call.pushesRequiring),
		steps.Phrase("something has reached {user}'s terminal", Call.hasReceivedSomething),
		steps.Phrase("only {user}'s terminal {int} receives the push", Call.reachesOneTerminal),
	}
}
