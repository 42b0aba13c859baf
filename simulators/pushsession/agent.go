// Package pushsession simulates both ends of a session-mode push (OMA SIP Push 7.3): the dialog, its timer,
// offer and answer, and the MSRP streams.
package pushsession

import (
	"context"
	"encoding/binary"
	"sync"

	"github.com/mmspec/mmspec/internal/link"
	"github.com/mmspec/mmspec/internal/msrpnet"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Limits on what an agent takes on.
const (
	maxCalls   = 256
	maxStreams = 32
)

// Config sets up an agent.
type Config struct {
	SIP     *sipnet.Endpoint
	Media   *msrpnet.Endpoint
	Relay   *msrpnet.Relay // optional
	Tasks   *link.Tasks
	Contact sip.URI
	Core    link.Addr
	// Direct finds a contact that no proxy has stayed in front of. Without it, or if it cannot, all goes to the core.
	Direct func(sip.URI) (link.Addr, bool)
	// Authorize, which is optional, gives a request the credentials that a response asks for.
	Authorize func(request, challenge *sip.Message) bool
}

// An Agent has the sessions of one sender or receiver.
type Agent struct {
	config Config

	mu    sync.Mutex
	calls map[string]*Call // by Call-ID
}

// New returns an agent with no sessions.
func New(config Config) *Agent { return &Agent{config: config, calls: map[string]*Call{}} }

// Methods are those that an agent takes within a session.
func Methods() []string { return []string{sip.INVITE, sip.ACK, sip.CANCEL, sip.BYE, sip.UPDATE} }

// Within reports whether a request is one for Handle: it belongs within a session.
func Within(request *sip.Message) bool {
	return request.Method == sip.BYE || request.Method == sip.UPDATE || request.Method == sip.INVITE && request.Tag("To") != ""
}

// Handle answers a request within one of the agent's sessions, and reports whether it was one.
func (a *Agent) Handle(ctx context.Context, request *sipnet.Request) bool {
	a.mu.Lock()
	c := a.calls[request.Get("Call-ID")]
	a.mu.Unlock()
	switch {
	case c == nil:
		return false
	case request.Method == sip.BYE:
		c.end()
		request.Answer(200)
	default:
		c.update(ctx, request)
	}
	return true
}

// Calls returns the sessions that have not ended.
func (a *Agent) Calls() []*Call {
	a.mu.Lock()
	defer a.mu.Unlock()
	var calls []*Call
	for _, c := range a.calls {
		calls = append(calls, c)
	}
	return calls
}

func (a *Agent) newCall(manner Manner) *Call {
	id := binary.BigEndian.Uint32(a.config.Media.IDs().Bytes(4))
	return &Call{
		agent: a, manner: manner, draft: sdp.Draft{Host: a.config.Media.URI("").Host, ID: uint64(id)},
		timed: make(chan struct{}, 1), ended: make(chan struct{}),
	}
}

// open returns a new MSRP session, behind the agent's relay if it has one.
func (a *Agent) open(ctx context.Context, inbox msrpnet.Inbox) (*msrpnet.Session, error) {
	session := a.config.Media.NewSession(inbox)
	if a.config.Relay != nil {
		if err := session.Use(ctx, *a.config.Relay); err != nil {
			session.Close()
			return nil, err
		}
	}
	return session, nil
}

func (a *Agent) protocol() string {
	if a.config.Media.URI("").Secure {
		return "TCP/TLS/MSRP"
	}
	return "TCP/MSRP"
}
