package steps

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// uaMessagingSteps have the user of a UA under test send and receive MMs, on either binding of MM1.
func uaMessagingSteps() []step {
	return []step{
		{"{users} {is} online", call.uaIsOnline},
		{"{user}'s UA retrieves at once", func(c call) result { return c.configure(hook.Immediate, c.refusesReports) }},
		{"{user}'s UA defers retrieval", func(c call) result { return c.configure(hook.Deferred, c.refusesReports) }},
		{"{user}'s UA rejects MMs", func(c call) result { return c.configure(hook.Rejected, c.refusesReports) }},
		{"{user}'s UA refuses delivery reports", func(c call) result { return c.configure(cmp.Or(c.retrieval, hook.Immediate), true) }},
		{"{user} submits {mm} to {users}{with}", func(c call) result {
			request := c.wish(hook.Submit, 2, 3)
			if content := c.content(1); len(content.Parts) == 1 && content.Parts[0].ContentType.Is("text/plain") {
				request.Text = string(content.Parts[0].Data)
			} else {
				request.Parts = hook.PartsOf(content)
			}
			c.act(submitsMM)
			return c.order(c.user(0), request)
		}},
		{"{user} forwards it to {users}{with}", func(c call) result {
			c.act("MMS-8.1.6.1-1")
			return c.order(c.user(0), c.wish(hook.Forward, 1, 2))
		}},
		{"{user} retrieves it", func(c call) result {
			c.act(startsRetrieval)
			return c.order(c.user(0), hook.Request{Action: hook.Retrieve})
		}},
		{"{user} reads it{with}", func(c call) result { return c.order(c.user(0), hook.Request{Action: hook.Read}) }},
		{"the UA sends {a} {message}{with}", func(c call) result {
			r := c.expectPDU(c.facingUA(), leaves(c.session.Actors[0], c.types(0)...), c.headers(1))
			if sent := c.mms().latest(leaves(c.session.Actors[0], c.types(0)...)); sent != nil {
				c.settle(sent)
			}
			return r
		}},
		{"the UA sends no {message}", func(c call) result {
			return c.mms().forbid(c.quietTime(), leaves(c.session.Actors[0], c.types(0)...))
		}},
		{"the UA fetches the MM", call.fetches},
		{"{user}'s inbox holds the MM", call.inboxHolds},
	}
}

// The requirements that most scenarios with MMs rest on, with a UA under test.
const (
	submitsMM           = "MMS-8.1.3-6"
	answersNotification = "MMS-8.1.4.1-1"
	startsRetrieval     = "MMS-8.1.5.1-1"
)

func isFetch(e *flow.Event) bool { return e.IsHTTP("GET") }

// fetches asks a UA that has deferred the retrieval to make it now.
func (c call) fetches() result {
	first := c.mms().await(c.answerTime(), func(e *flow.Event) bool { return isFetch(e) || e.Is(mms.NotifyRespInd) })
	if first != nil && !isFetch(first) && c.mms().await(c.quietTime(), isFetch) == nil {
		if r := c.order(c.session.Actors[0], hook.Request{Action: hook.Retrieve}); !r.Holds() {
			return r
		}
	}
	e, r := c.mms().expect(c.facingUA(), isFetch)
	if e != nil {
		c.settle(e)
	}
	return r.Because(startsRetrieval)
}

// facingUA returns the peer that a UA under test is configured with.
func (c call) facingUA() catalog.Role {
	if c.profile.Has(catalog.MM1SIP) {
		return catalog.HSP
	}
	return catalog.Relay
}

func (c call) uaIsOnline() result {
	if c.profile.Has(catalog.MM1SIP) {
		return c.uaIsRegistered(c.users(0)[0])
	}
	return c.switchOn(c.users(0)[0])
}

// configure needs no hook for what a handset does by default.
func (c call) configure(retrieval hook.Retrieval, refuseReports bool) result {
	c.retrieval, c.refusesReports = retrieval, refuseReports
	r := c.order(c.user(0), hook.Request{Action: hook.Configure, Retrieval: retrieval, RefuseReports: refuseReports})
	if r.Outcome == rules.Skipped && retrieval == hook.Immediate && !refuseReports {
		return result{}
	}
	return r
}

func (c call) wish(action hook.Action, to, with int) hook.Request {
	request := hook.Request{Action: action, Headers: c.choices(with)}
	for _, actor := range c.users(to) {
		request.To = append(request.To, actor.User.Address())
	}
	return request
}

// choices returns a {with} as a hook carries it.
func (c call) choices(arg int) (chosen []hook.Header) {
	for _, h := range slices.DeleteFunc(c.headers(arg), func(h mms.Header) bool { return h.Value == nil }) {
		chosen = append(chosen, hook.Header{Name: h.Name(), Value: h.Text()})
	}
	return chosen
}

func (c call) inboxHolds() result {
	return c.soonShows(hook.Inbox, func(response hook.Response) result {
		shown := hook.ContentOf(response.Parts)
		return flow.Carries(&c.offered, &shown)
	})
}
