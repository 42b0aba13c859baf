package mm1sipsteps

import (
	"context"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/simulators/relay"
)

const (
	proxiesToRelay = "MM1SIP-3.1.1-1"
	proxiesToUA    = "MM1SIP-3.1.1-2"
)

func (c call) setsRelayAnswer(actor *lab.Actor, status int64) result {
	mm1lab.Of(c.Session.Lab).Relay.Treat(actor.User.Public, func(p *relay.Policy) { p.Answer = int(status) })
	return result{}
}

func (c call) setsUAAnswer(actor *lab.Actor, status int64) result {
	actor.Agent.Answer(int(status))
	return result{}
}

func (c call) sendsEveryByte(actor *lab.Actor) result {
	c.actWith(proxiesToRelay, mm1sip.Message)
	c.body = media.EveryByte()
	c.Within(2, func(ctx context.Context) error {
		_, err := actor.Agent.Send(ctx, mime.New(mms.MediaType, c.body))
		return err
	})
	return result{}
}

func (c call) relaySendsEveryByte(actor *lab.Actor) result {
	return c.relaySends(actor, mime.New(mms.MediaType, media.EveryByte()))
}

func (c call) reachesRelay() result {
	_, r := c.arrives(catalog.Relay)
	return r
}

func (c call) reachesUA() result {
	_, r := c.arrives(catalog.UA)
	return r
}

func (c call) isReachedByRelay(actor *lab.Actor) result {
	c.relaySends(actor, mime.New("text/plain", []byte("Are you there?")))
	e, r := c.arrives(catalog.UA)
	if own := actor.Agent.Contact(); e != nil && e.SIP.RequestURI().Port != own.Port {
		return steps.ShownBy(e, rules.Wrong(e.SIP.URIField()).Due(own.String()).Breach("it went to %s, not to %s", e.SIP.URI, own))
	}
	return r
}

func (c call) isNotReachedByRelay(actor *lab.Actor) result {
	c.relaySends(actor, mime.New("text/plain", []byte("Are you there?")))
	// A final response shows that the HSP has dealt with it, so there is nothing to wait for.
	if e, r := c.answer(); e == nil && r.Outcome != rules.Broken {
		return r
	}
	if reached := c.Recent(isProxiedTo(catalog.UA)); len(reached) > 0 {
		return steps.ShownBy(reached[0], rules.Unexpected().Breach("%s", reached[0].SIP.StartLine()))
	}
	return rules.OK()
}

func (c call) relayDenies(actor *lab.Actor, reason string) result {
	mm1lab.Of(c.Session.Lab).Relay.Treat(actor.User.Public, func(p *relay.Policy) {
		p.Denied = true
		p.Reason = reason
	})
	return result{}
}

func (c call) relayTerminates(actor *lab.Actor, reason string) result {
	return c.relaySends(actor, relay.Status(mmsstatus.New(mmsstatus.Termination, mmsstatus.Terminated, reason)))
}

func (c call) relaySends(actor *lab.Actor, body mime.Entity) result {
	cause := proxiesToUA
	if c.Profile.Role == catalog.UA {
		cause = "" // our own HSP does the proxying
	}
	c.actWith(cause, mm1sip.Message, mm1sip.StatusRegistered, mm1sip.StatusDenied, mm1sip.StatusTerminated)
	c.body = body.Body
	c.Within(1, func(ctx context.Context) error {
		_, err := mm1lab.Of(c.Session.Lab).Relay.Send(ctx, actor.User.Public, body)
		return err
	})
	return result{}
}

func isProxiedTo(peer catalog.Role) func(*event) bool {
	return func(e *event) bool {
		return e.FromSUT() && e.To.Role == peer && e.Is(mm1sip.Message, mm1sip.StatusTerminated)
	}
}

// arrives waits for the MESSAGE that was last sent into the HSP. If the HSP has refused it, that is the answer.
func (c call) arrives(peer catalog.Role) (*event, result) {
	if len(c.Recent(isProxiedTo(peer))) == 0 {
		if e, r := c.answer(); e == nil {
			r.SilentAt = peer
			return nil, r.Because(c.Cause)
		} else if !e.SIP.IsSuccess() {
			return nil, steps.ShownBy(e, rules.Wrong(e.SIP.StartField()).Breach("the HSP answered %d %s itself", e.SIP.Status, e.SIP.Reason)).Because(c.Cause)
		}
	}
	e, r := c.Expect(peer, isProxiedTo(peer))
	return e, r.Because(c.Cause)
}

func (c call) arrivesUnchanged(peer catalog.Role) result {
	e, r := c.arrives(peer)
	if e == nil {
		return r
	}
	return steps.ShownBy(e, rules.SameContent(e.SIP.BodyField(), c.body, e.SIP.Body))
}
