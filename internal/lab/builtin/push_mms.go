package builtin

import (
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/internal/wire/wsp"
	"github.com/mmspec/mmspec/simulators/ua"
)

// mmsClient returns the UA that is a user's application mms.ua. It has MM1 over HTTP.
func (s *SUT) mmsClient(user profile.User) *ua.Agent {
	s.mu.Lock()
	defer s.mu.Unlock()
	p, agent := s.site.Profile, s.agents[user.Public.Identity()]
	if agent == nil {
		agent = ua.New(ua.Config{
			User: user, Tasks: s.tasks, IDs: s.site.IDs.For("sut " + user.Public.User), MM1: p.MM1, MMSC: s.site.RelayURL().String(),
			HTTP: &httpnet.Client{
				Config: httpnet.Config{Network: s.site.Network, Security: s.site.Security(catalog.Relay), Edge: s.edge},
				Local:  s.site.From(p.SUT.SIP.Host), Resolve: s.site.ResolveURL,
			},
		})
		s.agents[user.Public.Identity()] = agent
	}
	return agent
}

// passToMMSClient gives the UA each MMS PDU that is pushed to mms.ua.
func (s *SUT) passToMMSClient(user profile.User, delivery hook.Delivery) {
	if !s.does(catalog.MMSClient) || sippush.Short(delivery.Application) != sippush.MMS {
		return
	}
	for _, part := range delivery.Parts {
		if mime.ParseType(part.ContentType).Media == mms.MediaType {
			agent := s.mmsClient(user)
			agent.Attach()
			agent.Pushed(wsp.MMSPush(0, part.Data).Encode())
		}
	}
}
