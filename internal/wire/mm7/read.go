package mm7

import (
	"bytes"
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
)

// MediaType is that of an envelope.
const MediaType = "text/xml"

var (
	envelopeTag   = regexp.MustCompile(`<(?:[\w.-]+:)?Envelope[\s>/]|<!DOCTYPE\s+(?:[\w.-]+:)?Envelope`)
	firstBoundary = regexp.MustCompile(`\A\s*--([^\r\n]*[^\s])`)
)

func startsAsXML(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(toUTF8(data[:min(len(data), 256)], ""), " \t\r\n"), []byte("<"))
}

// Is reports whether a body looks like SOAP, with or without attachments. The content type may be empty.
func Is(contentType string, body []byte) bool {
	if t := mime.ParseType(contentType); t.IsMultipart() && strings.EqualFold(t.Param("type"), MediaType) {
		return true
	} else if !t.IsMultipart() && !startsAsXML(body) && !firstBoundary.Match(body[:min(len(body), 256)]) {
		return false
	}
	return envelopeTag.Match(toUTF8(body[:min(len(body), 16<<10)], ""))
}

// Read takes an HTTP body apart.
func Read(contentType string, body []byte) *Message {
	m := &Message{}
	m.read(mime.ParseType(contentType), body, true)
	return m
}

// ReadBare is Read for a body that was saved without its HTTP headers. Nothing is said of those.
func ReadBare(body []byte) *Message {
	m := &Message{}
	m.read(mime.Type{}, body, false)
	return m
}

func (m *Message) read(t mime.Type, body []byte, labelled bool) {
	envelope, charset := mime.Entity{Body: body}, t.Param("charset")
	boundary := t.Param("boundary")
	if guess := firstBoundary.FindSubmatch(body); boundary == "" && guess != nil {
		boundary = string(guess[1])
	}
	inParts := boundary != "" && !startsAsXML(body)
	if inParts {
		envelope = m.split(t, boundary, body, labelled)
		charset = envelope.Type().Param("charset")
	}
	switch {
	case !labelled:
	case len(m.Attachments) > 0:
		m.require(KindMultipart, t.Media == "multipart/related", inLabel(), "a message with an attachment is %.80q, not multipart/related", t.Media)
		m.require(KindMultipart, t.Param("boundary") != "", inLabel(), "the multipart type has no boundary parameter")
	case !inParts || envelope.Body != nil:
		m.require(KindMediaType, t.Media == MediaType, inLabel(), "a message with no attachment is %.80q, not text/xml", t.Media)
	}
	if envelope.Body == nil && inParts {
		m.Unreadable = true
		return
	}
	data, _ := envelope.Content() // what cannot be decoded will not be XML
	text := toUTF8(data, charset)
	m.placeXML(envelope, data, text)
	if root := m.parse(text); root != nil {
		m.readEnvelope(root)
	}
}

// split keeps the attachments, and returns the envelope: the first part that looks like one, whatever start says.
func (m *Message) split(t mime.Type, boundary string, body []byte, labelled bool) mime.Entity {
	parts, problems := mime.Split(boundary, body)
	m.pass(KindMultipart)
	for _, p := range problems {
		m.note(Check{KindMultipart, &p})
	}
	if len(parts) == 0 {
		return mime.Entity{}
	}
	at := max(0, slices.IndexFunc(parts, func(p mime.Entity) bool { data, _ := p.Content(); return startsAsXML(data) && Is("", data) }))
	envelope := parts[at]
	m.require(KindStart, at == 0, inPart(fault.Misplaced, envelope), "the envelope is part %d, not the first", at+1)
	if start := strings.Trim(t.Param("start"), "<>"); labelled && len(parts) > 1 {
		m.require(KindStart, start != "", inLabel(), "the multipart type has no start parameter")
		m.require(KindStart, start == envelope.ID(), suspect{fault.Wrong, fault.Beside("Content-Type"), envelope.Offset}, "start is %.80q, and the envelope's Content-ID is %.80q", start, envelope.ID())
	}
	m.Attachments = slices.Delete(parts, at, at+1)
	return envelope
}

func (m *Message) readEnvelope(root *Element) {
	header, body := root.Child("Header"), root.Child("Body")
	transaction := header.Child("TransactionID")
	if m.Transaction = transaction.Value(); transaction != nil {
		m.Namespace = transaction.Space
	}
	soapFault := body.Child("Fault")
	m.transaction = transaction
	m.fault = soapFault
	if holder := cmp.Or(soapFault.Child("detail"), body); soapFault == nil || holder != body {
		m.Body = operationIn(holder)
	}
	if soapFault != nil {
		code := soapFault.Child("faultcode").Value()
		m.Fault = &Fault{code[strings.LastIndex(code, ":")+1:], soapFault.Child("faultstring").Value(), soapFault.Child("detail") != nil}
	}
	if m.Body != nil {
		m.Namespace = m.Body.Space
	}
	if m.Unreadable || !m.checkEnvelope(root) {
		return
	}
	m.checkTransaction(root, transaction)
	switch {
	case soapFault != nil:
		m.checkFault(root, soapFault)
	case m.Body == nil:
		m.fail(KindOperation, lacking("MM7 message", body), "the SOAP body is empty")
	default:
		m.checkOperation()
		m.checkAttachments()
	}
}

// operationIn prefers a message of MM7 to whatever a SOAP stack has put beside it.
func operationIn(holder *Element) *Element {
	if holder == nil || len(holder.Children) == 0 {
		return nil
	}
	at := slices.IndexFunc(holder.Children, func(e *Element) bool { return Type(e.Name).IsRequest() || Type(e.Name).IsResponse() })
	if at < 0 && holder.Name == "detail" && holder.Child("Status") != nil {
		return holder
	}
	return holder.Children[max(at, 0)]
}

