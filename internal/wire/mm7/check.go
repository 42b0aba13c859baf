package mm7

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
)

// A Kind is one demand on the form of a message.
type Kind string

// The kinds of check. Each mandatory element has one more: see Mandatory.
const (
	KindMediaType      Kind = "media-type"
	KindMultipart      Kind = "multipart"
	KindStart          Kind = "start"
	KindAttachment     Kind = "attachment"
	KindXML            Kind = "xml"
	KindDTD            Kind = "dtd"
	KindEnvelope       Kind = "envelope"
	KindEncodingStyle  Kind = "encoding-style"
	KindTransaction    Kind = "transaction"
	KindMustUnderstand Kind = "must-understand"
	KindActor          Kind = "actor"
	KindFault          Kind = "fault"
	KindDetail         Kind = "detail"
	KindOperation      Kind = "operation"
	KindQualified      Kind = "qualified"
	KindOrder          Kind = "order"
	KindVersion        Kind = "version"
	KindValue          Kind = "value"
	KindStatusCode     Kind = "status-code"
	KindStatusText     Kind = "status-text"
)

// Mandatory returns the kind of check that looks for an element.
func Mandatory(element string) Kind { return Kind("has-" + element) }

// A Check is the worst that was found of one kind. A kind that did not apply has none.
type Check struct {
	Kind    Kind
	Problem *fault.Problem // nil if the demand is met; its offset is counted as that of an Element is
}

// Check returns the check of a kind, if it applied.
func (m *Message) Check(kind Kind) (Check, bool) {
	if at := slices.IndexFunc(m.Checks, func(c Check) bool { return c.Kind == kind }); at >= 0 {
		return m.Checks[at], true
	}
	return Check{}, false
}

// Breach returns the check of a kind, if it found what no reading allows.
func (m *Message) Breach(kind Kind) (Check, bool) {
	c, _ := m.Check(kind)
	return c, c.Problem != nil && !c.Problem.Advisory
}

// IsIncomplete reports whether a mandatory element is missing.
func (m *Message) IsIncomplete() bool {
	return slices.ContainsFunc(m.Type().mandatory(), func(name string) bool { _, missing := m.Breach(Mandatory(name)); return missing })
}

func (m *Message) note(c Check) {
	at := slices.IndexFunc(m.Checks, func(own Check) bool { return own.Kind == c.Kind })
	switch {
	case at < 0:
		m.Checks = append(m.Checks, c)
	case c.Problem != nil && (m.Checks[at].Problem == nil || m.Checks[at].Problem.Advisory && !c.Problem.Advisory):
		m.Checks[at] = c
	}
}

// A suspect is what would be at fault if a demand were not met.
type suspect struct {
	kind   fault.Kind
	field  fault.Field
	offset int
}

// inTag suspects the name, the namespace or an attribute of an element.
func (m *Message) inTag(kind fault.Kind, e *Element) suspect {
	return suspect{kind, m.tag(e), e.Offset}
}

// inValue suspects what an element holds.
func (m *Message) inValue(e *Element) suspect {
	return suspect{fault.Malformed, m.FieldOf(e), e.Offset}
}

// lacking suspects that an element does not hold another.
func lacking(name string, in *Element) suspect {
	return suspect{fault.Missing, fault.Absent(name), in.Offset}
}

// inLabel suspects the Content-Type of the HTTP message.
func inLabel() suspect { return suspect{fault.Wrong, fault.Beside("Content-Type"), 0} }

func inPart(kind fault.Kind, part mime.Entity) suspect {
	return suspect{kind, part.WholeField(), part.Offset}
}

func (m *Message) pass(kind Kind) { m.note(Check{Kind: kind}) }

func (m *Message) fail(kind Kind, s suspect, format string, args ...any) {
	m.note(Check{kind, new(fault.New(s.kind, s.field, s.offset, format, args...))})
}

func (m *Message) doubt(kind Kind, s suspect, format string, args ...any) {
	m.note(Check{kind, new(fault.New(s.kind, s.field, s.offset, format, args...).AdvisoryIf(true))})
}

func (m *Message) require(kind Kind, met bool, s suspect, format string, args ...any) {
	if m.pass(kind); !met {
		m.fail(kind, s, format, args...)
	}
}

func (m *Message) advise(kind Kind, met bool, s suspect, format string, args ...any) {
	if m.pass(kind); !met {
		m.doubt(kind, s, format, args...)
	}
}

func spaceOf(e *Element) string {
	if e.Space == "" {
		return "no namespace"
	}
	return fmt.Sprintf("the namespace %.120q", e.Space)
}

// checkSpace only doubts a schema that is not listed, since later releases have more.
func (m *Message) checkSpace(kind Kind, e *Element) {
	if m.pass(kind); e.Space != undeclared {
		schema, isMM7 := strings.CutPrefix(e.Space, schemaBase)
		m.require(kind, isMM7, m.inTag(fault.Wrong, e), "%.60s is in %s, not in one of MM7", e.Name, spaceOf(e))
		m.advise(kind, Schema(schema).IsKnown(), m.inTag(fault.Wrong, e), "%.60s is in the schema %.60q, which is none of Release 5 or 6", e.Name, schema)
	}
}

var fourDigits = regexp.MustCompile(`^\d{4}$`)

