package mms

import "sync"

// Type is a value of X-Mms-Message-Type.
type Type uint8

// The values of Type.
const (
	SendReq         Type = 0x80
	SendConf        Type = 0x81
	NotificationInd Type = 0x82
	NotifyRespInd   Type = 0x83
	RetrieveConf    Type = 0x84
	AcknowledgeInd  Type = 0x85
	DeliveryInd     Type = 0x86
	ReadRecInd      Type = 0x87
	ReadOrigInd     Type = 0x88
	ForwardReq      Type = 0x89
	ForwardConf     Type = 0x8A
	MboxStoreReq    Type = 0x8B
	MboxStoreConf   Type = 0x8C
	MboxViewReq     Type = 0x8D
	MboxViewConf    Type = 0x8E
	MboxUploadReq   Type = 0x8F
	MboxUploadConf  Type = 0x90
	MboxDeleteReq   Type = 0x91
	MboxDeleteConf  Type = 0x92
	MboxDescr       Type = 0x93
	DeleteReq       Type = 0x94
	DeleteConf      Type = 0x95
	CancelReq       Type = 0x96
	CancelConf      Type = 0x97
)

func (Type) names() []named { return typeNames() }

var typeNames = sync.OnceValue(func() []named { //nolint:gochecknoglobals // a table that never changes
	return []named{
		{byte(SendReq), "m-send-req"},
		{byte(SendConf), "m-send-conf"},
		{byte(NotificationInd), "m-notification-ind"},
		{byte(NotifyRespInd), "m-notifyresp-ind"},
		{byte(RetrieveConf), "m-retrieve-conf"},
		{byte(AcknowledgeInd), "m-acknowledge-ind"},
		{byte(DeliveryInd), "m-delivery-ind"},
		{byte(ReadRecInd), "m-read-rec-ind"},
		{byte(ReadOrigInd), "m-read-orig-ind"},
		{byte(ForwardReq), "m-forward-req"},
		{byte(ForwardConf), "m-forward-conf"},
		{byte(MboxStoreReq), "m-mbox-store-req"},
		{byte(MboxStoreConf), "m-mbox-store-conf"},
		{byte(MboxViewReq), "m-mbox-view-req"},
		{byte(MboxViewConf), "m-mbox-view-conf"},
		{byte(MboxUploadReq), "m-mbox-upload-req"},
		{byte(MboxUploadConf), "m-mbox-upload-conf"},
		{byte(MboxDeleteReq), "m-mbox-delete-req"},
		{byte(MboxDeleteConf), "m-mbox-delete-conf"},
		{byte(MboxDescr), "m-mbox-descr"},
		{byte(DeleteReq), "m-delete-req"},
		{byte(DeleteConf), "m-delete-conf"},
		{byte(CancelReq), "m-cancel-req"},
		{byte(CancelConf), "m-cancel-conf"},
	}
})

func (v Type) String() string         { return enumText(v, byte(v)) }
func (v Type) append(b []byte) []byte { return append(b, byte(v)) }

// ParseType is the reverse of String, in any letter case.
func ParseType(name string) (Type, bool) {
	octet, ok := enumOctet(SendReq, name)
	return Type(octet), ok
}

func (v Type) assigned() bool { return v >= SendReq && v <= CancelConf }

// IsFromClient reports whether a client sends PDUs of this type. All others come from a relay.
func (v Type) IsFromClient() bool {
	switch v {
	case SendReq, NotifyRespInd, AcknowledgeInd, ReadRecInd, ForwardReq, MboxStoreReq, MboxViewReq, MboxUploadReq, MboxDeleteReq, DeleteReq, CancelConf:
		return true
	}
	return false
}
