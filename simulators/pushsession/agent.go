// Package pushsession simulates both ends of a session-mode push (OMA SIP Push 7.3): the dialog, its timer,
// offer and answer, and the MSRP streams.
package pushsession

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Limits on what an agent takes on.
const (
	maxCalls   = 256
	maxStreams = 32
)

// Media is where an agent's streams end.
type Media struct {
	*msrpnet.Endpoint
	Relay *msrpnet.Relay // optional
	// Direct finds a contact that no proxy has stayed in front of. Without it, or if it cannot, all goes to the core.
	Direct func(sip.URI) (link.Addr, bool)
}

// An Agent sets up sessions, as their sender or their receiver.
type Agent struct {
	SIP     *sipnet.Endpoint
	Calls   *Calls // those of the endpoint
	Media   Media
	Tasks   *link.Tasks
	Contact sip.URI
	Core    link.Addr
	// Login, which is optional, answers challenges.
	Login interface {
		Adopt(challenge *sip.Message) error
		Sign(request *sip.Message) error
	}
}

// Calls are the sessions that have not ended. The zero value is ready for use.
type Calls struct {
	mu   sync.Mutex
	open map[string]*Call // by Call-ID
}

// Methods are those that an agent takes within a session.
func Methods() []string { return []string{sip.INVITE, sip.ACK, sip.CANCEL, sip.BYE, sip.UPDATE} }

// Within reports whether a request is one for Handle: it belongs within a session.
func Within(request *sip.Message) bool {
	return request.Method == sip.BYE || request.Method == sip.UPDATE || request.Method == sip.INVITE && request.Tag("To") != ""
}

// Handle answers a request within a session.
func (cs *Calls) Handle(ctx context.Context, request *sipnet.Request) {
	cs.mu.Lock()
	c := cs.open[request.Get("Call-ID")]
	cs.mu.Unlock()
	switch {
	case c == nil:
		request.Answer(481)
	case request.Method == sip.BYE:
		c.Abandon()
		request.Answer(200)
	default:
		c.update(ctx, request)
	}
}

// HangUp ends every session.
func (cs *Calls) HangUp(ctx context.Context) {
	cs.mu.Lock()
	calls := slices.Collect(maps.Values(cs.open))
	cs.mu.Unlock()
	for _, c := range calls {
		_ = c.Bye(ctx) // the session is over either way
	}
}

func (cs *Calls) isFull() bool {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	return len(cs.open) >= maxCalls
}

func (cs *Calls) add(c *Call) {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	if cs.open == nil {
		cs.open = map[string]*Call{}
	}
	cs.open[c.callID] = c
}

// remove reports whether the call was there.
func (cs *Calls) remove(c *Call) bool {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	open := cs.open[c.callID] == c
	if open {
		delete(cs.open, c.callID)
	}
	return open
}

func (a *Agent) newCall(manner Manner) *Call {
	id := 1e9 + binary.BigEndian.Uint32(a.Media.IDs().Bytes(4))%1e9 // always ten digits, so that lengths are steady
	return &Call{
		agent: a, manner: manner, draft: sdp.Draft{Host: a.Media.URI("").Host, ID: uint64(id)},
		timed: make(chan struct{}, 1), ended: make(chan struct{}),
	}
}

// open returns a new MSRP session, behind the agent's relay if it has one.
func (a *Agent) open(ctx context.Context, inbox msrpnet.Inbox) (*msrpnet.Session, error) {
	session := a.Media.NewSession(inbox)
	if a.Media.Relay != nil {
		if err := session.Use(ctx, *a.Media.Relay); err != nil {
			session.Close()
			return nil, err
		}
	}
	return session, nil
}

func (a *Agent) protocol() string {
	if a.Media.URI("").Secure {
		return "TCP/TLS/MSRP"
	}
	return "TCP/MSRP"
}
