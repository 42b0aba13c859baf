package variant

import (
	"fmt"
	"net/netip"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/sipnet"
	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// An edge applies a variant's edits to one SUT.
type edge struct {
	edits   []Edit
	profile *profile.Profile

	mu         sync.Mutex
	armed      map[int]bool // the edits whose After has matched
	requests   map[string][]byte
	challenges map[string]digest.Directives // the SUT's latest, by user
	signed     int
}

// Edge returns what applies the variant's edits to the SUT of a profile, or nil if it has none.
func (v Variant) Edge(p *profile.Profile) sipnet.Edge {
	if len(v.Edits) == 0 {
		return nil
	}
	e := &edge{edits: v.Edits, profile: p, armed: map[int]bool{}, requests: map[string][]byte{}, challenges: map[string]digest.Directives{}}
	return e.filter
}

func (e *edge) filter(original sipnet.Packet) []sipnet.Packet {
	m, err := sip.Parse(original.Data)
	if err != nil {
		return []sipnet.Packet{original}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	packets := []sipnet.Packet{e.remember(original, m)}
	for i := range e.edits {
		var next []sipnet.Packet
		for _, p := range packets {
			next = append(next, e.apply(i, p)...)
		}
		packets = next
		if after := e.edits[i].After; after.Regexp != nil && after.Match(original.Data) {
			e.armed[i] = true
		}
	}
	return packets
}

// remember notes requests and challenges. A response gets back the From and To of the request as it arrived,
// so that an inbound edit does not also spoil the echo.
func (e *edge) remember(p sipnet.Packet, m *sip.Message) sipnet.Packet {
	if m.Method != "" {
		e.requests[m.Transaction()] = p.Data
		return p
	}
	request, err := sip.Parse(e.requests[m.Transaction()])
	if p.Inbound || err != nil {
		return p
	}
	if challenge, err := digest.Parse(m.Get("WWW-Authenticate")); err == nil {
		e.challenges[m.AddressURI("To").Identity()] = challenge
	}
	if to, _ := m.Address("To"); !to.URI.Same(request.AddressURI("To")) || m.Get("From") != request.Get("From") {
		to.URI = request.AddressURI("To")
		m.Set("To", to.String())
		m.Set("From", request.Get("From"))
		p.Data = m.Bytes()
	}
	return p
}

func (e *edge) matches(i int, p sipnet.Packet, m *sip.Message) bool {
	edit := &e.edits[i]
	return edit.picks(m, p.Inbound) &&
		(edit.If.Regexp == nil || edit.If.Match(p.Data)) &&
		(edit.Unless.Regexp == nil || !edit.Unless.Match(p.Data)) &&
		(edit.Request.Regexp == nil || edit.Request.Match(e.requests[m.Transaction()])) &&
		(edit.After.Regexp == nil || e.armed[i])
}

func (e *edge) apply(i int, p sipnet.Packet) []sipnet.Packet {
	m, err := sip.Parse(p.Data)
	if err != nil || !e.matches(i, p, m) {
		return []sipnet.Packet{p}
	}
	edit := &e.edits[i]
	var out []sipnet.Packet
	if edit.Copy {
		out = append(out, p)
	}
	if edit.Drop {
		return out
	}
	if edit.Answer != 0 {
		m = m.Response(edit.Answer, "edge")
	}
	if edit.changeHeaders(m) || edit.Sign || edit.Answer != 0 || edit.Cleartext {
		if edit.Sign {
			e.sign(m)
		}
		if edit.Cleartext {
			p.Remote = cleartext(m, p.Remote)
		}
		p.Data = m.Bytes()
	}
	if len(edit.Style) > 0 {
		p.Data = restyle(m, edit.Style)
	}
	p.Data = edit.replace(p.Data)
	if edit.Answer != 0 || edit.Reflect {
		// A transaction cannot take its answer while it is still sending.
		p.Inbound, p.Delay = !p.Inbound, p.Delay+time.Microsecond
	}
	p.Delay, p.Segment = p.Delay+time.Duration(edit.Delay), max(p.Segment, edit.Segment)
	return append(out, p)
}

// cleartext moves a request to UDP. A connection's far port takes no datagrams, but a contact's does.
func cleartext(m *sip.Message, remote sipnet.Addr) sipnet.Addr {
	vias, top := m.List("Via"), m.TopVia()
	top.Transport = "UDP"
	m.Set("Via", append([]string{top.String()}, vias[1:]...)...)
	if target := m.RequestURI(); target.Port != 0 && sip.SameHost(target.Host, remote.Addr().String()) {
		remote.AddrPort = netip.AddrPortFrom(remote.Addr(), uint16(target.Port))
	}
	remote.Transport = sipnet.UDP
	return remote
}

// sign answers the SUT's latest challenge to the user in To, if there has been one.
func (e *edge) sign(m *sip.Message) {
	user, _ := e.profile.FindUser(m.AddressURI("To"))
	challenge := e.challenges[user.Public.Identity()]
	if challenge == nil {
		return
	}
	password := []byte(user.Password)
	if vector, err := aka.ParseNonce(challenge.Get("nonce")); err == nil && challenge.IsAKA() {
		password = user.AKA.RES(vector)
	}
	e.signed++
	header := fmt.Sprintf(`Digest username=%q, realm=%q, nonce=%q, uri=%q, algorithm=%s, qop=auth, cnonce="edge", nc=%08x`,
		user.Private, challenge.Get("realm"), challenge.Get("nonce"), m.URI, challenge.Get("algorithm"), 1<<20+e.signed)
	credentials, _ := digest.Parse(header)
	response, _ := credentials.Response(password, m.Method, nil)
	m.Set("Authorization", header+`, response="`+response+`"`)
}
