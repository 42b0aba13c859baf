// Package hsp simulates the Home Serving Proxy of 3GPP2 X.S0016-312: a registrar,
// a proxy between the UAs and the relay, and the sender of third-party REGISTER requests.
package hsp

import (
	"context"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Config sets up an HSP.
type Config struct {
	Domain string
	URI    sip.URI
	// Access faces the UAs and Core the relay. They may be one endpoint.
	Access, Core *sipnet.Endpoint
	RelayURI     sip.URI
	Relay        link.Addr
	Subscriber   func(sip.URI) (profile.User, bool)
	Policy       Policy
	Push         *Push // optional; with it, Relay is too
}

// A Policy is how the HSP treats a user.
type Policy struct {
	MinExpires, MaxExpires int64
	NonceLifetime          time.Duration // 0 for no end
	AKA                    bool
	NextNonce              bool // hand out a new nonce with each 200
	RefuseConcurrent       bool // 403 while a challenge on another Call-ID is unanswered
	Open                   bool // serve requests that carry no credentials
	// Lenient takes any answer to a challenge, and a REGISTER whose To is wrong if its From is right.
	// As a peer, the HSP leaves these faults to the rules, so that they do not hide the rest.
	Lenient bool

	Delay      time.Duration // before each response to REGISTER
	FalseProof bool          // spoil rspauth and AUTN
	// ServiceRoute has one entry per header line, and in it the user part of each URI.
	ServiceRoute [][]string
	// Announce may change a third-party REGISTER before it is sent.
	Announce func(*sip.Message)

	Push PushPolicy
}

// DefaultPolicy is that of a strict and ordinary HSP.
func DefaultPolicy() Policy {
	return Policy{MinExpires: 60, MaxExpires: 3600, ServiceRoute: [][]string{{"orig"}}}
}

// A Server is a running HSP. It ends when its endpoints are closed.
type Server struct {
	config Config

	mu       sync.Mutex
	accounts map[string]*account
	calls    []call
}

// An account is what the HSP knows of one user. The server's mutex guards it.
type account struct {
	user     profile.User
	policy   Policy
	bindings []binding
	auth     authState
	push     pushState

	announcing link.Turns
	callID     string // of its third-party REGISTER requests
	cseq       int
}

// Start serves the configured endpoints.
func Start(config Config) *Server {
	s := &Server{config: config, accounts: map[string]*account{}}
	config.Access.ServeACK(s.forwardACK)
	config.Core.ServeACK(s.forwardACK)
	config.Access.Serve(s.handle)
	if config.Core != config.Access {
		config.Core.Serve(s.handle)
	}
	return s
}

// Treat changes the policy for one user.
func (s *Server) Treat(user profile.User, change func(*Policy)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.accountOf(user).policy)
}

// Forget drops a user's bindings, nonces and policy. The AKA sequence number goes on, as it does in the user's card.
func (s *Server) Forget(user profile.User) {
	s.mu.Lock()
	defer s.mu.Unlock()
	a := s.accountOf(user)
	a.policy, a.bindings, a.auth = s.config.Policy, nil, authState{sqn: a.auth.sqn}
	a.push = pushState{}
}

func (s *Server) accountOf(user profile.User) *account {
	a := s.accounts[user.Public.Identity()]
	if a == nil {
		a = &account{user: user, policy: s.config.Policy}
		s.accounts[user.Public.Identity()] = a
	}
	return a
}

// find returns the account that an identity belongs to, or nil.
func (s *Server) find(identity sip.URI) *account {
	user, ok := s.config.Subscriber(identity)
	if !ok {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.accountOf(user)
}

func (s *Server) handle(ctx context.Context, request *sipnet.Request) {
	switch {
	case request.Method == sip.REGISTER:
		s.register(ctx, request)
	case request.Method == sip.MESSAGE, request.Method == sip.OPTIONS && request.RequestURI().User != "":
		s.proxy(ctx, request)
	case s.isOfSession(request):
		s.proxySession(ctx, request)
	case request.Method == sip.SUBSCRIBE && s.config.Push != nil && s.config.Push.RegEvent:
		s.subscribe(ctx, request)
	default:
		request.AnswerOther(sip.REGISTER, sip.MESSAGE)
	}
}
