package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/internal/wire/uaprof"
	"github.com/mmspec/mmspec/simulators/hsp"
)

// receiverRegisterSteps are those on how a push receiver under test registers, and what it publishes.
func receiverRegisterSteps() []step {
	tell := func(action hook.Action) func(call) result {
		return func(c call) result { c.act(""); return c.order(c.user(0), hook.Request{Action: action}) }
	}
	return []step{
		{"{user}'s receiver is switched on", func(c call) result {
			r := c.switchOnReceiver(c.user(0))
			if r.Holds() { // a product that is switched off halfway through a registration may be left in an odd state
				c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return e.Accepts(sip.REGISTER) })
			}
			return r
		}},
		{"the HSP receives a REGISTER", func(c call) result {
			_, r := c.pushes().expect(catalog.HSP, (*pushEvent).Binds)
			return r
		}},
		{"the push receiver answers the HSP's challenge", func(c call) result { return c.comesAgain(sip.REGISTER) }},
		{"the HSP grants {user} at most {int} seconds", func(c call) result {
			c.session.HSP.Treat(c.user(0).User, func(p *hsp.Policy) { p.MaxExpires = c.number(1) })
			return result{}
		}},
		{"the push receiver registers again before that time is up", call.refreshesPush},
		{"{user} switches push off", tell(hook.LeavePush)},
		{"{user} de-registers", tell(hook.Deregister)},
		{"the push receiver stays registered, without the application tag", call.dropsTag},
		{"the push receiver sends a REGISTER with Expires: 0", call.sendsZero},
		{"the HSP sends {user}'s receiver OPTIONS", func(c call) result {
			c.act("")
			if err := c.session.Ping(c.ctx, c.user(0)); err != nil {
				return rules.NotUsed("%v", err)
			}
			return result{}
		}},
		{"{user}'s User Agent Profile declares {string}", func(c call) result { return c.publishes(c.user(0), catalog.Capability(c.args[1])) }},
		{"the HSP listens with TLS", call.coreHasTLS},
	}
}

func (c call) coreHasTLS() result {
	if c.profile.Peers.HSP.SIP.Transport != "tls" {
		return rules.NotUsed("the profile's peers.hsp.sip is not a tls:// address")
	}
	return result{}
}

// comesAgain is OK if the SUT repeats a request that has been challenged. The rules judge its credentials.
func (c call) comesAgain(methods ...string) result {
	is := func(e *pushEvent) bool { return e.FromSUT() && slices.ContainsFunc(methods, e.Is) }
	first, r := c.pushes().expect(catalog.HSP, is)
	if first == nil {
		return given(r, c.cause)
	}
	if again := c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return is(e) && e.Seq > first.Seq }); again != nil {
		return shownBy(again, rules.OK())
	}
	if first.Final != nil && first.Final.SIP.IsSuccess() {
		return rules.Unclear("the request was accepted without a challenge")
	}
	return shownBy(first, c.silence())
}

func (c call) refreshesPush() result {
	grant := c.pushes().latest(func(e *pushEvent) bool { return e.Accepts(sip.REGISTER) && e.Request.Binds() })
	if grant == nil {
		return rules.Unclear("no registration was granted")
	}
	seconds, _ := grant.SIP.Granted(grant.Request.SIP.AddressURI("Contact"))
	due := grant.At.Add(time.Duration(seconds) * time.Second)
	again := c.pushes().await(time.Until(due), func(e *pushEvent) bool { return e.Seq > grant.Seq && e.Binds() && !e.At.After(due) })
	if again == nil {
		return shownBy(grant, rules.Breach("no REGISTER within the %d s that were granted", seconds))
	}
	return shownBy(again, rules.OK())
}

// dropsTag lets the receiver remove its binding first, if it then makes another.
func (c call) dropsTag() result {
	before := c.pushes().latest(func(e *pushEvent) bool { return e.Seq <= c.since && e.Binds() })
	if before != nil && len(sippush.AppTags(before.Bound())) == 0 {
		return rules.NotUsed("the receiver had registered no application")
	}
	if e := c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return e.Binds() && len(sippush.AppTags(e.Bound())) == 0 }); e != nil {
		return shownBy(e, rules.OK())
	}
	sent := c.pushes().recent(func(e *pushEvent) bool { return e.Is(sip.REGISTER) })
	if len(sent) == 0 {
		return c.silence()
	}
	last := sent[len(sent)-1]
	if !last.Binds() {
		return shownBy(last, rules.Breach("it de-registered"))
	}
	return shownBy(last, rules.Breach("Contact: %s", last.SIP.Get("Contact")))
}

func (c call) sendsZero() result {
	e := c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return e.Is(sip.REGISTER) && e.SIP.Has("Contact") && !e.Binds() })
	if e == nil {
		if sent := c.pushes().recent((*pushEvent).Binds); len(sent) > 0 {
			seconds, _ := sent[0].SIP.Expiry()
			return shownBy(sent[0], rules.Breach("a REGISTER for %d s", seconds))
		}
		return c.silence()
	}
	if seconds, stated := e.SIP.Number("Expires"); !stated || seconds != 0 {
		return shownBy(e, rules.Note("the zero stands only in the Contact's expires parameter"))
	}
	return shownBy(e, rules.OK())
}

// publishes is OK if the receiver's User Agent Profile has the attribute that the profile names for a capability.
func (c call) publishes(actor *lab.Actor, capability catalog.Capability) result {
	want := c.profile.Push.UAProf.Of(capability)
	if want.Name == "" {
		return rules.Skip("the profile lacks push.uaprof.%s", capability)
	}
	response, r := c.askFor(actor, hook.UAProf)
	if !r.Holds() {
		return r
	}
	if len(response.Parts) == 0 {
		return rules.Breach("the receiver publishes no User Agent Profile")
	}
	_, local, _ := strings.Cut(want.Name, ":")
	if local == "" {
		local = want.Name
	}
	values, err := uaprof.Values(response.Parts[0].Data, local)
	if err != nil {
		return rules.Breach("a User Agent Profile that cannot be read: %v", err)
	}
	return rules.Require(slices.ContainsFunc(values, func(v string) bool { return strings.EqualFold(v, want.Value) }), "%s has the values %q, and not %q", want.Name, values, want.Value)
}
