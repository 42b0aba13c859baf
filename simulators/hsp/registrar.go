package hsp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// maxBindings is how many contacts one user may have.
const maxBindings = 16

type binding struct {
	contact sip.Address
	source  link.Addr
	until   time.Time
}

func (b binding) seconds() int64 { return int64(math.Ceil(time.Until(b.until).Seconds())) }

// live drops the bindings that have lapsed, and returns the rest, the latest last.
func (a *account) live() []binding {
	a.bindings = slices.DeleteFunc(a.bindings, func(b binding) bool { return b.seconds() <= 0 })
	return a.bindings
}

func (s *Server) register(ctx context.Context, request *sipnet.Request) {
	a := s.find(request.AddressURI("To"))
	if a == nil && s.config.Policy.Lenient {
		a = s.find(request.AddressURI("From"))
	}
	if a == nil {
		request.Answer(404)
		return
	}
	s.mu.Lock()
	delay := a.policy.Delay
	s.mu.Unlock()
	if delay > 0 && !link.Pause(ctx, delay) {
		return
	}
	s.mu.Lock()
	response := s.answerRegister(a, request)
	var expires int64
	if live := a.live(); len(live) > 0 {
		expires = live[len(live)-1].seconds()
	}
	announce := response.IsSuccess() && request.Has("Contact")
	var turn link.Turn
	if announce {
		turn = a.announcing.Queue()
	}
	s.mu.Unlock()
	request.Respond(response)
	if announce {
		// What the relay answers changes nothing here: the binding stays (3.2.1.1.6).
		_ = turn.Do(ctx, func() error {
			if s.tellSender(ctx, a); !s.config.Relay.IsValid() {
				return nil
			}
			return s.announce(ctx, a, expires)
		})
	}
}

// answerRegister follows 3.2.1.1.2 and RFC 3261 10.3. The caller holds s.mu.
func (s *Server) answerRegister(a *account, request *sipnet.Request) *sip.Message {
	if a.policy.RefuseConcurrent && a.isBusy(request) {
		response := request.Reply(403)
		response.Add("Warning", fmt.Sprintf(`399 %s "Authentication in progress"`, sip.HostPort(s.config.URI.Host, 0)))
		return response
	}
	login, refusal := s.authenticate(a, request)
	if refusal != nil {
		return refusal
	}
	status := a.bind(request)
	response := request.Reply(status)
	if status == 423 {
		response.Add("Min-Expires", strconv.FormatInt(a.policy.MinExpires, 10))
	}
	if status != 200 {
		return response
	}
	live := a.live()
	for _, b := range live {
		b.contact.Params = s.withGRUUs(a, b, request).With("expires", strconv.FormatInt(b.seconds(), 10))
		response.Add("Contact", b.contact.String())
	}
	if len(live) == 1 {
		response.Add("Expires", strconv.FormatInt(live[0].seconds(), 10))
	}
	response.Add("Service-Route", s.serviceRoute(a.policy)...)
	s.prove(a, login, response)
	return response
}

// bind applies a REGISTER's contacts, all or none, and returns the status to answer with.
func (a *account) bind(request *sipnet.Request) int {
	if request.Get("Contact") == "*" {
		if seconds, ok := request.Number("Expires"); !ok || seconds != 0 {
			return 400
		}
		a.bindings = nil
		return 200
	}
	bindings := slices.Clone(a.live())
	for _, contact := range request.Addresses("Contact") {
		seconds, stated := request.ExpiryOf(contact)
		if !stated {
			seconds = a.policy.MaxExpires
		}
		if seconds > 0 && seconds < a.policy.MinExpires {
			return 423
		}
		bindings = slices.DeleteFunc(bindings, func(b binding) bool { return b.contact.URI.Same(contact.URI) })
		if seconds > 0 {
			until := time.Now().Add(time.Duration(min(seconds, a.policy.MaxExpires)) * time.Second)
			bindings = append(bindings, binding{contact, request.Source, until})
		}
	}
	if len(bindings) > maxBindings {
		return 403
	}
	a.bindings = bindings
	return 200
}

func (s *Server) serviceRoute(policy Policy) []string {
	var lines []string
	for _, users := range policy.ServiceRoute {
		var values []string
		for _, user := range users {
			uri := s.config.Access.URI()
			uri.User, uri.Params = user, uri.Params.With("lr", "")
			values = append(values, uri.Bracketed())
		}
		lines = append(lines, strings.Join(values, ", "))
	}
	return lines
}

// Announce sends the relay a third-party REGISTER that no UA has caused, and waits for the answer.
func (s *Server) Announce(ctx context.Context, user profile.User, expires int64) error {
	s.mu.Lock()
	a := s.accountOf(user)
	s.mu.Unlock()
	return a.announcing.Queue().Do(ctx, func() error { return s.announce(ctx, a, expires) })
}

// announce sends the third-party REGISTER of Tables 2 and 6.
func (s *Server) announce(ctx context.Context, a *account, expires int64) error {
	return s.announceTo(ctx, a, expires, s.config.RelayURI, s.config.Relay)
}

func (s *Server) announceTo(ctx context.Context, a *account, expires int64, server sip.URI, next link.Addr) error {
	request := s.config.Core.NewRequest(sip.REGISTER, server, s.config.URI, a.user.Public)
	s.mu.Lock()
	if a.cseq++; a.callID == "" {
		a.callID = request.Get("Call-ID")
	}
	request.Set("Call-ID", a.callID)
	request.Set("CSeq", fmt.Sprint(a.cseq, " ", sip.REGISTER))
	edit := a.policy.Announce
	s.mu.Unlock()
	contact := s.config.URI
	contact.Params = s.config.Core.URI().Params.With("lr", "")
	request.Add("Contact", contact.Bracketed())
	request.Add("Expires", strconv.FormatInt(expires, 10))
	if edit != nil {
		edit(request)
	}
	_, err := s.config.Core.Do(ctx, request, next)
	return err
}
