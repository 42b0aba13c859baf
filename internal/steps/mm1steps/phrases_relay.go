package mm1steps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// clockSteps try times of delivery that the rules cannot judge, as they allow two clocks to be minutes apart.
func clockSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} submits {mm} to {users}, for delivery at a date {int} seconds ahead of the relay's clock", Call.submitsForDate),
		steps.Phrase("{user} is notified at that date, and not before", Call.isNotifiedAtDate),
		steps.Phrase("the relay refuses it, or {user} is not notified when its time of delivery has come", Call.refusesOrWithholds),
	}
}

// hidingSteps follow an MM with a hidden sender, which a relay is free to refuse (TS 23.140 7.1.9).
func hidingSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay refuses the MM, or {user} gets it without its sender", Call.refusesOrHides),
		steps.Phrase("the relay keeps the MM from {user}", Call.keepsMMFrom),
		steps.Phrase("the relay takes the mail, but refuses the MM", Call.takesMailButRefusesMM),
		steps.Phrase("{user}'s relay is told in a delivery report that the MM was rejected", Call.reportsRejection),
		steps.Phrase("{user}'s relay allows no hidden senders", Call.forbidsHiddenSenders),
		steps.Phrase("any notice that {user} gets is a new MM", Call.givesNoticeAsMM),
	}
}

// relayJudgeSteps provoke and judge a relay on abstract MM1, where no rule can.
func relayJudgeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} has sent {mm} to {users} with the qualifiers that the relay declares", Call.sendsQualifiers),
		steps.Phrase("the relay passes the MM on to {users}", Call.AllArrive),
		steps.Phrase("{user} can retrieve it by that reference alone", Call.retrievesByReference),
		steps.Phrase("{user} forwards an MM that does not exist to {users}{with}", Call.forwardsUnknownMM),
		steps.Phrase("the relay takes that without an error", Call.takesLatest),
		steps.Phrase("{user} is not notified again", Call.isNotNotifiedAgain),
		steps.Phrase("the retrieval ends in an error", Call.retrievalFails),
		steps.Phrase("the error says that the service is denied", Call.retrievalIsDenied),
		steps.Phrase("the response has an error status", Call.statesError),
		steps.Phrase("the relay does not take it", Call.doesNotTakeIt),
		steps.Phrase("{user} has had a delivery report", Call.hasHadDeliveryReport),
		steps.Phrase("{user} receives {int} delivery reports", Call.receivesDeliveryReports),
	}
}

// boxSteps make simulated UAs use their MMBoxes. A scenario calls each MM by its subject.
func boxSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} puts {string} into the MMBox{with}", Call.putsIntoBox),
		steps.Phrase("{user} has put {string} into the MMBox{with}", Call.hasPutIntoBox),
		steps.Phrase("{user} has put {string}, described as {string}, into the MMBox{with}", Call.hasPutDescribedIntoBox),
		steps.Phrase("{user} stores it in the MMBox{with}", Call.storesInMMBox),
		steps.Phrase("{user} has stored it in the MMBox{with}", Call.hasStoredInMMBox),
		steps.Phrase("{user} stores an MM that does not exist in the MMBox", Call.storesUnknownMM),
		steps.Phrase("{user} has updated {string} in the MMBox{with}", Call.hasUpdatedInBox),
		steps.Phrase("{user} views the MMBox{with}", func(c Call, actor *lab.Actor, with []mms.Header) result { return c.views(actor, with...) }),
		steps.Phrase("{user} views {string} in the MMBox{with}", Call.viewsSome),
		steps.Phrase("{user} deletes {string} from the MMBox", Call.deletesSome),
		steps.Phrase("{user} deletes {string} and an MM that does not exist from the MMBox", Call.deletesSomeAndUnknown),
	}
}

