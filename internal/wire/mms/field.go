package mms

import (
	"fmt"
	"strconv"
	"strings"
)

// Field is the octet that names a well-known header. Zero marks an application header.
type Field uint8

const (
	firstField Field = 0x81
	lastField  Field = 0xBF
)

// grammar is the form of a header's value.
type grammar uint8

const (
	opaqueForm grammar = iota
	textForm
	encodedForm
	addressForm
	senderForm
	dateForm
	timeForm
	yesNoForm
	enumForm
	classForm
	versionForm
	longForm
	integerForm
	sentByForm
	sentDateForm
	flagForm
	attributeForm
	quantityForm
	elementForm
	contentTypeForm
)

func (g grammar) oneOctet() bool {
	return g == yesNoForm || g == enumForm || g == classForm || g == versionForm || g == attributeForm
}

type fieldInfo struct {
	name    string
	grammar grammar
	source  Source // of the grammar and the values
}

// String returns the standard name, or the octet ("0xC5") when it is unassigned.
func (f Field) String() string {
	if f.assigned() {
		return f.info().name
	}
	return octetText(byte(f))
}

func (f Field) assigned() bool { return f >= firstField && f <= lastField }

// ParseField is the reverse of String, in any letter case.
func ParseField(name string) (Field, bool) {
	if strings.EqualFold(name, "X-Mms-Read-Reply") { // its name in MMS 1.0
		return ReadReport.Field(), true
	}
	for f := firstField; f <= lastField; f++ {
		if strings.EqualFold(f.info().name, name) {
			return f, true
		}
	}
	octet, ok := parseOctet(name)
	return Field(octet), ok
}

func octetText(c byte) string { return fmt.Sprintf("0x%02X", c) }

// parseOctet reads the text of an unassigned code, which is 0x80 or more.
func parseOctet(text string) (byte, bool) {
	digits, ok := strings.CutPrefix(text, "0x")
	n, err := strconv.ParseUint(digits, 16, 8)
	if !ok || err != nil || n < firstOctet {
		return 0, false
	}
	return byte(n), true
}

