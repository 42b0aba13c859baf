package mms

// ResponseCode is a value of X-Mms-Response-Status.
type ResponseCode uint8

// The values of ResponseCode.
const (
	ResponseOK                                       ResponseCode = 0x80
	ResponseUnspecified                              ResponseCode = 0x81
	ResponseServiceDenied                            ResponseCode = 0x82
	ResponseMessageFormatCorrupt                     ResponseCode = 0x83
	ResponseSendingAddressUnresolved                 ResponseCode = 0x84
	ResponseMessageNotFound                          ResponseCode = 0x85
	ResponseNetworkProblem                           ResponseCode = 0x86
	ResponseContentNotAccepted                       ResponseCode = 0x87
	ResponseUnsupportedMessage                       ResponseCode = 0x88
	ResponseTransientFailure                         ResponseCode = 0xC0
	ResponseTransientSendingAddressUnresolved        ResponseCode = 0xC1
	ResponseTransientMessageNotFound                 ResponseCode = 0xC2
	ResponseTransientNetworkProblem                  ResponseCode = 0xC3
	ResponseTransientPartialSuccess                  ResponseCode = 0xC4
	ResponsePermanentFailure                         ResponseCode = 0xE0
	ResponsePermanentServiceDenied                   ResponseCode = 0xE1
	ResponsePermanentMessageFormatCorrupt            ResponseCode = 0xE2
	ResponsePermanentSendingAddressUnresolved        ResponseCode = 0xE3
	ResponsePermanentMessageNotFound                 ResponseCode = 0xE4
	ResponsePermanentContentNotAccepted              ResponseCode = 0xE5
	ResponsePermanentReplyChargingLimitationsNotMet  ResponseCode = 0xE6
	ResponsePermanentReplyChargingRequestNotAccepted ResponseCode = 0xE7
	ResponsePermanentReplyChargingForwardingDenied   ResponseCode = 0xE8
	ResponsePermanentReplyChargingNotSupported       ResponseCode = 0xE9
	ResponsePermanentAddressHidingNotSupported       ResponseCode = 0xEA
	ResponsePermanentLackOfPrepaid                   ResponseCode = 0xEB
)

func (ResponseCode) names() []named {
	return []named{
		{byte(ResponseOK), "Ok"},
		{byte(ResponseUnspecified), "Error-unspecified"},
		{byte(ResponseServiceDenied), "Error-service-denied"},
		{byte(ResponseMessageFormatCorrupt), "Error-message-format-corrupt"},
		{byte(ResponseSendingAddressUnresolved), "Error-sending-address-unresolved"},
		{byte(ResponseMessageNotFound), "Error-message-not-found"},
		{byte(ResponseNetworkProblem), "Error-network-problem"},
		{byte(ResponseContentNotAccepted), "Error-content-not-accepted"},
		{byte(ResponseUnsupportedMessage), "Error-unsupported-message"},
		{byte(ResponseTransientFailure), "Error-transient-failure"},
		{byte(ResponseTransientSendingAddressUnresolved), "Error-transient-sending-address-unresolved"},
		{byte(ResponseTransientMessageNotFound), "Error-transient-message-not-found"},
		{byte(ResponseTransientNetworkProblem), "Error-transient-network-problem"},
		{byte(ResponseTransientPartialSuccess), "Error-transient-partial-success"},
		{byte(ResponsePermanentFailure), "Error-permanent-failure"},
		{byte(ResponsePermanentServiceDenied), "Error-permanent-service-denied"},
		{byte(ResponsePermanentMessageFormatCorrupt), "Error-permanent-message-format-corrupt"},
		{byte(ResponsePermanentSendingAddressUnresolved), "Error-permanent-sending-address-unresolved"},
		{byte(ResponsePermanentMessageNotFound), "Error-permanent-message-not-found"},
		{byte(ResponsePermanentContentNotAccepted), "Error-permanent-content-not-accepted"},
		{byte(ResponsePermanentReplyChargingLimitationsNotMet), "Error-permanent-reply-charging-limitations-not-met"},
		{byte(ResponsePermanentReplyChargingRequestNotAccepted), "Error-permanent-reply-charging-request-not-accepted"},
		{byte(ResponsePermanentReplyChargingForwardingDenied), "Error-permanent-reply-charging-forwarding-denied"},
		{byte(ResponsePermanentReplyChargingNotSupported), "Error-permanent-reply-charging-not-supported"},
		{byte(ResponsePermanentAddressHidingNotSupported), "Error-permanent-address-hiding-not-supported"},
		{byte(ResponsePermanentLackOfPrepaid), "Error-permanent-lack-of-prepaid"},
	}
}

