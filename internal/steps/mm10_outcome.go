package steps

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// outcomeSteps follow the MSCF's answer through to sender and recipient.
func outcomeSteps() []step {
	readReport := func(want bool) func(call) result {
		return withRetrieval(func(_ call, e *flow.Event) result {
			asked, _ := mms.ReadReport.Get(e.PDU)
			return rules.Require(asked == want, "%s with %s", e.Name(), flow.Describe(e.PDU, mms.ReadReport.Field()))
		})
	}
	return []step{
		{"the MM reaches {user} with a request for a read report", readReport(true)},
		{"the MM reaches {user} with no request for a read report", readReport(false)},
		{"the MM reaches {user} as from {string}", withRetrieval(func(c call, e *flow.Event) result {
			from, _ := mms.From.Get(e.PDU)
			want := fill(c.args[1], func(name string) string { return c.session.Actor(name).User.Address() }, "")
			return rules.Require(e.UserAt(want).Has(from.String()), "%s with %s", e.Name(), flow.Describe(e.PDU, mms.From.Field()))
		})},
		{"the MM reaches {user} with its sender shown", withRetrieval(func(c call, e *flow.Event) result {
			from, _ := mms.From.Get(e.PDU)
			return c.asFarAsPlaced(rules.Require(e.MM.Sender.Has(from.String()), "%s with %s", e.Name(), flow.Describe(e.PDU, mms.From.Field())))
		})},
		{"the MM reaches {user} with its sender hidden", withRetrieval(func(c call, e *flow.Event) result {
			place := cmp.Or(e.Shows(e.MM.Sender), e.Delivery.Notice().Shows(e.MM.Sender))
			return c.asFarAsPlaced(rules.Require(place == "", "the sender's address in %s", place))
		})},
		{"{user} gets nothing of the MM's content", func(c call) result {
			e, r := c.attempt(c.user(0))
			if e == nil {
				return r
			}
			return shownBy(e, rules.Require(e.MM == nil || flow.Carries(e.MM.Content, e.Content).Outcome != rules.Met, "%s with the content", e.Name()))
		}},
		{"any attempt by {user} to retrieve it is answered{with}", func(c call) result {
			e, r := c.attempt(c.user(0))
			switch {
			case e == nil && r.Holds(), e != nil && e.PDU == nil:
				return rules.NotUsed("the relay sends no retrieve response for an MM that the MSCF has refused")
			case e == nil:
				return r
			case e.Is(mms.NotificationInd) || e.Delivers() && flow.Carries(e.MM.Content, e.Content).Outcome == rules.Met:
				return shownBy(e, rules.Unclear("the MM was delivered")).Because("MM10-4.1.2-15")
			}
			return c.expectPDU("", func(other *flow.Event) bool { return other == e }, c.headers(1))
		}},
		{"{user} gets the MM only if the relay has accepted it", func(c call) result {
			// How long a relay waits for the MSCF is its own choice, so it may not have answered yet.
			if e, r := c.outcome(); e == nil && r.Outcome != rules.Broken {
				return r
			} else if e == nil || e.Accepts() {
				return rules.OK()
			}
			return c.mms().forbid(c.quietTime(), reaches(c.user(0), mms.NotificationInd))
		}},
		{"the refusal has the text {string}", call.refusesWithText},
		{"the charging records of {user} hold {string}", call.isCharged},
	}
}

// withRetrieval judges the retrieve response that a user gets.
func withRetrieval(judge func(call, *flow.Event) result) func(call) result {
	return func(c call) result {
		if r := given(c.receives(c.user(0)), notifiesRecipient); !r.Holds() {
			return r
		}
		e := c.mms().latest(reaches(c.user(0), mms.RetrieveConf))
		if e == nil || e.MM == nil || e.Delivery == nil {
			return rules.Skip("the relay put the MM into the notification, so there was nothing to retrieve")
		}
		return shownBy(e, judge(c, e))
	}
}

// asFarAsPlaced only doubts a relay that ignores a Sender-Visibility where its edition does not have one.
func (c call) asFarAsPlaced(r result) result {
	e := c.diameter().latest(func(e *mm10.Event) bool { return e.Is(diameter.MPA) && e.Diameter.Result() == diameter.LimitedSuccess })
	if e == nil || r.Outcome != rules.Broken {
		return r
	}
	atTop, anywhere := e.Diameter.Has(diameter.SenderVisibility), e.Diameter.Deep().Has(diameter.SenderVisibility)
	if anywhere && atTop == e.Dictionary.Draft {
		r.Outcome = rules.Disputed
	}
	return r
}

// attempt returns all that a user can get of the MM: a response to a GET, or a notification that holds it.
// If the user is not notified, it returns nil and OK.
func (c call) attempt(actor *lab.Actor) (*flow.Event, result) {
	notice := c.mms().await(c.quietTime(), reaches(actor, mms.NotificationInd))
	switch {
	case notice == nil:
		return nil, c.alive()
	case notice.Delivery.IsDirect():
		return notice, result{}
	}
	e, r := c.fetch(notice.Delivery, c.referenceOf(notice.Delivery))
	return e, given(r, answersRetrieval)
}

// refusesWithText lets a relay add words of its own.
func (c call) refusesWithText() result {
	refusal := c.mms().latest(func(e *flow.Event) bool {
		return e.FromSUT() && (e.Is(mms.SendConf) || e.OnMM7() && e.Request.IsCall())
	})
	if refusal == nil || refusal.Accepts() {
		return rules.Unclear("the submission was not refused").Because("MM10-4.1.2-14")
	}
	var text string
	if refusal.PDU != nil {
		text, _ = mms.ResponseText.Get(refusal.PDU)
	} else if refusal.MM7 != nil {
		text = strings.TrimSpace(refusal.MM7.Get("StatusText") + " " + refusal.MM7.Get("Details"))
	}
	return shownBy(refusal, rules.Require(strings.Contains(text, c.args[0]), "%s with the text %q", refusal.Name(), text))
}

func (c call) isCharged() result {
	return c.soonShows(hook.Charges, func(response hook.Response) result {
		return rules.Require(slices.Contains(response.Billing, c.args[1]), "the records hold %q", response.Billing)
	})
}
