package sipnet

import (
	"fmt"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Dialog is what one UA keeps of an INVITE that was accepted (RFC 3261 12).
type Dialog struct {
	callID, local, remote string
	route                 []sip.Address

	mu     sync.Mutex
	target sip.URI
	cseq   int64
}

// Caller returns the dialog of the UA that sent the INVITE.
func Caller(invite, response *sip.Message) *Dialog {
	d := &Dialog{callID: invite.Get("Call-ID"), local: invite.Get("From"), remote: response.Get("To"), route: response.Addresses("Record-Route")}
	slices.Reverse(d.route)
	d.target = invite.RequestURI()
	d.cseq, _ = invite.CSeq()
	d.Retarget(response)
	return d
}

// Callee returns the dialog of the UA that answered.
func Callee(invite, response *sip.Message) *Dialog {
	d := &Dialog{callID: invite.Get("Call-ID"), local: response.Get("To"), remote: invite.Get("From"), route: invite.Addresses("Record-Route")}
	d.target = invite.AddressURI("From")
	d.Retarget(invite)
	return d
}

// Retarget takes the other side's Contact from an INVITE, an UPDATE or a 2xx to one, if it has one.
func (d *Dialog) Retarget(m *sip.Message) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if contact := m.AddressURI("Contact"); contact.IsSIP() {
		d.target = contact
	}
}

// Next returns the URI of the next hop, and whether that is a proxy.
func (d *Dialog) Next() (uri sip.URI, routed bool) {
	if len(d.route) > 0 {
		return d.route[0].URI, true
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.target, false
}

// NewRequest starts a request within the dialog.
func (d *Dialog) NewRequest(method string) *sip.Message {
	d.mu.Lock()
	d.cseq++
	number := d.cseq
	d.mu.Unlock()
	return d.request(method, number)
}

// ACK returns the ACK of a 2xx to an INVITE. It has the INVITE's credentials (RFC 3261 13.2.2.4).
func (d *Dialog) ACK(invite *sip.Message) *sip.Message {
	number, _ := invite.CSeq()
	ack := d.request(sip.ACK, number)
	for _, name := range []string{"Authorization", "Proxy-Authorization"} {
		ack.Add(name, invite.All(name)...)
	}
	return ack
}

func (d *Dialog) request(method string, number int64) *sip.Message {
	d.mu.Lock()
	target, route := d.target, d.route
	d.mu.Unlock()
	if len(route) > 0 && !route[0].URI.Params.Has("lr") { // a strict router
		target, route = route[0].URI, append(slices.Clone(route[1:]), sip.Address{URI: target, Bracketed: true})
	}
	m := &sip.Message{Method: method, URI: target.String()}
	m.Add("Max-Forwards", "70")
	for _, hop := range route {
		m.Add("Route", hop.String())
	}
	m.Add("From", d.local)
	m.Add("To", d.remote)
	m.Add("Call-ID", d.callID)
	m.Add("CSeq", fmt.Sprint(number, " ", method))
	return m
}
