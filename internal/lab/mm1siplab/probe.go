package mm1siplab

import (
	"context"
	"errors"
	"fmt"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Probe asks over SIP, where the SUT has that.
func (l *Peers) Probe(ctx context.Context) (asked bool, err error) {
	switch role := l.Profile.Role; {
	case l.Facing == nil:
		return false, nil
	case role == catalog.UA || role == catalog.PushReceiver:
		return true, l.ProbeByHook(ctx, func(s *lab.Session) error { return awaitRegistration(ctx, s) })
	}
	return true, l.probeServer(ctx)
}

func (l *Peers) probeServer(ctx context.Context) error {
	p, before := l.Profile, l.TimesHeard()
	target, self := p.URIOf(p.Role), sip.URI{Scheme: "sip", User: trace.ProbeUser, Host: p.Domain}
	// Some products ignore OPTIONS; all must answer a REGISTER, and one without a Contact changes nothing.
	probes := []*sip.Message{l.Prober.NewRequest(sip.OPTIONS, target, self, target), l.Prober.NewRequest(sip.REGISTER, target, self, self)}
	var err error
	for _, probe := range probes {
		wait, cancel := context.WithTimeout(ctx, p.Timeouts.Answer()/2)
		_, err = l.Prober.Do(wait, probe, l.Reach(p.Role))
		cancel()
		if err == nil || l.TimesHeard() > before {
			return nil
		}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("no answer to OPTIONS or REGISTER within %s", p.Timeouts.Answer())
	}
	return fmt.Errorf("the %s at %s cannot be reached: %w", p.Role.Title(), p.SUT.SIP, err)
}

func awaitRegistration(ctx context.Context, s *lab.Session) error {
	p := s.Profile
	if !s.AwaitRecord(ctx, p.Timeouts.Answer(), func(r trace.Record) bool { return r.From.Role == p.Role }) {
		return fmt.Errorf("the %s cannot be reached: its hook was asked to register it, but nothing arrived at %s within %s",
			p.Role.Title(), p.Peers.HSP.SIP, p.Timeouts.Answer())
	}
	// A UA that is switched off halfway through a registration may be left in an odd state.
	s.AwaitRecord(ctx, p.Timeouts.Quiet(), func(r trace.Record) bool {
		m := siptrace.Of(&r)
		return m != nil && (m.Answers(sip.MESSAGE) || p.Role.IsPush() && m.IsSuccess())
	})
	return nil
}

// AwaitLeave waits for the 200 to the UA's de-registration.
func (l *Peers) AwaitLeave(ctx context.Context, s *lab.Session, after int) {
	if l.HSP == nil {
		return
	}
	s.AwaitRecord(ctx, l.Profile.Timeouts.Quiet(), func(r trace.Record) bool {
		m := siptrace.Of(&r)
		return r.Seq > after && m != nil && m.IsSuccess() && m.Answers(sip.REGISTER)
	})
}

// Ping returns nil if a registered UA under test answers OPTIONS at its contact, with any status.
func Ping(ctx context.Context, s *lab.Session, actor *lab.Actor) error {
	l := Of(s.Lab)
	if l.HSP == nil {
		return errors.New("MM1 over HTTP has no contact to ask at")
	}
	contact, next, ok := l.HSP.Locate(actor.User)
	if !ok {
		return errors.New("the UA has no binding at the HSP")
	}
	ctx, cancel := context.WithTimeout(ctx, s.Profile.Timeouts.Answer())
	defer cancel()
	request := l.Facing.NewRequest(sip.OPTIONS, contact, s.Profile.URIOf(catalog.HSP), actor.User.Public)
	if _, err := l.Facing.Do(ctx, request, next); err != nil {
		return fmt.Errorf("no answer to OPTIONS at %s within %s", contact, s.Profile.Timeouts.Answer())
	}
	return nil
}
