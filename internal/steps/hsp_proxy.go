package steps

import (
	"context"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/simulators/relay"
)

const (
	proxiesToRelay = "MM1SIP-3.1.1-1"
	proxiesToUA    = "MM1SIP-3.1.1-2"
)

// proxySteps send MESSAGEs through an HSP under test.
func proxySteps() []step {
	return append(relayPeerSteps(), []step{
		{"the relay answers {user}'s MESSAGEs with {int}", func(c call) result {
			c.session.Relay.Treat(c.user(0).User.Public, func(p *relay.Policy) { p.Answer = int(c.number(1)) })
			return result{}
		}},
		{"{user} answers MESSAGEs with {int}", func(c call) result {
			c.user(0).Agent.Answer(int(c.number(1)))
			return result{}
		}},
		{"{user} sends the relay a MESSAGE whose body holds every byte value", func(c call) result {
			c.act(proxiesToRelay, mm1sip.Message)
			c.body = everyByte()
			c.within(2, func(ctx context.Context) error {
				_, err := c.user(0).Agent.Send(ctx, mime.New(mms.MediaType, c.body))
				return err
			})
			return result{}
		}},
		{"the relay sends {user} a MESSAGE whose body holds every byte value", func(c call) result {
			return c.relaySends(c.user(0), mime.New(mms.MediaType, everyByte()))
		}},
		{"the relay receives the MESSAGE", func(c call) result { _, r := c.arrives(catalog.Relay); return r }},
		{"the UA receives the MESSAGE", func(c call) result { _, r := c.arrives(catalog.UA); return r }},
		{"the relay receives the MESSAGE with its body unchanged", func(c call) result { return c.arrivesUnchanged(catalog.Relay) }},
		{"the UA receives the MESSAGE with its body unchanged", func(c call) result { return c.arrivesUnchanged(catalog.UA) }},
		{"a MESSAGE from the relay reaches {user}", func(c call) result {
			c.relaySends(c.user(0), mime.New("text/plain", []byte("Are you there?")))
			e, r := c.arrives(catalog.UA)
			if own := c.user(0).Agent.Contact(); e != nil && e.SIP.RequestURI().Port != own.Port {
				return shownBy(e, rules.Breach("it went to %s, not to %s", e.SIP.URI, own))
			}
			return r
		}},
		{"a MESSAGE from the relay does not reach {user}", func(c call) result {
			c.relaySends(c.user(0), mime.New("text/plain", []byte("Are you there?")))
			// A final response shows that the HSP has dealt with it, so there is nothing to wait for.
			if e, r := c.answer(); e == nil && r.Outcome != rules.Broken {
				return r
			}
			if reached := c.recent(isProxiedTo(catalog.UA)); len(reached) > 0 {
				return shownBy(reached[0], rules.Breach("%s", reached[0].SIP.StartLine()))
			}
			return rules.OK()
		}},
	}...)
}

// relayPeerSteps work the simulated relay, for a UA or an HSP under test.
func relayPeerSteps() []step {
	terminate := func(c call, reason string) result {
		return c.relaySends(c.user(0), relay.Status(mmsstatus.New(mmsstatus.Termination, mmsstatus.Terminated, reason)))
	}
	deny := func(c call, reason string) result {
		c.session.Relay.Treat(c.user(0).User.Public, func(p *relay.Policy) { p.Denied, p.Reason = true, reason })
		return result{}
	}
	return []step{
		{"the relay denies {user} service for the reason {string}", func(c call) result { return deny(c, c.args[1]) }},
		{"the relay denies {user} service and gives no reason", func(c call) result { return deny(c, "") }},
		{"the relay terminates {user}'s service for the reason {string}", func(c call) result { return terminate(c, c.args[1]) }},
		{"the relay terminates {user}'s service and gives no reason", func(c call) result { return terminate(c, "") }},
	}
}

// everyByte ends in NULs, which code that takes a body for a string cuts off.
func everyByte() []byte {
	body := make([]byte, 258)
	for i := range 256 {
		body[i] = byte(i + 1)
	}
	return body
}

func (c call) relaySends(actor *lab.Actor, body mime.Entity) result {
	cause := proxiesToUA
	if c.profile.Role == catalog.UA {
		cause = "" // our own HSP does the proxying
	}
	c.act(cause, mm1sip.Message, mm1sip.StatusRegistered, mm1sip.StatusDenied, mm1sip.StatusTerminated)
	c.body = body.Body
	c.within(1, func(ctx context.Context) error {
		_, err := c.session.Relay.Send(ctx, actor.User.Public, body)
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
	if len(c.recent(isProxiedTo(peer))) == 0 {
		if e, r := c.answer(); e == nil {
			r.SilentAt = peer
			return nil, r.Because(c.cause)
		} else if !e.SIP.IsSuccess() {
			return nil, shownBy(e, rules.Breach("the HSP answered %d %s itself", e.SIP.Status, e.SIP.Reason)).Because(c.cause)
		}
	}
	e, r := c.expect(peer, isProxiedTo(peer))
	return e, r.Because(c.cause)
}

func (c call) arrivesUnchanged(peer catalog.Role) result {
	e, r := c.arrives(peer)
	if e == nil {
		return r
	}
	return shownBy(e, rules.SameBytes(c.body, e.SIP.Body))
}
