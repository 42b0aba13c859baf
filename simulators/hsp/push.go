package hsp

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// Push makes the HSP the SIP/IP Core of OMA SIP Push. The sender is on the Core endpoint.
type Push struct {
	Sender         profile.User // its identity, and its credentials
	Addr           link.Addr
	GRUU, RegEvent bool
}

// A PushPolicy is how the HSP treats the sender's requests for a user.
type PushPolicy struct {
	Challenge bool // ask the sender for its credentials

	// The rest is for playing a difficult peer.
	Answer      int           // the status for every push, or 0 to pass each on
	Delay       time.Duration // before a push is dealt with
	NotifyFirst bool          // let the first NOTIFY overtake the response to SUBSCRIBE
}

// pushState is what the HSP keeps of a user for SIP Push.
type pushState struct {
	senderLogin   *account // the nonces that the sender has been given for this user
	announced     bool     // the sender takes the user to be registered
	salt          string   // of its temporary GRUUs
	subscriptions []*subscription
}

// isPush reports whether a request comes from the push sender.
func (s *Server) isPush(request *sip.Message) bool {
	push := s.config.Push
	return push != nil && (!s.config.Relay.IsValid() || push.Sender.Is(request.AddressURI("From")) || len(sippush.Targets(request)) > 0)
}

// routePush readies a sender's request for the terminal that suits it best, or returns the response that refuses it.
func (s *Server) routePush(ctx context.Context, request *sipnet.Request, onward *sip.Message) (link.Addr, *sip.Message) {
	a := s.target(request.RequestURI())
	if a == nil && s.config.Policy.Lenient {
		a = s.find(request.AddressURI("To"))
	}
	if a == nil {
		return link.Addr{}, request.Reply(404)
	}
	policy, refusal := s.admitSender(a, request)
	if refusal != nil {
		return link.Addr{}, refusal
	}
	if link.Pause(ctx, policy.Push.Delay); policy.Push.Answer != 0 {
		return link.Addr{}, request.Reply(policy.Push.Answer)
	}
	onward.Set("Proxy-Authorization")
	onward.Set("P-Preferred-Identity")
	if !onward.Has("P-Asserted-Identity") { // else the sender, which is trusted, has named the initiator
		onward.Add("P-Asserted-Identity", s.config.Push.Sender.Public.Bracketed())
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	b, found := a.terminalFor(request.Message)
	if !found {
		return link.Addr{}, request.Reply(480)
	}
	onward.URI = b.contact.URI.String()
	return s.reach(b), nil
}

// admitSender returns the user's policy, and the challenge or refusal if the sender has yet to prove who it is.
func (s *Server) admitSender(a *account, request *sipnet.Request) (Policy, *sip.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !a.policy.Push.Challenge {
		return a.policy, nil
	}
	if a.push.senderLogin == nil {
		a.push.senderLogin = &account{user: s.config.Push.Sender, policy: Policy{Lenient: a.policy.Lenient, NonceLifetime: time.Minute}}
	}
	// A proxy challenges as a registrar does, under other names (RFC 3261 22.3).
	renamed := *request
	renamed.Message = request.Clone()
	renamed.Set("Authorization", request.All("Proxy-Authorization")...)
	_, refusal := s.authenticate(a.push.senderLogin, &renamed)
	if refusal == nil {
		return a.policy, nil
	}
	challenge := request.Reply(407)
	challenge.Add("Proxy-Authenticate", refusal.Get("WWW-Authenticate"))
	return a.policy, challenge
}

// target returns the account of a public identity or a GRUU, or nil.
func (s *Server) target(uri sip.URI) *account {
	if !uri.Params.Has("gr") || uri.Params.Get("gr") != "" {
		return s.find(uri)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, a := range s.accounts {
		if slices.ContainsFunc(a.live(), func(b binding) bool { return a.temporaryGRUU(b).Same(uri) }) {
			return a
		}
	}
	return nil
}

// terminalFor picks a binding by the GRUU (RFC 5627 6.1) and the preferences (RFC 3841 7.2.4). Of equals it takes the latest.
func (a *account) terminalFor(request *sip.Message) (best binding, found bool) {
	uri, top := request.RequestURI(), 0
	for _, b := range a.live() {
		if gr := uri.Params.Get("gr"); uri.Params.Has("gr") && (gr != b.instance() || gr == "") && !a.temporaryGRUU(b).Same(uri) {
			continue
		}
		if score, allowed := sippush.Score(request, b.contact.Params); (allowed || a.policy.Lenient) && (!found || score >= top) {
			best, top, found = b, score, true
		}
	}
	return best, found
}

func (b binding) instance() string {
	return strings.Trim(b.contact.Params.Get(sippush.InstanceTag), "<>")
}

func (a *account) publicGRUU(b binding) sip.URI {
	uri := a.user.Public
	uri.Params = sip.Params{{Name: "gr", Value: b.instance()}}
	return uri
}

// temporaryGRUU does not show whose it is, and lasts as long as the account.
func (a *account) temporaryGRUU(b binding) sip.URI {
	digest := sha256.Sum256([]byte(a.push.salt + a.user.Public.Identity() + b.instance()))
	return sip.URI{Scheme: "sip", User: fmt.Sprintf("tgruu.%x", digest[:8]), Host: a.user.Public.Host, Params: sip.Params{{Name: "gr"}}}
}

// withGRUUs returns the parameters that a binding has in the response to a REGISTER (RFC 5627 5.2).
func (s *Server) withGRUUs(a *account, b binding, request *sipnet.Request) sip.Params {
	if s.config.Push == nil || !s.config.Push.GRUU || b.instance() == "" || !request.Lists("Supported", "gruu") {
		return b.contact.Params
	}
	if a.push.salt == "" {
		a.push.salt = s.config.Access.IDs().Token()
	}
	return b.contact.Params.With("pub-gruu", `"`+a.publicGRUU(b).String()+`"`).With("temp-gruu", `"`+a.temporaryGRUU(b).String()+`"`)
}

// tellSender passes a change of a user's bindings on: by a third-party REGISTER if it bears on push, and to each watcher (8.1).
func (s *Server) tellSender(ctx context.Context, a *account) {
	if s.config.Push == nil {
		return
	}
	s.mu.Lock()
	var expires int64
	for _, b := range a.live() {
		if len(sippush.AppTags(b.contact.Params)) > 0 {
			expires = max(expires, b.seconds())
		}
	}
	bears, watchers := expires > 0 || a.push.announced, slices.Clone(a.push.subscriptions)
	a.push.announced = expires > 0
	s.mu.Unlock()
	if server := s.config.Push.Sender.Public; bears {
		if server.User != "" { // a REGISTER's Request-URI has none (RFC 3261 10.2)
			server = sip.URI{Scheme: "sip", Host: s.config.Push.Addr.Addr().String(), Port: int(s.config.Push.Addr.Port())}
		}
		_ = s.announceTo(ctx, a, expires, server, s.config.Push.Addr) // the binding stays, whatever the answer
	}
	for _, watcher := range watchers {
		s.notify(ctx, a, watcher)
	}
}
