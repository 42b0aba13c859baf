package mm7steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm7lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// The requirements that most scenarios on MM7 rest on, with a relay under test.
const (
	acceptsVASPsMM  = "MM7-12.1.1-1"
	deliversVASPsMM = "MM7-12.1.1-2"
	deliversToVASP  = "MM7-12.2.1-1"
)

// replacement is the new content of an MM that is replaced.
const replacement = "Corrected"

func (c call) revisesOwnMM(t mm7.Type, with elements) result {
	return c.revises(t, with, c.Profile.MM7.Provider)
}

func (c call) revisesAnothersMM(t mm7.Type, with elements) result {
	if c.Profile.MM7.Other.VASPID == "" {
		return rules.Skip("the profile lacks mm7.other")
	}
	return c.revises(t, with, c.Profile.MM7.Other)
}

func (c call) reportsPartialSuccess() result {
	return c.withAdmission(func(e *flow.Event) result {
		if e.MM7.Status() == mm7.NoMultipleAddresses {
			return rules.NotUsed("the relay takes one recipient at a time")
		}
		return wrongReply(e).Unless(e.MM7.Status()/100 == mm7.PartialSuccess/100, "%s", describeReply(e)) // the last two digits are free
	})
}

func (c call) repliesWithLinkedID(actor *lab.Actor) result {
	delivered := c.MMs().Latest(func(e *flow.Event) bool { return e.IsMM7(mm7.DeliverReq) })
	if delivered == nil || delivered.MM7.Get("LinkedID") == "" {
		return rules.NotUsed("the relay has given no LinkedID")
	}
	return c.submitOverMM7(media.Text("Hello"), []*lab.Actor{actor}, elements{{Name: "LinkedID", Value: delivered.MM7.Get("LinkedID")}})
}

// unnamed leaves a lone part to be given a Content-ID in the form of RFC 2392, which every reading allows.
func unnamed(content payload.Content) payload.Content {
	if len(content.Parts) != 1 {
		return content
	}
	part := content.Parts[0]
	part.Headers = nil
	return payload.Of(part)
}

// submitOverMM7 always states a class, as the default of MM7 is not known.
func (c call) submitOverMM7(content payload.Content, to []*lab.Actor, with elements) result {
	request := mm7lab.VASPIdentity(c.Session.Site).NewRequest(mm7.SubmitReq, c.Session.IDs.Token())
	interwork.MM{Headers: mms.New(mms.SendReq, "", mms.V12, append(mmflow.ToHeaders(to...), mms.MessageClass.Of(mms.ClassInformational))...), Content: unnamed(content)}.IntoMM7(request)
	r := c.post(mm7lab.Caller(c.Session), request, with, acceptsVASPsMM)
	if m := c.LatestMM(); m != nil {
		c.Defer(func(later steps.Call) { newCall(later).tidy(m) })
	}
	return r
}

// tidy keeps a VASP's MM from being announced in its recipients' next scenario.
func (c call) tidy(m *flow.MM) {
	cancelled := c.MMs().Latest(func(e *flow.Event) bool { return e.MM == m && e.Request.IsMM7(mm7.CancelReq) && e.Accepts() }) != nil
	switch earliest, _ := mms.DeliveryTime.Get(m.Headers); {
	case m.ID == "" || cancelled || c.Lost != nil:
	case time.Until(earliest.Resolve(m.Origin.At)) <= 0:
		c.Until(c.QuietTime(), func() bool { return len(m.Deliveries) > 0 })
	case c.Profile.Has(catalog.MM7Cancel):
		request := mm7lab.VASPIdentity(c.Session.Site).NewRequest(mm7.CancelReq, c.Session.IDs.Token())
		request.Set("MessageID", m.ID)
		c.post(mm7lab.Caller(c.Session), request, nil, "")
	}
}

// vaspHasSubmitted waits until the MM is accepted and, unless it is for later, each recipient notified.
func (c call) vaspHasSubmitted(content payload.Content, to []*lab.Actor, with elements) result {
	submits := func() result { return c.submitOverMM7(content, to, with) }
	if r := steps.Given(steps.InTurn(submits, func() result { return c.withReply(c.acceptsCall) }), acceptsVASPsMM); !r.Holds() {
		return r
	}
	for _, actor := range to {
		if m := c.LatestMM(); m == nil || m.Headers.Has(mms.DeliveryTime.Field()) {
			break
		}
		if e, r := c.ArrivalFor(actor); e == nil {
			r.Cause = deliversVASPsMM
			return steps.Given(r, deliversVASPsMM)
		}
	}
	return result{}
}

func (c call) revises(t mm7.Type, with elements, provider profile.Provider) result {
	m := c.LatestMM()
	if m == nil || m.ID == "" {
		return rules.Unclear("no MM has been given a MessageID").Because("MM7-12.1.4-1")
	}
	identity := mm7lab.VASPIdentity(c.Session.Site)
	client := mm7lab.Caller(c.Session)
	if provider != c.Profile.MM7.Provider {
		identity.VASPID = provider.VASPID
		identity.VASID = ""
		identity.Address = ""
		client.Login = mm7lab.Login(c.Session.Site, provider.Login)
	}
	request := identity.NewRequest(t, c.Session.IDs.Token())
	request.Set(t.Reference(), m.ID)
	if t.Has("Content") {
		interwork.MM{Headers: &mms.PDU{}, Content: unnamed(media.Text(replacement))}.IntoMM7(request)
	}
	if t == mm7.ExtendedCancelReq || t == mm7.ExtendedReplaceReq {
		c.Defer(steps.Call.LetArrive) // the relay may tell the recipient
	}
	return c.post(client, request, with, "")
}

func (c call) submitsToVASP(sender *lab.Actor, content payload.Content, with []mms.Header) result {
	if c.Profile.MM7.ShortCode == "" {
		return rules.Skip("the profile lacks mm7.short-code")
	}
	c.Act(deliversToVASP)
	agent := sender.Agent
	pdu := mms.Apply(agent.NewRequest(mms.SendReq, mms.To.Of(profile.MMSAddress(c.Profile.MM7.ShortCode))), with)
	return c.Request(func(ctx context.Context) error { return agent.Submit(ctx, pdu, content) })
}

// staysUnnotified needs to know how late the relay's timer may be, or a relay that is only slow would pass.
func (c call) staysUnnotified(actor *lab.Actor) result {
	m := c.LatestMM()
	lag := time.Duration(c.Profile.Parameters.TimerLag)
	switch {
	case m == nil:
		return rules.Unclear("nothing has been sent to the relay")
	case lag == 0:
		return rules.Skip("the profile lacks parameters.timer-lag")
	}
	if d := m.DeliveryTo(actor.User); d != nil && d.Notice().Seq < c.MMs().Latest(func(e *flow.Event) bool { return e.Request.IsCall() }).Seq {
		return steps.ShownBy(d.Notice(), rules.Unclear("the relay had notified %s before it answered", actor.Name))
	}
	earliest, _ := mms.DeliveryTime.Get(m.Headers)
	return c.MMs().Forbid(time.Until(earliest.Resolve(m.Origin.At))+lag+c.QuietTime(), mmflow.Reaches(actor, mms.NotificationInd))
}
