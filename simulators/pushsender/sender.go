// Package pushsender simulates the Push Sender Agent of OMA SIP Push.
package pushsender

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/pushsession"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Config sets up a sender.
type Config struct {
	Endpoint   *sipnet.Endpoint
	Tasks      *link.Tasks
	IDs        *ids.Source
	Account    profile.User // its own identity, and its credentials at the HSP
	Domain     string
	HSP        link.Addr
	Subscriber func(sip.URI) (profile.User, bool)

	HTTP *httpnet.Server // serves what a push refers to; nil without content indirection
	Base string          // the scheme, host and port under which receivers reach HTTP

	Modes    []hook.Mode // those that it has, in the order in which it prefers them
	Sessions Sessions    // for session mode
	RegEvent bool        // subscribe to each user whom a third-party REGISTER names
	// Lenient sends what it is told to, whatever it knows of the receiver, as a peer does.
	Lenient bool
}

// A Sender is a running push sender. It ends when its tasks and its endpoint are closed.
type Sender struct {
	config Config
	calls  pushsession.Calls

	mu        sync.Mutex
	receivers map[string]*receiver // by public identity
	stored    []stored
}

// A receiver is what the sender knows of one user. The sender's mutex guards it.
type receiver struct {
	user    profile.User
	absent  bool     // known not to be registered
	methods []string // nil while they are not known
	types   []string
	latest  *hook.Outcome
	sending link.Turns
	watch   *subscription
	cancel  chan struct{} // of the INVITE that is under way
}

// A Push is content for one user.
type Push struct {
	To profile.User
	hook.PushFields
	Files []hook.Part

	// The rest is for playing a difficult peer.
	Account *profile.User      // in place of the sender's own
	Edit    func(*sip.Message) // runs on the first request, before it is signed
}

// Start serves the configured sockets.
func Start(config Config) *Sender {
	s := &Sender{config: config, receivers: map[string]*receiver{}}
	if config.HTTP != nil {
		config.HTTP.Serve(s.serveContent)
	}
	config.Endpoint.Serve(s.handle)
	return s
}

// handle dispatches each request by its method.
func (s *Sender) handle(ctx context.Context, request *sipnet.Request) {
	switch request.Method {
	case sip.REGISTER:
		s.thirdParty(ctx, request)
	case sip.INVITE, sip.BYE, sip.UPDATE:
		s.calls.Handle(ctx, request)
	case sip.NOTIFY:
		s.notified(request)
	default:
		request.AnswerOther(sip.REGISTER, sip.NOTIFY)
	}
}

// receiverOf returns what is known of a user. The caller holds s.mu.
func (s *Sender) receiverOf(user profile.User) *receiver {
	r := s.receivers[user.Public.Identity()]
	if r == nil {
		r = &receiver{user: user}
		s.receivers[user.Public.Identity()] = r
	}
	return r
}

// Learn stores what a user's receiver can take. What is nil is not known.
func (s *Sender) Learn(user profile.User, methods, types []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.receiverOf(user)
	r.methods, r.types = methods, types
}

// Outcome returns what has become of the latest push to a user, or "" if there has been none.
func (s *Sender) Outcome(user profile.User) hook.Outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	if latest := s.receiverOf(user).latest; latest != nil {
		return *latest
	}
	return ""
}

// Submit starts a push and returns at once. An error says why it cannot be sent.
func (s *Sender) Submit(push Push) error {
	mode, err := s.choose(push)
	if err = cmp.Or(err, canRead(push)); err != nil {
		return err
	}
	outcome := hook.Pending
	s.mu.Lock()
	r := s.receiverOf(push.To)
	r.latest = &outcome
	turn := r.sending.Queue() // one at a time to a user (RFC 3428 8)
	s.mu.Unlock()
	s.config.Tasks.Go(func(ctx context.Context) {
		result := hook.Undeliverable
		_ = turn.Do(ctx, func() error { result = s.send(ctx, push, mode); return nil }) // an error leaves it undeliverable
		s.mu.Lock()
		defer s.mu.Unlock()
		outcome = result
	})
	return nil
}

// send carries out a push in the mode that has been chosen for it, and returns when it is over.
func (s *Sender) send(ctx context.Context, push Push, mode hook.Mode) hook.Outcome {
	if mode == hook.Session {
		return s.session(ctx, push)
	}
	return s.page(ctx, push, mode)
}

// choose returns the first mode that suits the push, the sender and the receiver (6.1, 7.3).
func (s *Sender) choose(push Push) (hook.Mode, error) {
	if len(push.Files) == 0 {
		return "", errors.New("the push has no content")
	}
	if s.config.Lenient && push.Mode != "" {
		return push.Mode, nil
	}
	s.mu.Lock()
	r := s.receiverOf(push.To)
	absent, methods, types := r.absent, r.methods, r.types
	s.mu.Unlock()
	if absent {
		return "", fmt.Errorf("%s is not registered", push.To.Public)
	}
	for _, file := range push.Files {
		media := mime.ParseType(file.ContentType).Media
		if types != nil && !slices.ContainsFunc(types, func(t string) bool { return strings.EqualFold(t, media) }) {
			return "", fmt.Errorf("the receiver does not take %s", media)
		}
	}
	for _, mode := range s.config.Modes {
		method, suits := "INVITE", true
		if mode != hook.Session {
			method, suits = sip.MESSAGE, len(push.Files) == 1 && push.Files[0].Path == "" && (mode == hook.Indirect || s.fits(push))
		}
		if suits && (push.Mode == "" || push.Mode == mode) && (methods == nil || slices.Contains(methods, method)) {
			return mode, nil
		}
	}
	return "", errors.New("no method that both agents have suits the content")
}

// newRequest starts the MESSAGE or the INVITE of a push (7.1.2, 7.3.2.1).
func (s *Sender) newRequest(method string, push Push) *sip.Message {
	target := push.To.Public
	if gruu, err := sip.ParseURI(push.Terminal); err == nil {
		target = gruu
	}
	request := s.config.Endpoint.NewRequest(method, target, s.config.Account.Public, push.To.Public)
	if len(push.Applications) > 0 {
		request.Add("Accept-Contact", sippush.AcceptContact(push.Applications))
	}
	if initiator, err := sip.ParseURI(push.Initiator); err == nil {
		request.Add("P-Asserted-Identity", initiator.Bracketed())
	}
	return request
}

// client returns what answers the HSP's challenges during one push or subscription. The account may be nil.
func (s *Sender) client(account *profile.User) ua.Client {
	if account == nil {
		account = &s.config.Account
	}
	return ua.NewClient(s.config.Endpoint, ua.Config{User: *account, IDs: s.config.IDs, Domain: s.config.Domain, HSP: s.config.HSP, Trusting: true})
}

// outcomeOf reads a final response as Appendix D does.
func outcomeOf(status int) hook.Outcome {
	switch {
	case status/100 == 2:
		return hook.Accepted
	case status == 400, status/100 == 5, status == 603:
		return hook.Retry
	case status == 404, status == 408, status == 480:
		return hook.Undeliverable
	case status == 415, status == 488:
		return hook.UnsupportedType
	}
	return hook.Refused
}
