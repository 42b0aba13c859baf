package steps

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// A slow terminal answers each chunk just within the 30 s that a sender must allow, and reports later still.
const (
	slowResponse = 25 * time.Second
	slowReport   = 90 * time.Second
)

// sessionTerminalSteps give a user a simulated receiver that takes sessions.
func sessionTerminalSteps() []step {
	terminal := func(change func(call, *pushreceiver.Features)) func(call) result {
		return func(c call) result { return c.hasSessionTerminal(c.user(0), change) }
	}
	inbox := func(build func(call) msrpnet.Inbox) func(call) result {
		return terminal(func(c call, f *pushreceiver.Features) {
			inbox := build(c)
			f.Sessions.Terms.Inbox = func(int) msrpnet.Inbox { return inbox }
		})
	}
	const has = "{user} has a terminal that "
	return []step{
		{has + "takes sessions", terminal(func(call, *pushreceiver.Features) {})},
		{has + "takes sessions, and has a GRUU", terminal(func(_ call, f *pushreceiver.Features) { f.Instance = 1 })},
		{has + "takes no session shorter than {int} seconds", terminal(func(c call, f *pushreceiver.Features) { f.Sessions.Terms.MinInterval = c.number(1) })},
		{has + "refuses the session", func(c call) result {
			r := c.hasSessionTerminal(c.user(0), func(call, *pushreceiver.Features) {})
			for _, terminal := range c.push.terminals[c.user(0)] {
				terminal.Refuse(hook.Refused)
			}
			return r
		}},
		{has + "rings, and never answers", terminal(func(c call, f *pushreceiver.Features) {
			c.inSession.ringing = make(chan struct{})
			f.Sessions.Terms.Ring = c.inSession.ringing
		})},
		{has + "pauses before each MSRP response", inbox(func(c call) msrpnet.Inbox { return msrpnet.Inbox{Delay: c.quietTime() / 2} })},
		{has + "refuses each chunk with {int}", inbox(func(c call) msrpnet.Inbox {
			status := int(c.number(1))
			return msrpnet.Inbox{Insistent: true, Admit: func(*msrp.Frame, int64) int { return status }}
		})},
		{has + "sends an empty SEND of its own", inbox(func(call) msrpnet.Inbox { return msrpnet.Inbox{KeepAlive: true} })},
		{has + "follows each message with a failure REPORT", inbox(func(call) msrpnet.Inbox { return msrpnet.Inbox{Fail: 403} })},
		{has + "grants {int} seconds, does not allow UPDATE, and is slow over file {int}", terminal(func(c call, f *pushreceiver.Features) {
			slow := int(c.number(2)) - 1
			f.Sessions.Terms.Manner = pushsession.Manner{Timer: sip.Timer{Seconds: c.number(1)}, NoUpdate: true, Neglectful: true}
			f.Sessions.Terms.Inbox = func(n int) msrpnet.Inbox {
				if n == slow {
					return msrpnet.Inbox{Delay: slowResponse, ReportDelay: slowReport}
				}
				return msrpnet.Inbox{}
			}
		})},
	}
}

// hasSessionTerminal registers a terminal for both modes, and sees to it that its sessions are left ended.
func (c call) hasSessionTerminal(actor *lab.Actor, change func(call, *pushreceiver.Features)) result {
	if c.profile.Has(catalog.SecureUserPlane) && c.profile.TLS.Own == nil {
		return rules.Skip("the profile lacks tls.certificate, which MSRP over TLS needs")
	}
	features, calls := c.features(), &pushsession.Calls{}
	features.Methods, features.Sessions.Calls = []string{sip.MESSAGE, sip.INVITE}, calls
	change(c, &features)
	r, ringing := c.hasTerminal(actor, features), c.inSession.ringing
	c.inSession.ringing, c.inSession.terminalCalls = nil, calls
	c.session.Defer(func(ctx context.Context) {
		c := newCall(ctx, c.World, nil)
		if ringing != nil {
			close(ringing)
		}
		// An INVITE that is left unanswered would hold up the next push to the user.
		c.until(c.quietTime(), func() bool {
			return !slices.ContainsFunc(session.Of(c.judge).Events, func(e *sessionEvent) bool { return e.Invites() && e.Answer == nil })
		})
		c.within(1, func(ctx context.Context) error { calls.HangUp(ctx); return nil })
	})
	return r
}

// sessionCoreSteps judge an HSP under test as the proxy of a session. Its two peers tell what has come through.
func sessionCoreSteps() []step {
	return []step{
		{"the push sender's request is answered with {statuses}", func(c call) result {
			status := 200
			if refusal := new(pushsession.RefusalError); errors.As(c.problem, refusal) {
				status = refusal.Status
			} else if c.problem != nil {
				return c.silence()
			}
			return rules.Require(strings.Contains(c.args[0], strconv.Itoa(status)), "%d", status)
		}},
		{"the terminal receives the {string}", func(c call) result {
			_, r := c.sessions().expect(catalog.PushReceiver, func(e *sessionEvent) bool { return e.To.Role == catalog.PushReceiver && e.Is(c.args[0]) })
			return r
		}},
		{"the terminal ends the session with BYE", func(c call) result {
			if c.inSession.terminalCalls == nil {
				return rules.Unclear("there is no terminal that takes sessions")
			}
			c.act("")
			c.within(2, func(ctx context.Context) error { c.inSession.terminalCalls.HangUp(ctx); return nil })
			return result{}
		}},
		{"the push sender receives the {string}", func(c call) result {
			_, r := c.sessions().expect(catalog.PushSender, func(e *sessionEvent) bool { return e.To.Role == catalog.PushSender && e.Is(c.args[0]) })
			return r
		}},
		{"{user}'s terminal receives each file whole", func(c call) (r result) {
			c.poll(func() bool {
				r = c.allAmong(c.pushedTo(c.user(0)))
				return r.Holds()
			})
			return r
		}},
	}
}