// boxJudgeSteps look at what an MMBox holds. It may also hold MMs that are not the scenario's.
func boxJudgeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the view lists {string}{with}", Call.lists),
		steps.Phrase("the view lists {string}, but not {string}", Call.listsButOmits),
		steps.Phrase("the view does not list {string}", Call.omits),
		steps.Phrase("the view is the one before it from that index on", Call.beginsAtStart),
		steps.Phrase("{string} can be retrieved from the MMBox", Call.canBeRetrieved),
		steps.Phrase("{string} can be retrieved or viewed in the MMBox", Call.isKept),
		steps.Phrase("{string} has the state {string} in the MMBox", Call.hasState),
		steps.Phrase("{string} has just the keywords {string} in the MMBox", Call.hasKeywords),
		steps.Phrase("the MMBox still holds {string}, but no longer {string}", Call.hasDeleted),
		steps.Phrase("the response names just the MM that does not exist as not deleted", Call.namesOnlyUnknown),
	}
}

// receiveSteps make simulated UAs act on a notification. They go on with the action that caused it,
// so that a later Then still sees all that has happened since.
func receiveSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} receives {a} {message}{with}", Call.receivesMessage),
		steps.Phrase("{user} receives no {message}", Call.receivesNoMessage),
		steps.Phrase("{user} receives the MM", Call.Receives),
		steps.Phrase("{user} retrieves it", Call.retrievesNotified),
		steps.Phrase("{user} retrieves it at once", Call.retrievesAtOnce),
		steps.Phrase("{user} tries to retrieve it", Call.triesToRetrieve),
		steps.Phrase("{user} tries to retrieve an MM that does not exist", Call.triesUnknownMM),
		steps.Phrase("{user} answers the notification{with}", Call.respondsToNotification),
		steps.Phrase("{user} acknowledges it{with}", Call.acknowledgesRetrieval),
		steps.Phrase("{user} reads it{with}", Call.readsRetrieved),
		steps.Phrase("the MM expires", Call.expires),
		steps.Phrase("it has come before the time of delivery", Call.isConfirmedBeforeDelivery),
	}
}

// sendSteps make simulated UAs submit and forward MMs, on whichever binding of MM1 the profile has.
func sendSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{users} {is} online", Call.areOnline),
		steps.Phrase("{user} submits {mm} to {users}{with}", Call.submits),
		steps.Phrase("{user} has sent {mm} to {users}{with}", Call.hasSent),
		steps.Phrase("{mm} gets from {user} to {user}{with}", Call.getsThrough),
		steps.Phrase("{user} forwards it to {users}{with}", Call.forwards),
		steps.Phrase("{user} forwards it to {users}, for delivery after the time allowed for a response", Call.forwardsForLater),
		steps.Phrase("{user} submits {mm} to {users}, for delivery after the time allowed for a response", Call.submitsForLater),
		steps.Phrase("{user} has forwarded it to {users}{with}", Call.hasForwarded),
		steps.Phrase("the relay accepts it", Call.IsAccepted),
		steps.Phrase("the relay refuses it", Call.isRefused),
	}
}

// serviceSteps provoke and judge a relay's optional services on MM1.
func serviceSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} replies with {mm}, free of charge", Call.repliesFree),
		steps.Phrase("the deadline for the reply passes", Call.deadlinePasses),
		steps.Phrase("the relay refuses it, or {user} is offered no free reply", Call.offersNoFreeReply),
		steps.Phrase("{user} retrieves the forwarded MM, unless the relay has refused it", Call.retrievesUnlessRefused),
		steps.Phrase("{user} deletes it from the relay", Call.deletesNotified),
		steps.Phrase("{user} deletes an MM that does not exist from the relay", Call.deletesUnknownMM),
		steps.Phrase("the MM is no longer served", Call.isNoLongerServed),
		steps.Phrase("the relay is told to cancel the MM that {user} has", Call.ordersCancel),
		steps.Phrase("{user} is asked to cancel it", Call.isAskedToCancel),
	}
}

// timerSteps wait for what a relay does when a timer of its own runs out.
func timerSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} is notified again after the relay's retry time", Call.isNotifiedAgain),
		steps.Phrase("{user} is notified once that time has come", Call.isNotifiedOnTime),
		steps.Phrase("{user} is told in a delivery report that the MM has expired", Call.isToldOfExpiry),
	}
}
