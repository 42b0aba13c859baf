package mm1plug

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/simulators/smsc"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Handsets are the built-in UAs. Each comes into being at its user's first hook.
type Handsets struct {
	// New makes one. A binding other than HTTP puts its own here.
	New func(ua.Config) (*ua.Agent, error)

	mu     sync.Mutex
	agents map[string]*ua.Agent
}

// HandsetsOf returns those of a SUT.
func HandsetsOf(s *builtin.SUT) *Handsets { return builtin.Shared[Handsets](s) }

// Agent returns a user's handset.
func (h *Handsets) Agent(s *builtin.SUT, user profile.User) (*ua.Agent, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if agent := h.agents[user.Public.Identity()]; agent != nil {
		return agent, nil
	}
	agent, err := h.New(agentSettings(s, user))
	if err != nil {
		return nil, err
	}
	if h.agents == nil {
		h.agents = map[string]*ua.Agent{}
	}
	h.agents[user.Public.Identity()] = agent
	return agent, nil
}

func agentSettings(s *builtin.SUT, user profile.User) ua.Config {
	p := s.Profile
	client := &httpnet.Client{
		Config: httpnet.Config{Network: s.Network, Security: s.Site.Security(catalog.Relay), Edge: s.Edge},
		Local:  s.From(cmp.Or(p.SUT.SIP.Host, user.WSP.Host)), Resolve: mm1lab.ResolveURL(s.Site),
	}
	return ua.Config{
		User: user, Tasks: s.Tasks, IDs: s.IDs.For("sut " + user.Public.User), HTTP: client, MM1: p.MM1, MMSC: mm1lab.RelayURL(s.Site).String(),
		Domain: p.Domain, HSP: s.Reach(catalog.HSP), RelayURI: p.URIOf(catalog.Relay), Trusting: s.Settings.Trusting,
		CongestionRetry: cmp.Or(time.Duration(s.Settings.CongestionRetry), time.Duration(p.Parameters.CongestionRetry), time.Minute),
	}
}

func startHandsets(s *builtin.SUT) {
	handsets := HandsetsOf(s)
	handsets.New = func(config ua.Config) (*ua.Agent, error) { return newOverHTTP(s, config) }
	s.Where = s.Profile.User(0).WSP.String()
	s.Act = func(_ context.Context, user profile.User, request hook.Request) hook.Response {
		agent, err := handsets.Agent(s, user)
		if err != nil {
			return hook.Done(err)
		}
		return ActAsUA(agent, request)
	}
}

func newOverHTTP(s *builtin.SUT, config ua.Config) (*ua.Agent, error) {
	agent := ua.New(config)
	receiver := &smsc.Center{Network: s.Network, Tasks: s.Tasks, Tap: func(event link.Event) {
		for _, push := range s.Edge.Pass(link.Packet{Protocol: wsptrace.Protocol, Inbound: true, Data: event.Data}) {
			s.Tasks.After(push.Delay, func(context.Context) { agent.Pushed(push.Data) })
		}
	}}
	return agent, receiver.ServeUDP(s.Resolve(config.User.WSP).AddrPort, config.User.MSISDN)
}
