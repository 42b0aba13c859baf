package lab

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
)

// promptTime is how long a person may take over a hook.
const promptTime = 15 * time.Minute

// Ask calls a hook for an actor. An action that the profile does not offer is unsupported.
func (s *Session) Ask(ctx context.Context, actor *Actor, request hook.Request) (hook.Response, error) {
	if s.hooks == nil || !s.Profile.Hooks.Offers(request.Action) {
		return hook.Response{Unsupported: true}, nil
	}
	limit := s.Profile.Timeouts.Hook()
	if s.Profile.Hooks.Prompt {
		limit = promptTime
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	request.Version, request.User, request.Relay = hook.Version, actor.User.Public.String(), s.Profile.URIOf(catalog.Relay).String()
	for _, peers := range s.peers {
		peers.Address(&request)
	}
	s.Trace.Add(trace.Record{Kind: trace.HookCalled, Call: &trace.Call{Request: request}})
	response, err := s.hooks(ctx, request)
	answered := trace.Record{Kind: trace.HookAnswered, Call: &trace.Call{Request: request, Response: response}}
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("no answer within " + limit.String())
	}
	if err != nil {
		answered.Note = err.Error()
	}
	s.Trace.Add(answered)
	return response, err
}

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

// SwitchOff puts a UA under test back to where the next scenario expects it.
func (s *Session) SwitchOff(ctx context.Context, actor *Actor) {
	if response, err := s.Ask(ctx, actor, hook.Request{Action: hook.Reset}); err != nil || !response.Unsupported {
		return
	}
	seen := len(s.Trace.Records())
	if response, err := s.Ask(ctx, actor, hook.Request{Action: hook.Deregister}); err != nil || !response.OK {
		return
	}
	for _, peers := range s.peers {
		peers.AwaitLeave(ctx, s, seen)
	}
}
