package steps

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/ua"
)

// The requirements that most scenarios with MMs rest on, with a relay under test.
const (
	acceptsSubmission = "MMS-8.1.3-3"
	notifiesRecipient = "MMS-8.1.3-5"
	answersRetrieval  = "MMS-8.1.5.1-2"
	servesContent     = "MMS-8.1.5.4-11"
	acceptsForward    = "MMS-7.1.4-3"
)

// sendSteps make simulated UAs submit and forward MMs, on whichever binding of MM1 the profile has.
func sendSteps() []step {
	return []step{
		{"{users} {is} online", call.areOnline},
		{"{user} submits {mm} to {users}{with}", call.submits},
		{"{user} has sent {mm} to {users}{with}", func(c call) result { return c.seeThrough(c.submits(), c.users(2)) }},
		{"{mm} gets from {user} to {user}{with}", call.getsThrough},
		{"{user} forwards it to {users}{with}", withDelivery(call.forwards)},
		{"{user} forwards it to {users}, for delivery after the time allowed for a response", withDelivery(func(c call, d *flow.Delivery) result {
			return c.forLater().forwards(d)
		})},
		{"{user} submits {mm} to {users}, for delivery after the time allowed for a response", func(c call) result { return c.forLater().submits() }},
		{"{user} has forwarded it to {users}{with}", withDelivery(func(c call, d *flow.Delivery) result {
			return c.seeThrough(c.forwards(d), c.users(1))
		})},
		{"the relay accepts it", call.isAccepted},
		{"the relay refuses it", func(c call) result {
			e, r := c.outcome()
			if e == nil {
				return r
			}
			return shownBy(e, rules.Require(!isGranted(e) && (e.PDU != nil || !e.IsSuccess()), "%s", describeOutcome(e)))
		}},
	}
}

// forLater gives a step the {with} of a time of delivery that a relay cannot wait for and still respond in time.
func (c call) forLater() call {
	return c.with(mms.DeliveryTime.Of(mms.After(c.answerTime() + time.Second)))
}

// with gives a step a last argument, which is a {with} of the headers.
func (c call) with(headers ...mms.Header) call {
	var lines []string
	for _, h := range headers {
		lines = append(lines, strconv.Quote(h.String()))
	}
	c.args = append(slices.Clone(c.args), strings.Join(lines, ", "))
	return c
}

func (c call) areOnline() result {
	for _, actor := range c.users(0) {
		var r result
		switch {
		case c.profile.Has(catalog.MM1HTTP) || actor.IsForeign():
		case c.profile.Role == catalog.HSP:
			r = c.isRegistered(actor)
		default:
			// The status MESSAGE brings the upload URI, and a busy relay may take its time over it.
			if r = c.isAnnounced(actor); r.Holds() {
				c.settleStatus(c.answerTime())
			}
		}
		if !r.Holds() {
			return r
		}
	}
	return result{}
}

func (c call) submits() result {
	sender := c.user(0)
	if sender.IsOnInternet() {
		return rules.Unclear("%s has only Internet mail; write %q", sender.Name, sender.Name+" mails")
	}
	if sender.IsForeign() {
		return c.mailsMM(sender, c.content(1), c.users(2), c.headers(3), nil)
	}
	c.act(acceptsSubmission)
	pdu := apply(sender.Agent.NewRequest(mms.SendReq, c.recipients(2)...), c.headers(3))
	return c.request(func(ctx context.Context) error { return sender.Agent.Submit(ctx, pdu, c.content(1)) })
}

// getsThrough is the control of a scenario on what lies beyond MM1: a relay that cannot pass on any MM is not to blame there.
func (c call) getsThrough() result {
	recipient := c.user(2)
	c.args = []string{c.args[1], c.args[0], c.args[2], c.args[3]} // in the order of "submits"
	if r := c.seeThrough(c.submits(), []*lab.Actor{recipient}); !r.Holds() {
		return r
	}
	return c.receives(recipient).Because(servesContent)
}

func (c call) forwards(d *flow.Delivery) result { return c.forwardsFrom(c.locationOf(d)) }

// locationOf returns the reference by which a request names a notified MM.
func (c call) locationOf(d *flow.Delivery) string {
	if d.Location() == d.URL() {
		return c.referenceOf(d)
	}
	return d.Location()
}

// awaitsConfirmation matches a UA's requests that the relay has to confirm.
func awaitsConfirmation(e *flow.Event) bool {
	return e.ToRelay && e.PDU != nil && e.PDU.Type().Confirmation() != 0
}

func (c call) forwardsFrom(location string) result {
	c.act(acceptsForward)
	agent := c.user(0).Agent
	pdu := apply(agent.NewRequest(mms.ForwardReq, append(c.recipients(1), mms.ContentLocation.Of(location))...), c.headers(2))
	return c.request(func(ctx context.Context) error { return agent.Tell(ctx, pdu) })
}

