package sessionsteps

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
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

func (c call) hasPlainTerminal(actor *lab.Actor) result {
	return c.hasSessionTerminal(actor, func(*pushreceiver.Features) {})
}

// hasInbox registers a terminal that takes each file in the same way.
func (c call) hasInbox(actor *lab.Actor, inbox msrpnet.Inbox) result {
	return c.hasSessionTerminal(actor, func(f *pushreceiver.Features) {
		f.Sessions.Terms.Inbox = func(int) msrpnet.Inbox { return inbox }
	})
}

// hasSessionTerminal registers a terminal for both modes, and sees to it that its sessions are left ended.
func (c call) hasSessionTerminal(actor *lab.Actor, change func(*pushreceiver.Features)) result {
	if c.Profile.Has(catalog.SecureUserPlane) && c.Profile.TLS.Own == nil {
		return rules.Skip("the profile lacks tls.certificate, which MSRP over TLS needs")
	}
	calls := &pushsession.Calls{}
	features := c.Features()
	features.Methods = []string{sip.MESSAGE, sip.INVITE}
	features.Sessions.Calls = calls
	change(&features)
	r := c.HasTerminal(actor, features)
	ringing := c.state.ringing
	c.state.ringing = nil
	c.state.terminalCalls = calls
	c.Defer(func(later steps.Call) { newCall(later).endSessions(calls, ringing) })
	return r
}

func (c call) endSessions(calls *pushsession.Calls, ringing chan struct{}) {
	if ringing != nil {
		close(ringing)
	}
	// An INVITE that is left unanswered would hold up the next push to the user.
	c.Until(c.QuietTime(), func() bool {
		return !slices.ContainsFunc(session.Of(c.Judge).Events, func(e *event) bool { return e.Invites() && e.Answer == nil })
	})
	c.Within(1, func(ctx context.Context) error {
		calls.HangUp(ctx)
		return nil
	})
}

func (c call) hasTerminalWithGRUU(actor *lab.Actor) result {
	return c.hasSessionTerminal(actor, func(f *pushreceiver.Features) { f.Instance = 1 })
}

func (c call) hasTerminalWithMinimum(actor *lab.Actor, seconds int64) result {
	return c.hasSessionTerminal(actor, func(f *pushreceiver.Features) { f.Sessions.Terms.MinInterval = seconds })
}

func (c call) hasRefusingTerminal(actor *lab.Actor) result {
	r := c.hasPlainTerminal(actor)
	for _, terminal := range c.Terminals(actor) {
		terminal.Refuse(hook.Refused)
	}
	return r
}

func (c call) hasRingingTerminal(actor *lab.Actor) result {
	return c.hasSessionTerminal(actor, func(f *pushreceiver.Features) {
		c.state.ringing = make(chan struct{})
		f.Sessions.Terms.Ring = c.state.ringing
	})
}

func (c call) hasPausingTerminal(actor *lab.Actor) result {
	return c.hasInbox(actor, msrpnet.Inbox{Delay: c.QuietTime() / 2})
}

func (c call) hasChunkRefusingTerminal(actor *lab.Actor, status int64) result {
	return c.hasInbox(actor, msrpnet.Inbox{Insistent: true, Admit: func(*msrp.Frame, int64) int { return int(status) }})
}

func (c call) hasKeepAliveTerminal(actor *lab.Actor) result {
	return c.hasInbox(actor, msrpnet.Inbox{KeepAlive: true})
}

func (c call) hasFailingTerminal(actor *lab.Actor) result {
	return c.hasInbox(actor, msrpnet.Inbox{Fail: 403})
}

func (c call) hasSlowTerminal(actor *lab.Actor, seconds, slowFile int64) result {
	return c.hasSessionTerminal(actor, func(f *pushreceiver.Features) {
		f.Sessions.Terms.Manner = pushsession.Manner{Timer: sip.Timer{Seconds: seconds}, NoUpdate: true, Neglectful: true}
		f.Sessions.Terms.Inbox = func(n int) msrpnet.Inbox {
			if n == int(slowFile)-1 {
				return msrpnet.Inbox{Delay: slowResponse, ReportDelay: slowReport}
			}
			return msrpnet.Inbox{}
		}
	})
}

func (c call) isRegisteredForPush(actor *lab.Actor) result {
	if c.Profile.Has(catalog.MSRP) { // the sender may choose either method
		return c.hasPlainTerminal(actor)
	}
	return c.HasTerminal(actor, c.Features())
}
