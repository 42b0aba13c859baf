package lab

import (
	"bytes"
	"context"
	"net/netip"
	"net/url"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// MayLosePushes reports whether a relay under test pushes on UDP, and further than the loopback interface.
func (s *Session) MayLosePushes() bool {
	return s.Profile.Role == catalog.Relay && s.PushPeer() == catalog.UA && slices.ContainsFunc(s.Actors, func(a *Actor) bool {
		return a.User.WSP.IsSet() && !s.Resolve(a.User.WSP).Addr().IsLoopback()
	})
}

// tapPushes hears of the simulated relay's pushes on UDP. Nothing beneath them makes up for a loss, so one that
// calls for an answer and gets none goes out twice more, early enough for the answer to be in time.
func (l *Lab) tapPushes(event link.Event) {
	r := l.recordOf(event, catalog.Relay, l.Profile.Role)
	l.mu.Lock()
	owner, _ := l.ownerOf(r)
	l.mu.Unlock()
	l.record(r, event, nil)
	marks := marksOf(r.Data)
	if owner == nil || len(marks) == 0 {
		return
	}
	before, answer := len(owner.Trace.Records()), l.Profile.Timeouts.Answer()
	answers := func(later trace.Record) bool {
		return later.Seq > before && later.From.Role == l.Profile.Role &&
			slices.ContainsFunc(marks, func(mark string) bool { return bytes.Contains(later.Data, []byte(mark)) })
	}
	owner.work.Go(func(ctx context.Context) {
		for _, pause := range []time.Duration{answer * 3 / 8, answer / 4} {
			if !link.Pause(ctx, pause) || slices.ContainsFunc(owner.Trace.Records(), answers) {
				return
			}
			owner.pushAgain(r)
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

func (s *Session) pushAgain(r trace.Record) {
	conn, err := s.Network.ListenPacket(netip.AddrPortFrom(r.From.Addr.Addr(), 0))
	if err != nil {
		return // the trace shows that there was no repeat
	}
	defer conn.Close()
	r.From.Addr, r.Repeat = conn.Local(), true
	s.Trace.Add(r)
	_ = conn.Send(r.Data, r.To.Addr) // as good as lost
}
