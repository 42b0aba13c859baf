package mms

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

type ruleInfo struct {
	kind    Kind
	typ     Type
	source  Source
	summary string
}

// fixedRules are those that do not follow from the tables of headers and types.
func fixedRules() []ruleInfo {
	return []ruleInfo{
		{KindTruncated, 0, Spec, "The PDU does not end inside a header"},
		{KindValueLength, 0, Spec, "A Value-length counts the octets of its value"},
		{KindHeaderName, 0, Spec, "A header begins with a Short-integer or a token"},
		{KindUnassignedHeader, 0, Practice, "The code of a header is an assigned one"},
		{KindApplicationHeader, 0, Spec, "An application header is a Token-text and a Text-string"},
		{KindTypeFirst, 0, Spec, "X-Mms-Message-Type is the first header"},
		{KindTransactionSecond, 0, Spec, "X-Mms-Transaction-ID, when present, is the second header"},
		{KindVersionNext, 0, Spec, "X-Mms-MMS-Version directly follows the type and the transaction id"},
		{KindContentTypeLast, 0, Spec, "Content-Type is the last header before a body"},
		{wsp.KindTextQuote, 0, Spec, "The quote 0x7F precedes just the text that begins with an octet of 0x80 or more"},
		{wsp.KindFramedQuote, 0, Practice, "After a character set too, the quote 0x7F precedes text that begins with an octet of 0x80 or more"},
		{wsp.KindTextControl, 0, Spec, "Text holds no control character other than white space"},
		{wsp.KindLongMinimal, 0, Spec, "A Long-integer has as few octets as possible"},
		{KindCounted, 0, Spec, "A delete confirmation gives locations, statuses and texts in the counted form"},
		{KindCharsetNumber, 0, Spec, "A character set is given as an IANA MIBenum"},
		{KindCharsetText, 0, Spec, "The text of a header is valid in the character set it states"},
		{KindCharsetDeclared, 0, Recommended, "A header in UTF-8 states its character set"},
		{wsp.KindCharsetAny, 0, Practice, `Text names a real character set rather than "any"`},
		{KindAddress, 0, Spec, "An address has one of the forms of the address model"},
		{KindAddressType, 0, Practice, "A PLMN, IPv4 or IPv6 address has the form of that type"},
		{KindMessageIDForm, 0, Spec, "Message-ID has no angle brackets around it"},
		{KindLocationURI, 0, Practice, "X-Mms-Content-Location is an absolute URI"},
		{KindRepeated, 0, Practice, "A header that is not a list appears once"},
		{KindTypeVersion, 0, Practice, "The type of the PDU exists in the version it states"},
		{KindRecipient, SendReq, Spec, "There is at least one of To, Cc and Bcc"},
		{KindRecipient, ForwardReq, Practice, "There is at least one of To, Cc and Bcc"},
		{KindAutoReport, SendReq, Spec, "A message of class Auto asks for no delivery or read report"},
		{KindAcceptedID, SendConf, Spec, "Message-ID is present when the request was accepted"},
		{KindAcceptedID, ForwardConf, Spec, "Message-ID is present when the request was accepted"},
		{KindRetrievedID, RetrieveConf, Spec, "In MMS 1.3, Message-ID is present when the PDU carries the message"},
		{KindRelativeExpiry, NotificationInd, Spec, "X-Mms-Expiry is relative"},
		{KindInsertAddress, NotificationInd, Spec, "From is not the insert-address token"},
		{KindInsertAddress, RetrieveConf, Spec, "From is not the insert-address token"},
		{KindInsertAddress, ReadOrigInd, Practice, "From is not the insert-address token"},
		{KindReplyCharging, NotificationInd, Practice, "The deadline and size of a reply come with X-Mms-Reply-Charging"},
		{KindReplyCharging, RetrieveConf, Practice, "The deadline of a reply comes with X-Mms-Reply-Charging"},
		{KindBodyPresent, SendReq, Spec, "A body follows the headers"},
		{KindBodyPresent, RetrieveConf, Spec, "A body follows the headers"},
		{KindBodyPresent, MboxUploadReq, Practice, "A body follows the headers"},
		{KindStatusBody, RetrieveConf, Spec, "X-Mms-Retrieve-Status comes with a body"},
		{wsp.KindPartLength, 0, Spec, "The lengths of the parts add up to the multipart body"},
		{wsp.KindPartCount, 0, Spec, "A multipart body holds as many parts as it announces"},
		{wsp.KindPartCountZero, 0, Practice, "A multipart body with parts does not announce none"},
		{wsp.KindPartContentType, 0, Spec, "A part begins with a well-formed content type"},
		{wsp.KindPartHeaders, 0, Spec, "The headers of a part are well formed and fill their stated length"},
		{wsp.KindPartContentID, 0, Practice, "The Content-ID of a part is a Quoted-string in angle brackets"},
		{wsp.KindPartText, 0, Practice, "Text content is valid in the character set it states"},
		{wsp.KindRelatedType, 0, Spec, "multipart.related has a type parameter"},
		{wsp.KindRelatedStart, 0, Spec, "The start parameter of multipart.related is the Content-ID of a part"},
		{wsp.KindRelatedRoot, 0, Spec, "The type parameter of multipart.related is the media type of the root part"},
		{wsp.KindLimit, 0, DecoderLimit, "The PDU is within the decoder's limits on headers, parts and nesting"},
	}
}

