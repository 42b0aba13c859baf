package mm1lab

import (
	"bytes"
	"context"
	"fmt"
	"net/netip"
	"net/url"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
	"github.com/mmspec/mmspec/simulators/smsc"
)

func (l *Peers) startSMSC() error {
	given := l.Profile.Peers.SMSC
	center := &smsc.Center{Network: l.Network, Tasks: l.Tasks, Tap: l.Tap(catalog.SMSC, nil), IDs: l.IDs.For("smsc")}
	if given.SMPP.IsSet() {
		err := center.ServeSMPP(l.Resolve(given.SMPP).AddrPort, smsc.Account{SystemID: given.SystemID, Password: given.Password.Value}, func() {
			select {
			case l.bound <- struct{}{}:
			default:
			}
		})
		if err != nil {
			return fmt.Errorf("peers.smsc.smpp: %w", err)
		}
	}
	if given.SendSMS.IsSet() {
		if err := center.ServeSendSMS(l.Resolve(given.SendSMS.Address()).AddrPort); err != nil {
			return fmt.Errorf("peers.smsc.sendsms: %w", err)
		}
	}
	return nil
}

// AwaitSUT gives a relay that keeps an SMPP session open the time to find the SMSC. Others bind for each push.
func (l *Peers) AwaitSUT(ctx context.Context) {
	if !l.Profile.Peers.SMSC.SMPP.IsSet() {
		return
	}
	select {
	case <-l.bound:
	case <-time.After(2 * l.Profile.Timeouts.Quiet()):
	case <-ctx.Done():
	}
}

// catchPushes listens where the relay pushes to a user on UDP, if it does.
func catchPushes(s *lab.Session, actor *lab.Actor) error {
	if !actor.User.WSP.IsSet() {
		return nil
	}
	center := &smsc.Center{Network: s.Network, Tasks: s.Work, Tap: s.Tap(catalog.UA, s)}
	return center.ServeUDP(s.Resolve(actor.User.WSP).AddrPort, actor.User.MSISDN)
}

// PushPeer returns the peer at which the relay's pushes and MESSAGEs for a user arrive.
func PushPeer(p *profile.Profile) catalog.Role {
	switch {
	case p.Role == catalog.Relay && p.Has(catalog.MM1SIP):
		return catalog.HSP
	case p.Peers.SMSC.SMPP.IsSet() || p.Peers.SMSC.SendSMS.IsSet():
		return catalog.SMSC
	}
	return catalog.UA
}

// MayLosePushes reports whether a relay under test pushes on UDP, and further than the loopback interface.
func MayLosePushes(s *lab.Session) bool {
	return s.Profile.Role == catalog.Relay && PushPeer(s.Profile) == catalog.UA && slices.ContainsFunc(s.Actors, func(a *lab.Actor) bool {
		return a.User.WSP.IsSet() && !s.Resolve(a.User.WSP).Addr().IsLoopback()
	})
}

// tapPushes hears of the simulated relay's pushes on UDP. Nothing beneath them makes up for a loss, so one that
// calls for an answer and gets none goes out twice more, early enough for the answer to be in time.
func (l *Peers) tapPushes(event link.Event) {
	r := l.RecordOf(event, catalog.Relay, l.Profile.Role)
	owner := l.Owner(r.Clues(l.Profile))
	l.Record(r, event, nil)
	marks := marksOf(r.Data)
	if owner == nil || len(marks) == 0 {
		return
	}
	before, answer := len(owner.Trace.Records()), l.Profile.Timeouts.Answer()
	answers := func(later trace.Record) bool {
		return later.Seq > before && later.From.Role == l.Profile.Role &&
			slices.ContainsFunc(marks, func(mark string) bool { return bytes.Contains(later.Data, []byte(mark)) })
	}
	owner.Work.Go(func(ctx context.Context) {
		for _, pause := range []time.Duration{answer * 3 / 8, answer / 4} {
			if !link.Pause(ctx, pause) || slices.ContainsFunc(owner.Trace.Records(), answers) {
				return
			}
			pushAgain(owner, r)
		}
	})
}

// marksOf returns what an answer to a push would quote: its transaction, or the path at which its MM waits.
func marksOf(data []byte) []string {
	push, err := wsp.DecodePush(data)
	if err != nil {
		return nil
	}
	pdu, _ := mms.Decode(push.Data)
	transaction, _ := mms.TransactionID.Get(pdu)
	if transaction == "" {
		return nil
	}
	location, _ := mms.ContentLocation.Get(pdu)
	if u, err := url.Parse(location); err == nil && u.Path != "" {
		return []string{transaction, u.EscapedPath()}
	}
	return []string{transaction}
}

func pushAgain(s *lab.Session, r trace.Record) {
	conn, err := s.Network.ListenPacket(netip.AddrPortFrom(r.From.Addr.Addr(), 0))
	if err != nil {
		return // the trace shows that there was no repeat
	}
	defer conn.Close()
	r.From.Addr, r.Repeat = conn.Local(), true
	s.Trace.Add(r)
	_ = conn.Send(r.Data, r.To.Addr) // as good as lost
}
