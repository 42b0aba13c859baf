package steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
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

// providerSteps make the simulated VASP deal with a relay under test.
func providerSteps() []step {
	return []step{
		{"the VASP submits {mm} to {users}{elements}", call.vaspSubmits},
		{"the VASP has submitted {mm} to {users}{elements}", call.vaspHasSubmitted},
		{"the VASP sends {a} {mm7} about it{elements}", func(c call) result { return c.revises(c.profile.MM7.Provider) }},
		{"another VASP sends {a} {mm7} about it{elements}", func(c call) result {
			if c.profile.MM7.Other.VASPID == "" {
				return rules.Skip("the profile lacks mm7.other")
			}
			return c.revises(c.profile.MM7.Other)
		}},
		{"the relay reports partial success", withAdmission(func(_ call, e *flow.Event) result {
			if e.MM7.Status() == mm7.NoMultipleAddresses {
				return rules.NotUsed("the relay takes one recipient at a time")
			}
			return rules.Require(e.MM7.Status()/100 == mm7.PartialSuccess/100, "%s", describeReply(e)) // the last two digits are free
		})},
		{"{user} submits {mm} to the VASP{with}", call.submitsToVASP},
		{"the VASP replies to {user} with the LinkedID", func(c call) result {
			delivered := c.mms().latest(func(e *flow.Event) bool { return e.IsMM7(mm7.DeliverReq) })
			if delivered == nil || delivered.MM7.Get("LinkedID") == "" {
				return rules.NotUsed("the relay has given no LinkedID")
			}
			return c.submitOverMM7(media.Text("Hello"), c.recipients(0), []edit{{"LinkedID", delivered.MM7.Get("LinkedID")}})
		}},
		{"{user} is not notified, although that time has come", call.staysUnnotified},
	}
}

func (c call) vaspSubmits() result {
	return c.submitOverMM7(c.content(0), c.recipients(1), c.elements(2))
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
func (c call) submitOverMM7(content payload.Content, to []mms.Header, edits []edit) result {
	request := c.session.VASPIdentity().NewRequest(mm7.SubmitReq, c.session.IDs.Token())
	interwork.MM{Headers: mms.New(mms.SendReq, "", mms.V12, append(to, mms.MessageClass.Of(mms.ClassInformational))...), Content: unnamed(content)}.IntoMM7(request)
	r := c.post(c.session.CallMM7(), request, edits, acceptsVASPsMM)
	if m := c.latestMM(); m != nil {
		c.session.Defer(func(ctx context.Context) { newCall(ctx, c.World, nil).tidy(m) })
	}
	return r
}

// tidy keeps a VASP's MM from being announced in its recipients' next scenario.
func (c call) tidy(m *flow.MM) {
	cancelled := c.mms().latest(func(e *flow.Event) bool { return e.MM == m && e.Request.IsMM7(mm7.CancelReq) && e.Accepts() }) != nil
	switch earliest, _ := mms.DeliveryTime.Get(m.Headers); {
	case m.ID == "" || cancelled || c.Lost != nil:
	case time.Until(earliest.Resolve(m.Origin.At)) <= 0:
		c.until(c.quietTime(), func() bool { return len(m.Deliveries) > 0 })
	case c.profile.Has(catalog.MM7Cancel):
		request := c.session.VASPIdentity().NewRequest(mm7.CancelReq, c.session.IDs.Token())
		request.Set("MessageID", m.ID)
		c.post(c.session.CallMM7(), request, nil, "")
	}
}

// vaspHasSubmitted waits until the MM is accepted and, unless it is for later, each recipient notified.
func (c call) vaspHasSubmitted() result {
	if r := given(inTurn(c.vaspSubmits, func() result { return withReply(call.acceptsCall)(c) }), acceptsVASPsMM); !r.Holds() {
		return r
	}
	for _, actor := range c.users(1) {
		if m := c.latestMM(); m == nil || m.Headers.Has(mms.DeliveryTime.Field()) {
			break
		}
		if e, r := c.arrivalFor(actor); e == nil {
			r.Cause = deliversVASPsMM
			return given(r, deliversVASPsMM)
		}
	}
	return result{}
}

func (c call) revises(provider profile.Provider) result {
	m, t := c.latestMM(), mm7.Type(c.args[0])
	if m == nil || m.ID == "" {
		return rules.Unclear("no MM has been given a MessageID").Because("MM7-12.1.4-1")
	}
	identity, client := c.session.VASPIdentity(), c.session.CallMM7()
	if provider != c.profile.MM7.Provider {
		identity.VASPID, identity.VASID, identity.Address, client.Login = provider.VASPID, "", "", c.session.MM7Login(provider.Login)
	}
	request := identity.NewRequest(t, c.session.IDs.Token())
	if request.Set(t.Reference(), m.ID); t.Has("Content") {
		interwork.MM{Headers: &mms.PDU{}, Content: unnamed(media.Text(replacement))}.IntoMM7(request)
	}
	if t == mm7.ExtendedCancelReq || t == mm7.ExtendedReplaceReq {
		c.session.Defer(func(ctx context.Context) { newCall(ctx, c.World, nil).letArrive() }) // the relay may tell the recipient
	}
	return c.post(client, request, c.elements(1), "")
}

func (c call) submitsToVASP() result {
	if c.profile.MM7.ShortCode == "" {
		return rules.Skip("the profile lacks mm7.short-code")
	}
	c.act(deliversToVASP)
	agent := c.user(0).Agent
	pdu := apply(agent.NewRequest(mms.SendReq, mms.To.Of(profile.MMSAddress(c.profile.MM7.ShortCode))), c.headers(2))
	return c.request(func(ctx context.Context) error { return agent.Submit(ctx, pdu, c.content(1)) })
}

// staysUnnotified needs to know how late the relay's timer may be, or a relay that is only slow would pass.
func (c call) staysUnnotified() result {
	m, lag := c.latestMM(), time.Duration(c.profile.Parameters.TimerLag)
	switch {
	case m == nil:
		return rules.Unclear("nothing has been sent to the relay")
	case lag == 0:
		return rules.Skip("the profile lacks parameters.timer-lag")
	}
	if d := m.DeliveryTo(c.user(0).User); d != nil && d.Notice().Seq < c.mms().latest(func(e *flow.Event) bool { return e.Request.IsCall() }).Seq {
		return shownBy(d.Notice(), rules.Unclear("the relay had notified %s before it answered", c.user(0).Name))
	}
	earliest, _ := mms.DeliveryTime.Get(m.Headers)
	return c.mms().forbid(time.Until(earliest.Resolve(m.Origin.At))+lag+c.quietTime(), reaches(c.user(0), mms.NotificationInd))
}
