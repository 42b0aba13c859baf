package pushsteps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/internal/wire/uaprof"
	"github.com/mmspec/mmspec/simulators/hsp"
)

func (c Call) receiverIsSwitchedOn(actor *lab.Actor) result {
	r := c.switchOnReceiver(actor)
	if r.Holds() { // a product that is switched off halfway through a registration may be left in an odd state
		c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return e.Accepts(sip.REGISTER) })
	}
	return r
}

func (c Call) receiverSendsRegister() result {
	_, r := c.Pushes().Expect(catalog.HSP, (*event).Binds)
	return r
}

func (c Call) limitsGrant(actor *lab.Actor, seconds int64) result {
	mm1siplab.Of(c.Session.Lab).HSP.Treat(actor.User, func(p *hsp.Policy) { p.MaxExpires = seconds })
	return result{}
}

func (c Call) pingsReceiver(actor *lab.Actor) result {
	c.Act("")
	if err := mm1siplab.Ping(c.Ctx, c.Session, actor); err != nil {
		return rules.NotUsed("%v", err)
	}
	return result{}
}

func (c Call) declares(actor *lab.Actor, capability string) result {
	return c.publishes(actor, catalog.Capability(capability))
}

func (c Call) tellReceiver(actor *lab.Actor, action hook.Action) result {
	c.Act("")
	return c.Order(actor, hook.Request{Action: action})
}

func (c Call) coreHasTLS() result {
	if c.Profile.Peers.HSP.SIP.Transport != "tls" {
		return rules.NotUsed("the profile's peers.hsp.sip is not a tls:// address")
	}
	return result{}
}

// comesAgain is OK if the SUT repeats a request that has been challenged. The rules judge its credentials.
func (c Call) comesAgain(methods ...string) result {
	is := func(e *event) bool { return e.FromSUT() && slices.ContainsFunc(methods, e.Is) }
	first, r := c.Pushes().Expect(catalog.HSP, is)
	if first == nil {
		return steps.Given(r, c.Cause)
	}
	if again := c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return is(e) && e.Seq > first.Seq }); again != nil {
		return steps.ShownBy(again, rules.OK())
	}
	if first.Final != nil && first.Final.SIP.IsSuccess() {
		return rules.Unclear("the request was accepted without a challenge")
	}
	return steps.ShownBy(first, c.Silence())
}

func (c Call) refreshesPush() result {
	grant := c.Pushes().Latest(func(e *event) bool { return e.Accepts(sip.REGISTER) && e.Request.Binds() })
	if grant == nil {
		return rules.Unclear("no registration was granted")
	}
	seconds, _ := grant.SIP.Granted(grant.Request.SIP.AddressURI("Contact"))
	due := grant.At.Add(time.Duration(seconds) * time.Second)
	again := c.Pushes().Await(time.Until(due), func(e *event) bool { return e.Seq > grant.Seq && e.Binds() && !e.At.After(due) })
	if again == nil {
		return steps.ShownBy(grant, rules.NoMessage("REGISTER").Breach("no REGISTER within the %d s that were granted", seconds))
	}
	return steps.ShownBy(again, rules.OK())
}

// dropsTag lets the receiver remove its binding first, if it then makes another.
func (c Call) dropsTag() result {
	before := c.Pushes().Latest(func(e *event) bool { return e.Seq <= c.Since && e.Binds() })
	if before != nil && len(sippush.AppTags(before.Bound())) == 0 {
		return rules.NotUsed("the receiver had registered no application")
	}
	if e := c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return e.Binds() && len(sippush.AppTags(e.Bound())) == 0 }); e != nil {
		return steps.ShownBy(e, rules.OK())
	}
	sent := c.Pushes().Recent(func(e *event) bool { return e.Is(sip.REGISTER) })
	if len(sent) == 0 {
		return c.Silence()
	}
	last := sent[len(sent)-1]
	if !last.Binds() {
		return steps.ShownBy(last, rules.Wrong(sip.ExpiryField(last.SIP)).Breach("it de-registered"))
	}
	return steps.ShownBy(last, rules.Forbidden(last.SIP.Field("Contact")).Breach("Contact: %s", last.SIP.Get("Contact")))
}

func (c Call) sendsZero() result {
	e := c.Pushes().Await(c.AnswerTime(), func(e *event) bool { return e.Is(sip.REGISTER) && e.SIP.Has("Contact") && !e.Binds() })
	if e == nil {
		if sent := c.Pushes().Recent((*event).Binds); len(sent) > 0 {
			seconds, _ := sent[0].SIP.Expiry()
			return steps.ShownBy(sent[0], rules.Wrong(sip.ExpiryField(sent[0].SIP)).Due("0").Breach("a REGISTER for %d s", seconds))
		}
		return c.Silence()
	}
	if seconds, stated := e.SIP.Number("Expires"); !stated || seconds != 0 {
		return steps.ShownBy(e, rules.Note("the zero stands only in the Contact's expires parameter"))
	}
	return steps.ShownBy(e, rules.OK())
}

// publishes is OK if the receiver's User Agent Profile has the attribute that the profile names for a capability.
func (c Call) publishes(actor *lab.Actor, capability catalog.Capability) result {
	want := c.Profile.Push.UAProf.Of(capability)
	if want.Name == "" {
		return rules.Skip("the profile lacks push.uaprof.%s", capability)
	}
	response, r := c.AskFor(actor, hook.UAProf)
	if !r.Holds() {
		return r
	}
	if len(response.Parts) == 0 {
		return rules.Reported("parts").Breach("the receiver publishes no User Agent Profile")
	}
	_, local, _ := strings.Cut(want.Name, ":")
	if local == "" {
		local = want.Name
	}
	values, err := uaprof.Values(response.Parts[0].Data, local)
	if err != nil {
		return rules.Reported("parts").Breach("a User Agent Profile that cannot be read: %v", err)
	}
	return rules.Reported("parts").Due(want.Value).
		Unless(slices.ContainsFunc(values, func(v string) bool { return strings.EqualFold(v, want.Value) }), "%s has the values %q, and not %q", want.Name, values, want.Value)
}
