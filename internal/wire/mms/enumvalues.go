package mms

// PriorityLevel is a value of X-Mms-Priority.
type PriorityLevel uint8

// The values of PriorityLevel.
const (
	PriorityLow    PriorityLevel = 0x80
	PriorityNormal PriorityLevel = 0x81
	PriorityHigh   PriorityLevel = 0x82
)

func (PriorityLevel) names() []named {
	return []named{
		{byte(PriorityLow), "Low"},
		{byte(PriorityNormal), "Normal"},
		{byte(PriorityHigh), "High"},
	}
}

func (v PriorityLevel) String() string         { return enumText(v, byte(v)) }
func (v PriorityLevel) append(b []byte) []byte { return append(b, byte(v)) }

// Visibility is a value of X-Mms-Sender-Visibility.
type Visibility uint8

// The values of Visibility.
const (
	Hide Visibility = 0x80
	Show Visibility = 0x81
)

func (Visibility) names() []named {
	return []named{
		{byte(Hide), "Hide"},
		{byte(Show), "Show"},
	}
}

func (v Visibility) String() string         { return enumText(v, byte(v)) }
func (v Visibility) append(b []byte) []byte { return append(b, byte(v)) }

// StatusCode is a value of X-Mms-Status.
type StatusCode uint8

// The values of StatusCode.
const (
	StatusExpired       StatusCode = 0x80
	StatusRetrieved     StatusCode = 0x81
	StatusRejected      StatusCode = 0x82
	StatusDeferred      StatusCode = 0x83
	StatusUnrecognised  StatusCode = 0x84
	StatusIndeterminate StatusCode = 0x85
	StatusForwarded     StatusCode = 0x86
	StatusUnreachable   StatusCode = 0x87
)

func (StatusCode) names() []named {
	return []named{
		{byte(StatusExpired), "Expired"},
		{byte(StatusRetrieved), "Retrieved"},
		{byte(StatusRejected), "Rejected"},
		{byte(StatusDeferred), "Deferred"},
		{byte(StatusUnrecognised), "Unrecognised"},
		{byte(StatusIndeterminate), "Indeterminate"},
		{byte(StatusForwarded), "Forwarded"},
		{byte(StatusUnreachable), "Unreachable"},
	}
}

func (v StatusCode) String() string         { return enumText(v, byte(v)) }
func (v StatusCode) append(b []byte) []byte { return append(b, byte(v)) }

// ReadCode is a value of X-Mms-Read-Status.
type ReadCode uint8

// The values of ReadCode.
const (
	Read          ReadCode = 0x80
	DeletedUnread ReadCode = 0x81
)

func (ReadCode) names() []named {
	return []named{
		{byte(Read), "Read"},
		{byte(DeletedUnread), "Deleted without being read"},
	}
}

func (v ReadCode) String() string         { return enumText(v, byte(v)) }
func (v ReadCode) append(b []byte) []byte { return append(b, byte(v)) }

// Charging is a value of X-Mms-Reply-Charging.
type Charging uint8

// The values of Charging.
const (
	ChargingRequested         Charging = 0x80
	ChargingRequestedTextOnly Charging = 0x81
	ChargingAccepted          Charging = 0x82
	ChargingAcceptedTextOnly  Charging = 0x83
)

func (Charging) names() []named {
	return []named{
		{byte(ChargingRequested), "Requested"},
		{byte(ChargingRequestedTextOnly), "Requested text only"},
		{byte(ChargingAccepted), "Accepted"},
		{byte(ChargingAcceptedTextOnly), "Accepted text only"},
	}
}

func (v Charging) String() string         { return enumText(v, byte(v)) }
func (v Charging) append(b []byte) []byte { return append(b, byte(v)) }

// State is a value of X-Mms-MM-State.
type State uint8

// The values of State.
const (
	StateDraft     State = 0x80
	StateSent      State = 0x81
	StateNew       State = 0x82
	StateRetrieved State = 0x83
	StateForwarded State = 0x84
)

func (State) names() []named {
	return []named{
		{byte(StateDraft), "Draft"},
		{byte(StateSent), "Sent"},
		{byte(StateNew), "New"},
		{byte(StateRetrieved), "Retrieved"},
		{byte(StateForwarded), "Forwarded"},
	}
}

func (v State) String() string         { return enumText(v, byte(v)) }
func (v State) append(b []byte) []byte { return append(b, byte(v)) }

// ContentLevel is a value of X-Mms-Content-Class.
type ContentLevel uint8

// The values of ContentLevel.
const (
	ContentText       ContentLevel = 0x80
	ContentImageBasic ContentLevel = 0x81
	ContentImageRich  ContentLevel = 0x82
	ContentVideoBasic ContentLevel = 0x83
	ContentVideoRich  ContentLevel = 0x84
	ContentMegapixel  ContentLevel = 0x85
	ContentBasic      ContentLevel = 0x86
	ContentRich       ContentLevel = 0x87
)

func (ContentLevel) names() []named {
	return []named{
		{byte(ContentText), "text"},
		{byte(ContentImageBasic), "image-basic"},
		{byte(ContentImageRich), "image-rich"},
		{byte(ContentVideoBasic), "video-basic"},
		{byte(ContentVideoRich), "video-rich"},
		{byte(ContentMegapixel), "megapixel"},
		{byte(ContentBasic), "content-basic"},
		{byte(ContentRich), "content-rich"},
	}
}

func (v ContentLevel) String() string         { return enumText(v, byte(v)) }
func (v ContentLevel) append(b []byte) []byte { return append(b, byte(v)) }

// RetrievalMode is a value of X-Mms-Recommended-Retrieval-Mode.
type RetrievalMode uint8

// The values of RetrievalMode.
const (
	RetrievalManual RetrievalMode = 0x80
)

func (RetrievalMode) names() []named {
	return []named{
		{byte(RetrievalManual), "Manual"},
	}
}

func (v RetrievalMode) String() string         { return enumText(v, byte(v)) }
func (v RetrievalMode) append(b []byte) []byte { return append(b, byte(v)) }

// CancelCode is a value of X-Mms-Cancel-Status.
type CancelCode uint8

// The values of CancelCode.
const (
	CancelReceived  CancelCode = 0x80
	CancelCorrupted CancelCode = 0x81
)

func (CancelCode) names() []named {
	return []named{
		{byte(CancelReceived), "Cancel request successfully received"},
		{byte(CancelCorrupted), "Cancel request corrupted"},
	}
}

func (v CancelCode) String() string         { return enumText(v, byte(v)) }
func (v CancelCode) append(b []byte) []byte { return append(b, byte(v)) }
