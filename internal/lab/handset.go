package lab

import (
	"context"
	"fmt"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
)

// ProbeHook returns an error if the hook of a UA or push receiver has stopped answering. Such a SUT need answer
// no probe on the wire. The question changes nothing, stays out of the trace, and is not put to a person.
func (s *Session) ProbeHook(ctx context.Context) error {
	p, action := s.Profile, hook.Errors
	if p.Role == catalog.PushReceiver {
		action = hook.Received
	}
	if s.hooks == nil || p.Hooks.Prompt || !p.Hooks.Offers(action) || len(s.Actors) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, p.Timeouts.Hook())
	defer cancel()
	request := hook.Request{Version: hook.Version, Action: action, User: s.Actors[0].User.Public.String()}
	if p.Role == catalog.UA {
		request.Relay = p.URIOf(catalog.Relay).String()
	}
	if _, err := s.hooks(ctx, request); err != nil {
		return fmt.Errorf("the %s may have died, since its hook fails when it is asked for %q: %w", p.Role.Title(), action, err)
	}
	return nil
}
