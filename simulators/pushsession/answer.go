package pushsession

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Terms are how a receiver answers an invitation.
type Terms struct {
	Manner
	Types   []string // that it takes, which may hold * and type/*
	MaxSize int64    // 0 for any
	// Inbox gives the inbox of the nth stream.
	Inbox func(n int) msrpnet.Inbox
	// Lenient takes any stream that is offered, and leaves its faults to the rules.
	Lenient bool
	// Ring, if set, makes it ring and never answer. It gives up when that is closed.
	Ring <-chan struct{}
}

// Answer accepts or refuses the first INVITE of a session.
func (a *Agent) Answer(ctx context.Context, request *sipnet.Request, terms Terms) {
	c := a.newCall(terms.Manner)
	if a.Calls.isFull() {
		request.Answer(486)
		return
	}
	response := c.grant(request)
	if response.IsSuccess() {
		status := ring(ctx, request, terms.Ring)
		if status == 0 {
			status = c.take(ctx, request.Message, terms)
		}
		if status != 0 {
			response = request.Reply(status)
		}
	}
	if !response.IsSuccess() {
		c.Abandon()
		request.Respond(response)
		return
	}
	response.Add("Record-Route", request.All("Record-Route")...)
	c.describe(response)
	c.begin(sipnet.Callee(request.Message, response), request.Message)
	c.accept(ctx, request, response)
}

// ring returns the status that ends the ringing, or 0 if it is not to ring.
func ring(ctx context.Context, request *sipnet.Request, until <-chan struct{}) int {
	if until == nil {
		return 0
	}
	request.Answer(180)
	select {
	case <-request.Cancelled():
		return 487
	case <-ctx.Done():
	case <-until:
	}
	return 480
}

func (c *Call) accept(ctx context.Context, request *sipnet.Request, response *sip.Message) {
	if err := request.Accept(ctx, response); errors.Is(err, sipnet.ErrNoACK) {
		_ = c.Bye(ctx) // the session is over either way
	}
}

// grant starts the response to an INVITE or UPDATE, and the timer with it (RFC 4028 9).
func (c *Call) grant(request *sipnet.Request) *sip.Message {
	asked, _ := request.Timer("Session-Expires") // the rules judge its form
	least, _ := request.Timer("Min-SE")
	supported, own := request.Lists("Supported", "timer"), max(c.manner.MinInterval, sip.MinSessionInterval)
	if supported && asked.Seconds > 0 && asked.Seconds < own {
		response := request.Reply(422)
		response.Add("Min-SE", fmt.Sprint(own))
		return response
	}
	most := max(cmp.Or(c.manner.Timer.Seconds, defaultInterval), least.Seconds, own)
	timer := sip.Timer{Seconds: min(cmp.Or(asked.Seconds, most), most), Refresher: cmp.Or(asked.Refresher, "uac")}
	response := request.Reply(200)
	if supported {
		response.Add("Require", "timer")
	} else {
		timer.Refresher = "uas"
	}
	c.introduce(response, timer)
	c.setTimer(timer.Seconds, timer.Refresher == "uas")
	return response
}

// take opens a session for each stream that it can take. It returns the status of a refusal, or 0.
func (c *Call) take(ctx context.Context, invite *sip.Message, terms Terms) int {
	offer := sdp.In(invite.Get("Content-Type"), invite.Body)
	if offer == nil || len(offer.Streams) > maxStreams {
		return 488
	}
	if !slices.ContainsFunc(offer.Streams, func(s sdp.Stream) bool { return c.agent.suits(s, terms) }) {
		return 488
	}
	c.terms = &terms
	c.follow(ctx, offer)
	return 0
}

// follow brings the streams into line with an offer. A sender takes no new ones.
func (c *Call) follow(ctx context.Context, offer *sdp.Description) {
	streams := slices.Clone(c.Streams())
	for n, offered := range offer.Streams[:min(len(offer.Streams), maxStreams)] {
		if n == len(streams) {
			streams = append(streams, c.answer(ctx, n, offered))
		} else if !offered.IsOpen() {
			c.shut(streams[n])
		} else if before := streams[n].Peer; c.terms != nil && offered.Get("file-transfer-id") != before.Get("file-transfer-id") {
			c.shut(streams[n])
			streams[n] = c.answer(ctx, n, offered)
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.streams = streams
}

// answer opens a session for the nth stream, or declines it.
func (c *Call) answer(ctx context.Context, n int, offered sdp.Stream) *Stream {
	s, terms := &Stream{Peer: offered, own: sdp.Mirror(offered)}, c.terms
	if terms == nil || !c.agent.suits(offered, *terms) {
		return s
	}
	if session, err := c.agent.open(ctx, terms.inbox(n)); err == nil {
		s.Session, s.own.Path, s.own.Protocol, s.own.Direction = session, session.Path(), c.agent.protocol(), sdp.RecvOnly
		s.own.Types, s.own.MaxSize = terms.accepted(), terms.MaxSize
	}
	return s
}

// accepted adds the containers that every MSRP endpoint takes (RFC 4975 7.3.1, 13).
func (t Terms) accepted() []string {
	if slices.Contains(t.Types, "*") {
		return []string{"*"}
	}
	return append(slices.Clone(t.Types), msrp.CPIM, "multipart/mixed", "multipart/alternative")
}

func (a *Agent) suits(offered sdp.Stream, terms Terms) bool {
	if terms.Lenient || !offered.IsOpen() {
		return offered.IsOpen() && offered.IsMSRP()
	}
	file, _ := offered.File()
	common := func(media string) bool { return sdp.Covers(terms.accepted(), media) || strings.Contains(media, "*") }
	return offered.Protocol == a.protocol() && slices.ContainsFunc(offered.Types(), common) &&
		(file.Type == "" || common(file.Type)) && (terms.MaxSize == 0 || file.Size <= terms.MaxSize)
}

func (t Terms) inbox(n int) msrpnet.Inbox {
	inbox := t.Inbox(n)
	admit := inbox.Admit
	inbox.Admit = func(chunk *msrp.Frame, end int64) int {
		switch {
		case !t.Lenient && !sdp.Covers(t.accepted(), chunk.Get("Content-Type")) && chunk.Body != nil:
			return 415
		case t.MaxSize > 0 && max(end, chunk.Range().Total) > t.MaxSize:
			return 413
		case admit != nil:
			return admit(chunk, end)
		}
		return 200
	}
	return inbox
}

// update answers a re-INVITE or an UPDATE.
func (c *Call) update(ctx context.Context, request *sipnet.Request) {
	c.mu.Lock()
	crossed := c.offering && request.Method == sip.INVITE
	c.mu.Unlock()
	if crossed {
		request.Answer(491)
		return
	}
	response := c.grant(request)
	if !response.IsSuccess() {
		request.Respond(response)
		return
	}
	c.dialog.Retarget(request.Message)
	offer := sdp.In(request.Get("Content-Type"), request.Body)
	if offer != nil {
		c.follow(ctx, offer)
	}
	if offer != nil || request.Method == sip.INVITE {
		c.describe(response)
	}
	if request.Method == sip.INVITE {
		c.accept(ctx, request, response)
	} else {
		request.Respond(response)
	}
}
