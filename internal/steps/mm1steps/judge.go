package mm1steps

import (
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

func (c Call) retrievesByReference(actor *lab.Actor) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result { return c.retrievesFrom(d, d.URL()) })
}

func (c Call) forwardsUnknownMM(actor *lab.Actor, to []*lab.Actor, with []mms.Header) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		return c.forwardsFrom(actor, another(d.Location()), to, with)
	})
}

func (c Call) isNotNotifiedAgain(actor *lab.Actor) result {
	before := c.LastRecord()
	return c.MMs().Forbid(c.QuietTime(), func(e *flow.Event) bool { return e.Seq > before && mmflow.Reaches(actor, mms.NotificationInd)(e) })
}

func (c Call) doesNotTakeIt() result {
	if e, _ := c.Outcome(); e != nil && e.Accepts() {
		return rules.NotUsed("the relay accepts the request")
	}
	return result{}
}

func (c Call) hasHadDeliveryReport(actor *lab.Actor) result {
	_, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, mms.DeliveryInd))
	return steps.Given(r, "MMS-8.1.7-1")
}

func (c Call) receivesDeliveryReports(actor *lab.Actor, wanted int64) result {
	count := func() int { return len(c.MMs().Recent(mmflow.Reaches(actor, mms.DeliveryInd))) }
	if c.Until(c.AnswerTime(), func() bool { return count() >= int(wanted) }) {
		return rules.OK()
	}
	return steps.InTurn(c.Alive, func() result {
		return c.UnlessPushLost(rules.NoMessage(mms.DeliveryInd.String()).Breach("%d within %s", count(), c.AnswerTime()))
	})
}

// sendsQualifiers speaks MMS 1.3, which has the most of them.
func (c Call) sendsQualifiers(sender *lab.Actor, content payload.Content, to []*lab.Actor) result {
	if len(c.Profile.Parameters.Qualifiers) == 0 {
		return rules.Skip("the profile lacks parameters.qualifiers")
	}
	with := []mms.Header{mms.MMSVersion.Of(mms.V13)}
	for _, qualifier := range c.Profile.Parameters.Qualifiers {
		with = append(with, qualifier.Header)
	}
	return c.SeeThrough(c.submits(sender, content, to, with), to)
}

// takesLatest judges the SIP or HTTP response to a PDU that has no confirmation of its own.
func (c Call) takesLatest() result {
	request := c.MMs().Latest(func(e *flow.Event) bool { return e.ToRelay && e.PDU != nil })
	if request == nil {
		return rules.Unclear("nothing has been sent to the relay")
	}
	if request.Seq <= c.told {
		return steps.InTurn(c.Alive, func() result { return rules.Unclear("the request could not be sent: %v", c.Problem) })
	}
	e := c.MMs().Answer(request, func(e *flow.Event) bool { return e.Request == request && e.Status() != 0 })
	if e == nil {
		return steps.ShownBy(request, c.Silence())
	}
	return steps.ShownBy(e, rules.Wrong(e.StartField()).Unless(e.IsSuccess(), "%d for %s", e.Status(), request.Name()))
}

func (c Call) retrievalFails() result {
	e := c.LatestRetrieval()
	switch {
	case e == nil:
		return rules.Unclear("no retrieval has been answered")
	case e.Status() >= 400:
		return steps.ShownBy(e, rules.OK())
	case !e.Is(mms.RetrieveConf):
		return steps.ShownBy(e, mmflow.WrongType(e, mms.RetrieveConf).Breach("%s, with no m-retrieve-conf", e.Name()))
	case e.MM != nil && flow.Carries(e.MM.Content, e.Content).Holds():
		return steps.ShownBy(e, c.late(rules.Forbidden(e.Content.Field()).Breach("the MM")))
	case e.MM == nil && c.LatestMM() != nil && flow.Carries(c.LatestMM().Content, e.Content).Holds():
		return steps.ShownBy(e, stillKnown())
	}
	return steps.ShownBy(e, mm1.StatesFailure(e))
}

// stillKnown is for a relay that pays no heed to the part of a reference which was altered.
func stillKnown() result { return rules.Unclear("the altered reference still leads to the MM") }

func (c Call) retrievalIsDenied() result {
	e := c.LatestRetrieval()
	switch {
	case e == nil:
		return rules.Unclear("no retrieval has been answered")
	case e.Delivers():
		return rules.NotUsed("the relay lets a barred user retrieve what she has been notified of")
	case !e.Is(mms.RetrieveConf):
		return steps.ShownBy(e, rules.Wrong(e.StartField()).Unless(e.Status() >= 401 && e.Status() <= 403, "%s", e.Name()))
	}
	status, _ := mms.RetrieveStatus.Get(e.PDU)
	return steps.ShownBy(e, rules.Wrong(e.PDUField(mms.RetrieveStatus.Field())).Due(mms.RetrievePermanentServiceDenied.String()).
		Unless(status == mms.RetrievePermanentServiceDenied, "%s", flow.Describe(e.PDU, mms.RetrieveStatus.Field())))
}

// statesError wants the refusal in the confirmation, and not at a lower layer.
func (c Call) statesError() result {
	e, r := c.Outcome()
	if e == nil {
		return r
	}
	stated := e.PDU != nil && len(mms.StoreStatus.All(e.PDU))+len(mms.ResponseStatus.All(e.PDU)) > 0
	if e.Is(mms.SendConf, mms.ForwardConf) { // their Store-Status is that of a copy
		_, stated = mms.ResponseStatus.Get(e.PDU)
	}
	r = mmflow.WrongOutcome(e).Unless(stated && !mmflow.IsGranted(e), "%s", mmflow.DescribeOutcome(e))
	switch {
	case !e.Accepts() || !e.Is(mms.ForwardConf):
	case e.Delivery != nil:
		r = c.late(r) // the MM was there, so only its expiry spoke against the request
	case c.MMs().Await(c.AnswerTime(), func(n *flow.Event) bool { return n.Is(mms.NotificationInd) && n.MM == e.MM }) != nil:
		r = stillKnown()
	}
	return steps.ShownBy(e, r)
}
