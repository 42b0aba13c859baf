package offline

import (
	"bytes"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// maxNames is how many identities are remembered with their users.
const maxNames = 1 << 14

// names finds the keys by which records belong together.
type names struct {
	profile *profile.Profile
	header  string
	servers []string
	users   map[string]*profile.User // by identity; nil for one that the profile lacks
}

func newNames(p *profile.Profile) *names {
	n := &names{profile: p, header: profile.MM1{}.Header(), users: map[string]*profile.User{}}
	if p != nil {
		n.header = p.MM1.Header()
		for _, role := range catalog.Roles() {
			n.servers = append(n.servers, p.URIOf(role).Identity())
		}
	}
	return n
}

func (it *item) readPDU() {
	switch {
	case it.SIP != nil && len(it.SIP.Body) > 0 && it.SIP.Method == sip.MESSAGE:
		body := siptrace.BodyOf(it.Record)
		reference, isReference := body.Reference()
		if it.pdu, it.isDirect = body.PDU, body.Content != nil && !isReference; isReference {
			it.addURL(reference)
		}
	case it.HTTP != nil && payload.IsPDU(it.HTTP.Body):
		it.pdu, _ = mms.Decode(it.HTTP.Body)
	case it.Protocol == wsptrace.Protocol:
		if push, err := wsp.DecodePush(it.Data); err == nil && payload.IsPDU(push.Data) {
			it.pdu, _ = mms.Decode(push.Data)
		}
	}
}

const (
	urlKey     = "url "
	sessionKey = "session "
)

func (it *item) addURL(text string) {
	if u, err := url.Parse(text); err == nil && len(u.RequestURI()) > 1 {
		it.things = append(it.things, urlKey+u.RequestURI())
	}
}

func (n *names) keys(it *item) {
	addresses := slices.Clone(it.Envelope.To)
	switch {
	case it.Kind != trace.Message:
	case it.SIP != nil:
		n.sipKeys(it)
	case it.MSRP != nil:
		it.addSessions([]byte(it.MSRP.Get("To-Path") + " " + it.MSRP.Get("From-Path")))
	case it.MM7 != nil:
		for _, address := range slices.Concat(it.MM7.Addresses("Recipient"), it.MM7.Addresses("Sender")) {
			addresses = append(addresses, address.MMS())
		}
		addresses = append(addresses, it.MM7.Recipients()...)
	case it.HTTP != nil:
		it.User = it.HTTP.Get(n.header)
		if addresses = append(addresses, it.User); it.HTTP.Method == http.MethodGet || it.HTTP.Method == http.MethodPut {
			it.addURL(it.HTTP.Target)
		}
	case it.Mail != nil && isResponse(it.Mail): // its addresses are those of the two systems
		addresses = nil
	case it.Mail != nil:
		for _, address := range slices.Concat(mm4.To.All(it.Mail), mm4.From.All(it.Mail)) {
			addresses = append(addresses, address.Mailbox())
		}
	case it.Diameter != nil:
		addresses = it.Diameter.Addresses()
		it.things = append(it.things, fmt.Sprint("hop ", it.link(), it.Diameter.HopByHop))
	}
	if it.pdu != nil {
		addresses = append(addresses, it.pduKeys()...)
	}
	for _, address := range addresses {
		for _, uri := range profile.Identities(address) {
			n.add(it, uri)
		}
	}
	it.things = append(it.things, idsOf(it)...)
}

func isResponse(m *mm4.Mail) bool { return m.Type() != "" && m.Type().Response() == "" }

func (n *names) sipKeys(it *item) {
	n.add(it, it.SIP.AddressURI("To"))
	if it.SIP.Method != "" {
		n.add(it, it.SIP.RequestURI())
	}
	if n.add(it, it.SIP.AddressURI("From")); len(it.people) == 0 {
		it.things = append(it.things, "call "+it.SIP.Get("Call-ID"))
	}
	if bytes.HasPrefix(it.SIP.Body, []byte("v=")) {
		it.addSessions(it.SIP.Body)
	}
}

var session = regexp.MustCompile(`(?i)msrps?://[^/\s]+/([^;\s]+)`)

func (it *item) addSessions(text []byte) {
	for _, m := range session.FindAllSubmatch(text, 8) {
		it.things = append(it.things, sessionKey+string(m[1]))
	}
}

// pduKeys returns the addresses in a PDU.
func (it *item) pduKeys() []string {
	if location, ok := mms.ContentLocation.Get(it.pdu); ok {
		id, _ := mms.TransactionID.Get(it.pdu)
		it.addURL(location)
		it.addURL(location + id)
	}
	if id, _ := mms.MessageID.Get(it.pdu); id != "" {
		it.things = append(it.things, "id "+id)
	}
	return slices.Concat(mms.To.All(it.pdu), mms.Cc.All(it.pdu), mms.Bcc.All(it.pdu))
}

func idsOf(r *item) (keys []string) {
	var ids []string
	if r.MM7 != nil {
		ids = []string{r.MM7.Get(r.MM7.Type().Reference()), r.MM7.Get("MessageID")}
	} else if r.Mail != nil {
		transaction, _ := mm4.TransactionID.Get(r.Mail)
		id, _ := mm4.MessageID.Get(r.Mail)
		ids = []string{transaction, id}
	}
	for _, id := range ids {
		if id != "" {
			keys = append(keys, "id "+id)
		}
	}
	return keys
}

// add gives a record the key of an identity and, if the profile knows whose it is, that of the user.
func (n *names) add(it *item, uri sip.URI) {
	if uri.User == "" && uri.Opaque == "" {
		return
	}
	key := uri.Identity()
	if slices.Contains(it.people, key) || slices.Contains(n.servers, key) {
		return
	}
	it.people = append(it.people, key)
	if user := n.user(key, uri); user != nil {
		if it.users = append(it.users, user); len(user.Aliases) > 0 {
			it.people = append(it.people, user.Public.Identity())
		}
	}
}

func (n *names) user(key string, uri sip.URI) *profile.User {
	user, known := n.users[key]
	if known || n.profile == nil {
		return user
	}
	if len(n.users) == maxNames {
		clear(n.users)
	}
	if found, ok := n.profile.FindUser(uri); ok {
		user = &found
	} else if strings.HasPrefix(uri.Opaque, "+") && n.profile.IsForeign(uri.Opaque) {
		public := sip.URI{Scheme: "sip", User: uri.Opaque, Host: n.profile.Peers.Foreign.Domain}
		user = &profile.User{Public: public, MSISDN: uri.Opaque, Aliases: []sip.URI{uri}}
	}
	n.users[key] = user
	return user
}
