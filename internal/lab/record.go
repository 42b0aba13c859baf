package lab

import (
	"time"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// record writes what a peer saw into the trace of the scenario that it belongs to.
func (l *Lab) record(role catalog.Role, owner *Session, event sipnet.Event) {
	r := trace.Record{
		Kind: event.Kind, Transport: event.Remote.Transport, Data: event.Data, Note: event.Note,
		From: trace.Party{Role: role, Addr: event.Local}, To: trace.Party{Role: l.Profile.Role, Addr: event.Remote.AddrPort},
	}
	if event.Inbound {
		r.From, r.To = r.To, r.From
	}
	if r.Certificate.Presented = event.Proof.Presented; event.Proof.Problem != nil {
		r.Certificate.Problem = event.Proof.Problem.Error()
	}
	if event.Kind == trace.Message {
		r.SIP, _ = sip.Parse(event.Data) // garbage is recorded without
	}
	l.mu.Lock()
	if event.Inbound && event.Kind == trace.Message {
		l.heard[role]++
		if r.SIP == nil {
			l.garbled = time.Now()
		}
	}
	log := l.logFor(r.SIP, owner)
	l.mu.Unlock()
	log.Add(r)
}

// logFor sorts traffic on a shared listener by the identities in it. The caller holds l.mu.
func (l *Lab) logFor(m *sip.Message, owner *Session) *trace.Log {
	if owner != nil {
		return owner.Trace
	}
	if m != nil {
		if m.AddressURI("From").User == probeUser {
			return l.Strays
		}
		for _, uri := range []sip.URI{m.AddressURI("To"), m.RequestURI(), m.AddressURI("From")} {
			if session := l.owners[uri.Identity()]; session != nil {
				return session.Trace
			}
		}
	}
	if len(l.sessions) == 1 {
		return l.sessions[0].Trace
	}
	return l.Strays
}

// HasReached reports whether anything from the SUT has ever arrived at a peer.
func (l *Lab) HasReached(peer catalog.Role) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.heard[peer] > 0
}

// GarbledSince reports whether the SUT has sent anything but SIP since the given time.
func (l *Lab) GarbledSince(since time.Time) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return !l.garbled.Before(since)
}

func (l *Lab) timesHeard() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	total := 0
	for _, n := range l.heard {
		total += n
	}
	return total
}
