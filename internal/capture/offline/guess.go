package offline

import (
	"bytes"
	"net/http"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// guessRoles goes by the content alone. If it is sure, the roles hold for all on that link.
func guessRoles(it *item) (roles pair, sure bool) {
	switch {
	case it.SIP != nil:
		return guessSIP(it)
	case it.HTTP != nil:
		return guessHTTP(it), false
	case it.Protocol == wsptrace.Protocol && it.IsStream():
		return pair{catalog.Relay, catalog.SMSC}, false
	case it.Protocol == wsptrace.Protocol:
		return pair{catalog.Relay, catalog.UA}, false
	case it.Mail != nil && mm3.Is(it.Mail):
		return pair{catalog.Relay, catalog.Internet}, true
	case it.Mail != nil && !isMM3(it):
		return pair{catalog.Relay, catalog.Foreign}, true
	case it.Protocol == mailtrace.Protocol:
		return pair{}, it.Data != nil
	case it.Protocol == diametertrace.Protocol:
		return guessDiameter(it)
	}
	return pair{}, false
}

// IsMM4 reports whether a mail has a header that only MM4 has.
func IsMM4(m *mm4.Mail) bool {
	return m.Has(mm4.MessageType.Name()) || m.Has(mm4.TransactionID.Name()) || m.Has("X-Mms-3GPP-MMS-Version")
}

func isMM3(it *item) bool { return it.Mail != nil && !IsMM4(it.Mail) }

// guessDiameter takes the side that asks, or that has connected, for the relay.
func guessDiameter(it *item) (pair, bool) {
	roles, m := pair{catalog.Relay, catalog.MSCF}, it.Diameter
	isOwn := m != nil && (m.Type == diameter.MPR || m.Type == diameter.MPA)
	if isOwn && m.Type == diameter.MPA || !isOwn && !it.fromClient {
		roles = roles.reverse()
	}
	return roles, isOwn
}

func guessHTTP(it *item) pair {
	roles, isRequest := pair{catalog.UA, catalog.Relay}, it.HTTP.Method != ""
	switch t := it.MM7.Type(); {
	case t.IsRequest() || t.IsResponse():
		if roles = (pair{catalog.VASP, catalog.Relay}); t.IsFromRelay() {
			return roles.reverse()
		}
		return roles
	case it.pdu == nil && it.HTTP.Method != http.MethodGet && it.HTTP.Method != http.MethodPut:
		return pair{}
	case !isRequest:
		return roles.reverse()
	}
	return roles
}

func guessSIP(it *item) (roles pair, sure bool) {
	m := it.SIP
	roles, sure = guessRequest(it)
	if bytes.Contains(it.Data[:len(it.Data)-min(len(it.Data), len(m.Body))], []byte("g.oma.pusheventapp")) {
		if roles, sure = (pair{catalog.PushSender, catalog.HSP}), true; m.IsRequest(sip.REGISTER) || m.Answers(sip.REGISTER) {
			roles.from = catalog.PushReceiver
		} else if len(m.List("Via")) > 1 {
			roles = pair{catalog.HSP, catalog.PushReceiver}
		}
	}
	if m.Method == "" {
		roles = roles.reverse()
	}
	return roles, sure
}

// guessRequest returns the roles of a request or, for a response, those of the request that it answers.
func guessRequest(it *item) (roles pair, sure bool) {
	const ua, hsp, relay = catalog.UA, catalog.HSP, catalog.Relay
	m := it.SIP
	from, to := m.AddressURI("From"), m.AddressURI("To")
	if m.IsRequest(sip.REGISTER) || m.Answers(sip.REGISTER) {
		if !from.Same(to) && (from.User == "" || from.Same(m.AddressURI("Contact"))) {
			return pair{hsp, relay}, true
		}
		return pair{ua, hsp}, from.Same(to)
	}
	// A URI with no user is a server's.
	fromUA := from.User != "" || from.Opaque != ""
	if it.pdu != nil && it.pdu.Type() >= mms.SendReq && it.pdu.Type() <= mms.CancelConf {
		fromUA, sure = it.pdu.Type().IsFromClient(), true
	}
	switch proxied := len(m.List("Via")) > 1; {
	case proxied && fromUA:
		return pair{hsp, relay}, sure
	case proxied:
		return pair{hsp, ua}, sure
	case fromUA:
		return pair{ua, hsp}, sure
	}
	return pair{relay, hsp}, sure
}