func (m *Message) checkOperation() {
	t := m.Type()
	if m.require(KindOperation, t.IsRequest() || t.IsResponse(), m.inTag(fault.Wrong, m.Body), "%.60s is no message of MM7", t); !t.IsRequest() && !t.IsResponse() {
		return
	}
	m.checkSpace(KindOperation, m.Body)
	for _, e := range m.Body.Descendants() {
		if t.Has(e.Name) || isAddress(e.Name) {
			m.advise(KindQualified, e.Space == m.Body.Space || e.Space == undeclared, m.inTag(fault.Wrong, e), "%s is in %s, not in that of %s", e.Name, spaceOf(e), t)
		}
		m.checkValue(e)
	}
	m.checkOrder()
	version := m.Find("MM7Version")
	if m.require(KindVersion, version != nil, lacking("MM7Version", m.Body), "%s has no MM7Version", t); version != nil {
		m.require(KindVersion, versionForm.MatchString(version.Value()), m.inValue(version), "MM7Version is %.40q, not a number such as 6.8.0", version.Value())
	}
	for _, name := range t.mandatory() {
		m.require(Mandatory(name), m.has(name), m.unfilled(name), "%s has no %s", t, name)
	}
	if t.IsResponse() {
		m.checkStatus()
	}
}

// unfilled suspects that an element of the operation is missing or empty.
func (m *Message) unfilled(name string) suspect {
	return suspect{fault.Malformed, m.Field(name), m.Body.Offset}
}

func (m *Message) has(name string) bool {
	switch {
	case name == "Recipients":
		return len(m.Addresses("To"))+len(m.Addresses("Cc"))+len(m.Addresses("Bcc")) > 0
	case holdsAddresses(name):
		return len(m.Addresses(name)) > 0
	}
	return m.Get(name) != ""
}

func (m *Message) checkStatus() {
	t := m.Type()
	code := m.Find("StatusCode")
	if m.require(KindStatusCode, code != nil, lacking("StatusCode", m.Body), "%s has no StatusCode", t); code != nil {
		m.require(KindStatusCode, fourDigits.MatchString(code.Value()), m.inValue(code), "StatusCode is %.40q, not four digits", code.Value())
	}
	m.advise(KindStatusText, m.Find("StatusText") != nil, lacking("StatusText", m.Body), "%s has no StatusText", t)
	if t == SubmitRsp && m.Succeeds() {
		m.require(Mandatory("MessageID"), m.has("MessageID"), m.unfilled("MessageID"), "SubmitRsp has the status %d, and no MessageID", m.Status())
	}
}

func (m *Message) checkOrder() {
	order, last := m.Type().layout(), 0
	for _, e := range m.Body.Children {
		if at := slices.Index(order, e.Name); at >= 0 {
			m.advise(KindOrder, at >= last, m.inTag(fault.Misplaced, e), "%s comes after %s", e.Name, order[last])
			last = max(last, at)
		}
	}
}

// checkValue lets an empty element pass, as a schema may give it a default.
func (m *Message) checkValue(e *Element) {
	if e.isEmpty() {
		return
	}
	switch text := e.Value(); e.Name {
	case "DeliveryReport", "ReadReply", "DistributionIndicator", "DRMContent":
		m.checkToken(e, "true", "false", "1", "0")
	case "Priority":
		m.checkToken(e, "High", "Normal", "Low")
	case "MessageClass":
		m.checkToken(e, "Personal", "Informational", "Advertisement", "Auto")
	case "ChargedParty":
		m.checkToken(e, "Sender", "Recipient", "Both", "Neither", "ThirdParty")
	case "TimeStamp", "Date":
		_, _, ok := ParseDate(text)
		m.require(KindValue, ok, m.inValue(e), "%s is %.40q, not a date such as 2002-01-02T09:30:47Z", e.Name, text)
	case "ExpiryDate", "EarliestDeliveryTime":
		_, ok := ParseTime(text)
		m.require(KindValue, ok, m.inValue(e), "%s is %.40q, neither a date nor a duration such as P90D", e.Name, text)
	default:
		if holdsAddresses(e.Name) {
			m.checkAddresses(e)
		}
	}
}

// checkToken only doubts another letter case, which the examples of Release 5 have.
func (m *Message) checkToken(e *Element, allowed ...string) {
	const format = "%s is %.40q; allowed: %s"
	known := slices.ContainsFunc(allowed, func(token string) bool { return strings.EqualFold(token, e.Value()) })
	m.require(KindValue, known, m.inValue(e), format, e.Name, e.Value(), strings.Join(allowed, ", "))
	m.advise(KindValue, slices.Contains(allowed, e.Value()), m.inValue(e), format, e.Name, e.Value(), strings.Join(allowed, ", "))
}

// checkAddresses only doubts bare text, for the same reason.
func (m *Message) checkAddresses(holder *Element) {
	const kinds = "Number, RFC2822Address or ShortCode"
	m.advise(KindValue, holder.Value() == "", m.inValue(holder), "%s holds bare text, not %s", holder.Name, kinds)
	for _, e := range holder.Children {
		m.require(KindValue, isAddress(e.Name), m.inValue(holder), "%s holds %.60s, not %s", holder.Name, e.Name, kinds)
	}
}
