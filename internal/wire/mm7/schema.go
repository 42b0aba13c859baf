package mm7

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// EnvelopeNamespace is that of SOAP 1.1.
const EnvelopeNamespace = "http://schemas.xmlsoap.org/soap/envelope/"

const schemaBase = "http://www.3gpp.org/ftp/Specs/archive/23_series/23.140/schema/"

// A Schema is the last word of an MM7 namespace, such as REL-6-MM7-1-4.
type Schema string

var (
	knownSchema = regexp.MustCompile(`^REL-(?:5-MM7-1-[0-5]|6-MM7-1-[0-4])$`)
	versionForm = regexp.MustCompile(`^\d+\.\d+\.\d+$`)
)

// Namespace returns the schema's URI.
func (s Schema) Namespace() string { return schemaBase + string(s) }

// IsKnown reports whether the schema is one of Release 5 or 6.
func (s Schema) IsKnown() bool { return knownSchema.MatchString(string(s)) }

// IsRelease5 reports whether the schema lacks what Release 6 added.
func (s Schema) IsRelease5() bool { return strings.HasPrefix(string(s), "REL-5-") }

// UnmarshalText reads a known schema, by its last word or by its namespace.
func (s *Schema) UnmarshalText(text []byte) error {
	if *s = Schema(strings.ToUpper(strings.TrimPrefix(strings.TrimSpace(string(text)), schemaBase))); !s.IsKnown() {
		return fmt.Errorf("%q is not a schema of MM7; allowed: REL-5-MM7-1-0 to REL-5-MM7-1-5, and REL-6-MM7-1-0 to REL-6-MM7-1-4", text)
	}
	return nil
}

// IsSupported reports whether an MM7Version is one of Release 5 or 6.
func IsSupported(version string) bool {
	return versionForm.MatchString(version) && (strings.HasPrefix(version, "5.") || strings.HasPrefix(version, "6."))
}

// An Edition is the schema and the MM7Version that a party writes.
type Edition struct {
	Schema  Schema
	Version string
}

// A Type is the name of an operation's element.
type Type string

// The requests, the one response that has more than a status, and the two error responses.
const (
	SubmitReq          Type = "SubmitReq"
	DeliverReq         Type = "DeliverReq"
	CancelReq          Type = "CancelReq"
	ReplaceReq         Type = "ReplaceReq"
	ExtendedCancelReq  Type = "extendedCancelReq"
	ExtendedReplaceReq Type = "extendedReplaceReq"
	DeliveryReportReq  Type = "DeliveryReportReq"
	ReadReplyReq       Type = "ReadReplyReq"

	SubmitRsp    Type = "SubmitRsp"
	RSErrorRsp   Type = "RSErrorRsp"
	VASPErrorRsp Type = "VASPErrorRsp"
)

// Requests lists the types of request.
func Requests() []Type {
	return []Type{SubmitReq, DeliverReq, CancelReq, ReplaceReq, ExtendedCancelReq, ExtendedReplaceReq, DeliveryReportReq, ReadReplyReq}
}

// IsRequest reports whether the type is one of Requests.
func (t Type) IsRequest() bool { return slices.Contains(Requests(), t) }

// Response returns the type of a request's normal response.
func (t Type) Response() Type { return Type(strings.TrimSuffix(string(t), "Req") + "Rsp") }

func (t Type) request() Type { return Type(strings.TrimSuffix(string(t), "Rsp") + "Req") }

// IsResponse reports whether the type is a normal response or an error response.
func (t Type) IsResponse() bool {
	return t == RSErrorRsp || t == VASPErrorRsp || t.request().IsRequest()
}

// IsFromRelay reports whether it is the relay that sends messages of the type, and not the VASP.
func (t Type) IsFromRelay() bool {
	if t.request().IsRequest() {
		return !t.request().IsFromRelay()
	}
	return slices.Contains([]Type{DeliverReq, DeliveryReportReq, ReadReplyReq, RSErrorRsp}, t)
}

// Reference returns the name of the element by which a request names an earlier MM.
func (t Type) Reference() string {
	switch t {
	case ExtendedCancelReq:
		return "CancelID"
	case ExtendedReplaceReq:
		return "ReplaceID"
	}
	return "MessageID"
}

// Has reports whether the operation has a place for an element.
func (t Type) Has(name string) bool {
	return slices.ContainsFunc(t.layout(), func(own string) bool { return own == name || slices.Contains(members(own), name) })
}

// layout lists an operation's children in the order that implementations write them.
func (t Type) layout() []string {
	const application = " ApplicID ReplyApplicID AuxApplicInfo "
	names := "Status MessageID"
	switch t {
	case SubmitReq:
		names = "SenderIdentification Recipients ServiceCode LinkedID MessageClass TimeStamp ReplyCharging EarliestDeliveryTime ExpiryDate " +
			"DeliveryReport ReadReply Priority Subject ChargedParty ChargedPartyID DistributionIndicator DeliveryCondition" +
			application + "ContentClass DRMContent Content"
	case DeliverReq:
		names = "MMSRelayServerID VASPID VASID LinkedID Sender Recipients SenderSPI RecipientSPI TimeStamp ReplyChargingID Priority Subject" +
			application + "UACapabilities Content"
	case CancelReq:
		names = "SenderIdentification MessageID" + application
	case ReplaceReq:
		names = "SenderIdentification MessageID ServiceCode TimeStamp ReadReply EarliestDeliveryTime DistributionIndicator ContentClass DRMContent" +
			application + "Content"
	case ExtendedCancelReq:
		names = "SenderIdentification CancelID"
	case ExtendedReplaceReq:
		names = "VASPID VASID ServiceCode ReplaceID TimeStamp EarliestDeliveryTime ExpiryDate ReadReply DeliveryReport Content"
	case DeliveryReportReq:
		names = "MMSRelayServerID MessageID Recipient Sender Date MMStatus MMStatusExtension StatusText" + application + "UACapabilities"
	case ReadReplyReq:
		names = "MMSRelayServerID MessageID Recipient Sender TimeStamp MMStatus StatusText" + application
	}
	return strings.Fields("MM7Version " + names)
}

// members is layout for the elements that group others.
func members(name string) []string {
	switch name {
	case "SenderIdentification":
		return []string{"VASPID", "VASID", "SenderAddress"}
	case "Recipients":
		return []string{"To", "Cc", "Bcc"}
	case "Status":
		return []string{"StatusCode", "StatusText", "Details"}
	}
	return nil
}

// mandatory lists what a request must have besides its version.
func (t Type) mandatory() []string {
	switch t {
	case SubmitReq:
		return []string{"Recipients"}
	case DeliverReq:
		return []string{"Sender"}
	case CancelReq, ReplaceReq, ExtendedCancelReq:
		return []string{t.Reference()}
	case DeliveryReportReq:
		return []string{"MessageID", "Recipient", "Sender", "Date", "MMStatus"}
	case ReadReplyReq:
		return []string{"MessageID", "Recipient", "Sender", "TimeStamp", "MMStatus"}
	}
	return nil
}
