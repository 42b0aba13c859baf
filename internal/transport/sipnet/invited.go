package sipnet

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// ErrNoACK is returned when a 2xx to an INVITE is never acknowledged.
var ErrNoACK = errors.New("no ACK came")

// An inviteServer is the transaction of an INVITE that was received.
type inviteServer struct {
	endpoint    *Endpoint
	transaction sip.Transaction
	back        link.Addr
	tag         string

	answered, acknowledged, cancelled chan struct{}

	mu       sync.Mutex
	latest   []byte // response
	status   int
	accepted bool // the 2xx is this endpoint's own, so its ACK goes no further
}

func closeOnce(c chan struct{}) {
	if !isClosed(c) {
		close(c)
	}
}

func (e *Endpoint) dispatchInvite(m *sip.Message, p link.Packet) {
	key, transaction := attempt(m), m.Transaction()
	s := &inviteServer{
		endpoint: e, transaction: transaction, back: link.Addr{Transport: p.Remote.Transport, AddrPort: noteSource(m, p.Remote)},
		answered: make(chan struct{}), acknowledged: make(chan struct{}), cancelled: make(chan struct{}),
	}
	e.mu.Lock()
	known := e.invited[key]
	fresh := known == nil && len(e.invited) < maxServerTransactions
	if fresh {
		s.tag, e.invited[key] = e.config.IDs.Token(), s
	}
	e.mu.Unlock()
	request := &Request{Message: m, Source: p.Remote, Proof: p.Proof, server: &serverTx{tag: s.tag, invite: s}}
	switch {
	case fresh:
		e.tasks.Go(func(ctx context.Context) { e.handler(ctx, request) })
		e.tasks.Go(func(ctx context.Context) {
			s.run(ctx, request)
			e.mu.Lock()
			defer e.mu.Unlock()
			delete(e.invited, key)
		})
	case known != nil && known.transaction == transaction:
		known.repeat()
	case known != nil:
		s.respond(m.Response(482, known.tag)) // it has come by a second way (RFC 3261 8.2.2.2)
	}
}

// run says 100 if the handler is slow, repeats a failure until it is acknowledged, and stays to absorb repeats.
func (s *inviteServer) run(ctx context.Context, request *Request) {
	for trying, limit := time.After(tryingAfter), time.After(timerC+2*timerB); !isClosed(s.answered); {
		select {
		case <-trying:
			if _, status := s.state(); status == 0 {
				request.Trying()
			}
		case <-limit:
			request.Answer(408)
		case <-s.answered:
		case <-ctx.Done():
			return
		}
	}
	if _, status := s.state(); status >= 300 && s.back.Transport == link.UDP {
		_ = s.insist(ctx) // there is nothing more to do about it
	}
	link.Pause(ctx, timerB)
}

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func (s *inviteServer) state() ([]byte, int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.latest, s.status
}

func (s *inviteServer) repeat() {
	if latest, _ := s.state(); latest != nil {
		_ = s.endpoint.pass(link.Packet{Remote: s.back, Data: latest}) // the client has gone
	}
}

// respond lets nothing follow a final response but a 2xx, which a proxy must pass on as often as it comes.
func (s *inviteServer) respond(response *sip.Message) {
	s.mu.Lock()
	allowed := s.status < 200 || response.IsSuccess()
	if allowed {
		if s.latest, s.status = response.Bytes(), response.Status; response.IsFinal() {
			closeOnce(s.answered)
		}
	}
	s.mu.Unlock()
	if allowed {
		s.repeat()
	}
}

func (s *inviteServer) insist(ctx context.Context) error {
	for interval, end := t1, time.After(timerB); ; interval = min(2*interval, t2) {
		select {
		case <-s.acknowledged:
			return nil
		case <-time.After(interval):
			s.repeat()
		case <-end:
			return ErrNoACK
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Trying sends 100, which has no tag.
func (r *Request) Trying() {
	response := r.Reply(100)
	response.Set("To", r.Get("To"))
	r.Respond(response)
}

// Cancelled is closed when a CANCEL has come for an INVITE. The handler then answers 487.
func (r *Request) Cancelled() <-chan struct{} { return r.server.invite.cancelled }

// Accept sends a UA's 2xx to an INVITE, and repeats it until the ACK comes (RFC 3261 13.3.1.4).
func (r *Request) Accept(ctx context.Context, response *sip.Message) error {
	s := r.server.invite
	s.mu.Lock()
	s.accepted = true
	s.mu.Unlock()
	s.respond(response)
	return s.insist(ctx)
}

func (e *Endpoint) invitedBy(m *sip.Message) *inviteServer {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.invited[attempt(m)]
}

func (e *Endpoint) cancel(_ context.Context, request *Request) {
	s := e.invitedBy(request.Message)
	if s == nil {
		request.Answer(481)
		return
	}
	request.Respond(request.Response(200, s.tag))
	s.mu.Lock()
	defer s.mu.Unlock()
	closeOnce(s.cancelled)
}

// ServeACK has a proxy's function called with each ACK that does not end here. Call it before Serve.
func (e *Endpoint) ServeACK(forward func(context.Context, *sip.Message)) {
	e.forwardACK = forward
}

func (e *Endpoint) dispatchACK(m *sip.Message, p link.Packet) {
	if s := e.invitedBy(m); s != nil {
		s.mu.Lock()
		ours := s.accepted || s.status >= 300
		closeOnce(s.acknowledged)
		s.mu.Unlock()
		if ours {
			return
		}
	}
	if e.forwardACK != nil {
		noteSource(m, p.Remote)
		e.tasks.Go(func(ctx context.Context) { e.forwardACK(ctx, m) })
	}
}
