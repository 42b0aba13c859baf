package hsp

import (
	"cmp"
	"context"
	"net/netip"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// proxy forwards a request to a user's latest contact or to the relay, and nowhere else (RFC 3261 16).
func (s *Server) proxy(ctx context.Context, request *sipnet.Request) {
	onward := decrement(request.Message)
	if onward == nil {
		request.Answer(483)
		return
	}
	endpoint, next, refusal := s.route(ctx, request, onward)
	if refusal != nil {
		request.Respond(refusal)
		return
	}
	s.forward(ctx, request, onward, endpoint, next)
}

// route readies the onward request and returns its next hop, or else the response that refuses it.
func (s *Server) route(ctx context.Context, request *sipnet.Request, onward *sip.Message) (*sipnet.Endpoint, link.Addr, *sip.Message) {
	if s.isPush(request.Message) {
		next, refusal := s.routePush(ctx, request, onward)
		return s.config.Access, next, refusal
	}
	if a := s.find(request.RequestURI()); a != nil {
		contact, next, ok := s.Locate(a.user)
		if !ok {
			return nil, next, request.Reply(480)
		}
		onward.URI = contact.String()
		return s.config.Access, next, nil
	}
	if !request.RequestURI().Same(s.config.RelayURI) {
		return nil, link.Addr{}, request.Reply(404)
	}
	onward.Set("Authorization") // the credentials were meant for the HSP
	return s.config.Core, s.config.Relay, s.admit(request)
}

// admit returns the response that refuses a UA's request to the relay, or nil.
func (s *Server) admit(request *sipnet.Request) *sip.Message {
	if s.config.Policy.Lenient {
		return nil
	}
	a := s.find(request.AddressURI("From"))
	s.mu.Lock()
	defer s.mu.Unlock()
	if a == nil || len(a.live()) == 0 {
		return request.Reply(403)
	}
	_, refusal := s.authenticate(a, request)
	return refusal
}

// Locate returns a user's latest contact and the address that reaches it.
// That address is always on the host that registered, whatever the contact says.
func (s *Server) Locate(user profile.User) (sip.URI, link.Addr, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	live := s.accountOf(user).live()
	if len(live) == 0 {
		return sip.URI{}, link.Addr{}, false
	}
	return live[len(live)-1].contact.URI, s.reach(live[len(live)-1]), true
}

func (s *Server) reach(b binding) link.Addr {
	contact, source := b.contact.URI, b.source
	ip, err := netip.ParseAddr(contact.Host)
	behindNAT := err == nil && ip.Unmap() != source.Addr()
	if behindNAT || !contact.IsSIP() || s.config.Access.Connected(source) {
		return source
	}
	return link.Addr{
		Transport: cmp.Or(contact.Transport(), source.Transport),
		AddrPort:  netip.AddrPortFrom(source.Addr(), uint16(contact.EffectivePort())),
	}
}
