// Package relay simulates the MMS Relay/Server: a store-and-forward MMSC in memory,
// with MM1 over SIP (3GPP2 X.S0016-312) or over HTTP, MM3, MM4 and MM7.
package relay

import (
	"context"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Config sets up a relay. It has one of SIP and Push, and HTTP, unless it only faces a VASP.
type Config struct {
	Tasks      *link.Tasks
	IDs        *ids.Source
	Subscriber func(sip.URI) (profile.User, bool)
	Features

	HTTP *httpnet.Server
	Base string // the scheme, host and port under which UAs reach HTTP

	SIP *SIP
	// Push sends a PDU to a user of MM1 over HTTP, and SenderHeader names that user in requests.
	Push         func(context.Context, profile.User, []byte) error
	SenderHeader string

	MM3  *MM3  // optional
	MM4  *MM4  // optional
	MM7  *MM7  // optional
	MM10 *MM10 // optional
}

// Features are what a relay offers.
type Features struct {
	AddressHiding, Forwarding, DeferredDelivery bool
	Options
	// NotificationRetry is how long the relay waits for the answer to a notification before it repeats it.
	NotificationRetry time.Duration
	// Lenient accepts any request, as the peer of a UA under test does. It implies Unaware.
	Lenient bool
	// Unaware takes each user to be within reach, registered or not.
	Unaware bool
	Default Policy
}

// A Policy is how the relay treats a user.
type Policy struct {
	Denied     bool
	Reason     string // of the denial; may be empty
	Expiration int64  // for Call-Info, in place of the registration's time
	Direct     bool   // put a small MM into its notification

	// The rest is for playing a difficult peer.
	Answer       int           // the status for every MESSAGE from the user, or 0 to act on each
	Delay        time.Duration // before each response to a MESSAGE
	FetchTime    time.Duration // before each response to a GET
	Mute         bool          // leave retrievals and forward requests unanswered
	ContentFirst bool          // in a notification's multipart
	SubmitStatus mm7.Code      // for every SubmitReq to the user, or 0 to act on each
	EditPDU      func(*mms.PDU)
	EditMessage  func(*sip.Message)
}

// A Server is a running relay. It ends when its tasks and its SIP endpoint are closed.
type Server struct {
	config Config

	mu         sync.Mutex
	accounts   map[string]*account
	messages   map[string]*message  // by Message-ID
	deliveries map[string]*delivery // by token
	routed     map[string]*message  // by the id of an MM4 transaction that awaits its response
	stored     int                  // bytes

	submissions map[string]*submission // by Message-ID
	offers      map[string]*offer      // by Message-ID
}

// An account is what the relay knows of one identity. The server's mutex guards it.
type account struct {
	user   profile.User
	known  bool
	policy Policy
	registration
	screening
	sending link.Turns
	held    []outgoing // for when the user has registered
	box     []*boxed
}

// Start serves the configured sockets.
func Start(config Config) *Server {
	s := &Server{
		config: config, accounts: map[string]*account{},
		messages: map[string]*message{}, deliveries: map[string]*delivery{}, routed: map[string]*message{},
		submissions: map[string]*submission{}, offers: map[string]*offer{},
	}
	if config.HTTP != nil {
		config.HTTP.Serve(s.serveHTTP)
	}
	if config.MM7 != nil {
		config.MM7.Server.Serve(mm7.RSErrorRsp, s.serveMM7)
	}
	if config.SIP != nil {
		config.SIP.Endpoint.Serve(s.serveSIP)
	}
	return s
}

// Treat changes the policy for one user.
func (s *Server) Treat(user sip.URI, change func(*Policy)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.accountOf(user).policy)
}

// Forget drops all that the relay knows of a user, and the MMs that wait for it.
func (s *Server) Forget(user sip.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	a := s.accountOf(user)
	for token, d := range s.deliveries {
		if d.to == a {
			delete(s.deliveries, token)
		}
	}
	s.stored -= a.boxSize()
	delete(s.accounts, user.Identity())
}

// accountOf keeps nothing for an identity that is no subscriber's. The caller holds s.mu.
func (s *Server) accountOf(identity sip.URI) *account {
	if a := s.accounts[identity.Identity()]; a != nil {
		return a
	}
	user, known := s.config.Subscriber(identity)
	if !known {
		return &account{user: profile.User{Public: identity}}
	}
	a := s.accounts[user.Public.Identity()]
	if a == nil {
		a = &account{user: user, known: true, policy: s.config.Default}
		s.accounts[user.Public.Identity()] = a
	}
	return a
}

// accountAt is accountOf for an MMS address.
func (s *Server) accountAt(address string) *account {
	for _, identity := range profile.Identities(address) {
		if a := s.accountOf(identity); a.known {
			return a
		}
	}
	return &account{}
}

// An outgoing is a PDU for a UA. A notification is made only when it is sent.
type outgoing struct {
	pdu      *mms.PDU
	delivery *delivery
}

// tell sends a user a PDU, in its turn, or holds it until the user has registered. The caller holds s.mu.
func (s *Server) tell(a *account, out outgoing) {
	turn := a.sending.Queue()
	s.config.Tasks.Go(func(ctx context.Context) {
		_ = turn.Do(ctx, func() error { return s.sendOut(ctx, a, out) }) // only a notification is tried again
	})
}

func (s *Server) sendOut(ctx context.Context, a *account, out outgoing) error {
	s.mu.Lock()
	confirms := out.pdu != nil && out.pdu.Type().Confirms()
	if s.config.SIP != nil && !a.isLive() && !confirms && !s.config.Lenient && !s.config.Unaware {
		a.held = append(a.held, out)
		s.mu.Unlock()
		return nil
	}
	if out.delivery != nil {
		out.pdu = s.notification(out.delivery)
	}
	if out.pdu == nil || s.config.HTTP == nil {
		s.mu.Unlock()
		return nil
	}
	if s.config.SIP == nil {
		data := a.edited(out.pdu).Encode()
		s.mu.Unlock()
		return s.config.Push(ctx, a.user, data)
	}
	request, next := s.messageFor(a, out)
	s.mu.Unlock()
	_, err := s.config.SIP.Endpoint.Do(ctx, request, next)
	return err
}

func (a *account) edited(pdu *mms.PDU) *mms.PDU {
	if a.policy.EditPDU != nil {
		pdu = pdu.Clone()
		a.policy.EditPDU(pdu)
	}
	return pdu
}

// newPDU uses the version that X.S0016-312 cites, or over HTTP the one that most relays speak.
func (s *Server) newPDU(t mms.Type, transaction string, headers ...mms.Header) *mms.PDU {
	if s.config.SIP != nil {
		return mms.New(t, transaction, mms.V11, headers...)
	}
	return mms.New(t, transaction, mms.V12, headers...)
}

// Tell sends a user any PDU, such as a report.
func (s *Server) Tell(user sip.URI, pdu *mms.PDU) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tell(s.accountOf(user), outgoing{pdu: pdu})
}