// checkEnvelope reports whether there is a body to go on with.
func (m *Message) checkEnvelope(root *Element) bool {
	header, body := root.Child("Header"), root.Child("Body")
	m.require(KindEnvelope, root.Name == "Envelope", m.inTag(fault.Wrong, root), "the root element is %.60s, not Envelope", root.Name)
	m.require(KindEnvelope, body != nil, lacking("Body", root), "the envelope has no Body")
	if body == nil {
		m.Unreadable = true
		return false
	}
	for _, e := range []*Element{root, cmp.Or(header, body), body} {
		m.require(KindEnvelope, e.Space == EnvelopeNamespace || e.Space == undeclared, m.inTag(fault.Wrong, e), "%.60s is in %s, not in that of SOAP 1.1", e.Name, spaceOf(e))
	}
	m.require(KindEnvelope, header == nil || root.Children[0] == header, m.inTag(fault.Misplaced, body), "Header is not the envelope's first child")
	for _, e := range append(root.Descendants(), root) {
		// An empty value says that there is none.
		style, _ := e.Attr("encodingStyle")
		m.require(KindEncodingStyle, style.Value == "", m.inTag(fault.Forbidden, e), "%.60s has the encodingStyle %.80q", e.Name, style.Value)
	}
	return true
}

func (m *Message) checkTransaction(root, id *Element) {
	if m.Transaction == "" && m.Fault != nil {
		return // its request may have had none that could be read
	}
	if m.require(KindTransaction, m.Transaction != "", suspect{fault.Malformed, m.Field("TransactionID"), root.Offset}, "the SOAP header has no TransactionID"); m.Transaction == "" {
		return
	}
	if m.Body == nil || id.Space != m.Body.Space { // else the operation's check says it
		m.checkSpace(KindTransaction, id)
	}
	must, given := id.Attr("mustUnderstand")
	yes, _ := ParseBool(must.Value)
	m.require(KindMustUnderstand, given, m.inTag(fault.Wrong, id), "TransactionID has no mustUnderstand")
	m.require(KindMustUnderstand, yes, m.inTag(fault.Wrong, id), "mustUnderstand is %.20q, not 1", must.Value)
	m.require(KindMustUnderstand, must.Space == root.Space || must.Space == undeclared, m.inTag(fault.Wrong, id), "mustUnderstand is not in the envelope's namespace")
	m.advise(KindMustUnderstand, must.Value == "1", m.inTag(fault.Wrong, id), "mustUnderstand is %.20q, not 1", must.Value)
	actor, given := id.Attr("actor")
	m.require(KindActor, !given, m.inTag(fault.Forbidden, id), "TransactionID has the actor %.80q", actor.Value)
}

func (m *Message) checkFault(root, soapFault *Element) {
	m.require(KindFault, soapFault.Space == root.Space, m.inTag(fault.Wrong, soapFault), "Fault is in %s, not in the envelope's", spaceOf(soapFault))
	m.require(KindFault, m.Fault.Code != "", suspect{fault.Malformed, m.Field("faultcode"), soapFault.Offset}, "the fault has no faultcode")
	m.require(KindFault, soapFault.Child("faultstring") != nil, lacking("faultstring", soapFault), "the fault has no faultstring")
	for _, name := range []string{"faultcode", "faultstring", "detail"} {
		if e := soapFault.Child(name); e != nil {
			m.require(KindFault, e.Space == "", m.inTag(fault.Wrong, e), "%s is in %s, where SOAP 1.1 has it in none", name, spaceOf(e))
		}
	}
	// A fault about the envelope or its header has no detail.
	if m.Body == nil && slices.Contains([]string{TransactionFault, "MustUnderstand", "VersionMismatch"}, m.Fault.Code) {
		return
	}
	m.require(KindDetail, m.Find("StatusCode") != nil || m.Type().IsResponse(), lacking("StatusCode", soapFault), "the fault %.40s has no detail with a status", m.Fault.Code)
	if m.Type().IsResponse() {
		m.checkOperation()
	}
}

// checkAttachments also moves the attachment that Content refers to to the front.
func (m *Message) checkAttachments() {
	content := m.Body.Child("Content")
	href, refers := content.Attr("href")
	if !refers {
		if len(m.Attachments) > 0 {
			m.fail(KindAttachment, suspect{fault.Malformed, m.Field("Content"), m.Attachments[0].Offset}, "no Content element refers to the attachment")
		}
		return
	}
	scheme, escaped, _ := strings.Cut(strings.TrimSpace(href.Value), ":")
	id, _ := url.PathUnescape(escaped)
	at := slices.IndexFunc(m.Attachments, func(a mime.Entity) bool { return a.ID() != "" && (a.ID() == id || a.ID() == escaped) })
	if !strings.EqualFold(scheme, "cid") || at < 0 {
		m.fail(KindAttachment, m.inTag(fault.Wrong, content), "Content refers to %.100q, which is the cid: URL of no attachment", href.Value)
		return
	}
	a := m.Attachments[at]
	m.require(KindAttachment, a.Get("Content-Type") != "", suspect{fault.Missing, fault.Absent("Content-Type"), a.Offset}, "the attachment has no Content-Type")
	m.advise(KindAttachment, len(m.Attachments) == 1, suspect{fault.Forbidden, m.Attachments[(at+1)%len(m.Attachments)].WholeField(), a.Offset}, "there are %d attachments, and Content refers to one", len(m.Attachments))
	m.Attachments = slices.Insert(slices.Delete(m.Attachments, at, at+1), 0, a)
}
