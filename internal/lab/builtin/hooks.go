package builtin

import (
	"context"
	"fmt"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/relay"
)

// Hook is the SUT's end of the hook protocol.
func (s *SUT) Hook(ctx context.Context, request hook.Request) (hook.Response, error) {
	identity, _ := sip.ParseURI(request.User)
	switch user, known := s.site.Profile.FindUser(identity); {
	case !known:
		return hook.Done(fmt.Errorf("%q is no user of the profile", request.User)), nil
	case s.site.Profile.Role == catalog.UA:
		agent, err := s.agent(user)
		if err != nil {
			return hook.Done(err), nil
		}
		return actAsUA(agent, request), nil
	case s.site.Profile.Role.IsPush():
		return s.actAsPushAgent(user, request), nil
	case s.vasp != nil:
		return actAsVASP(ctx, s.vasp, user, request), nil
	case s.relay != nil:
		return actAsRelay(s.relay, identity, request), nil
	}
	return hook.Response{Unsupported: true}, nil
}

func actAsRelay(server *relay.Server, user sip.URI, request hook.Request) hook.Response {
	switch request.Action {
	case hook.Terminate:
		return hook.Done(server.Terminate(user, request.Reason))
	case hook.Cancel:
		return hook.Done(server.Cancel(user, request.MessageID))
	case hook.SetTriggers:
		server.SetTriggers(user, request.Triggers)
		return hook.Done(nil)
	case hook.Charges:
		return hook.Response{OK: true, Billing: server.Charges(user)}
	case hook.Deny, hook.Allow:
		server.Treat(user, func(p *relay.Policy) { p.Denied, p.Reason = request.Action == hook.Deny, request.Reason })
		return hook.Done(nil)
	}
	return hook.Response{Unsupported: true}
}
