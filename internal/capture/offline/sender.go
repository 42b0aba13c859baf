package offline

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A sighting is what a message shows of its sender.
type sighting struct {
	name         string
	protocol     trace.Protocol
	transport    string
	senders      []catalog.Role // who may have sent it, the likeliest first; none if it is not to be judged
	beyondHSP    catalog.Role   // whom it is for, if the HSP sent it
	capabilities []catalog.Capability

	excuse, problem string
}

func sight(f decode.File) sighting {
	switch f.Protocol {
	case decode.SIP:
		return sightSIP(f.Data)
	case decode.HTTP:
		return sightHTTP(f.Data)
	case decode.WSP:
		return sightPush(f.Data)
	case decode.Diameter:
		return sightDiameter(f.Data)
	case decode.MM7:
		s := sighting{protocol: mm7trace.Bare}
		s.takeMM7(mm7.ReadBare(f.Data))
		return s
	case decode.MSRP:
		return sightMSRP(f.Data)
	case decode.SDP:
		return sightSDP(f.Data)
	case decode.MM3:
		return sightMM3(f.Data)
	case decode.MM4:
		s := sighting{name: "an MM4 mail", protocol: mailtrace.Protocol, senders: []catalog.Role{catalog.Relay}, capabilities: []catalog.Capability{catalog.MM4}}
		if m, err := mm4.Parse(f.Data); err == nil && m.Type() != "" {
			s.name = "an " + string(m.Type())
		}
		return s
	}
	pdu, _ := mms.Decode(f.Data)
	s := sighting{name: "an MMS PDU", protocol: wsptrace.BarePDU}
	s.take(pdu)
	return s
}

// take goes by the type of a PDU or, if it has none, by the headers that only one side sends.
func (s *sighting) take(pdu *mms.PDU) {
	s.senders = []catalog.Role{catalog.UA, catalog.Relay}
	switch t := pdu.Type(); {
	case t.IsFromClient():
		s.name, s.senders = "an "+t.String(), s.senders[:1]
	case t >= mms.SendReq && t <= mms.CancelConf:
		s.name, s.senders = "an "+t.String(), s.senders[1:]
	case slices.ContainsFunc([]mms.Field{mms.ResponseStatus.Field(), mms.RetrieveStatus.Field(), mms.MessageSize.Field(), mms.MessageID.Field()}, pdu.Has):
		slices.Reverse(s.senders)
	}
	switch t := pdu.Type(); {
	case t == mms.ForwardReq, t == mms.ForwardConf, pdu.Has(mms.PreviouslySentBy.Field()):
		s.uses(catalog.Forwarding)
	case t == mms.ReadRecInd, t == mms.ReadOrigInd:
		s.uses(catalog.ReadReport)
	case t >= mms.MboxStoreReq && t <= mms.MboxDescr:
		s.uses(catalog.MMBox)
	case t == mms.DeleteReq, t == mms.DeleteConf:
		s.uses(catalog.MMDelete)
	case t == mms.CancelReq, t == mms.CancelConf:
		s.uses(catalog.MMCancel)
	}
	if pdu.Has(mms.ReplyCharging.Field()) {
		s.uses(catalog.ReplyCharging)
	}
	if visibility, _ := mms.SenderVisibility.Get(pdu); visibility == mms.Hide {
		s.uses(catalog.AddressHiding)
	}
}

func (s *sighting) uses(c catalog.Capability) { s.capabilities = append(s.capabilities, c) }

func sightPush(data []byte) sighting {
	s := sighting{name: "a WAP push", protocol: wsptrace.Protocol, senders: []catalog.Role{catalog.Relay}, capabilities: []catalog.Capability{catalog.MM1HTTP}}
	push, _ := wsp.DecodePush(data) // the rules judge its form
	switch media := push.ContentType.Media; {
	case payload.IsPDU(push.Data):
		pdu, _ := mms.Decode(push.Data)
		s.take(pdu)
		s.name, s.senders = s.name+" in a WAP push", []catalog.Role{catalog.Relay}
	case media != "" && !push.ContentType.Is(mms.MediaType):
		return sighting{name: "a WAP push of " + media, excuse: "it is not a push of MMS"}
	}
	return s
}

