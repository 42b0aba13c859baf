package mm4

import "github.com/mmspec/mmspec/internal/wire/mms"

// The headers of TS 23.140 8.4.4, spelled as its grammar spells them.
// The type of each fixes the Go type of its value, which is that of package mms wherever MM1 has the same element.
const (
	MMSVersion         VersionKey                 = "X-Mms-3GPP-MMS-Version"
	MessageType        TokenKey[Type]             = "X-Mms-Message-Type"
	TransactionID      IDKey                      = "X-Mms-Transaction-ID"
	MessageID          IDKey                      = "X-Mms-Message-ID"
	MessageClass       ClassKey                   = "X-Mms-Message-Class"
	Expiry             TimeKey                    = "X-Mms-Expiry"
	DeliveryReport     BoolKey                    = "X-Mms-Delivery-Report"
	Priority           CodeKey[mms.PriorityLevel] = "X-Mms-Priority"
	SenderVisibility   CodeKey[mms.Visibility]    = "X-Mms-Sender-Visibility"
	ReadReply          BoolKey                    = "X-Mms-Read-Reply"
	AckRequest         BoolKey                    = "X-Mms-Ack-Request"
	RequestStatus      TokenKey[RequestCode]      = "X-Mms-Request-Status-Code"
	MMStatus           CodeKey[mms.StatusCode]    = "X-Mms-MM-Status-Code"
	StatusText         TextKey                    = "X-Mms-Status-Text"
	ForwardCounter     NumberKey                  = "X-Mms-Forward-Counter"
	PreviouslySentBy   SentByKey                  = "X-Mms-Previously-sent-by"
	PreviouslySentDate SentDateKey                = "X-Mms-Previously-sent-date-and-time"
	OriginatorSystem   AddressKey                 = "X-Mms-Originator-System"

	From    AddressKey = "From"
	Sender  AddressKey = "Sender"
	To      AddressKey = "To"
	Cc      AddressKey = "Cc"
	Bcc     AddressKey = "Bcc"
	Date    DateKey    = "Date"
	Subject TextKey    = "Subject"
	MailID  MailIDKey  = "Message-ID"
)

// Headers of reports that are known only from implementations, so that no value of theirs fails Check.
const (
	ReadStatus          CodeKey[mms.ReadCode] = "X-Mms-Read-Status"
	ForwardToOriginator BoolKey               = "X-Mms-Forward-To-Originator-UA"
)

// Type is a value of X-Mms-Message-Type.
type Type string

// The values of Type.
const (
	ForwardReq        Type = "MM4_forward.REQ"
	ForwardRes        Type = "MM4_forward.RES"
	DeliveryReportReq Type = "MM4_delivery_report.REQ"
	DeliveryReportRes Type = "MM4_delivery_report.RES"
	ReadReportReq     Type = "MM4_read_reply_report.REQ"
	ReadReportRes     Type = "MM4_read_reply_report.RES"
)

// Response returns the type that answers t, or "" if t is no request.
func (t Type) Response() Type {
	return map[Type]Type{ForwardReq: ForwardRes, DeliveryReportReq: DeliveryReportRes, ReadReportReq: ReadReportRes}[t]
}

// RequestCode is a value of X-Mms-Request-Status-Code.
type RequestCode string

// The values of RequestCode.
const (
	OK                       RequestCode = "Ok"
	Unspecified              RequestCode = "Error-unspecified"
	ServiceDenied            RequestCode = "Error-service-denied"
	MessageFormatCorrupt     RequestCode = "Error-message-format-corrupt"
	SendingAddressUnresolved RequestCode = "Error-sending-address-unresolved"
	MessageNotFound          RequestCode = "Error-message-not-found"
	NetworkProblem           RequestCode = "Error-network-problem"
	ContentNotAccepted       RequestCode = "Error-content-not-accepted"
	UnsupportedMessage       RequestCode = "Error-unsupported-message"
)

// A word is one value of a header that has a fixed list, with the octet that means the same on MM1.
type word struct {
	text string
	code uint8
}

func words[V ~string](values ...V) []word {
	list := make([]word, len(values))
	for i, v := range values {
		list[i].text = string(v)
	}
	return list
}

// vocabulary lists the values of a header. Of two with one meaning, the first is written.
func vocabulary(name string) []word {
	switch name {
	case MessageType.Name():
		return words(ForwardReq, ForwardRes, DeliveryReportReq, DeliveryReportRes, ReadReportReq, ReadReportRes)
	case RequestStatus.Name():
		return words(OK, Unspecified, ServiceDenied, MessageFormatCorrupt, SendingAddressUnresolved,
			MessageNotFound, NetworkProblem, ContentNotAccepted, UnsupportedMessage)
	case MessageClass.Name():
		return words(mms.ClassPersonal, mms.ClassAdvertisement, mms.ClassInformational, mms.ClassAuto)
	case Priority.Name():
		return []word{{"Low", uint8(mms.PriorityLow)}, {"Normal", uint8(mms.PriorityNormal)}, {"High", uint8(mms.PriorityHigh)}}
	case SenderVisibility.Name():
		return []word{{"Hide", uint8(mms.Hide)}, {"Show", uint8(mms.Show)}}
	case ReadStatus.Name():
		return []word{{"Read", uint8(mms.Read)}, {"Deleted without being read", uint8(mms.DeletedUnread)}}
	case MMStatus.Name():
		// The prose says "indeterminate" where the grammar says "Intermediate".
		return []word{
			{"Expired", uint8(mms.StatusExpired)}, {"Retrieved", uint8(mms.StatusRetrieved)},
			{"Rejected", uint8(mms.StatusRejected)}, {"Deferred", uint8(mms.StatusDeferred)},
			{"Indeterminate", uint8(mms.StatusIndeterminate)}, {"Intermediate", uint8(mms.StatusIndeterminate)},
			{"Forwarded", uint8(mms.StatusForwarded)}, {"Unrecognised", uint8(mms.StatusUnrecognised)},
		}
	}
	return words("Yes", "No")
}
