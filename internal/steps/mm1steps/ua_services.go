package mm1steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c Call) uaStores(actor *lab.Actor, with []mms.Header) result {
	return c.uaRequests(actor, hook.Request{Action: hook.BoxStore, Headers: mmflow.HookHeaders(with)}, mms.MboxStoreReq)
}

func (c Call) uaViews(actor *lab.Actor, with []mms.Header) result {
	return c.uaRequests(actor, hook.Request{Action: hook.BoxView, Headers: mmflow.HookHeaders(with)}, mms.MboxViewReq)
}

func (c Call) uaUploads(actor *lab.Actor, subject string, with []mms.Header) result {
	return c.uaRequests(actor, hook.Request{
		Action: hook.BoxUpload, To: []string{actor.User.Address()}, Text: "The text of " + subject,
		Headers: append(mmflow.HookHeaders(with), hook.Header{Name: "Subject", Value: subject}),
	}, mms.MboxUploadReq)
}

func (c Call) uaDeletesFromBox(actor *lab.Actor) result {
	return c.uaRequests(actor, hook.Request{Action: hook.BoxDelete}, mms.MboxDeleteReq)
}

func (c Call) uaDeletesFromRelay(actor *lab.Actor) result {
	return c.uaRequests(actor, hook.Request{Action: hook.Delete}, mms.DeleteReq)
}

func (c Call) uaReplies(actor *lab.Actor) result {
	return c.uaRequests(actor, hook.Request{Action: hook.Reply, Text: "Yes"}, mms.SendReq)
}

func (c Call) fillsBox(actor *lab.Actor, subjects string) result {
	for _, subject := range listed(subjects) {
		headers := mms.New(mms.SendReq, "", mms.V12, mms.MessageID.Of(c.Session.IDs.Token()), mms.Date.Of(time.Now()), mms.Subject.Of(subject))
		mm1lab.Of(c.Session.Lab).Relay.Box(actor.User.Public, interwork.MM{Headers: headers, Content: media.Text("The text of " + subject)})
	}
	return result{}
}

func (c Call) isShownInBox(actor *lab.Actor, subjects string) result {
	return c.SoonShows(actor, hook.BoxList, func(response hook.Response) result {
		missing := func(subject string) bool { return !slices.Contains(response.Subjects, subject) }
		return rules.Reported("subjects").Due(subjects).
			Unless(!slices.ContainsFunc(listed(subjects), missing), "the UA lists %q", strings.Join(response.Subjects, ", "))
	})
}

func (c Call) cancelsRetrievedMM(actor *lab.Actor) result {
	e := c.MMs().Latest((*flow.Event).Delivers)
	if e == nil {
		return rules.Unclear("the UA has not retrieved the MM").Because(mmflow.StartsRetrieval)
	}
	id, _ := mms.MessageID.Get(e.PDU)
	return c.cancels(actor, id)
}

func (c Call) cancelsUnknownMM(actor *lab.Actor) result {
	return c.cancels(actor, c.Session.IDs.Token())
}

func (c Call) inboxLacks(actor *lab.Actor) result {
	return c.SoonShows(actor, hook.Inbox, func(response hook.Response) result {
		shown := hook.ContentOf(response.Parts)
		return rules.Reported("parts").Unless(!flow.Carries(&c.offered, &shown).Holds(), "the MM is still there")
	})
}

// uaRequests has the user ask for something, and waits until the UA has made the request and has had its confirmation.
func (c Call) uaRequests(actor *lab.Actor, request hook.Request, t mms.Type) result {
	c.Act("")
	if r := c.Order(actor, request); !r.Holds() {
		return r
	}
	e, r := c.MMs().Expect(c.FacingUA(), flow.Sent(t))
	if e == nil {
		r.Found = "the UA has sent no " + t.String() + ": " + r.Found
		return r
	}
	if confirmation := c.MMs().Await(c.AnswerTime(), flow.Sent(t.Confirmation())); confirmation != nil && confirmation.SIP != nil {
		c.Settle(confirmation)
	}
	c.LetArrive()
	return r
}

// cancels lets the UA answer, but leaves it to a later step to demand that.
func (c Call) cancels(actor *lab.Actor, id string) result {
	c.Act("")
	mm1lab.Of(c.Session.Lab).Relay.Tell(actor.User.Public, mms.New(mms.CancelReq, c.Session.IDs.Token(), mms.V13, mms.CancelID.Of(id)))
	if r := c.hasLeft(mms.CancelReq); !r.Holds() {
		return r
	}
	if e := c.MMs().Await(c.QuietTime(), flow.Sent(mms.CancelConf)); e != nil {
		c.Settle(e)
	}
	c.LetArrive()
	return result{}
}
