package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// hidingRules look for a hidden sender in all that a recipient gets. Which row a disclosure breaks depends on how the MM came.
func hidingRules() []rule {
	hidden := func(offered bool, types ...mms.Type) func(*event) bool {
		return placed(func(e *event) bool {
			return e.Is(types...) && e.MM.IsHidden() && offered == (!e.MM.Origin.IsMail() && e.Profile.Has(catalog.AddressHiding))
		})
	}
	hidesSender := func(e *event) result { return hides(e, e.MM.Sender) }
	passedOn := placed(func(e *event) bool {
		return (e.Is(mms.NotificationInd, mms.RetrieveConf) || e.IsMail(mm4.ForwardReq)) && hasHiddenHop(e.MM)
	})
	return slices.Concat(
		rules.When(hidden(true, mms.NotificationInd), rules.New("MMS-8.1.4.3-2", "the hidden sender is nowhere in the notification", hidesSender)),
		rules.When(hidden(true, mms.RetrieveConf), rules.New("MMS-8.1.5.3-1", "the hidden sender is nowhere in the retrieved MM", hidesSender)),
		rules.When(hidden(false, mms.NotificationInd, mms.RetrieveConf),
			rules.New("MMS-7.1.9-3", "the hidden sender is nowhere in what the recipient gets", hidesSender)),
		rules.When(passedOn, rules.New("MMS-7.1.4-10", "the hidden originator is nowhere in the forwarded MM", hidesEarlierSenders)),
		rules.When(func(e *event) bool { return isForwarded(e) && hasHiddenHop(e.MM) && !e.MM.IsHidden() },
			rules.New("MMS-7.1.4-11", "the forwarder is not hidden in her turn", showsForwarder)),
	)
}

// hides has nothing to say where the user is also a recipient, and so may be named as one.
func hides(e *event, user profile.User) result {
	if e.MM.IsFor(user) {
		return result{}
	}
	return Conceals(e, user)
}

// Conceals is OK if a UA can read a user's address nowhere in the event.
func Conceals(e *flow.Event, user profile.User) rules.Result {
	place, field := e.Showing(user)
	return rules.Forbidden(field).Unless(place == "", "%s shows the address in %s", e.Name(), place)
}

func hidesEarlierSenders(e *event) (r result) {
	for _, h := range e.MM.History {
		if h.Hidden && !h.Sender.Is(e.MM.Sender.Public) {
			r = rules.First(r, hides(e, h.Sender))
		}
	}
	return r
}

func showsForwarder(e *event) result {
	if visibility, _ := mms.SenderVisibility.Get(headers(e)); visibility == mms.Hide {
		return rules.Forbidden(fieldOf(e, mms.SenderVisibility.Field())).Breach("%s with X-Mms-Sender-Visibility: Hide", e.Name())
	}
	return rules.Wrong(fieldOf(e, mms.From.Field())).Unless(hasSender(e), "%s with %s", e.Name(), flow.Describe(headers(e), mms.From.Field()))
}
