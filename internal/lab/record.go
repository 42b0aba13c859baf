package lab

import (
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Tap hears what passes between a peer and the SUT. All of it belongs to the owner, if there is one.
func (l *Lab) Tap(peer catalog.Role, owner *Session) link.Tap {
	return func(event link.Event) { l.Record(l.RecordOf(event, peer, l.Profile.Role), event, owner) }
}

// RecordOf reads what a peer in the near role has heard from, or sent to, the far one.
func (l *Lab) RecordOf(event link.Event, near, far catalog.Role) trace.Record {
	r := trace.Record{
		Kind: event.Kind, Protocol: event.Protocol, Transport: event.Remote.Transport,
		Data: event.Data, Gap: event.Gap, Note: event.Note, Envelope: event.Envelope, Code: event.Code, Cleartext: event.Cleartext,
		From: trace.Party{Role: near, Addr: event.Local}, To: trace.Party{Role: far, Addr: event.Remote.AddrPort},
	}
	if event.Inbound {
		r.From, r.To = r.To, r.From
	}
	if r.Certificate.Presented = event.Proof.Presented; event.Proof.Problem != nil {
		r.Certificate.Problem = event.Proof.Problem.Error()
	}
	l.Formats.Read(&r)
	return r
}

// Record writes a record into the trace of the scenario that it belongs to.
func (l *Lab) Record(r trace.Record, event link.Event, owner *Session) {
	clues := r.Clues(l.Profile)
	aboutClues := clues // a response belongs where its request does
	if event.Request != nil && owner == nil {
		request := r.Edited()
		request.Data = event.Request
		l.Formats.Read(request)
		aboutClues = request.Clues(l.Profile)
	}
	l.mu.Lock()
	// A response between relay and VASP comes over the peer's own connection, and so does not show that its listener can be reached.
	answersCall := event.Request != nil && (r.From.Role == catalog.VASP || r.To.Role == catalog.VASP)
	if r.From.Role == l.Profile.Role && r.Kind == trace.Message && r.Data != nil && !answersCall {
		l.heard[r.To.Role]++
		if clues.IsGarbage {
			l.garbled = time.Now()
		}
	}
	if owner == nil {
		owner, r.User = l.ownerOf(aboutClues)
	}
	log := l.Strays
	if owner != nil {
		log = owner.Trace
		for _, id := range clues.IDs {
			l.byID[id] = owner
		}
	}
	l.mu.Unlock()
	// The probe is no subscriber's, and follows no table. What it draws from the SUT is a sign of life and no more.
	if !clues.IsProbe {
		log.Add(r)
	}
}

// Owner returns the session that the clues point to, or else the only one that is open, or nil.
func (l *Lab) Owner(clues trace.Clues) *Session {
	l.mu.Lock()
	defer l.mu.Unlock()
	owner, _ := l.ownerOf(clues)
	return owner
}

// Heard notes that a message of the SUT has reached a peer, for one that does not go through Record.
func (l *Lab) Heard(peer catalog.Role) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.heard[peer]++
}

// ownerOf sorts traffic on a shared listener. It also returns the user, if only the party that named the owner shows that.
// The caller holds l.mu.
func (l *Lab) ownerOf(clues trace.Clues) (owner *Session, user string) {
	ofParty := func(party sip.URI) *Session {
		if l.owners[party.Identity()] != nil && clues.IsAnonymous {
			user = party.String()
		}
		return l.owners[party.Identity()]
	}
	owner = trace.Owner(clues, ofParty, func(id string) *Session { return l.byID[id] })
	if owner == nil && len(l.sessions) == 1 {
		owner = l.sessions[0]
	}
	return owner, user
}

// HasReached reports whether anything from the SUT has ever arrived at a peer.
func (l *Lab) HasReached(peer catalog.Role) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.heard[peer] > 0
}

// GarbledSince reports whether the SUT has sent garbage since the given time.
func (l *Lab) GarbledSince(since time.Time) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return !l.garbled.Before(since)
}

// TimesHeard returns how many messages of the SUT have arrived.
func (l *Lab) TimesHeard() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	total := 0
	for _, n := range l.heard {
		total += n
	}
	return total
}
