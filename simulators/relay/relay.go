// Package relay simulates the MMS Relay/Server of 3GPP2 X.S0016-312.
package relay

import (
	"context"
	"sync"

	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Config sets up a relay.
type Config struct {
	Endpoint   *sipnet.Endpoint
	URI        sip.URI
	Uploads    string // the HTTP URI below which each user gets one
	Subscriber func(sip.URI) (profile.User, bool)
	// Route returns the Route URI and the next hop for a user whose third-party REGISTER had the given
	// Contact. It is also asked, with no URI, about a user who has had none.
	Route func(contact sip.URI) (sip.URI, sipnet.Addr)
	// Certified serves only an HSP that has shown a valid client certificate.
	Certified bool
}

// A Policy is how the relay treats a user.
type Policy struct {
	Denied     bool
	Reason     string // of the denial; may be empty
	Expiration int64  // for Call-Info, in place of the registration's time
	Answer     int    // the status for every MESSAGE from the user, or 0 to act on each
}

// A Server is a running relay. It ends when its endpoint is closed.
type Server struct {
	config Config

	mu       sync.Mutex
	accounts map[string]*account
}

// An account is what the relay knows of one identity. The server's mutex guards it.
type account struct {
	identity sip.URI
	policy   Policy
	registration
	sending sipnet.Turns
}

// Start serves the configured endpoint.
func Start(config Config) *Server {
	s := &Server{config: config, accounts: map[string]*account{}}
	config.Endpoint.Serve(s.handle)
	return s
}

// Treat changes the policy for one user.
func (s *Server) Treat(user sip.URI, change func(*Policy)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.accountOf(user).policy)
}

// Forget drops all that the relay knows of a user.
func (s *Server) Forget(user sip.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.accounts, user.Identity())
}

// accountOf keeps nothing for an identity that is no subscriber's. The caller holds s.mu.
func (s *Server) accountOf(identity sip.URI) *account {
	user, known := s.config.Subscriber(identity)
	if !known {
		return &account{identity: identity}
	}
	a := s.accounts[user.Public.Identity()]
	if a == nil {
		a = &account{identity: user.Public}
		s.accounts[user.Public.Identity()] = a
	}
	return a
}

func (s *Server) handle(ctx context.Context, request *sipnet.Request) {
	switch {
	case request.Method != sip.REGISTER && request.Method != sip.MESSAGE:
		request.AnswerOther(sip.REGISTER, sip.MESSAGE)
	case s.config.Certified && (!request.Proof.Presented || request.Proof.Problem != nil):
		request.Answer(403)
	case request.Method == sip.REGISTER:
		s.register(ctx, request)
	default:
		s.receive(request)
	}
}

func (s *Server) receive(request *sipnet.Request) {
	s.mu.Lock()
	answer := s.accountOf(request.AddressURI("From")).policy.Answer
	s.mu.Unlock()
	switch {
	case answer != 0:
		request.Answer(answer)
	case payload.Read(request.Get("Content-Type"), request.Body).PDU != nil:
		request.Answer(200)
	default:
		response := request.Reply(415)
		response.Add("Accept", mms.MediaType+", multipart/related")
		request.Respond(response)
	}
}

// Send sends a user a MESSAGE by way of the HSP, and returns the final response.
// The entity's headers become headers of the request.
func (s *Server) Send(ctx context.Context, user sip.URI, body mime.Entity) (*sip.Message, error) {
	s.mu.Lock()
	a := s.accountOf(user)
	s.mu.Unlock()
	return s.send(ctx, a, a.sending.Queue(), body)
}

func (s *Server) send(ctx context.Context, a *account, turn sipnet.Turn, body mime.Entity) (response *sip.Message, err error) {
	err = turn.Do(ctx, func() error {
		s.mu.Lock()
		route, next := s.config.Route(a.hsp)
		s.mu.Unlock()
		route.Params = route.Params.With("lr", "")
		request := s.config.Endpoint.NewRequest(sip.MESSAGE, a.identity, s.config.URI, a.identity)
		request.Add("Route", route.Bracketed())
		for _, header := range body.Headers {
			request.Set(header.Name, header.Value)
		}
		request.Body = body.Body
		response, err = s.config.Endpoint.Do(ctx, request, next)
		return err
	})
	return response, err
}
