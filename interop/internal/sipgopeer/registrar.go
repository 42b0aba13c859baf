package sipgopeer

import (
	"context"
	"fmt"
	"maps"
	"math"
	"net/netip"
	"strconv"
	"sync"
	"time"

	"github.com/emiago/sipgo"
	"github.com/emiago/sipgo/sip"
)

// The times of registration that the registrar grants, in seconds.
const (
	MinExpires = 60
	maxExpires = 3600
)

// A Registrar is an HSP: it registers any user who knows the password, tells the relay, and proxies MESSAGEs.
type Registrar struct {
	Domain, Password string
	Relay            netip.AddrPort
	// KeepsQuiet is a fault: the relay is told of no registration.
	KeepsQuiet bool

	node
	mu       sync.Mutex
	nonces   map[string]bool
	bindings map[string]map[string]binding // by user and contact
}

type binding struct {
	contact sip.Uri
	until   time.Time
}

// Listen serves on UDP until ctx ends.
func (r *Registrar) Listen(ctx context.Context, address netip.AddrPort) error {
	r.nonces, r.bindings = map[string]bool{}, map[string]map[string]binding{}
	return r.listen(ctx, address, func(server *sipgo.Server) {
		server.OnRegister(r.register)
		server.OnMessage(r.proxy)
	})
}

func (r *Registrar) register(request *sip.Request, tx sip.ServerTransaction) {
	proof, isValid := r.authenticate(request)
	if !isValid {
		respond(tx, request, sip.StatusUnauthorized, "Unauthorized", r.challenge())
		return
	}
	user, contact := request.To().Address, request.Contact()
	granted := min(expiryOf(request), maxExpires)
	if contact != nil && granted > 0 && granted < MinExpires {
		respond(tx, request, sip.StatusIntervalToBrief, "Interval Too Brief", sip.NewHeader("Min-Expires", strconv.Itoa(MinExpires)))
		return
	}
	if contact != nil {
		r.bind(user.User, contact.Address, granted)
	}
	headers := []sip.Header{proof, sip.NewHeader("Service-Route", "<"+r.own.String()+";lr>")}
	for _, b := range r.bindingsOf(user.User) {
		left := math.Ceil(time.Until(b.until).Seconds())
		headers = append(headers, sip.NewHeader("Contact", fmt.Sprintf("<%s>;expires=%.0f", b.contact.String(), left)))
	}
	respond(tx, request, sip.StatusOK, "OK", headers...)
	if contact != nil && !r.KeepsQuiet {
		r.tellRelay(user, granted)
	}
}

// expiryOf returns the time that a REGISTER asks for, or that its 200 grants.
func expiryOf(m interface {
	sip.Message
	Contact() *sip.ContactHeader
}) int {
	text := valueOf(m, "Expires")
	if contact := m.Contact(); contact != nil && contact.Params.Has("expires") {
		text, _ = contact.Params.Get("expires")
	}
	if seconds, err := strconv.Atoi(text); err == nil {
		return seconds
	}
	return maxExpires
}

func (r *Registrar) bind(user string, contact sip.Uri, seconds int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if contact.Wildcard || r.bindings[user] == nil {
		r.bindings[user] = map[string]binding{}
	}
	r.bindings[user][contact.String()] = binding{contact, time.Now().Add(time.Duration(seconds) * time.Second)}
}

func (r *Registrar) bindingsOf(user string) map[string]binding {
	r.mu.Lock()
	defer r.mu.Unlock()
	maps.DeleteFunc(r.bindings[user], func(_ string, b binding) bool { return !b.until.After(time.Now()) })
	return maps.Clone(r.bindings[user])
}

func (r *Registrar) relayURI() sip.Uri {
	return sip.Uri{Scheme: "sip", Host: r.Relay.Addr().String(), Port: int(r.Relay.Port())}
}

func (r *Registrar) tellRelay(user sip.Uri, seconds int) {
	request := newRequest(sip.REGISTER, r.relayURI(), r.own, user)
	request.AppendHeader(&sip.ContactHeader{Address: r.own})
	request.AppendHeader(sip.NewHeader("Expires", strconv.Itoa(seconds)))
	_, _ = r.client.Do(r.ctx, request) // the registration stands whatever the relay says
}

// proxy passes a MESSAGE on to the relay, or to a contact of the user whom it is for.
func (r *Registrar) proxy(request *sip.Request, tx sip.ServerTransaction) {
	target, found := r.relayURI(), request.Recipient.User == ""
	for _, b := range r.bindingsOf(request.Recipient.User) {
		target, found = b.contact, true
	}
	if !found {
		respond(tx, request, sip.StatusTemporarilyUnavailable, "Temporarily Unavailable")
		return
	}
	onward := request.Clone()
	onward.Recipient = target
	onward.RemoveHeader("Route")
	onward.SetDestination(target.HostPort())
	response, err := r.client.Do(r.ctx, onward, sipgo.ClientRequestAddVia, sipgo.ClientRequestDecreaseMaxForward)
	if err != nil {
		return // RFC 4320 4.2: no 408 for a MESSAGE
	}
	response = response.Clone()
	response.RemoveHeader("Via")
	response.SetDestination(request.Source())
	_ = tx.Respond(response) // the harness sees that there was no answer
}