// request sends a PDU that has a confirmation, and lets it come to rest. Its outcome is for a later step to judge.
func (c call) request(send func(context.Context) error) result {
	c.within(2, send)
	if r := c.hindrance(); !r.Holds() {
		return r
	}
	if sent := c.mms().recent(awaitsConfirmation); len(sent) > 0 {
		c.awaitOutcome(sent[len(sent)-1])
		return result{}
	}
	if put := c.mms().recent(func(e *flow.Event) bool { return e.IsHTTP("PUT") }); len(put) > 0 || errors.Is(c.problem, ua.ErrNoUploadURI) {
		return rules.Unclear("the content could not be uploaded: %v", c.problem).Because("MM1SIP-3.2.3.2.1.2-1")
	}
	return inTurn(c.alive, func() result { return rules.Unclear("the request could not be sent: %v", c.problem) })
}

// hindrance turns a request that the profile did not allow into the reason why the scenario is not run.
func (c call) hindrance() result {
	if lack := new(lab.LackError); errors.As(c.problem, &lack) {
		return rules.Skip("%v", lack)
	}
	return result{}
}

// awaitOutcome returns the confirmation of a request or else the response that ends it without one, or nil.
func (c call) awaitOutcome(request *flow.Event) *flow.Event {
	ends := func(e *flow.Event) bool {
		confirms := e.Is(mms.SendConf, mms.ForwardConf) && e.MM == request.MM || e.ConfirmsManagement() && e.Cause == request
		return confirms || e.Request == request && (e.SIP == nil || !e.IsSuccess())
	}
	return c.mms().answer(request, ends)
}

// outcome returns what became of a UA's latest request, or of the latest MM4_forward.REQ.
func (c call) outcome() (*flow.Event, result) {
	request := c.mms().latest(func(e *flow.Event) bool {
		return e.ToRelay && e.MM != nil && e.Cause == nil && e.IsMail() || awaitsConfirmation(e)
	})
	if request == nil {
		return nil, rules.Unclear("nothing has been sent to the relay")
	}
	if e := c.awaitOutcome(request); e != nil {
		return e, result{}
	}
	return nil, shownBy(request, c.silence()).Because(c.cause)
}

func describeOutcome(e *flow.Event) string {
	switch {
	case e.Is(mms.MboxStoreConf, mms.MboxUploadConf):
		return e.Name() + " with " + flow.Describe(e.PDU, mms.StoreStatus.Field())
	case e.PDU != nil:
		return e.Name() + " with " + flow.Describe(e.PDU, mms.ResponseStatus.Field())
	case e.Code != 0:
		return fmt.Sprint("the SMTP reply ", e.Code, " ", e.Note)
	}
	return e.Name() + ", with no PDU"
}

func (c call) isAccepted() result {
	e, r := c.outcome()
	if e == nil {
		return r
	}
	if e.Is(mms.MboxUploadConf) && e.Succeeds() && len(e.References()) == 0 {
		return shownBy(e, rules.Breach("%s with no reference", e.Name())).Because(c.cause)
	}
	return shownBy(e, rules.Require(isGranted(e), "%s", describeOutcome(e))).Because(c.cause)
}

// isGranted reports whether an outcome says that the relay does what it was asked, whatever the kind of request.
func isGranted(e *flow.Event) bool {
	return e.Accepts() || e.Code/100 == 2 || e.ConfirmsManagement() && isConfirmation(e) && e.Succeeds()
}

// seeThrough waits until an MM has been accepted, and each recipient notified or its relay reached.
func (c call) seeThrough(sent result, recipients []*lab.Actor) result {
	if !sent.Holds() {
		return sent
	}
	if r := given(c.isAccepted(), c.cause); !r.Holds() {
		return r
	}
	for _, actor := range recipients {
		_, r := c.arrivalFor(actor)
		if r = given(r, notifiesRecipient); !r.Holds() {
			return r
		}
	}
	return result{}
}

// arrivalFor waits for the notification to a user, or for the MM4_forward.REQ to a foreign one.
func (c call) arrivalFor(actor *lab.Actor) (*flow.Event, result) {
	if actor.IsOnInternet() {
		return c.letterFor(actor)
	}
	if actor.IsForeign() {
		e, r := c.mms().expect(catalog.Foreign, routedTo(actor))
		return e, r.Because(routesOnward)
	}
	e, r := c.mms().expect(c.session.PushPeer(), reaches(actor, mms.NotificationInd))
	if m := c.latestMM(); m != nil && m.Origin.IsMail() {
		r = r.Because(takesFromForeign)
	}
	return e, r.Because(notifiesRecipient)
}
