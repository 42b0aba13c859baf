package lab

import (
	"net/url"
	"regexp"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// tap hears what passes between a peer and the SUT. All of it belongs to the owner, if there is one.
func (l *Lab) tap(peer catalog.Role, owner *Session) link.Tap {
	return func(event link.Event) { l.record(recordOf(event, peer, l.Profile.Role), event, owner) }
}

func recordOf(event link.Event, near, far catalog.Role) trace.Record {
	r := trace.Record{
		Kind: event.Kind, Protocol: event.Protocol, Transport: event.Remote.Transport,
		Data: event.Data, Gap: event.Gap, Note: event.Note, Envelope: event.Envelope, Code: event.Code,
		From: trace.Party{Role: near, Addr: event.Local}, To: trace.Party{Role: far, Addr: event.Remote.AddrPort},
	}
	if event.Inbound {
		r.From, r.To = r.To, r.From
	}
	if r.Certificate.Presented = event.Proof.Presented; event.Proof.Problem != nil {
		r.Certificate.Problem = event.Proof.Problem.Error()
	}
	r.Read()
	return r
}

// record writes a record into the trace of the scenario that it belongs to.
func (l *Lab) record(r trace.Record, event link.Event, owner *Session) {
	about := r // a response belongs where its request does
	if event.Request != nil {
		about.Data = event.Request
		about.Read()
	}
	l.mu.Lock()
	// A response on MM7 comes over the peer's own connection, and so does not show that its listener can be reached.
	answersCall := event.Request != nil && (r.From.Role == catalog.VASP || r.To.Role == catalog.VASP)
	if r.From.Role == l.Profile.Role && r.Kind == trace.Message && r.Data != nil && !answersCall {
		l.heard[r.To.Role]++
		if r.Protocol == trace.SIP && r.SIP == nil {
			l.garbled = time.Now()
		}
	}
	if owner == nil {
		owner, r.User = l.ownerOf(about)
	}
	log := l.Strays
	if owner != nil {
		log = owner.Trace
		for _, id := range mailIDs(r) {
			l.mails[id] = owner
		}
	}
	l.mu.Unlock()
	// The probe is no subscriber's, and follows no table. What it draws from the SUT is a sign of life and no more.
	if r.SIP == nil || r.SIP.AddressURI("From").User != probeUser && r.SIP.AddressURI("To").User != probeUser {
		log.Add(r)
	}
}

// ownerOf sorts traffic on a shared listener by the identities in it. For HTTP it also returns the user.
// The caller holds l.mu.
func (l *Lab) ownerOf(r trace.Record) (*Session, string) {
	// A report on MM7 may come after its recipient has been lent again.
	if ids := mailIDs(r); r.MM7 != nil && len(ids) > 0 && l.mails[ids[0]] != nil {
		return l.mails[ids[0]], ""
	}
	for _, uri := range l.identitiesIn(r) {
		if session := l.owners[uri.Identity()]; session != nil && r.HTTP != nil {
			return session, uri.String()
		} else if session != nil {
			return session, ""
		}
	}
	for _, id := range mailIDs(r) {
		if session := l.mails[id]; session != nil {
			return session, ""
		}
	}
	if len(l.sessions) == 1 {
		return l.sessions[0], ""
	}
	return nil, ""
}

// ownURL matches the URLs that the simulated relay hands out, which name their user.
var ownURL = regexp.MustCompile(`/(?:mm|upload|push)/([^/]+)/`)

func (l *Lab) identitiesIn(r trace.Record) []sip.URI {
	if r.SIP != nil {
		return []sip.URI{r.SIP.AddressURI("To"), r.SIP.RequestURI(), r.SIP.AddressURI("From")}
	}
	addresses := slices.Clone(r.Envelope.To)
	if r.HTTP != nil {
		addresses = append(addresses, r.HTTP.Get(l.Profile.MM1.Header()))
		if m := ownURL.FindStringSubmatch(r.HTTP.Target); m != nil {
			name, _ := url.PathUnescape(m[1])
			addresses = append(addresses, name+"@"+l.Profile.Domain)
		}
	}
	if r.MM7 != nil {
		for _, address := range slices.Concat(r.MM7.Addresses("Recipient"), r.MM7.Addresses("Sender")) {
			addresses = append(addresses, address.MMS())
		}
		addresses = append(addresses, r.MM7.Recipients()...)
	}
	if r.Mail != nil {
		for _, address := range slices.Concat(mm4.To.All(r.Mail), mm4.From.All(r.Mail)) {
			addresses = append(addresses, address.Mailbox())
		}
	}
	var uris []sip.URI
	for _, address := range addresses {
		uris = append(uris, profile.Identities(address)...)
	}
	return uris
}

func mailIDs(r trace.Record) []string {
	if r.MM7 != nil {
		return slices.DeleteFunc([]string{r.MM7.Get(r.MM7.Type().Reference())}, func(id string) bool { return id == "" })
	}
	if r.Mail == nil {
		return nil
	}
	transaction, _ := mm4.TransactionID.Get(r.Mail)
	id, _ := mm4.MessageID.Get(r.Mail)
	return slices.DeleteFunc([]string{transaction, id}, func(id string) bool { return id == "" })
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
