// Package pushreceiver simulates the Push Receiver Agent of OMA SIP Push.
package pushreceiver

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsession"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Config sets up a device.
type Config struct {
	Endpoint *sipnet.Endpoint
	Tasks    *link.Tasks
	IDs      *ids.Source
	Domain   string
	HSP      link.Addr
	HTTP     *httpnet.Client // fetches content that a push refers to
	// Trusting goes on with an HSP that fails to prove itself. As a peer, the receiver leaves that to the rules.
	Trusting bool

	Features
	// Deliver, if set, also gets each push that an application takes.
	Deliver func(profile.User, hook.Delivery)
}

// Features are what a receiver offers.
type Features struct {
	// Applications are those that it registers. The first gets a push that names none.
	Applications []string
	Types        []string // nil for any
	Methods      []string // MESSAGE for page mode, INVITE for session mode
	Sessions     Sessions // for session mode
	Instance     int      // if not 0, it asks for a GRUU as the terminal with this number
	// Lenient hands a push for an unknown application to the first, as the peer of a sender under test does.
	Lenient bool
}

// A Device is one terminal, and the agents of the users who share it. It ends when its tasks and endpoint are closed.
type Device struct {
	config Config

	mu     sync.Mutex
	agents []*Agent
}

// An Agent receives pushes for one user.
type Agent struct {
	config Config
	user   profile.User
	client ua.Client

	mu       sync.Mutex
	stop     context.CancelFunc // ends the refreshes; nil unless attached
	inactive bool               // it has left SIP Push
	gruu     sip.URI
	refusal  hook.Outcome // for the next push
	received []hook.Delivery
}

// Start serves the endpoint.
func Start(config Config) *Device {
	config.Sessions.Calls = cmp.Or(config.Sessions.Calls, &pushsession.Calls{})
	d := &Device{config: config}
	config.Endpoint.Serve(d.handle)
	return d
}

// Agent returns a user's agent, which comes into being at the first call.
func (d *Device) Agent(user profile.User) *Agent {
	d.mu.Lock()
	defer d.mu.Unlock()
	if at := slices.IndexFunc(d.agents, func(a *Agent) bool { return a.user.Is(user.Public) }); at >= 0 {
		return d.agents[at]
	}
	c := d.config
	agent := &Agent{config: c, user: user, client: ua.NewClient(c.Endpoint, ua.Config{
		User: user, IDs: c.IDs.For("receiver " + user.Public.User), Domain: c.Domain, HSP: c.HSP, Trusting: c.Trusting,
	})}
	d.agents = append(d.agents, agent)
	return agent
}

// find returns the agent that a request is for, or nil.
func (d *Device) find(request *sipnet.Request) *Agent {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, a := range d.agents {
		if a.user.Public.User == request.RequestURI().User || a.user.Is(request.AddressURI("To")) {
			return a
		}
	}
	return nil
}

// handle dispatches each request by its method.
func (d *Device) handle(ctx context.Context, request *sipnet.Request) {
	switch agent := d.find(request); {
	case request.Method == sip.OPTIONS && agent != nil:
		response := request.Reply(200)
		response.Add("Contact", agent.Contact().Bracketed())
		response.Add("Allow", strings.Join(d.config.Methods, ", ")+", "+sip.OPTIONS)
		request.Respond(response)
	case request.Method == sip.OPTIONS:
		request.AnswerOther(slices.Clone(d.config.Methods)...)
	case pushsession.Within(request.Message):
		d.config.Sessions.Calls.Handle(ctx, request)
	case agent == nil:
		request.Answer(404)
	case request.Method == sip.MESSAGE && slices.Contains(d.config.Methods, sip.MESSAGE):
		agent.page(ctx, request)
	case request.Method == sip.INVITE && d.config.Sessions.Media.Endpoint != nil:
		agent.session(ctx, request)
	default:
		request.AnswerOther(slices.Clone(d.config.Methods)...)
	}
}
