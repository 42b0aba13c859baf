package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// uaOptionSteps have the user of a UA under test use the optional services of MM1.
func uaOptionSteps() []step {
	return []step{
		{"{user} has stored it in the MMBox{with}", func(c call) result {
			return c.uaRequests(hook.Request{Action: hook.BoxStore, Headers: c.choices(1)}, mms.MboxStoreReq)
		}},
		{"{user} views the MMBox{with}", func(c call) result {
			return c.uaRequests(hook.Request{Action: hook.BoxView, Headers: c.choices(1)}, mms.MboxViewReq)
		}},
		{"{user} has put {string} into the MMBox{with}", func(c call) result {
			return c.uaRequests(hook.Request{
				Action: hook.BoxUpload, To: []string{c.user(0).User.Address()}, Text: "The text of " + c.args[1],
				Headers: append(c.choices(2), hook.Header{Name: "Subject", Value: c.args[1]}),
			}, mms.MboxUploadReq)
		}},
		{"{user} deletes it from the MMBox", func(c call) result { return c.uaRequests(hook.Request{Action: hook.BoxDelete}, mms.MboxDeleteReq) }},
		{"{user} deletes it from the relay", func(c call) result { return c.uaRequests(hook.Request{Action: hook.Delete}, mms.DeleteReq) }},
		{"{user} replies to it", func(c call) result { return c.uaRequests(hook.Request{Action: hook.Reply, Text: "Yes"}, mms.SendReq) }},
		{"{user}'s MMBox holds {string}", func(c call) result {
			for _, subject := range listed(c.args[1]) {
				headers := mms.New(mms.SendReq, "", mms.V12, mms.MessageID.Of(c.session.IDs.Token()), mms.Date.Of(time.Now()), mms.Subject.Of(subject))
				c.session.Relay.Box(c.user(0).User.Public, interwork.MM{Headers: headers, Content: media.Text("The text of " + subject)})
			}
			return result{}
		}},
		{"{user} is shown {string} in the MMBox", func(c call) result {
			return c.soonShows(hook.BoxList, func(response hook.Response) result {
				missing := func(subject string) bool { return !slices.Contains(response.Subjects, subject) }
				return rules.Require(!slices.ContainsFunc(listed(c.args[1]), missing), "the UA lists %q", strings.Join(response.Subjects, ", "))
			})
		}},
		{"the relay cancels the MM that {user} has", func(c call) result {
			e := c.mms().latest((*flow.Event).Delivers)
			if e == nil {
				return rules.Unclear("the UA has not retrieved the MM").Because(startsRetrieval)
			}
			id, _ := mms.MessageID.Get(e.PDU)
			return c.cancels(id)
		}},
		{"the relay cancels an MM that {user} does not have", func(c call) result { return c.cancels(c.session.IDs.Token()) }},
		{"{user}'s inbox no longer holds the MM", func(c call) result {
			return c.soonShows(hook.Inbox, func(response hook.Response) result {
				shown := hook.ContentOf(response.Parts)
				return rules.Require(!flow.Carries(&c.offered, &shown).Holds(), "the MM is still there")
			})
		}},
	}
}

// uaRequests has the user ask for something, and waits until the UA has made the request and has had its confirmation.
func (c call) uaRequests(wish hook.Request, t mms.Type) result {
	c.act("")
	if r := c.order(c.user(0), wish); !r.Holds() {
		return r
	}
	e, r := c.mms().expect(c.facingUA(), flow.Sent(t))
	if e == nil {
		r.Found = "the UA has sent no " + t.String() + ": " + r.Found
		return r
	}
	if confirmation := c.mms().await(c.answerTime(), flow.Sent(t.Confirmation())); confirmation != nil && confirmation.SIP != nil {
		c.settle(confirmation)
	}
	c.letArrive()
	return r
}

// cancels lets the UA answer, but leaves it to a later step to demand that.
func (c call) cancels(id string) result {
	c.act("")
	c.session.Relay.Tell(c.user(0).User.Public, mms.New(mms.CancelReq, c.session.IDs.Token(), mms.V13, mms.CancelID.Of(id)))
	if r := c.hasLeft(mms.CancelReq); !r.Holds() {
		return r
	}
	if e := c.mms().await(c.quietTime(), flow.Sent(mms.CancelConf)); e != nil {
		c.settle(e)
	}
	c.letArrive()
	return result{}
}
