package steps

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// The requirements that most scenarios with a receiver in session mode rest on.
const (
	acceptsSession = "PUSH-7.3.1.1-11"
	takesSends     = "PUSH-7.3.1.1-17"
	validAnswers   = "PUSH-7.3.1.1-7"
)

// A sessionOffer is what the simulated sender invites to.
type sessionOffer struct {
	files       []int64 // their sizes
	described   bool    // with the attributes of file transfer
	contentType string  // in place of one that the applications take
	application string
	initiator   string
	timer       sip.Timer
	ringing     bool // do not wait for the final response
}

// invitationSteps work the simulated sender's signalling.
func invitationSteps() []step {
	setUp := func(c call, offer sessionOffer) result {
		return inTurn(func() result { return c.invite(c.user(0), offer) }, func() result { return given(c.sessionAccepted(), acceptsSession) })
	}
	return []step{
		{"{user} is invited to a session", func(c call) result { return c.invite(c.user(0), sessionOffer{}) }},
		{"{user} is invited to a session for content of the type {string}", func(c call) result {
			return c.invite(c.user(0), sessionOffer{contentType: c.args[1]})
		}},
		{"{user} is invited to a session for {int} files that file selectors describe", func(c call) result {
			return c.invite(c.user(0), sessionOffer{files: c.filesOf(1), described: true})
		}},
		{"{user} is invited to a session, and her terminal rings", func(c call) result { return c.invite(c.user(0), sessionOffer{ringing: true}) }},
		{"{user} has accepted a session", func(c call) result { return setUp(c, sessionOffer{}) }},
		{"{user} has accepted a session for the second application", func(c call) result {
			if apps := c.profile.Push.Apps(); len(apps) > 1 {
				return setUp(c, sessionOffer{application: apps[1]})
			}
			return rules.Skip("the profile names fewer than two push.applications")
		}},
		{"{user} has accepted a session of {int} seconds that the sender is to refresh", func(c call) result {
			return setUp(c, sessionOffer{timer: sip.Timer{Seconds: c.number(1), Refresher: "uac"}})
		}},
		{"{user} has accepted a session of {int} seconds that the receiver is to refresh", func(c call) result {
			return setUp(c, sessionOffer{timer: sip.Timer{Seconds: c.number(1), Refresher: "uas"}})
		}},
		{"the push sender refreshes the session with a re-INVITE", func(c call) result {
			return c.inCall("", func(ctx context.Context) error { return c.inSession.call.Offer(ctx, sip.INVITE) })
		}},
		{"the push sender closes the first stream with a re-INVITE", func(c call) result {
			return c.inCall("", func(ctx context.Context) error { return c.inSession.call.Drop(ctx, c.inSession.call.Streams()[0]) })
		}},
		{"the push sender ends the session with BYE", func(c call) result {
			return c.inCall("PUSH-7.3.1.2-1", func(ctx context.Context) error { return c.inSession.call.Release(ctx) })
		}},
		{"the push sender cancels the INVITE", func(c call) result {
			if c.inSession.withdraw == nil {
				return rules.Unclear("no INVITE is under way")
			}
			c.act("")
			c.problem = c.inSession.withdraw()
			return result{}
		}},
	}
}

// inCall has the simulated sender send a request within its session.
func (c call) inCall(cause string, request func(context.Context) error) result {
	if c.inSession.call == nil {
		return rules.Unclear("there is no session").Because(acceptsSession)
	}
	c.act(cause)
	c.within(2, request)
	return result{}
}

// invite sends the INVITE, and sees to it that the session is left ended. The sender never refreshes by itself.
func (c call) invite(actor *lab.Actor, offer sessionOffer) result {
	w := &c.inSession
	agent, r := c.newInvitation(actor, offer)
	if !r.Holds() {
		return r
	}
	c.act(acceptsSession)
	if offer.ringing {
		return c.ring(agent)
	}
	c.within(2, func(ctx context.Context) (err error) {
		w.call, err = agent.Invite(ctx, w.invitation)
		return err
	})
	if started := w.call; started != nil {
		c.session.Defer(func(ctx context.Context) {
			newCall(ctx, c.World, nil).within(1, started.Bye)
		})
	}
	return result{}
}

func (c call) newInvitation(actor *lab.Actor, offer sessionOffer) (*pushsession.Agent, result) {
	w := &c.inSession
	if offer.files == nil {
		offer.files = []int64{fileSize}
	}
	parts, r := c.newFiles(offer.files...)
	if !r.Holds() {
		return nil, r
	}
	if offer.contentType != "" {
		parts[0].ContentType = offer.contentType
	}
	w.push = pushsender.Push{To: actor.User, PushFields: hook.PushFields{Applications: c.profile.Push.Apps()[:1], Initiator: offer.initiator}, Files: parts}
	if offer.application != "" {
		w.push.Applications = []string{offer.application}
	}
	var err error
	if w.media, err = c.session.NewMedia(catalog.PushSender); err != nil {
		return nil, trouble(err)
	}
	agent, invitation, done, err := c.session.Push.Sender.Invitation(w.push, pushsender.Sessions{Media: w.media, Style: pushsession.Style{Plain: !offer.described}})
	if err != nil {
		return nil, trouble(err)
	}
	c.session.Defer(func(context.Context) { done() })
	invitation.Manner = pushsession.Manner{Timer: offer.timer, Neglectful: true}
	w.invitation = invitation
	return agent, result{}
}

// ring leaves an INVITE under way, once a provisional response from the terminal has come back.
func (c call) ring(agent *pushsession.Agent) result {
	cancel, outcome := make(chan struct{}), make(chan error, 1)
	invitation := c.inSession.invitation
	invitation.Cancel = cancel
	ctx, stop := context.WithTimeout(context.WithoutCancel(c.ctx), 4*c.answerTime())
	go func() {
		started, err := agent.Invite(ctx, invitation)
		if err == nil {
			err = errors.Join(errors.New("the INVITE was accepted"), started.Bye(ctx))
		}
		outcome <- err
	}()
	c.inSession.withdraw = sync.OnceValue(func() error {
		defer stop()
		close(cancel)
		return <-outcome
	})
	withdraw := c.inSession.withdraw
	c.session.Defer(func(context.Context) { _ = withdraw() }) // only its end matters
	_, r := c.sessions().expect(catalog.PushSender, func(e *sessionEvent) bool { return e.FromSUT() && e.SIP != nil && e.SIP.Status == 180 })
	return given(r, "")
}

// finalResponse returns the SUT's final response to the simulated sender's latest request with the method.
func (c call) finalResponse(method string) (*sessionEvent, result) {
	requests := c.sessions().recent(func(e *sessionEvent) bool {
		return !e.FromSUT() && e.From.Role != catalog.PushReceiver && e.Is(method)
	})
	switch {
	case len(requests) == 0:
		return nil, inTurn(c.alive, func() result { return rules.Unclear("the %s could not be sent: %v", method, c.problem) })
	case requests[len(requests)-1].Answer == nil:
		return nil, shownBy(requests[len(requests)-1], c.silence())
	}
	return requests[len(requests)-1].Answer, result{}
}

func (c call) sessionAnswers(method, statuses string) result {
	e, r := c.finalResponse(method)
	if e == nil {
		return r
	}
	return shownBy(e, rules.Require(strings.Contains(statuses, strconv.Itoa(e.SIP.Status)), "%d %s", e.SIP.Status, e.SIP.Reason))
}

func (c call) sessionAccepted() result { return c.sessionAnswers(sip.INVITE, "200") }
