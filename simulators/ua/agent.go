package ua

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Config sets up an agent.
type Config struct {
	User  profile.User
	Tasks *link.Tasks
	IDs   *ids.Source
	HTTP  *httpnet.Client

	// MMSC is the relay's URL, for MM1 over HTTP. The rest is for MM1 over SIP.
	MMSC string
	MM1  profile.MM1

	Domain   string
	HSP      link.Addr
	RelayURI sip.URI
	// ContactHost is a name to register in place of the device's address.
	ContactHost string
	// CongestionRetry is how long the agent waits to register again after a denial for congestion.
	CongestionRetry time.Duration
	// Trusting goes on with an HSP that fails to prove itself. As a peer, the agent leaves that to the rules.
	Trusting bool
}

// An Agent acts for one user. Attach makes it run like a handset; until then, a scenario works it step by step.
type Agent struct {
	config   Config
	endpoint *sipnet.Endpoint // nil with MM1 over HTTP

	registering link.Turns
	sending     link.Turns

	mu      sync.Mutex
	session *session
	sqn     uint64 // the highest AKA sequence number seen; it outlives a session, as in a card
	answer  int    // the status for every MESSAGE, or 0 to act on each
	delay   time.Duration
}

// New returns an agent for MM1 over HTTP. A Device makes those for SIP.
func New(config Config) *Agent { return &Agent{config: config, session: newSession(config.IDs)} }

// A session is what an agent knows between being switched on and off. The agent's mutex guards it.
type session struct {
	callID   string
	cseq     int
	login    *login
	contacts []string // each may be bound at the HSP

	registeredUntil time.Time
	serviceRoute    []string
	service         service
	inbox
	working link.Turns // its MM1 exchanges

	power     context.Context
	switchOff context.CancelFunc
	detach    chan struct{} // nil unless attached
	retry     chan time.Duration
}

func newSession(random *ids.Source) *session {
	s := &session{callID: random.Token(), retry: make(chan time.Duration, 1)}
	s.confirmed = make(chan struct{}, 1)
	s.power, s.switchOff = context.WithCancel(context.Background())
	return s
}

// Answer makes the agent answer every MESSAGE with the status, and do nothing else with it.
func (a *Agent) Answer(status int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.answer = status
}

// Errors returns what the agent has shown its user.
func (a *Agent) Errors() []string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Clone(a.session.service.errors)
}

// Contact returns the URI that the agent registers.
func (a *Agent) Contact() sip.URI {
	uri := a.endpoint.URI()
	uri.User = a.config.User.Public.User
	if a.config.ContactHost != "" {
		uri.Host = a.config.ContactHost
	}
	return uri
}

func (a *Agent) current() *session {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.session
}
