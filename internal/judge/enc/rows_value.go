package enc

import (
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// valueRows are those on the value of each header.
func valueRows() []row {
	return []row{
		{"ENC-value-1", "ENC-value-2", "X-Mms-Message-Type is an octet from 0x80 to 0x97",
			values(mms.MessageType.Field()).in(mms.NotifyRespInd, mms.SendConf)},
		{"ENC-value-3", "ENC-value-4", "X-Mms-Transaction-ID is a Text-string", values(mms.TransactionID.Field()).in(mms.NotifyRespInd, mms.SendConf)},
		{"ENC-value-5", "ENC-value-6", "X-Mms-MMS-Version is a Short-integer with a major version of 1 to 7",
			values(mms.MMSVersion.Field()).in(mms.NotifyRespInd, mms.SendConf)},
		{"ENC-value-7", "ENC-value-8", "From is a Value-length, then 0x80 and an Encoded-string, or 0x81 alone", values(mms.From.Field())},
		{"ENC-value-9", "ENC-value-10", "each To, Cc or Bcc is an Encoded-string", values(mms.To.Field(), mms.Cc.Field(), mms.Bcc.Field())},
		{"ENC-value-11", "ENC-value-12", "Subject is an Encoded-string", values(mms.Subject.Field())},
		{"ENC-value-13", "ENC-value-14", "Date is a Long-integer", values(mms.Date.Field())},
		{"ENC-value-15", "ENC-value-16", "Content-Type is a media code, a media type as text, or a Value-length and either with parameters",
			values(mms.ContentType.Field())},
		{"ENC-value-17", "ENC-value-18", "X-Mms-Message-Class is an octet from 0x80 to 0x83, or a Token-text",
			values(mms.MessageClass.Field()).in(mms.SendReq, mms.NotificationInd)},
		{"ENC-value-19", "ENC-value-20", "X-Mms-Expiry is a Value-length, then 0x80 and a date, or 0x81 and a number of seconds",
			values(mms.Expiry.Field()).in(mms.SendReq, mms.NotificationInd)},
		{"ENC-value-21", "", "X-Mms-Delivery-Time is a Value-length, then 0x80 and a date, or 0x81 and a number of seconds",
			values(mms.DeliveryTime.Field())},
		{"ENC-value-22", "ENC-value-23", "X-Mms-Priority is 0x80, 0x81 or 0x82", values(mms.Priority.Field())},
		{"ENC-value-24", "ENC-value-25", "each X-Mms-Delivery-Report or X-Mms-Read-Report is 0x80 for Yes or 0x81 for No",
			values(mms.DeliveryReport.Field(), mms.ReadReport.Field())},
		{"ENC-value-26", "", "X-Mms-Sender-Visibility is 0x80 for Hide or 0x81 for Show", values(mms.SenderVisibility.Field())},
		{"ENC-value-27", "", "X-Mms-Report-Allowed is 0x80 for Yes or 0x81 for No", values(mms.ReportAllowed.Field()).in(mms.NotifyRespInd)},
		{"ENC-value-28", "ENC-value-29", "X-Mms-Status is an octet from 0x80 to 0x87", values(mms.Status.Field()).in(mms.NotifyRespInd, mms.DeliveryInd)},
		{"ENC-value-30", "ENC-value-31", "X-Mms-Read-Status is 0x80 or 0x81", values(mms.ReadStatus.Field()).in(mms.ReadRecInd, mms.ReadOrigInd)},
		{"ENC-value-32", "ENC-value-33", "Message-ID is a Text-string", values(mms.MessageID.Field()).in(mms.ReadRecInd, mms.SendConf)},
		{"ENC-value-34", "ENC-value-35", "X-Mms-Content-Location is a Text-string",
			values(mms.ContentLocation.Field()).in(mms.ForwardReq, mms.NotificationInd)},
		{"", "ENC-value-36", "X-Mms-Message-Size is a Long-integer", values(mms.MessageSize.Field()).in(mms.NotificationInd)},
		{"", "ENC-value-37", "X-Mms-Response-Status is an octet from 0x80 to 0x88, 0xC0 to 0xC4, or 0xE0 to 0xEB",
			values(mms.ResponseStatus.Field()).in(mms.SendConf)},
		{"", "ENC-value-38", "X-Mms-Response-Text is an Encoded-string", values(mms.ResponseText.Field()).in(mms.SendConf)},
		{"", "ENC-value-39", "X-Mms-Retrieve-Status is 0x80, or an octet from 0xC0 to 0xC2 or 0xE0 to 0xE3", values(mms.RetrieveStatus.Field())},
		{"", "ENC-value-40", "X-Mms-Previously-Sent-By is a Value-length, a count and an Encoded-string", values(mms.PreviouslySentBy.Field())},
		{"", "ENC-value-41", "X-Mms-Previously-Sent-Date is a Value-length, a count and a date", values(mms.PreviouslySentDate.Field())},
		{"ENC-value-42", "ENC-value-43", "each Long-integer has as few octets as it can", kinds(wsp.KindLongMinimal).in(mms.SendReq, mms.NotificationInd)},
		{"ENC-value-44", "ENC-value-45", "Message-ID has no angle brackets around it", kinds(mms.KindMessageIDForm).in(mms.ReadRecInd, mms.SendConf)},
		{"ENC-value-46", "ENC-value-47", "X-Mms-Content-Location is an absolute URI", kinds(mms.KindLocationURI).in(mms.ForwardReq, mms.NotificationInd)},
		{"ENC-value-48", "ENC-value-49", "any other header that the specification defines, such as X-Mms-Content-Class, has a value of its grammar",
			otherValues(mms.Spec)},
		{"ENC-value-50", "ENC-value-51", "any header known only from implementations, such as X-Mms-DRM-Content, has a value of their grammar",
			otherValues(mms.Practice)},
	}
}

// textRows are those on text and character sets.
func textRows() []row {
	return []row{
		{"ENC-text-1", "ENC-text-2", "a Text-string has the quote 0x7F if its first octet is 0x80 or more, and only then", kinds(wsp.KindTextQuote)},
		{"ENC-text-3", "ENC-text-4", "text after a character set has that quote too", kinds(wsp.KindFramedQuote)},
		{"ENC-text-5", "ENC-text-6", "text holds no control character but white space", kinds(wsp.KindTextControl)},
		{"ENC-text-7", "ENC-text-8", "a character set is given as an IANA MIBenum", kinds(mms.KindCharsetNumber)},
		{"ENC-text-9", "ENC-text-10", "the text of a header is valid in the character set that it states", kinds(mms.KindCharsetText)},
		{"ENC-text-11", "ENC-text-12", "a header in UTF-8 states its character set", kinds(mms.KindCharsetDeclared)},
		{"ENC-text-13", "ENC-text-14", "text names a real character set, not the wildcard for any", kinds(wsp.KindCharsetAny)},
	}
}

// addressRows are those of the address model.
func addressRows() []row {
	return []row{
		{"ENC-address-1", "ENC-address-2", "each address is a device address with its /TYPE=, a mailbox or a short code", kinds(mms.KindAddress)},
		{"ENC-address-3", "ENC-address-4", "an address of the type PLMN, IPv4 or IPv6 has the form of that type", kinds(mms.KindAddressType)},
	}
}

// partRows are those on multipart bodies.
func partRows() []row {
	return []row{
		{"ENC-part-1", "ENC-part-2", "the lengths of the parts add up to the multipart body", kinds(wsp.KindPartLength)},
		{"ENC-part-3", "ENC-part-4", "the multipart body holds as many parts as it announces", kinds(wsp.KindPartCount)},
		{"ENC-part-5", "ENC-part-6", "a multipart body with parts does not announce none", kinds(wsp.KindPartCountZero)},
		{"ENC-part-7", "ENC-part-8", "each part begins with a well-formed content type", kinds(wsp.KindPartContentType)},
		{"ENC-part-9", "ENC-part-10", "the headers of each part are well-formed and fill their stated length", kinds(wsp.KindPartHeaders)},
		{"ENC-part-11", "ENC-part-12", "each Content-ID is a Quoted-string in angle brackets", kinds(wsp.KindPartContentID)},
		{"ENC-part-13", "ENC-part-14", "the content of a text part is valid in the character set that it states", kinds(wsp.KindPartText)},
		{"ENC-part-15", "ENC-part-16", "multipart.related has a type parameter", kinds(wsp.KindRelatedType).disputedIn(mms.V10)},
		{"ENC-part-17", "ENC-part-18", "any start parameter is the Content-ID of a part", kinds(wsp.KindRelatedStart)},
		{"ENC-part-19", "ENC-part-20", "the type parameter is the media type of the root part", kinds(wsp.KindRelatedRoot)},
	}
}
