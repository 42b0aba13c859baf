package hsp

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// maxCalls is how many of its latest sessions the HSP can route within.
const maxCalls = 4096

// A call is a session whose route the HSP has recorded. Requests within it go to its two ends, and nowhere else.
type call struct {
	id, senderTag    string
	sender, terminal link.Addr
}

// isOfSession reports whether the HSP proxies a request as part of a push session.
func (s *Server) isOfSession(request *sipnet.Request) bool {
	return s.config.Push != nil && slices.Contains([]string{sip.INVITE, sip.BYE, sip.UPDATE}, request.Method)
}

// decrement returns the copy of a request that goes on, or nil if it has no hops left.
func decrement(request *sip.Message) *sip.Message {
	hops, stated := request.Number("Max-Forwards")
	if !stated {
		hops = 71
	}
	if hops == 0 {
		return nil
	}
	onward := request.Clone()
	onward.Set("Max-Forwards", strconv.FormatInt(min(hops-1, 255), 10))
	onward.Set("Route") // every route that the HSP hands out leads to itself
	return onward
}

// proxySession forwards an INVITE from the push sender, or a request within its session from either end.
func (s *Server) proxySession(ctx context.Context, request *sipnet.Request) {
	if request.Method == sip.INVITE {
		request.Trying()
	}
	onward := decrement(request.Message)
	endpoint, next, known := s.within(request.Message)
	switch {
	case onward == nil:
		request.Answer(483)
	case request.Method == sip.INVITE && request.Tag("To") == "":
		s.proxyInvite(ctx, request, onward)
	case !known:
		request.Answer(481)
	case s.forward(ctx, request, onward, endpoint, next) && request.Method == sip.BYE:
		s.forgetCall(request.Get("Call-ID"))
	}
}

func (s *Server) proxyInvite(ctx context.Context, request *sipnet.Request, onward *sip.Message) {
	terminal, refusal := s.routePush(ctx, request, onward)
	if refusal != nil {
		request.Respond(refusal)
		return
	}
	// With two endpoints it records both (RFC 5658).
	var route []string
	for _, endpoint := range slices.Compact([]*sipnet.Endpoint{s.config.Access, s.config.Core}) {
		uri := endpoint.URI()
		uri.Params = uri.Params.With("lr", "")
		route = append(route, uri.Bracketed())
	}
	onward.Set("Record-Route", append(route, request.All("Record-Route")...)...)
	c := call{request.Get("Call-ID"), request.Tag("From"), request.Source, terminal}
	s.mu.Lock()
	s.calls = recent.Add(s.calls, c, maxCalls)
	s.mu.Unlock()
	if !s.forward(ctx, request, onward, s.config.Access, terminal) {
		s.forgetCall(c.id)
	}
}

func (s *Server) forgetCall(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.calls = slices.DeleteFunc(s.calls, func(c call) bool { return c.id == id })
}

// within returns the way to the other end of a request's session.
func (s *Server) within(request *sip.Message) (*sipnet.Endpoint, link.Addr, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(s.calls, func(c call) bool { return c.id == request.Get("Call-ID") })
	switch {
	case at < 0:
		return nil, link.Addr{}, false
	case s.calls[at].senderTag == request.Tag("From"):
		return s.config.Access, s.calls[at].terminal, true
	case s.config.Core.Connected(s.calls[at].sender):
		return s.config.Core, s.calls[at].sender, true
	}
	return s.config.Core, s.config.Push.Addr, true
}

// forward passes a request on and its responses back, and a CANCEL with it. It reports whether the request succeeded.
func (s *Server) forward(ctx context.Context, request *sipnet.Request, onward *sip.Message, endpoint *sipnet.Endpoint, next link.Addr) bool {
	back := func(_ context.Context, response *sip.Message) {
		if response.Status != 100 {
			response.Set("Via", request.All("Via")...)
			request.Respond(response)
		}
	}
	var response *sip.Message
	var err error
	if request.Method == sip.INVITE {
		response, err = endpoint.Invite(ctx, onward, next, sipnet.Inviting{Cancel: request.Cancelled(), Heard: back})
	} else {
		response, err = endpoint.Do(ctx, onward, next)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		request.Answer(408)
	case err != nil || response.Status == 503:
		request.Answer(500)
	default:
		back(ctx, response)
	}
	return err == nil && response.IsSuccess()
}

func (s *Server) forwardACK(ctx context.Context, ack *sip.Message) {
	if endpoint, next, known := s.within(ack); known {
		if onward := decrement(ack); onward != nil {
			_, _ = endpoint.Post(ctx, onward, next) // the 2xx will come again
		}
	}
}
