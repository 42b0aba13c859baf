package mm1sipplug

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func editorPart() variant.Part {
	return variant.Part{Is: is, Edits: siptrace.Protocol, NewEditor: newEditor}
}

func is(m variant.Message, kind string) bool {
	message := siptrace.Of(m.Record)
	status, method, isResponse := strings.Cut(kind, " ")
	switch {
	case message == nil:
		return false
	case isResponse:
		return variant.HasStatus(message.Status, status) && (method == "*" || message.Answers(method))
	}
	return kind == "*" || message.IsRequest(kind)
}

type editor struct {
	variant.Plain
	profile    *profile.Profile
	requests   map[sip.Transaction][]byte
	challenges map[string]digest.Directives // the SUT's latest, by user
	signed     int
}

func newEditor(p *profile.Profile) variant.Editor {
	return &editor{profile: p, requests: map[sip.Transaction][]byte{}, challenges: map[string]digest.Directives{}}
}

// Note remembers requests and challenges. A response gets back the From and To of the request as it arrived,
// so that an inbound edit does not also spoil the echo.
func (e *editor) Note(seen variant.Message) (data []byte, isRepeat bool) {
	m := siptrace.Of(seen.Record)
	if m == nil {
		return nil, false
	}
	earlier := e.requests[m.Transaction()]
	if m.Method != "" {
		e.requests[m.Transaction()] = seen.Data
		return nil, earlier != nil
	}
	request, err := sip.Parse(earlier)
	if seen.Packet.Inbound || err != nil {
		return nil, false
	}
	if challenge, err := digest.Parse(m.Get("WWW-Authenticate")); err == nil {
		e.challenges[m.AddressURI("To").Identity()] = challenge
	}
	to, _ := m.Address("To")
	if to.URI.Same(request.AddressURI("To")) && m.Get("From") == request.Get("From") {
		return nil, false
	}
	to.URI = request.AddressURI("To")
	m.Set("To", to.String())
	m.Set("From", request.Get("From"))
	return m.Bytes(), false
}

func (e *editor) Request(m variant.Message) []byte {
	if message := siptrace.Of(m.Record); message != nil {
		return e.requests[message.Transaction()]
	}
	return nil
}

// Get returns only the URI of an address.
func (e *editor) Get(m variant.Message, name string) string {
	switch message := siptrace.Of(m.Record); {
	case message == nil:
		return ""
	case slices.Contains([]string{"From", "To", "Contact"}, name):
		return message.AddressURI(name).String()
	default:
		return message.Get(name)
	}
}

func (e *editor) Headers(m variant.Message, status int, target string) variant.Headers {
	message := siptrace.Of(m.Record)
	if message == nil {
		return nil
	}
	message.URI = cmp.Or(target, message.URI)
	if status != 0 {
		message.Status, message.Reason = status, sip.ReasonPhrase(status)
	}
	return message
}

func (e *editor) Answer(m variant.Message, status int) []byte {
	return siptrace.Of(m.Record).Response(status, "edge").Bytes()
}

func (e *editor) Change(edit *variant.Edit, _ variant.Message, p *link.Packet, _ func(string) string) {
	if !edit.Sign && !edit.Cleartext && len(edit.Style) == 0 {
		return
	}
	m, err := sip.Parse(p.Data)
	if err != nil {
		return
	}
	if edit.Sign {
		e.sign(m)
	}
	if edit.Cleartext {
		p.Remote = cleartext(m, p.Remote)
	}
	p.Data = restyle(m, edit.Style)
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
func (e *editor) sign(m *sip.Message) {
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