// Rules lists every rule that a Check can name.
func Rules() []Rule {
	var rules []Rule
	for _, info := range fixedRules() {
		rules = append(rules, Rule{Kind: info.kind, Type: info.typ})
	}
	for f := firstField; f <= lastField; f++ {
		if f.info().grammar != opaqueForm {
			rules = append(rules, Rule{Kind: KindValue, Field: f})
		}
	}
	rules = append(rules, Rule{Kind: KindMandatory, Field: Field(MessageType)})
	for t := SendReq; t <= CancelConf; t++ {
		for _, f := range t.mandatory() {
			rules = append(rules, Rule{KindMandatory, t, f})
		}
		for _, f := range t.foreign() {
			rules = append(rules, Rule{KindForeignHeader, t, f})
		}
		if !t.hasBody() {
			rules = append(rules, Rule{Kind: KindNoBody, Type: t})
		}
	}
	return rules
}

// Source says what the rule rests on. Within one kind it can differ by type and header.
func (r Rule) Source() Source { return r.info().source }

// Summary states the rule in a sentence, which for a rule with a Type holds of that PDU.
func (r Rule) Summary() string { return r.info().summary }

func (r Rule) info() ruleInfo {
	switch r.Kind {
	case KindValue:
		return ruleInfo{source: r.Field.info().source, summary: fmt.Sprintf("%s is %s", r.Field, r.Field.info().grammar)}
	case KindMandatory:
		info := ruleInfo{source: r.Type.tableSource(), summary: r.Field.String() + " is present"}
		if r.Field == Field(MessageType) {
			info.source = Spec
		}
		return info
	case KindForeignHeader:
		return ruleInfo{source: Practice, summary: r.Field.String() + " is absent"}
	case KindNoBody:
		info := ruleInfo{source: Practice, summary: "There is no body"}
		if r.Type == SendConf || r.Type == NotificationInd || r.Type == NotifyRespInd || r.Type == AcknowledgeInd {
			info.source = Spec
		}
		return info
	}
	for _, info := range fixedRules() {
		if info.kind == r.Kind && info.typ == r.Type {
			return info
		}
	}
	return ruleInfo{}
}

func (g grammar) String() string {
	return [...]string{
		opaqueForm:      "any value",
		textForm:        "a Text-string",
		encodedForm:     "an Encoded-string",
		addressForm:     "an Encoded-string",
		senderForm:      "a Value-length, then 0x80 and an Encoded-string, or 0x81 alone",
		dateForm:        "a Long-integer",
		timeForm:        "a Value-length, then 0x80 and a date, or 0x81 and a number of seconds",
		yesNoForm:       "0x80 for Yes or 0x81 for No",
		enumForm:        "one of its assigned octets",
		classForm:       "one of its assigned octets, or a Token-text",
		versionForm:     "a Short-integer with a major version of 1 to 7",
		longForm:        "a Long-integer",
		integerForm:     "an Integer-value",
		sentByForm:      "a Value-length, a count and an Encoded-string",
		sentDateForm:    "a Value-length, a count and a date",
		flagForm:        "a Value-length, an octet for add, remove or filter, and an Encoded-string",
		attributeForm:   "the code of a header",
		quantityForm:    "a Value-length, an octet for messages or octets, and an Integer-value",
		elementForm:     "a Value-length, a Text-string and parameters",
		contentTypeForm: "a well-formed content type",
	}[g]
}