func sightHTTP(data []byte) sighting {
	m, err := httpmsg.Parse(data)
	if err != nil {
		return sighting{name: "an HTTP message", problem: err.Error()}
	}
	s := sighting{name: m.StartLine(), protocol: httptrace.Protocol, transport: "tcp"}
	if len(m.Problems) > 0 {
		s.problem = fmt.Sprintf("at offset %d of the HTTP message: %s", m.Problems[0].Offset, m.Problems[0].Text)
	}
	switch {
	case slices.ContainsFunc(m.Tokens("Content-Encoding"), func(coding string) bool { return coding != "identity" }):
		s.problem = "the body is in a Content-Encoding, which is not undone"
	case s.problem != "" && m.IsChunked(): // what was read as its body may be anything
	case mm7.Is(m.Get("Content-Type"), m.Body):
		s.takeMM7(mm7.Read(m.Get("Content-Type"), m.Body))
	case payload.IsPDU(m.Body), len(m.Body) > 0 && mime.ParseType(m.Get("Content-Type")).Media == mms.MediaType:
		pdu, _ := mms.Decode(m.Body)
		s.take(pdu)
		s.name, s.senders = s.name+" over HTTP", []catalog.Role{catalog.Relay}
		if m.Method != "" {
			s.senders = []catalog.Role{catalog.UA}
		}
		// Both bindings retrieve over HTTP.
		if pdu.Type() != mms.RetrieveConf {
			s.uses(catalog.MM1HTTP)
		}
	case m.Method == http.MethodPut:
		s.senders = []catalog.Role{catalog.UA}
		s.uses(catalog.MM1SIP)
	default:
		s.excuse = "it carries no MMS PDU"
	}
	return s
}

func sightSIP(data []byte) sighting {
	m, err := sip.Parse(data)
	if err != nil {
		return sighting{name: "a SIP message", problem: err.Error()}
	}
	// The Via says whether Content-Length is needed, but is no proof of TLS.
	s := sighting{name: m.StartLine(), protocol: siptrace.Protocol, transport: "tcp", beyondHSP: catalog.UA, capabilities: []catalog.Capability{catalog.MM1SIP}}
	if strings.EqualFold(cmp.Or(m.TopVia().Transport, "UDP"), "UDP") {
		s.transport = "udp"
	}
	const ua, hsp, relay = catalog.UA, catalog.HSP, catalog.Relay
	from, to := m.AddressURI("From"), m.AddressURI("To")
	thirdParty := !from.Same(to) && (from.User == "" || from.Same(m.AddressURI("Contact")))
	switch body := payload.Read(m.Get("Content-Type"), m.Body); {
	case m.IsRequest(sip.REGISTER) && thirdParty:
		s.senders, s.beyondHSP = []catalog.Role{hsp, ua}, relay
	case m.IsRequest(sip.REGISTER) && from.Same(to):
		s.senders = []catalog.Role{ua}
	case m.IsRequest(sip.REGISTER):
		s.senders, s.beyondHSP = []catalog.Role{ua, hsp}, relay
	case m.Answers(sip.REGISTER) && from.Same(to):
		s.senders = []catalog.Role{hsp}
	case m.Answers(sip.REGISTER):
		s.senders = []catalog.Role{relay, hsp}
	case m.IsRequest(sip.MESSAGE) && body.PDU != nil:
		s.take(body.PDU)
		if s.name += " over SIP"; body.PDU.Type() == mms.NotificationInd && body.Content != nil {
			if _, isReference := body.Reference(); !isReference {
				s.uses(catalog.DirectNotification)
			}
		}
	case m.Status == http.StatusUnauthorized, m.Status == http.StatusProxyAuthRequired:
		s.senders = []catalog.Role{hsp, relay}
	case (to.User == "") == (m.Method == ""), m.Method != "" && strings.HasPrefix(body.Type.Media, "application/vnd.3gpp2.mms"):
		// A URI with no user is a server's. It answers what is sent to it, and users get their requests from it.
		s.senders = []catalog.Role{relay, ua}
	default:
		s.senders = []catalog.Role{ua, relay}
	}
	s.takePage(m)
	s.takeSession(m)
	return s
}
