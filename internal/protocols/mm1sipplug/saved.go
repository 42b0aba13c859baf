package mm1sipplug

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func sight(f decode.File, s *offline.Sighting) {
	if f.Protocol == savedSIP {
		*s = sightSIP(f.Data)
	}
}

// ByWayOfHSP returns the receiver of a SIP message: the HSP or, if that has sent it, the role beyond.
func ByWayOfHSP(beyond catalog.Role) func(catalog.Role) catalog.Role {
	return offline.Between(catalog.HSP, beyond)
}

func sightSIP(data []byte) offline.Sighting {
	m, err := sip.Parse(data)
	if err != nil {
		return offline.Sighting{Name: "a SIP message", Problem: err.Error()}
	}
	// The Via says whether Content-Length is needed, but is no proof of TLS.
	s := offline.Sighting{Name: m.StartLine(), Protocol: siptrace.Protocol, Transport: "tcp", Receiver: ByWayOfHSP(catalog.UA), Capabilities: []catalog.Capability{catalog.MM1SIP}}
	if strings.EqualFold(cmp.Or(m.TopVia().Transport, "UDP"), "UDP") {
		s.Transport = "udp"
	}
	const ua, hsp, relay = catalog.UA, catalog.HSP, catalog.Relay
	from, to := m.AddressURI("From"), m.AddressURI("To")
	thirdParty := !from.Same(to) && (from.User == "" || from.Same(m.AddressURI("Contact")))
	switch body := payload.Read(m.Get("Content-Type"), m.Body); {
	case m.IsRequest(sip.REGISTER) && thirdParty:
		s.Senders, s.Receiver = []catalog.Role{hsp, ua}, ByWayOfHSP(relay)
	case m.IsRequest(sip.REGISTER) && from.Same(to):
		s.Senders = []catalog.Role{ua}
	case m.IsRequest(sip.REGISTER):
		s.Senders, s.Receiver = []catalog.Role{ua, hsp}, ByWayOfHSP(relay)
	case m.Answers(sip.REGISTER) && from.Same(to):
		s.Senders = []catalog.Role{hsp}
	case m.Answers(sip.REGISTER):
		s.Senders = []catalog.Role{relay, hsp}
	case m.IsRequest(sip.MESSAGE) && body.PDU != nil:
		mm1plug.SightPDU(&s, body.PDU)
		if s.Name += " over SIP"; body.PDU.Type() == mms.NotificationInd && body.Content != nil {
			if _, isReference := body.Reference(); !isReference {
				s.Uses(catalog.DirectNotification)
			}
		}
	case m.Status == http.StatusUnauthorized, m.Status == http.StatusProxyAuthRequired:
		s.Senders = []catalog.Role{hsp, relay}
	case (to.User == "") == (m.Method == ""), m.Method != "" && strings.HasPrefix(body.Type.Media, "application/vnd.3gpp2.mms"):
		// A URI with no user is a server's. It answers what is sent to it, and users get their requests from it.
		s.Senders = []catalog.Role{relay, ua}
	default:
		s.Senders = []catalog.Role{ua, relay}
	}
	return s
}
