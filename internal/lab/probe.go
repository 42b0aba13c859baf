package lab

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Probe returns nil if the SUT shows any sign of life. Even garbage counts: that is for the rules to judge.
func (l *Lab) Probe(ctx context.Context) error {
	if l.Profile.Role == catalog.UA || l.Profile.Role == catalog.PushReceiver {
		return l.probeUA(ctx)
	}
	if l.Profile.Role == catalog.MSCF {
		return l.probeMSCF(ctx)
	}
	if l.Profile.Role == catalog.VASP {
		return l.ProbeMM7(ctx)
	}
	if l.Profile.Has(catalog.MM1HTTP) {
		return l.probeHTTP(ctx)
	}
	p, before := l.Profile, l.timesHeard()
	target, self := p.URIOf(p.Role), sip.URI{Scheme: "sip", User: trace.ProbeUser, Host: p.Domain}
	// Some products ignore OPTIONS; all must answer a REGISTER, and one without a Contact changes nothing.
	probes := []*sip.Message{l.prober.NewRequest(sip.OPTIONS, target, self, target), l.prober.NewRequest(sip.REGISTER, target, self, self)}
	var err error
	for _, probe := range probes {
		wait, cancel := context.WithTimeout(ctx, p.Timeouts.Answer()/2)
		_, err = l.prober.Do(wait, probe, l.Reach(p.Role))
		cancel()
		if err == nil || l.timesHeard() > before {
			return nil
		}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("no answer to OPTIONS or REGISTER within %s", p.Timeouts.Answer())
	}
	return fmt.Errorf("the %s at %s cannot be reached: %w", p.Role.Title(), p.SUT.SIP, err)
}

// probeUA switches the UA on and off, since a UA is silent until it is asked to register.
func (l *Lab) probeUA(ctx context.Context) error {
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
	if l.Profile.Has(catalog.MM1HTTP) {
		return nil // there is no registration to see
	}
	if !s.awaitRecord(ctx, l.Profile.Timeouts.Answer(), func(r trace.Record) bool { return r.From.Role == l.Profile.Role }) {
		return fmt.Errorf("the %s cannot be reached: its hook was asked to register it, but nothing arrived at %s within %s",
			l.Profile.Role.Title(), l.Profile.Peers.HSP.SIP, l.Profile.Timeouts.Answer())
	}
	// A UA that is switched off halfway through a registration may be left in an odd state.
	s.awaitRecord(ctx, l.Profile.Timeouts.Quiet(), func(r trace.Record) bool {
		return siptrace.Of(&r) != nil && (siptrace.Of(&r).Answers(sip.MESSAGE) || l.Profile.Role.IsPush() && siptrace.Of(&r).IsSuccess())
	})
	return nil
}

// SwitchOff puts a UA under test back to where the next scenario expects it.
func (s *Session) SwitchOff(ctx context.Context, actor *Actor) {
	if response, err := s.Ask(ctx, actor, hook.Request{Action: hook.Reset}); err == nil && response.Unsupported {
		seen := len(s.Trace.Records())
		if response, err = s.Ask(ctx, actor, hook.Request{Action: hook.Deregister}); err == nil && response.OK && s.HSP != nil {
			s.awaitRecord(ctx, s.Profile.Timeouts.Quiet(), func(r trace.Record) bool {
				return r.Seq > seen && siptrace.Of(&r) != nil && siptrace.Of(&r).IsSuccess() && siptrace.Of(&r).Answers(sip.REGISTER)
			})
		}
	}
}

// Ping returns nil if a registered UA under test answers OPTIONS at its contact, with any status.
func (s *Session) Ping(ctx context.Context, actor *Actor) error {
	if s.HSP == nil {
		return errors.New("MM1 over HTTP has no contact to ask at")
	}
	contact, next, ok := s.HSP.Locate(actor.User)
	if !ok {
		return errors.New("the UA has no binding at the HSP")
	}
	ctx, cancel := context.WithTimeout(ctx, s.Profile.Timeouts.Answer())
	defer cancel()
	request := s.facing.NewRequest(sip.OPTIONS, contact, s.Profile.URIOf(catalog.HSP), actor.User.Public)
	if _, err := s.facing.Do(ctx, request, next); err != nil {
		return fmt.Errorf("no answer to OPTIONS at %s within %s", contact, s.Profile.Timeouts.Answer())
	}
	return nil
}

func (s *Session) awaitRecord(ctx context.Context, limit time.Duration, match func(trace.Record) bool) bool {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	for read := 0; ; {
		records, grown := s.Trace.After(read)
		if read += len(records); slices.ContainsFunc(records, match) {
			return true
		}
		select {
		case <-grown:
		case <-ctx.Done():
			return false
		}
	}
}
