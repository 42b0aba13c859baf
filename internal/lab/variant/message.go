package variant

import (
	"bytes"
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A message is a packet, read as its protocol says.
type message struct {
	trace.Record
	SIP      *sip.Message
	HTTP     *httpmsg.Message
	Mail     *mm4.Mail
	MM7      *mm7.Message
	MSRP     *msrp.Frame
	Diameter *diameter.Message
	packet   link.Packet
	pdu      *mms.PDU
}

func read(p link.Packet) message {
	m := message{Record: trace.Record{Protocol: p.Protocol, Data: p.Data}, packet: p}
	for _, f := range append([]trace.Format{siptrace.Format(), httptrace.Format(), mailtrace.Format(), msrptrace.Format(), diametertrace.Format()}, mm7trace.Formats()...) {
		if f.Protocol == p.Protocol {
			m.Reading = f.Read(&m.Record)
		}
	}
	r := &m.Record
	m.SIP, m.HTTP, m.Mail, m.MM7, m.MSRP, m.Diameter = siptrace.Of(r), httptrace.Of(r), mailtrace.Of(r), mm7trace.Of(r), msrptrace.Of(r), diametertrace.Of(r)
	switch {
	case m.SIP != nil:
		m.pdu = payload.Read(m.SIP.Get("Content-Type"), m.SIP.Body).PDU
	case m.HTTP != nil:
		m.pdu = payload.Read("", m.HTTP.Body).PDU
	case p.Protocol == wsptrace.Protocol:
		push, _ := wsp.DecodePush(p.Data) // what cannot be read has no PDU
		m.pdu = payload.Read("", push.Data).PDU
	}
	return m
}

// is reports whether the message is of the kind that an edit names.
func (m message) is(kind string) bool {
	status, method, isResponse := strings.Cut(kind, " ")
	has := func(code int) bool {
		return code != 0 && strings.HasPrefix(strconv.Itoa(code), strings.TrimRight(status, "x"))
	}
	switch {
	case kind == "":
		return false
	case m.pdu != nil && (kind == "pdu" || kind == m.pdu.Type().String()):
		return true
	case m.MM7 != nil && (kind == "mm7" || kind == string(m.MM7.Type()) || kind == "Fault" && m.MM7.Fault != nil):
		return true
	case m.MSRP != nil:
		return isFrame(m.MSRP, kind)
	case m.Diameter != nil:
		return kind == "diameter" || kind == string(m.Diameter.Type)
	case m.SIP != nil && isResponse:
		return has(m.SIP.Status) && (method == "*" || m.SIP.Answers(method))
	case m.SIP != nil:
		return kind == "*" || m.SIP.IsRequest(kind)
	case m.HTTP != nil && isResponse:
		return has(m.HTTP.Status) && bytes.HasPrefix(m.packet.Request, []byte(method+" "))
	case m.HTTP != nil:
		return kind == "http" || kind == m.HTTP.Method
	case m.Mail != nil && !mm3.IsMM4(m.Mail):
		if report := mm3.ReadReport(m.Mail); report != nil {
			return kind == "mm3" || kind == report.Kind.Name()
		}
		return kind == "mm3" || kind == "letter"
	case m.Mail != nil:
		return kind == "mail" || kind == string(m.Mail.Type())
	}
	return kind == "push" && m.Protocol == wsptrace.Protocol || kind == "hook" && m.Protocol == trace.Hook
}

// text is what patterns are matched against: any mail envelope, the bytes, and the PDU's headers a line each.
func (m message) text() []byte {
	if m.Diameter != nil {
		return []byte(m.Diameter.Lines())
	}
	text := withEnvelope(m.packet)
	if m.pdu != nil {
		text = append(slices.Clip(text), '\n')
		for _, h := range m.pdu.Headers {
			text = append(text, h.String()+"\n"...)
		}
	}
	return text
}

func withEnvelope(p link.Packet) []byte {
	if p.Protocol != mailtrace.Protocol {
		return p.Data
	}
	return append([]byte(p.Envelope.Commands("\r\n")), p.Data...)
}

// cutEnvelope is the reverse of withEnvelope.
func cutEnvelope(p *link.Packet, text []byte) { p.Envelope, p.Data = trace.CutCommands(text) }

// get returns a header of the PDU or else of what carries it. Of a SIP address it returns the URI.
func (m message) get(name string, inPDU bool) string {
	switch {
	case m.Diameter != nil:
		return field(m.Diameter, name)
	case inPDU && m.pdu != nil:
		if h, found := m.pdu.Find(name); found {
			return h.Text()
		}
	case m.SIP != nil && slices.Contains([]string{"From", "To", "Contact"}, name):
		return m.SIP.AddressURI(name).String()
	case m.SIP != nil:
		return m.SIP.Get(name)
	case m.HTTP != nil:
		return m.HTTP.Get(name)
	case m.Mail != nil:
		h, _ := m.Mail.Find(name)
		return h.Value
	}
	return ""
}

// headers are those of SIP, HTTP or a mail. Set with no value removes one.
type headers interface {
	Set(name string, values ...string)
	Bytes() []byte
}

type mailHeaders struct{ *mm4.Mail }

func (m mailHeaders) Set(name string, values ...string) {
	if len(values) == 0 {
		m.Remove(name)
	}
	for _, value := range values {
		m.Mail.Set(mm4.Header{Name: name, Value: value})
	}
}

// carrier returns the message's headers with the status and target replaced, where those are given. A push has none.
func (m message) carrier(status int, target string) headers {
	switch {
	case m.SIP != nil:
		if m.SIP.URI = cmp.Or(target, m.SIP.URI); status != 0 {
			m.SIP.Status, m.SIP.Reason = status, sip.ReasonPhrase(status)
		}
		return m.SIP
	case m.HTTP != nil:
		if m.HTTP.Target = cmp.Or(target, m.HTTP.Target); status != 0 {
			m.HTTP.Status, m.HTTP.Reason = status, http.StatusText(status)
		}
		return m.HTTP
	case m.MSRP != nil:
		return withStatus(m.MSRP, status)
	case m.Mail != nil:
		return mailHeaders{m.Mail}
	}
	return nil
}

// answer returns the response that an edge gives in the other side's place. To a mail, any answer is a 550.
func (m message) answer(status int) []byte {
	if m.SIP != nil {
		return m.SIP.Response(status, "edge").Bytes()
	}
	if m.MSRP != nil {
		return m.MSRP.Response(status).Bytes()
	}
	return (&httpmsg.Message{Status: status, Reason: http.StatusText(status)}).Bytes()
}
