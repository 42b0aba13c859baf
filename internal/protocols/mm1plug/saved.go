package mm1plug

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func sight(f decode.File, s *offline.Sighting) {
	switch f.Protocol {
	case savedHTTP:
		*s = sightHTTP(f.Data)
	case savedPush:
		*s = sightPush(f.Data)
	case savedPDU:
		pdu, _ := mms.Decode(f.Data)
		*s = offline.Sighting{Name: "an MMS PDU", Protocol: wsptrace.BarePDU}
		SightPDU(s, pdu)
	default:
		return
	}
	s.Receiver = offline.Between(catalog.UA, catalog.Relay)
}

// SightPDU goes by the type of a PDU or, if it has none, by the headers that only one side sends.
func SightPDU(s *offline.Sighting, pdu *mms.PDU) {
	s.Senders = []catalog.Role{catalog.UA, catalog.Relay}
	switch t := pdu.Type(); {
	case t.IsFromClient():
		s.Name, s.Senders = "an "+t.String(), s.Senders[:1]
	case t >= mms.SendReq && t <= mms.CancelConf:
		s.Name, s.Senders = "an "+t.String(), s.Senders[1:]
	case slices.ContainsFunc([]mms.Field{mms.ResponseStatus.Field(), mms.RetrieveStatus.Field(), mms.MessageSize.Field(), mms.MessageID.Field()}, pdu.Has):
		slices.Reverse(s.Senders)
	}
	switch t := pdu.Type(); {
	case t == mms.ForwardReq, t == mms.ForwardConf, pdu.Has(mms.PreviouslySentBy.Field()):
		s.Uses(catalog.Forwarding)
	case t == mms.ReadRecInd, t == mms.ReadOrigInd:
		s.Uses(catalog.ReadReport)
	case t >= mms.MboxStoreReq && t <= mms.MboxDescr:
		s.Uses(catalog.MMBox)
	case t == mms.DeleteReq, t == mms.DeleteConf:
		s.Uses(catalog.MMDelete)
	case t == mms.CancelReq, t == mms.CancelConf:
		s.Uses(catalog.MMCancel)
	}
	if pdu.Has(mms.ReplyCharging.Field()) {
		s.Uses(catalog.ReplyCharging)
	}
	if visibility, _ := mms.SenderVisibility.Get(pdu); visibility == mms.Hide {
		s.Uses(catalog.AddressHiding)
	}
}

func sightPush(data []byte) offline.Sighting {
	s := offline.Sighting{Name: "a WAP push", Protocol: wsptrace.Protocol, Senders: []catalog.Role{catalog.Relay}, Capabilities: []catalog.Capability{catalog.MM1HTTP}}
	push, _ := wsp.DecodePush(data) // the rules judge its form
	switch media := push.ContentType.Media; {
	case payload.IsPDU(push.Data):
		pdu, _ := mms.Decode(push.Data)
		SightPDU(&s, pdu)
		s.Name, s.Senders = s.Name+" in a WAP push", []catalog.Role{catalog.Relay}
	case media != "" && !push.ContentType.Is(mms.MediaType):
		return offline.Sighting{Name: "a WAP push of " + media, Excuse: "it is not a push of MMS"}
	}
	return s
}

func sightHTTP(data []byte) offline.Sighting {
	m, err := httpmsg.Parse(data)
	if err != nil {
		return offline.Sighting{Name: "an HTTP message", Problem: err.Error()}
	}
	s := offline.Sighting{Name: m.StartLine(), Protocol: httptrace.Protocol, Transport: "tcp"}
	if len(m.Problems) > 0 {
		s.Problem = fmt.Sprintf("at offset %d of the HTTP message: %s", m.Problems[0].Offset, m.Problems[0].Found)
	}
	if isEncoded(m) {
		s.Problem = "the body is in a Content-Encoding, which is not undone"
	}
	switch {
	case !HasPlainBody(m):
	case payload.IsPDU(m.Body), len(m.Body) > 0 && mime.ParseType(m.Get("Content-Type")).Media == mms.MediaType:
		pdu, _ := mms.Decode(m.Body)
		SightPDU(&s, pdu)
		s.Name, s.Senders = s.Name+" over HTTP", []catalog.Role{catalog.Relay}
		if m.Method != "" {
			s.Senders = []catalog.Role{catalog.UA}
		}
		// Both bindings retrieve over HTTP.
		if pdu.Type() != mms.RetrieveConf {
			s.Uses(catalog.MM1HTTP)
		}
	case m.Method == http.MethodPut:
		s.Senders = []catalog.Role{catalog.UA}
		s.Uses(catalog.MM1SIP)
	default:
		s.Excuse = "it carries no MMS PDU"
	}
	return s
}

func isEncoded(m *httpmsg.Message) bool {
	return slices.ContainsFunc(m.Tokens("Content-Encoding"), func(coding string) bool { return coding != "identity" })
}

// HasPlainBody reports whether the body can be judged as it was read. After a fault in its chunks, it may be anything.
func HasPlainBody(m *httpmsg.Message) bool {
	return !isEncoded(m) && (len(m.Problems) == 0 || !m.IsChunked())
}
