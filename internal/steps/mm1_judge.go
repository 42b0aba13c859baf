package steps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// mm1Steps provoke and judge a relay on abstract MM1, where no rule can.
func mm1Steps() []step {
	return slices.Concat(hidingSteps(), timerSteps(), serviceSteps(), []step{
		{"{user} has sent {mm} to {users} with the qualifiers that the relay declares", call.sendsQualifiers},
		{"the relay passes the MM on to {users}", func(c call) result { return c.allArrive(c.users(0)) }},
		{"{user} can retrieve it by that reference alone", withDelivery(func(c call, d *flow.Delivery) result { return c.retrievesFrom(d, d.URL()) })},
		{"{user} forwards an MM that does not exist to {users}{with}", withDelivery(func(c call, d *flow.Delivery) result {
			return c.forwardsFrom(another(d.Location()))
		})},
		{"the relay takes that without an error", call.takesLatest},
		{"{user} is not notified again", func(c call) result {
			before := len(c.session.Trace.Records())
			return c.mms().forbid(c.quietTime(), func(e *flow.Event) bool { return e.Seq > before && reaches(c.user(0), mms.NotificationInd)(e) })
		}},
		{"the retrieval ends in an error", call.retrievalFails},
		{"the error says that the service is denied", call.retrievalIsDenied},
		{"the response has an error status", call.statesError},
		{"the relay does not take it", func(c call) result {
			if e, _ := c.outcome(); e != nil && e.Accepts() {
				return rules.NotUsed("the relay accepts the request")
			}
			return result{}
		}},
		{"{user} has had a delivery report", func(c call) result {
			_, r := c.mms().expect(c.session.PushPeer(), reaches(c.user(0), mms.DeliveryInd))
			return given(r, "MMS-8.1.7-1")
		}},
		{"{user} receives {int} delivery reports", func(c call) result {
			count := func() int { return len(c.mms().recent(reaches(c.user(0), mms.DeliveryInd))) }
			if c.until(c.answerTime(), func() bool { return count() >= int(c.number(1)) }) {
				return rules.OK()
			}
			return inTurn(c.alive, func() result { return c.unlessPushLost(rules.Breach("%d within %s", count(), c.answerTime())) })
		}},
	})
}

// sendsQualifiers speaks MMS 1.3, which has the most of them.
func (c call) sendsQualifiers() result {
	if len(c.profile.Parameters.Qualifiers) == 0 {
		return rules.Skip("the profile lacks parameters.qualifiers")
	}
	with := []mms.Header{mms.MMSVersion.Of(mms.V13)}
	for _, qualifier := range c.profile.Parameters.Qualifiers {
		with = append(with, qualifier.Header)
	}
	return c.seeThrough(c.with(with...).submits(), c.users(2))
}

// takesLatest judges the SIP or HTTP response to a PDU that has no confirmation of its own.
func (c call) takesLatest() result {
	request := c.mms().latest(func(e *flow.Event) bool { return e.ToRelay && e.PDU != nil })
	if request == nil {
		return rules.Unclear("nothing has been sent to the relay")
	}
	if request.Seq <= c.told {
		return inTurn(c.alive, func() result { return rules.Unclear("the request could not be sent: %v", c.problem) })
	}
	e := c.mms().answer(request, func(e *flow.Event) bool { return e.Request == request && e.Status() != 0 })
	if e == nil {
		return shownBy(request, c.silence())
	}
	return shownBy(e, rules.Require(e.IsSuccess(), "%d for %s", e.Status(), request.Name()))
}

func (c call) latestRetrieval() *flow.Event {
	return c.mms().latest(func(e *flow.Event) bool { return e.Request.IsHTTP("GET") && e.Status() != 0 })
}

func (c call) retrievalFails() result {
	e := c.latestRetrieval()
	switch {
	case e == nil:
		return rules.Unclear("no retrieval has been answered")
	case e.Status() >= 400:
		return shownBy(e, rules.OK())
	case !e.Is(mms.RetrieveConf):
		return shownBy(e, rules.Breach("%s, with no m-retrieve-conf", e.Name()))
	case e.MM != nil && flow.Carries(e.MM.Content, e.Content).Holds():
		return shownBy(e, c.late(rules.Breach("the MM")))
	case e.MM == nil && c.latestMM() != nil && flow.Carries(c.latestMM().Content, e.Content).Holds():
		return shownBy(e, stillKnown())
	}
	return shownBy(e, mm1.StatesFailure(e))
}

// stillKnown is for a relay that pays no heed to the part of a reference which was altered.
func stillKnown() result { return rules.Unclear("the altered reference still leads to the MM") }

func (c call) retrievalIsDenied() result {
	e := c.latestRetrieval()
	switch {
	case e == nil:
		return rules.Unclear("no retrieval has been answered")
	case e.Delivers():
		return rules.NotUsed("the relay lets a barred user retrieve what she has been notified of")
	case !e.Is(mms.RetrieveConf):
		return shownBy(e, rules.Require(e.Status() >= 401 && e.Status() <= 403, "%s", e.Name()))
	}
	status, _ := mms.RetrieveStatus.Get(e.PDU)
	return shownBy(e, rules.Require(status == mms.RetrievePermanentServiceDenied, "%s", flow.Describe(e.PDU, mms.RetrieveStatus.Field())))
}

// statesError wants the refusal in the confirmation, and not at a lower layer.
func (c call) statesError() result {
	e, r := c.outcome()
	if e == nil {
		return r
	}
	stated := e.PDU != nil && len(mms.StoreStatus.All(e.PDU))+len(mms.ResponseStatus.All(e.PDU)) > 0
	if e.Is(mms.SendConf, mms.ForwardConf) { // their Store-Status is that of a copy
		_, stated = mms.ResponseStatus.Get(e.PDU)
	}
	r = rules.Require(stated && !isGranted(e), "%s", describeOutcome(e))
	switch {
	case !e.Accepts() || !e.Is(mms.ForwardConf):
	case e.Delivery != nil:
		r = c.late(r) // the MM was there, so only its expiry spoke against the request
	case c.mms().await(c.answerTime(), func(n *flow.Event) bool { return n.Is(mms.NotificationInd) && n.MM == e.MM }) != nil:
		r = stillKnown()
	}
	return shownBy(e, r)
}
