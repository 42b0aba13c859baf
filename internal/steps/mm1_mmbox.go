package steps

import (
	"context"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// The requirements that scenarios on the MMBox rest on, with a relay under test.
const (
	storesInBox    = "MMS-8.1.9-1"
	listsBox       = "MMS-8.1.10-1"
	givesFields    = "MMS-8.1.10-9"
	takesUpload    = "MMS-8.1.11-1"
	deletesFromBox = "MMS-8.1.12-1"
	deletesWaiting = "MMS-8.1.14-1"
)

// boxSteps make simulated UAs use their MMBoxes. A scenario calls each MM by its subject.
func boxSteps() []step {
	return []step{
		{"{user} puts {string} into the MMBox{with}", func(c call) result { return c.uploads(nil, c.headers(2)) }},
		{"{user} has put {string} into the MMBox{with}", func(c call) result { return c.carriedOut(c.uploads(nil, c.headers(2))) }},
		{"{user} has put {string}, described as {string}, into the MMBox{with}", func(c call) result {
			state, err := mms.ParseHeader(mms.MboxDescr, mms.MMState.Field().String(), c.args[2])
			if err != nil {
				return rules.Unclear("%v", err)
			}
			return c.carriedOut(c.uploads([]mms.Header{state}, c.headers(3)))
		}},
		{"{user} stores it in the MMBox{with}", withDelivery(func(c call, d *flow.Delivery) result { return c.stores(c.locationOf(d), c.headers(1)) })},
		{"{user} has stored it in the MMBox{with}", withDelivery(func(c call, d *flow.Delivery) result {
			return c.carriedOut(c.stores(c.locationOf(d), c.headers(1)))
		})},
		{"{user} stores an MM that does not exist in the MMBox", withDelivery(func(c call, d *flow.Delivery) result {
			return c.stores(another(c.locationOf(d)), nil)
		})},
		{"{user} has updated {string} in the MMBox{with}", withKept(1, func(c call, all []kept) result {
			return c.carriedOut(c.stores(all[0].reference, c.headers(2)))
		})},
		{"{user} views the MMBox{with}", func(c call) result { return c.views(c.user(0), c.headers(1)...) }},
		{"{user} views {string} in the MMBox{with}", withKept(1, func(c call, all []kept) result {
			return c.views(c.user(0), append(c.headers(2), locations(all)...)...)
		})},
		{"{user} deletes {string} from the MMBox", withKept(1, func(c call, all []kept) result {
			return c.manages(c.user(0), deletesFromBox, mms.MboxDeleteReq, locations(all)...)
		})},
		{"{user} deletes {string} and an MM that does not exist from the MMBox", withKept(1, func(c call, all []kept) result {
			unknown := all[0]
			if unknown.reference = another(unknown.reference); c.retrievesKept(unknown).Holds() {
				return stillKnown()
			}
			return c.manages(c.user(0), deletesFromBox, mms.MboxDeleteReq, locations(append(all, unknown))...)
		})},
	}
}

// A kept is an MM that a scenario has asked a relay to keep in an MMBox.
type kept struct {
	subject       string
	owner         *lab.Actor
	reference, id string // either may be unknown
	content       *payload.Content
	cause         string // the requirement that had it stored
}

// isConfirmation reports whether the event is the relay's confirmation of a request that was seen.
func isConfirmation(e *flow.Event) bool {
	return e.Cause != nil && awaitsConfirmation(e.Cause) && e.Is(e.Cause.PDU.Type().Confirmation())
}

// keptBy returns the MM that a confirmation is about, if its request asked for storing.
func (c call) keptBy(e *flow.Event) (k kept, found bool) {
	at := slices.IndexFunc(c.session.Actors, func(a *lab.Actor) bool { return a.Agent != nil && a.User.Is(e.User.Public) })
	if !isConfirmation(e) || at < 0 {
		return k, false
	}
	k.owner, k.reference = c.session.Actors[at], append(e.References(), "")[0]
	m := e.MM
	switch asked, _ := mms.Store.Get(e.Cause.PDU); {
	case e.Is(mms.MboxUploadConf) && len(e.Cause.PDU.Enclosed()) > 0:
		description := e.Cause.PDU.Enclosed()[0]
		content := payload.InPDU(description)
		m, k.cause = &flow.MM{Headers: description, Content: &content}, takesUpload
	case e.Is(mms.MboxStoreConf):
		location, _ := mms.ContentLocation.Get(e.Cause.PDU)
		if notice := e.Last(func(n *flow.Event) bool { return n.Is(mms.NotificationInd) && c.locationOf(n.Delivery) == location }); notice != nil {
			m, k.cause = notice.MM, storesInBox
		}
	case !asked:
		return k, false
	}
	if m == nil {
		return k, false
	}
	k.subject, _ = mms.Subject.Get(m.Headers)
	k.id, k.content = m.ID, m.Content
	return k, true
}

// keptMMs returns what the scenario has asked to be kept, each with the latest reference that the relay gave for it.
func (c call) keptMMs() (all []kept) {
	c.judge.CatchUp()
	for _, e := range flow.Of(c.judge).Events {
		if k, found := c.keptBy(e); found {
			all = append(all, k)
		} else if e.Is(mms.MboxStoreConf) && e.Cause != nil && len(e.References()) > 0 {
			old, _ := mms.ContentLocation.Get(e.Cause.PDU)
			if at := slices.IndexFunc(all, func(k kept) bool { return k.reference == old }); at >= 0 {
				all[at].reference = e.References()[0]
			}
		}
	}
	return all
}

// listed takes apart a text that has commas between its items.
func listed(text string) []string {
	items := strings.Split(text, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

// named returns the MMs whose subjects an argument lists.
func (c call) named(arg int) ([]kept, result) {
	var some []kept
	all := c.keptMMs()
	for _, subject := range listed(c.args[arg]) {
		at := slices.IndexFunc(all, func(k kept) bool { return k.subject == subject })
		if at < 0 {
			return nil, rules.Unclear("no MM with the subject %q has been put into an MMBox", subject).Because(c.cause)
		}
		some = append(some, all[at])
	}
	return some, result{}
}

// withKept runs a step that needs the reference of each MM that an argument names.
func withKept(arg int, run func(call, []kept) result) func(call) result {
	return func(c call) result {
		all, r := c.named(arg)
		if at := slices.IndexFunc(all, func(k kept) bool { return k.reference == "" }); at >= 0 {
			r = rules.Unclear("the relay has given no reference for %q", all[at].subject).Because(all[at].cause)
		}
		if !r.Holds() {
			return r
		}
		return run(c, all)
	}
}

func locations(all []kept) (headers []mms.Header) {
	for _, k := range all {
		headers = append(headers, mms.ContentLocation.Of(k.reference))
	}
	return headers
}

// uploads sends a note to oneself. Its priority is there for a view to ask for.
func (c call) uploads(described, headers []mms.Header) result {
	actor := c.user(0)
	described = append(described, mms.From.Of(mms.SenderAddress(actor.User.Address())), mms.To.Of(actor.User.Address()),
		mms.Subject.Of(c.args[1]), mms.Priority.Of(mms.PriorityHigh))
	content := media.Text("The text of " + c.args[1])
	return c.asks(actor, takesUpload, apply(actor.Agent.NewUpload(described, content), headers))
}

func (c call) stores(reference string, headers []mms.Header) result {
	return c.manages(c.user(0), storesInBox, mms.MboxStoreReq, append(headers, mms.ContentLocation.Of(reference))...)
}

func (c call) views(actor *lab.Actor, headers ...mms.Header) result {
	return c.manages(actor, listsBox, mms.MboxViewReq, headers...)
}

func (c call) manages(actor *lab.Actor, cause string, t mms.Type, headers ...mms.Header) result {
	return c.asks(actor, cause, apply(actor.Agent.NewManagement(t), headers))
}

func (c call) asks(actor *lab.Actor, cause string, request *mms.PDU) result {
	c.act(cause)
	return c.request(func(ctx context.Context) error { return actor.Agent.Tell(ctx, request) })
}

// withConfirmation runs a step on the PDU that confirms the latest request.
func withConfirmation(judge func(call, *flow.Event) result) func(call) result {
	return func(c call) result {
		e, r := c.outcome()
		switch {
		case e == nil:
			return r
		case !isConfirmation(e):
			return shownBy(e, rules.Breach("%s", describeOutcome(e))).Because(c.cause)
		}
		return shownBy(e, judge(c, e))
	}
}

// carriedOut sees a request through that a scenario needs, but does not judge.
func (c call) carriedOut(sent result) result {
	if !sent.Holds() {
		return sent
	}
	return given(c.isAccepted(), c.cause)
}

// emptyBoxes clears a relay under test of what the scenario has put into MMBoxes, so that they do not fill up.
func (c call) emptyBoxes() {
	all := c.keptMMs()
	for _, actor := range c.session.Actors {
		own := slices.DeleteFunc(slices.Clone(all), func(k kept) bool { return k.owner != actor || k.reference == "" })
		if len(own) > 0 && c.Lost == nil {
			c.manages(actor, "", mms.MboxDeleteReq, locations(own)...)
		}
	}
}
