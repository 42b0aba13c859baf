package sessionsteps

import (
	"context"
	"errors"
	"strconv"
	"sync"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/lab/sessionlab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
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

func (c call) invitesForType(actor *lab.Actor, contentType string) result {
	return c.invite(actor, sessionOffer{contentType: contentType})
}

func (c call) invitesForDescribedFiles(actor *lab.Actor, count int64) result {
	return c.invite(actor, sessionOffer{files: filesOf(count), described: true})
}

func (c call) invitesUntilRinging(actor *lab.Actor) result {
	return c.invite(actor, sessionOffer{ringing: true})
}

func (c call) setsUpForSecondApplication(actor *lab.Actor) result {
	if apps := c.Profile.Push.Apps(); len(apps) > 1 {
		return c.setUp(actor, sessionOffer{application: apps[1]})
	}
	return rules.Skip("the profile names fewer than two push.applications")
}

func (c call) setsUpWithSenderRefreshing(actor *lab.Actor, seconds int64) result {
	return c.setUp(actor, sessionOffer{timer: sip.Timer{Seconds: seconds, Refresher: "uac"}})
}

func (c call) setsUpWithReceiverRefreshing(actor *lab.Actor, seconds int64) result {
	return c.setUp(actor, sessionOffer{timer: sip.Timer{Seconds: seconds, Refresher: "uas"}})
}

func (c call) sendsRefresh() result {
	return c.inCall("", func(ctx context.Context) error { return c.state.call.Offer(ctx, sip.INVITE) })
}

func (c call) dropsFirstStream() result {
	return c.inCall("", func(ctx context.Context) error { return c.state.call.Drop(ctx, c.state.call.Streams()[0]) })
}

func (c call) releasesSession() result {
	return c.inCall("PUSH-7.3.1.2-1", func(ctx context.Context) error { return c.state.call.Release(ctx) })
}

func (c call) cancelsInvite() result {
	if c.state.withdraw == nil {
		return rules.Unclear("no INVITE is under way")
	}
	c.Act("")
	c.Problem = c.state.withdraw()
	return result{}
}

// setUp sees a session through to where the SUT has accepted it.
func (c call) setUp(actor *lab.Actor, offer sessionOffer) result {
	if r := c.invite(actor, offer); !r.Holds() {
		return r
	}
	return steps.Given(c.sessionAccepted(), acceptsSession)
}

// inCall has the simulated sender send a request within its session.
func (c call) inCall(cause string, request func(context.Context) error) result {
	if c.state.call == nil {
		return rules.Unclear("there is no session").Because(acceptsSession)
	}
	c.Act(cause)
	c.Within(2, request)
	return result{}
}

// invite sends the INVITE, and sees to it that the session is left ended. The sender never refreshes by itself.
func (c call) invite(actor *lab.Actor, offer sessionOffer) result {
	w := c.state
	agent, r := c.newInvitation(actor, offer)
	if !r.Holds() {
		return r
	}
	c.Act(acceptsSession)
	if offer.ringing {
		return c.ring(agent)
	}
	c.Within(2, func(ctx context.Context) (err error) {
		w.call, err = agent.Invite(ctx, w.invitation)
		return err
	})
	if started := w.call; started != nil {
		c.Defer(func(later steps.Call) { later.Within(1, started.Bye) })
	}
	return result{}
}

func (c call) newInvitation(actor *lab.Actor, offer sessionOffer) (*pushsession.Agent, result) {
	w := c.state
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
	w.push = pushsender.Push{To: actor.User, PushFields: hook.PushFields{Applications: c.Profile.Push.Apps()[:1], Initiator: offer.initiator}, Files: parts}
	if offer.application != "" {
		w.push.Applications = []string{offer.application}
	}
	var err error
	if w.media, err = sessionlab.NewMedia(c.Session, catalog.PushSender); err != nil {
		return nil, steps.Trouble(err)
	}
	agent, invitation, done, err := pushlab.Of(c.Session.Lab).Sender.Invitation(w.push, pushsender.Sessions{Media: w.media, Style: pushsession.Style{Plain: !offer.described}})
	if err != nil {
		return nil, steps.Trouble(err)
	}
	c.Session.Defer(func(context.Context) { done() })
	invitation.Manner = pushsession.Manner{Timer: offer.timer, Neglectful: true}
	w.invitation = invitation
	return agent, result{}
}

// ring leaves an INVITE under way, once a provisional response from the terminal has come back.
func (c call) ring(agent *pushsession.Agent) result {
	cancel := make(chan struct{})
	outcome := make(chan error, 1)
	invitation := c.state.invitation
	invitation.Cancel = cancel
	ctx, stop := context.WithTimeout(context.WithoutCancel(c.Ctx), 4*c.AnswerTime())
	go func() {
		started, err := agent.Invite(ctx, invitation)
		if err == nil {
			err = errors.Join(errors.New("the INVITE was accepted"), started.Bye(ctx))
		}
		outcome <- err
	}()
	c.state.withdraw = sync.OnceValue(func() error {
		defer stop()
		close(cancel)
		return <-outcome
	})
	withdraw := c.state.withdraw
	c.Session.Defer(func(context.Context) { _ = withdraw() }) // only its end matters
	_, r := c.sessions().Expect(catalog.PushSender, func(e *event) bool { return e.FromSUT() && e.SIP != nil && e.SIP.Status == 180 })
	return steps.Given(r, "")
}

// finalResponse returns the SUT's final response to the simulated sender's latest request with the method.
func (c call) finalResponse(method string) (*event, result) {
	requests := c.sessions().Recent(func(e *event) bool {
		return !e.FromSUT() && e.From.Role != catalog.PushReceiver && e.Is(method)
	})
	switch {
	case len(requests) == 0:
		return nil, steps.InTurn(c.Alive, func() result { return rules.Unclear("the %s could not be sent: %v", method, c.Problem) })
	case requests[len(requests)-1].Answer == nil:
		return nil, steps.ShownBy(requests[len(requests)-1], c.Silence())
	}
	return requests[len(requests)-1].Answer, result{}
}

func (c call) sessionAnswers(method string, status int) result {
	e, r := c.finalResponse(method)
	if e == nil {
		return r
	}
	return steps.ShownBy(e, rules.Wrong(e.SIP.StartField()).Due(strconv.Itoa(status)).
		Unless(e.SIP.Status == status, "%d %s", e.SIP.Status, e.SIP.Reason))
}

func (c call) sessionAccepted() result { return c.sessionAnswers(sip.INVITE, 200) }