func (f Field) info() fieldInfo {
	switch f {
	case Field(Bcc):
		return fieldInfo{"Bcc", addressForm, Spec}
	case Field(Cc):
		return fieldInfo{"Cc", addressForm, Spec}
	case Field(ContentLocation):
		return fieldInfo{"X-Mms-Content-Location", textForm, Spec}
	case Field(ContentType):
		return fieldInfo{"Content-Type", contentTypeForm, Spec}
	case Field(Date):
		return fieldInfo{"Date", dateForm, Spec}
	case Field(DeliveryReport):
		return fieldInfo{"X-Mms-Delivery-Report", yesNoForm, Spec}
	case Field(DeliveryTime):
		return fieldInfo{"X-Mms-Delivery-Time", timeForm, Spec}
	case Field(Expiry):
		return fieldInfo{"X-Mms-Expiry", timeForm, Spec}
	case Field(From):
		return fieldInfo{"From", senderForm, Spec}
	case Field(MessageClass):
		return fieldInfo{"X-Mms-Message-Class", classForm, Spec}
	case Field(MessageID):
		return fieldInfo{"Message-ID", textForm, Spec}
	case Field(MessageType):
		return fieldInfo{"X-Mms-Message-Type", enumForm, Spec}
	case Field(MMSVersion):
		return fieldInfo{"X-Mms-MMS-Version", versionForm, Spec}
	case Field(MessageSize):
		return fieldInfo{"X-Mms-Message-Size", longForm, Spec}
	case Field(Priority):
		return fieldInfo{"X-Mms-Priority", enumForm, Spec}
	case Field(ReadReport):
		return fieldInfo{"X-Mms-Read-Report", yesNoForm, Spec}
	case Field(ReportAllowed):
		return fieldInfo{"X-Mms-Report-Allowed", yesNoForm, Spec}
	case Field(ResponseStatus):
		return fieldInfo{"X-Mms-Response-Status", enumForm, Spec}
	case Field(ResponseText):
		return fieldInfo{"X-Mms-Response-Text", encodedForm, Spec}
	case Field(SenderVisibility):
		return fieldInfo{"X-Mms-Sender-Visibility", enumForm, Spec}
	case Field(Status):
		return fieldInfo{"X-Mms-Status", enumForm, Spec}
	case Field(Subject):
		return fieldInfo{"Subject", encodedForm, Spec}
	case Field(To):
		return fieldInfo{"To", addressForm, Spec}
	case Field(TransactionID):
		return fieldInfo{"X-Mms-Transaction-ID", textForm, Spec}
	case Field(RetrieveStatus):
		return fieldInfo{"X-Mms-Retrieve-Status", enumForm, Spec}
	case Field(RetrieveText):
		return fieldInfo{"X-Mms-Retrieve-Text", encodedForm, Practice}
	case Field(ReadStatus):
		return fieldInfo{"X-Mms-Read-Status", enumForm, Spec}
	case Field(ReplyCharging):
		return fieldInfo{"X-Mms-Reply-Charging", enumForm, Spec}
	case Field(ReplyChargingDeadline):
		return fieldInfo{"X-Mms-Reply-Charging-Deadline", timeForm, Practice}
	case Field(ReplyChargingID):
		return fieldInfo{"X-Mms-Reply-Charging-ID", textForm, Practice}
	case Field(ReplyChargingSize):
		return fieldInfo{"X-Mms-Reply-Charging-Size", longForm, Practice}
	case Field(PreviouslySentBy):
		return fieldInfo{"X-Mms-Previously-Sent-By", sentByForm, Spec}
	case Field(PreviouslySentDate):
		return fieldInfo{"X-Mms-Previously-Sent-Date", sentDateForm, Spec}
	case Field(Store):
		return fieldInfo{"X-Mms-Store", yesNoForm, Practice}
	case Field(MMState):
		return fieldInfo{"X-Mms-MM-State", enumForm, Spec}
	case Field(MMFlags):
		return fieldInfo{"X-Mms-MM-Flags", flagForm, Spec}
	case Field(StoreStatus):
		return fieldInfo{"X-Mms-Store-Status", enumForm, Practice}
	case Field(StoreStatusText):
		return fieldInfo{"X-Mms-Store-Status-Text", encodedForm, Practice}
	case Field(Stored):
		return fieldInfo{"X-Mms-Stored", yesNoForm, Practice}
	case Field(Attributes):
		return fieldInfo{"X-Mms-Attributes", attributeForm, Practice}
	case Field(Totals):
		return fieldInfo{"X-Mms-Totals", yesNoForm, Practice}
	case Field(MboxTotals):
		return fieldInfo{"X-Mms-Mbox-Totals", quantityForm, Practice}
	case Field(Quotas):
		return fieldInfo{"X-Mms-Quotas", yesNoForm, Practice}
	case Field(MboxQuotas):
		return fieldInfo{"X-Mms-Mbox-Quotas", quantityForm, Practice}
	case Field(MessageCount):
		return fieldInfo{"X-Mms-Message-Count", integerForm, Spec}
	case Field(Content):
		return fieldInfo{"Content", opaqueForm, Practice}
	case Field(Start):
		return fieldInfo{"X-Mms-Start", integerForm, Practice}
	case Field(AdditionalHeaders):
		return fieldInfo{"Additional-headers", opaqueForm, Practice}
	case Field(DistributionIndicator):
		return fieldInfo{"X-Mms-Distribution-Indicator", yesNoForm, Practice}
	case Field(ElementDescriptor):
		return fieldInfo{"X-Mms-Element-Descriptor", elementForm, Spec}
	case Field(Limit):
		return fieldInfo{"X-Mms-Limit", integerForm, Practice}
	case Field(RecommendedRetrievalMode):
		return fieldInfo{"X-Mms-Recommended-Retrieval-Mode", enumForm, Spec}
	case Field(RecommendedRetrievalModeText):
		return fieldInfo{"X-Mms-Recommended-Retrieval-Mode-Text", encodedForm, Practice}
	case Field(StatusText):
		return fieldInfo{"X-Mms-Status-Text", encodedForm, Practice}
	case Field(ApplicID):
		return fieldInfo{"X-Mms-Applic-ID", textForm, Practice}
	case Field(ReplyApplicID):
		return fieldInfo{"X-Mms-Reply-Applic-ID", textForm, Practice}
	case Field(AuxApplicInfo):
		return fieldInfo{"X-Mms-Aux-Applic-Info", textForm, Practice}
	case Field(ContentClass):
		return fieldInfo{"X-Mms-Content-Class", enumForm, Spec}
	case Field(DRMContent):
		return fieldInfo{"X-Mms-DRM-Content", yesNoForm, Practice}
	case Field(AdaptationAllowed):
		return fieldInfo{"X-Mms-Adaptation-Allowed", yesNoForm, Practice}
	case Field(ReplaceID):
		return fieldInfo{"X-Mms-Replace-ID", textForm, Practice}
	case Field(CancelID):
		return fieldInfo{"X-Mms-Cancel-ID", textForm, Practice}
	case Field(CancelStatus):
		return fieldInfo{"X-Mms-Cancel-Status", enumForm, Spec}
	}
	return fieldInfo{source: Practice}
}
