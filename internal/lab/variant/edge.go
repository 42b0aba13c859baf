package variant

import (
	"bytes"
	"fmt"
	"net/http"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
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
	requests   map[sip.Transaction][]byte
	latest     map[string]message           // by the type of their PDU or mail
	challenges map[string]digest.Directives // the SUT's latest, by user
	signed     int
}

// Edge returns what applies the variant's edits to the SUT of a profile, or nil if it has none.
func (v Variant) Edge(p *profile.Profile) link.Edge {
	if v.Record != nil {
		return v.Record.record
	}
	if len(v.Edits) == 0 {
		return nil
	}
	e := &edge{
		edits: v.Edits, profile: p, armed: map[int]bool{},
		requests: map[sip.Transaction][]byte{}, latest: map[string]message{}, challenges: map[string]digest.Directives{},
	}
	return e.filter
}

func (e *edge) filter(original link.Packet) []link.Packet {
	m := read(original)
	e.mu.Lock()
	defer e.mu.Unlock()
	if m.SIP != nil {
		repeat := m.SIP.Method != "" && e.requests[m.SIP.Transaction()] != nil
		if p, changed := e.remember(original, m.SIP); changed {
			m = read(p)
		}
		m.Repeat = repeat
	}
	switch {
	case m.pdu != nil:
		e.latest[m.pdu.Type().String()] = m
	case m.Diameter != nil:
		e.latest[string(m.Diameter.Type)] = m
	case m.Mail != nil:
		e.latest[string(m.Mail.Type())] = m
	}
	messages := []message{m}
	for i := range e.edits {
		var next []message
		for _, m := range messages {
			next = append(next, e.apply(i, m)...)
		}
		messages = next
		if after := e.edits[i].After; after.Regexp != nil && after.Match(m.text()) {
			e.armed[i] = true
		}
	}
	var packets []link.Packet
	for _, m := range messages {
		packets = append(packets, m.packet)
	}
	return packets
}

// remember notes requests and challenges. A response gets back the From and To of the request as it arrived,
// so that an inbound edit does not also spoil the echo.
func (e *edge) remember(p link.Packet, m *sip.Message) (_ link.Packet, changed bool) {
	if m.Method != "" {
		e.requests[m.Transaction()] = p.Data
		return p, false
	}
	request, err := sip.Parse(e.requests[m.Transaction()])
	if p.Inbound || err != nil {
		return p, false
	}
	if challenge, err := digest.Parse(m.Get("WWW-Authenticate")); err == nil {
		e.challenges[m.AddressURI("To").Identity()] = challenge
	}
	if to, _ := m.Address("To"); !to.URI.Same(request.AddressURI("To")) || m.Get("From") != request.Get("From") {
		to.URI = request.AddressURI("To")
		m.Set("To", to.String())
		m.Set("From", request.Get("From"))
		p.Data, changed = m.Bytes(), true
	}
	return p, changed
}

func (e *edge) matches(i int, m message) bool {
	edit := &e.edits[i]
	return (edit.After.Regexp == nil || e.armed[i]) && edit.picks(m, m.text, func() []byte { return e.requestOf(m).text() })
}

func (e *edge) requestOf(m message) message {
	if m.SIP != nil {
		return read(link.Packet{Protocol: siptrace.Protocol, Data: e.requests[m.SIP.Transaction()]})
	}
	return read(link.Packet{Protocol: m.Protocol, Data: m.packet.Request})
}

func (e *edge) apply(i int, m message) []message {
	if !e.matches(i, m) {
		return []message{m}
	}
	edit := &e.edits[i]
	var out []message
	if edit.Copy {
		out = append(out, m)
	}
	if edit.Drop {
		return out
	}
	p := e.change(edit, m)
	if edit.Answer != 0 || edit.Reflect {
		// A transaction cannot take its answer while it is still sending.
		p.Inbound, p.Delay = !p.Inbound, p.Delay+time.Microsecond
	}
	p.Delay, p.Segment = p.Delay+time.Duration(edit.Delay), max(p.Segment, edit.Segment)
	return append(out, read(p))
}

func (e *edge) change(edit *Edit, m message) link.Packet {
	p := m.packet
	if edit.Answer != 0 {
		p.Data = m.answer(edit.Answer)
	}
	if edit.PDU != nil && m.pdu != nil {
		// An edit that does not work leaves its mutant alive, which the self-test reports.
		if pdu, err := edit.PDU.apply(m.pdu, e.expand(m, true)); err == nil {
			p.Data = reframe(p.Data, bytes.Replace(p.Data, m.pdu.Encode(), pdu, 1))
		}
	}
	if m.Diameter != nil && len(edit.AVPs) > 0 {
		p.Data = e.changeAVPs(edit.AVPs, m)
	}
	if edit.changesHeaders() {
		p.Data = edit.changeHeaders(read(p), e.expand(m, false))
	}
	if changed, err := sip.Parse(p.Data); m.SIP != nil && err == nil && (edit.Sign || edit.Cleartext || len(edit.Style) > 0) {
		if edit.Sign {
			e.sign(changed)
		}
		if edit.Cleartext {
			p.Remote = cleartext(changed, p.Remote)
		}
		p.Data = restyle(changed, edit.Style)
	}
	if m.Mail != nil && len(edit.Style) > 0 {
		p.Data = restyleMail(read(p).Mail, edit.Style)
	}
	edit.replace(&p)
	if m.HTTP != nil {
		p.Data = edit.changeBody(p.Data)
	}
	return p
}

var reference = regexp.MustCompile(`\{(?:([\w.-]+)/)?([\w+-]+)\}`)

// expand fills in {Name} with a header of the message, and {m-send-req/Name} with one of the latest PDU or mail
// of that type. {user1} is the MMS address of the first user, who is Alice in a scenario that names her.
// {now+60} is an HTTP date.
func (e *edge) expand(m message, inPDU bool) func(string) string {
	return func(text string) string {
		return reference.ReplaceAllStringFunc(text, func(whole string) string {
			match := reference.FindStringSubmatch(whole)
			if n, err := strconv.Atoi(strings.TrimPrefix(match[2], "user")); err == nil && n > 0 {
				return e.profile.User(n - 1).Address()
			}
			if seconds, err := strconv.Atoi(strings.TrimPrefix(match[2], "now+")); err == nil {
				return time.Now().Add(time.Duration(seconds) * time.Second).UTC().Format(http.TimeFormat)
			}
			if match[1] != "" {
				return e.latest[match[1]].get(match[2], true)
			}
			return m.get(match[2], inPDU)
		})
	}
}

// cleartext moves a request to UDP. A connection's far port takes no datagrams, but a contact's does.
func cleartext(m *sip.Message, remote link.Addr) link.Addr {
	vias, top := m.List("Via"), m.TopVia()
	top.Transport = "UDP"
	m.Set("Via", append([]string{top.String()}, vias[1:]...)...)
	if target := m.RequestURI(); target.Port != 0 && sip.SameHost(target.Host, remote.Addr().String()) {
		remote.AddrPort = netip.AddrPortFrom(remote.Addr(), uint16(target.Port))
	}
	remote.Transport = link.UDP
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
