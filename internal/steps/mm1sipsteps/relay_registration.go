package mm1sipsteps

import (
	"context"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/ua"
)

// The requirements that most scenarios with a relay under test rest on.
const (
	acceptsSubscriber = "MM1SIP-3.2.1.1.4-2"
	tellsRegistered   = "MM1SIP-3.2.1.1.5-1"
	tellsDenied       = "MM1SIP-3.2.1.1.5-13"
	tellsTerminated   = "MM1SIP-3.2.2.1-1"
)

func (c call) grantsSeconds(seconds int64) result {
	return c.treatAll(func(p *hsp.Policy) { p.MaxExpires = seconds })
}

func (c call) announcesAsUser(actor *lab.Actor) result { return c.announceAs(actor.User.Public) }

func (c call) movesHSP() result {
	c.settleStatus(c.AnswerTime()) // one that is still under way rightly has the old route
	moved := c.Profile.URIOf(catalog.HSP)
	moved.User = "second"
	return c.announceAs(moved)
}

func (c call) terminate(actor *lab.Actor, reason string) result {
	c.Act(tellsRegistered)
	return c.Order(actor, hook.Request{Action: hook.Terminate, Reason: reason})
}

func (c call) forwardsNoRegister() result {
	return c.Forbid(c.QuietTime(), func(e *event) bool { return e.FromSUT() && e.SIP != nil && e.SIP.IsRequest(sip.REGISTER) })
}

func (c call) forgesHSPsCertificate() result {
	return steps.InTurn(c.needsMutualTLS, func() result { return c.forgeCertificate(catalog.HSP) })
}

func isKind(kinds ...mm1sip.Kind) func(*event) bool {
	return func(e *event) bool { return e.Is(kinds...) }
}

func isStatus(e *event) bool {
	return e.Is(mm1sip.StatusRegistered, mm1sip.StatusDenied, mm1sip.StatusTerminated)
}

func (c call) treatAll(change func(*hsp.Policy)) result {
	if mm1siplab.Of(c.Session.Lab).HSP == nil {
		return rules.Skip("the step needs MM1 over SIP")
	}
	for _, actor := range c.Session.Actors {
		mm1siplab.Of(c.Session.Lab).HSP.Treat(actor.User, change)
	}
	return result{}
}

// announceAs changes the URI that the HSP gives as its own, and keeps the parameters that say how to reach it.
func (c call) announceAs(uri sip.URI) result {
	return c.treatAll(func(p *hsp.Policy) {
		p.Announce = func(m *sip.Message) {
			contact := uri
			contact.Params = m.AddressURI("Contact").Params
			sip.SetURI(m, "From", uri)
			sip.SetURI(m, "Contact", contact)
		}
	})
}

// announce registers a simulated UA, so that the HSP sends the relay a third-party REGISTER, and lets that come to rest.
func (c call) announce(actor *lab.Actor, expires int64) result {
	c.actWith(acceptsSubscriber, mm1sip.ThirdPartyRegister, mm1sip.ThirdPartyDeregister)
	c.Within(1, func(ctx context.Context) error {
		_, err := actor.Agent.Register(ctx, ua.Attempt{Expires: expires})
		return err
	})
	sent := c.Await(c.AnswerTime(), func(e *event) bool { return isThirdParty(e) || e.Record.Kind == trace.HandshakeFailed })
	if sent != nil && sent.SIP != nil && c.responseTo(sent) != nil && expires > 0 {
		c.settleStatus(c.QuietTime())
	}
	return result{}
}

func (c call) isAnnounced(actor *lab.Actor) result {
	c.announce(actor, ua.Wanted)
	return steps.Given(c.judgeAnswer(succeeds), acceptsSubscriber)
}

func (c call) deny(actor *lab.Actor, reason string) result {
	c.Act("")
	r := c.Order(actor, hook.Request{Action: hook.Deny, Reason: reason})
	if r.Holds() {
		c.Session.Defer(func(ctx context.Context) { _, _ = c.Session.Ask(ctx, actor, hook.Request{Action: hook.Allow}) }) // it is in the trace
	}
	return r
}

func (c call) tells(kind mm1sip.Kind, requirement string) result {
	c.Cause = requirement
	e := c.Await(c.AnswerTime(), isStatus)
	if e != nil && !e.Is(kind) && c.Await(c.AnswerTime(), isKind(kind)) == nil {
		return steps.ShownBy(e, rules.Wrong(e.StatusLine("Status").Or(e.SIP.BodyField())).
			Breach("a MESSAGE with the body %q", e.SIP.Body)).Because(requirement)
	}
	if e == nil {
		return c.Silence().Because(requirement)
	}
	c.settleStatus(c.QuietTime())
	return steps.ShownBy(e, rules.OK())
}

func (c call) givesReason(reason string) result {
	e := c.Latest(isStatus)
	if e == nil || e.Status == nil {
		return rules.Unclear("there is no status MESSAGE that can be read")
	}
	return steps.ShownBy(e, rules.Wrong(e.StatusLine("Reason")).Due(reason).Unless(e.Status.Says("Reason", reason), "the body %q", e.SIP.Body))
}

func (c call) followsContact() result {
	e := c.Latest(isStatus)
	register := c.Latest(isThirdParty)
	if e == nil || register == nil {
		return rules.Unclear("there is no status MESSAGE")
	}
	contact := register.SIP.AddressURI("Contact")
	followed := slices.ContainsFunc(e.SIP.Addresses("Route"), func(route sip.Address) bool { return route.URI.Same(contact) })
	return steps.ShownBy(e, rules.Wrong(e.SIP.Field("Route")).Due(contact.String()).
		Unless(followed || e.SIP.RequestURI().Same(contact), "Route: %s", e.SIP.Get("Route")))
}

// turnsHSPAway needs the true certificate back before it can tell a refusal from a crash.
func (c call) turnsHSPAway() result {
	accepted := c.Await(c.QuietTime(), func(e *event) bool {
		return e.Answers(mm1sip.ThirdPartyRegister) && e.SIP.IsSuccess() || e.Is(mm1sip.StatusRegistered)
	})
	if accepted != nil {
		suspect := rules.Unexpected()
		if accepted.Request != nil {
			suspect = rules.Wrong(accepted.SIP.StartField())
		}
		return steps.ShownBy(accepted, suspect.Breach("%s", accepted.SIP.StartLine()))
	}
	if c.restore != nil {
		c.restore()
	}
	return c.Alive()
}
