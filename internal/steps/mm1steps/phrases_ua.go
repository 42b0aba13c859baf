package mm1steps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/simulators/relay"
)

// uaMessagingSteps have the user of a UA under test send and receive MMs, on either binding of MM1.
func uaMessagingSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{users} {is} online", Call.uaIsOnline),
		steps.Phrase("{user}'s UA retrieves at once", Call.retrievesImmediately),
		steps.Phrase("{user}'s UA defers retrieval", Call.defersRetrieval),
		steps.Phrase("{user}'s UA rejects MMs", func(c Call, actor *lab.Actor) result { return c.configure(actor, hook.Rejected, c.refusesReports) }),
		steps.Phrase("{user}'s UA refuses delivery reports", Call.refusesDeliveryReports),
		steps.Phrase("{user} submits {mm} to {users}{with}", Call.uaSubmits),
		steps.Phrase("{user} forwards it to {users}{with}", Call.uaForwards),
		steps.Phrase("{user} retrieves it", Call.uaRetrieves),
		steps.Phrase("{user} reads it{with}", Call.uaReads),
		steps.Phrase("the UA sends {a} {message}{with}", Call.uaSends),
		steps.Phrase("the UA sends no {message}", Call.uaSendsNo),
		steps.Phrase("the UA fetches the MM", Call.fetches),
		steps.Phrase("{user}'s inbox holds the MM", func(c Call, actor *lab.Actor) result { return c.InboxHolds(actor, c.offered) }),
	}
}

// uaJudgeSteps provoke and judge a UA on abstract MM1, where no rule can.
func uaJudgeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay needs half a second for each answer", Call.slowsRelay),
		steps.Phrase("{user} retrieves it, unless her UA does so by itself", Call.retrievesIfNeeded),
		steps.Phrase("each notification has had a response of its own", Call.answersEach),
		steps.Phrase("the UA answers that it has not taken the MM", Call.declines),
		steps.Phrase("the UA fetches or defers the MM", func(c Call) result { return c.takesUp(c.AnswerTime()) }),
		steps.Phrase("sooner or later the UA fetches or defers an MM", func(c Call) result { return c.takesUp(recoveryTime) }),
		steps.Phrase("{user} has forwarded it to {users}{with}", Call.uaHasForwarded),
		steps.Phrase("{user} is shown the text {string}", Call.isShown),
	}
}

// uaRelaySteps work the simulated relay as it serves a UA under test with MMs.
func uaRelaySteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay notifies {user} of {mm} from {user}{with}", Call.notifies),
		steps.Phrase("{user} has been notified of {mm} from {user}{with}", Call.hasBeenNotified),
		steps.Phrase("the relay writes each {message}{with}", Call.editsMessages),
		steps.Phrase("the relay leaves retrievals and forward requests unanswered", Call.mutesRelay),
		steps.Phrase("the relay behaves again", func(c Call) result { return c.TreatUA(func(p *relay.Policy) { *p = relay.Policy{} }) }),
		steps.Phrase("the relay sends {user} {a} {message} from {user}{with}", Call.reports),
	}
}

// uaOptionSteps have the user of a UA under test use the optional services of MM1.
func uaOptionSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} has stored it in the MMBox{with}", Call.uaStores),
		steps.Phrase("{user} views the MMBox{with}", Call.uaViews),
		steps.Phrase("{user} has put {string} into the MMBox{with}", Call.uaUploads),
		steps.Phrase("{user} deletes it from the MMBox", Call.uaDeletesFromBox),
		steps.Phrase("{user} deletes it from the relay", Call.uaDeletesFromRelay),
		steps.Phrase("{user} replies to it", Call.uaReplies),
		steps.Phrase("{user}'s MMBox holds {string}", Call.fillsBox),
		steps.Phrase("{user} is shown {string} in the MMBox", Call.isShownInBox),
		steps.Phrase("the relay cancels the MM that {user} has", Call.cancelsRetrievedMM),
		steps.Phrase("the relay cancels an MM that {user} does not have", Call.cancelsUnknownMM),
		steps.Phrase("{user}'s inbox no longer holds the MM", Call.inboxLacks),
	}
}
