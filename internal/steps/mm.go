package steps

import (
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// content returns what an {mm} stands for. "An MM" is the simplest that the recipient has to fetch.
func (c call) content(arg int) payload.Content {
	switch kind := c.args[arg]; {
	case kind == "a presentation":
		return media.Presentation()
	case kind == "a megabyte MM":
		return media.Megabyte()
	case kind == "a binary MM":
		return payload.Of(wsp.NewPart(wsp.Type("application/octet-stream"), "bytes.bin", everyByte()))
	case kind == "an MM" && c.profile.Has(catalog.DirectNotification):
		return media.Text(strings.Repeat("Too long for a notification. ", 50))
	}
	return media.Text("Hello")
}

// recipients returns the To headers for a {users}.
func (c call) recipients(arg int) []mms.Header {
	var headers []mms.Header
	for _, actor := range c.users(arg) {
		headers = append(headers, mms.To.Of(actor.User.Address()))
	}
	return headers
}

// reaches matches the PDUs of the types that go to a user's UA.
func reaches(actor *lab.Actor, types ...mms.Type) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return !e.ToRelay && e.Is(types...) && actor.User.Is(e.User.Public) }
}

// leaves matches the PDUs of the types that come from a user's UA.
func leaves(actor *lab.Actor, types ...mms.Type) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return e.ToRelay && e.Is(types...) && actor.User.Is(e.User.Public) }
}

// deliveryTo returns the latest MM of which a user has been notified, and waits for one if there is none yet.
func (c call) deliveryTo(actor *lab.Actor) (*flow.Delivery, result) {
	if e := c.mms().latest(reaches(actor, mms.NotificationInd)); e != nil {
		return e.Delivery, result{}
	}
	e, r := c.mms().expect(c.session.PushPeer(), reaches(actor, mms.NotificationInd))
	if e == nil {
		r.Found = actor.Name + " has had no notification: " + r.Found
		return nil, r.Because(notifiesRecipient)
	}
	return e.Delivery, result{}
}

// withDelivery runs a step on the latest MM of the user whom the step names first.
func withDelivery(run func(call, *flow.Delivery) result) func(call) result {
	return func(c call) result {
		d, r := c.deliveryTo(c.user(0))
		if d == nil {
			return given(r, notifiesRecipient)
		}
		return run(c, d)
	}
}

// latestMM returns the MM that went into the relay last, or nil.
func (c call) latestMM() *flow.MM {
	c.judge.CatchUp()
	if all := flow.Of(c.judge).MMs; len(all) > 0 {
		return all[len(all)-1]
	}
	return nil
}

// expectPDU waits for a PDU with the given headers. If only others of its kind come, the finding names the difference.
func (c call) expectPDU(peer catalog.Role, match func(*flow.Event) bool, headers []mms.Header) result {
	first, r := c.mms().expect(peer, match)
	if first == nil {
		return r.Because(c.cause)
	}
	if e := c.mms().await(c.answerTime(), func(e *flow.Event) bool { return match(e) && lacks(e.PDU, headers) == "" }); e != nil {
		return shownBy(e, rules.OK())
	}
	name := lacks(first.PDU, headers)
	if h, found := first.PDU.Find(name); found {
		return shownBy(first, rules.Breach("%s with %s", first.Name(), h))
	}
	return shownBy(first, rules.Breach("%s with no %s", first.Name(), name))
}

// settle waits for the SIP or HTTP response, or the SMTP reply, to a request.
func (c call) settle(request *flow.Event) {
	answers := func(e *flow.Event) bool { return e.Request == request && e.Status() != 0 }
	c.until(c.answerTime(), func() bool { return c.mms().latest(answers) != nil })
}
