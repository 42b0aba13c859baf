package lab

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/hook"
)

// Probe returns nil if the SUT shows any sign of life. Even garbage counts: that is for the rules to judge.
func (l *Lab) Probe(ctx context.Context) error {
	for _, peers := range slices.Backward(l.peers) {
		if asked, err := peers.Probe(ctx); asked {
			return err
		}
	}
	return fmt.Errorf("there are no peers for the role %s", l.Profile.Role)
}

// AwaitSUT gives a SUT that connects to its peers by itself the time to do so.
func (l *Lab) AwaitSUT(ctx context.Context) {
	for _, peers := range l.peers {
		peers.AwaitSUT(ctx)
	}
}

// ProbeByHook switches a UA on and off, since it is silent until it is asked to register. In between, await looks for a sign of life.
func (l *Lab) ProbeByHook(ctx context.Context, await func(*Session) error) error {
	s, err := l.Open(ctx, []string{"Alice"}, true)
	if err != nil {
		return err
	}
	defer s.Close(ctx)
	response, err := s.Ask(ctx, s.Actors[0], hook.Request{Action: hook.Register})
	switch {
	case err != nil:
		return fmt.Errorf("the %s's hook cannot be reached: %w", l.Profile.Role.Title(), err)
	case response.Unsupported:
		return nil // each scenario will say that it lacks the hook
	case !response.OK:
		return fmt.Errorf("the %s's hook refused to register it: %s", l.Profile.Role.Title(), response.Error)
	}
	defer s.SwitchOff(context.WithoutCancel(ctx), s.Actors[0])
	return await(s)
}
