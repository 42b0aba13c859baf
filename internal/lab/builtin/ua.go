package builtin

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/smsc"
	"github.com/mmspec/mmspec/simulators/ua"
)

// agent returns a user's handset, which comes into being at its first hook.
func (s *SUT) agent(user profile.User) (*ua.Agent, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	agent, err := s.agents[user.Public.Identity()], error(nil)
	if agent == nil {
		if agent, err = s.newAgent(user); err == nil {
			s.agents[user.Public.Identity()] = agent
		}
	}
	return agent, err
}

func (s *SUT) newAgent(user profile.User) (*ua.Agent, error) {
	p := s.site.Profile
	client := &httpnet.Client{
		Config: httpnet.Config{Network: s.site.Network, Security: s.site.Security(catalog.Relay), Edge: s.edge},
		Local:  s.site.From(cmp.Or(p.SUT.SIP.Host, user.WSP.Host)), Resolve: s.site.ResolveURL,
	}
	config := ua.Config{
		User: user, Tasks: s.tasks, IDs: s.site.IDs.For("sut " + user.Public.User), HTTP: client, MM1: p.MM1, MMSC: s.site.RelayURL().String(),
		Domain: p.Domain, HSP: s.site.Reach(catalog.HSP), RelayURI: p.URIOf(catalog.Relay), Trusting: s.settings.Trusting,
		CongestionRetry: cmp.Or(time.Duration(s.settings.CongestionRetry), time.Duration(p.Parameters.CongestionRetry), time.Minute),
	}
	if s.device == nil {
		agent := ua.New(config)
		receiver := &smsc.Center{Network: s.site.Network, Tasks: s.tasks, Tap: func(event link.Event) {
			for _, push := range s.edge.Pass(link.Packet{Protocol: wsptrace.Protocol, Inbound: true, Data: event.Data}) {
				s.tasks.After(push.Delay, func(context.Context) { agent.Pushed(push.Data) })
			}
		}}
		return agent, receiver.ServeUDP(s.site.Resolve(user.WSP).AddrPort, user.MSISDN)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Names)) {
		if p.SameHost(name, p.SUT.SIP.Host) && !s.settings.ContactAddress {
			config.ContactHost = name
			break
		}
	}
	return s.device.Add(config), nil
}

func actAsUA(agent *ua.Agent, request hook.Request) hook.Response {
	switch request.Action {
	case hook.Register:
		agent.Attach()
	case hook.Deregister:
		return hook.Done(agent.Detach())
	case hook.Reset:
		agent.Reset()
	case hook.Configure:
		agent.Configure(request.Retrieval, request.RefuseReports)
	case hook.Submit, hook.Forward:
		return hook.Done(send(agent, request))
	case hook.Retrieve:
		return hook.Done(agent.Retrieve())
	case hook.Read:
		return hook.Done(agent.Read())
	case hook.Inbox:
		if content := agent.Latest(); content != nil {
			return hook.Response{OK: true, Parts: hook.PartsOf(*content)}
		}
	case hook.Errors:
		return hook.Response{OK: true, Errors: agent.Errors()}
	default:
		return manageAsUA(agent, request)
	}
	return hook.Done(nil)
}

// wishes returns the headers that a request asks for.
func wishes(request hook.Request) ([]mms.Header, error) {
	var headers []mms.Header
	for _, to := range request.To {
		headers = append(headers, mms.To.Of(to))
	}
	for _, wish := range request.Headers {
		header, err := mms.ParseHeader(mms.SendReq, wish.Name, wish.Value)
		if err != nil {
			return nil, err
		}
		headers = append(headers, header)
	}
	return headers, nil
}

func send(agent *ua.Agent, request hook.Request) error {
	headers, err := wishes(request)
	if err != nil {
		return err
	}
	if request.Action == hook.Forward {
		return agent.Forward(headers)
	}
	return agent.Compose(headers, request.Content())
}