func (v ResponseCode) String() string         { return enumText(v, byte(v)) }
func (v ResponseCode) append(b []byte) []byte { return append(b, byte(v)) }

// RetrieveCode is a value of X-Mms-Retrieve-Status.
type RetrieveCode uint8

// The values of RetrieveCode.
const (
	RetrieveOK                          RetrieveCode = 0x80
	RetrieveTransientFailure            RetrieveCode = 0xC0
	RetrieveTransientMessageNotFound    RetrieveCode = 0xC1
	RetrieveTransientNetworkProblem     RetrieveCode = 0xC2
	RetrievePermanentFailure            RetrieveCode = 0xE0
	RetrievePermanentServiceDenied      RetrieveCode = 0xE1
	RetrievePermanentMessageNotFound    RetrieveCode = 0xE2
	RetrievePermanentContentUnsupported RetrieveCode = 0xE3
)

func (RetrieveCode) names() []named {
	return []named{
		{byte(RetrieveOK), "Ok"},
		{byte(RetrieveTransientFailure), "Error-transient-failure"},
		{byte(RetrieveTransientMessageNotFound), "Error-transient-message-not-found"},
		{byte(RetrieveTransientNetworkProblem), "Error-transient-network-problem"},
		{byte(RetrievePermanentFailure), "Error-permanent-failure"},
		{byte(RetrievePermanentServiceDenied), "Error-permanent-service-denied"},
		{byte(RetrievePermanentMessageNotFound), "Error-permanent-message-not-found"},
		{byte(RetrievePermanentContentUnsupported), "Error-permanent-content-unsupported"},
	}
}

func (v RetrieveCode) String() string         { return enumText(v, byte(v)) }
func (v RetrieveCode) append(b []byte) []byte { return append(b, byte(v)) }

// StoreCode is a value of X-Mms-Store-Status.
type StoreCode uint8

// The values of StoreCode.
const (
	StoreSuccess                       StoreCode = 0x80
	StoreTransientFailure              StoreCode = 0xC0
	StoreTransientNetworkProblem       StoreCode = 0xC1
	StorePermanentFailure              StoreCode = 0xE0
	StorePermanentServiceDenied        StoreCode = 0xE1
	StorePermanentMessageFormatCorrupt StoreCode = 0xE2
	StorePermanentMessageNotFound      StoreCode = 0xE3
	StorePermanentMmboxFull            StoreCode = 0xE4
)

func (StoreCode) names() []named {
	return []named{
		{byte(StoreSuccess), "Success"},
		{byte(StoreTransientFailure), "Error-transient-failure"},
		{byte(StoreTransientNetworkProblem), "Error-transient-network-problem"},
		{byte(StorePermanentFailure), "Error-permanent-failure"},
		{byte(StorePermanentServiceDenied), "Error-permanent-service-denied"},
		{byte(StorePermanentMessageFormatCorrupt), "Error-permanent-message-format-corrupt"},
		{byte(StorePermanentMessageNotFound), "Error-permanent-message-not-found"},
		{byte(StorePermanentMmboxFull), "Error-permanent-mmbox-full"},
	}
}

func (v StoreCode) String() string         { return enumText(v, byte(v)) }
func (v StoreCode) append(b []byte) []byte { return append(b, byte(v)) }

// Transient reports whether a later attempt may succeed.
func (v ResponseCode) Transient() bool { return transient(byte(v)) }

// Transient reports whether a later attempt may succeed.
func (v RetrieveCode) Transient() bool { return transient(byte(v)) }

// Transient reports whether a later attempt may succeed.
func (v StoreCode) Transient() bool { return transient(byte(v)) }

// transient goes by range, as a receiver must for values that it does not know.
func transient(status byte) bool { return status >= 0xC0 && status <= 0xDF }
