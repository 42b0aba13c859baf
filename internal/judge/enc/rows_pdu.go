package enc

import (
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// frameRows are those on how headers are told apart.
func frameRows() []row {
	return []row{
		{"ENC-frame-1", "ENC-frame-2", "the PDU does not end inside a header", kinds(mms.KindTruncated, wsp.KindLimit)},
		{"ENC-frame-3", "ENC-frame-4", "each Value-length counts the octets of its value", kinds(mms.KindValueLength)},
		{"ENC-frame-5", "ENC-frame-6", "each header begins with a Short-integer or a token", kinds(mms.KindHeaderName)},
		{"ENC-frame-7", "ENC-frame-8", "each header code is an assigned one", kinds(mms.KindUnassignedHeader)},
		{"ENC-frame-9", "ENC-frame-10", "an application header is a Token-text and a Text-string", kinds(mms.KindApplicationHeader)},
		{"ENC-frame-11", "ENC-frame-12", "a header that is not a list appears once", kinds(mms.KindRepeated)},
		{"ENC-frame-13", "ENC-frame-14", "the type of the PDU exists in the version that it states", kinds(mms.KindTypeVersion)},
	}
}

// orderRows are those on the order of headers.
func orderRows() []row {
	return []row{
		{"ENC-order-1", "ENC-order-2", "X-Mms-Message-Type is the first header", kinds(mms.KindTypeFirst)},
		{"ENC-order-3", "ENC-order-4", "any X-Mms-Transaction-ID is the second header", kinds(mms.KindTransactionSecond)},
		{"ENC-order-5", "ENC-order-6", "X-Mms-MMS-Version comes next after the type and any transaction id", kinds(mms.KindVersionNext)},
		{"ENC-order-7", "ENC-order-8", "Content-Type is the last header before a body", kinds(mms.KindContentTypeLast)},
	}
}

// headerRows are those on the mandatory headers of each PDU.
func headerRows() []row {
	return []row{
		{"ENC-header-1", "ENC-header-2", "the PDU has X-Mms-Message-Type", has(0, mms.MessageType.Field())},
		{"ENC-header-3", "", "the m-send-req has X-Mms-Transaction-ID", has(mms.SendReq, mms.TransactionID.Field())},
		{"ENC-header-4", "", "the m-send-req has X-Mms-MMS-Version", has(mms.SendReq, mms.MMSVersion.Field())},
		{"ENC-header-5", "", "the m-send-req has From", has(mms.SendReq, mms.From.Field())},
		{"ENC-header-6", "", "the m-send-req has Content-Type", has(mms.SendReq, mms.ContentType.Field())},
		{"", "ENC-header-7", "the m-send-conf has X-Mms-Transaction-ID", has(mms.SendConf, mms.TransactionID.Field())},
		{"", "ENC-header-8", "the m-send-conf has X-Mms-MMS-Version", has(mms.SendConf, mms.MMSVersion.Field())},
		{"", "ENC-header-9", "the m-send-conf has X-Mms-Response-Status", has(mms.SendConf, mms.ResponseStatus.Field())},
		{"", "ENC-header-10", "the m-notification-ind has X-Mms-Transaction-ID", has(mms.NotificationInd, mms.TransactionID.Field())},
		{"", "ENC-header-11", "the m-notification-ind has X-Mms-MMS-Version", has(mms.NotificationInd, mms.MMSVersion.Field())},
		{"", "ENC-header-12", "the m-notification-ind has X-Mms-Message-Class", has(mms.NotificationInd, mms.MessageClass.Field())},
		{"", "ENC-header-13", "the m-notification-ind has X-Mms-Message-Size", has(mms.NotificationInd, mms.MessageSize.Field())},
		{"", "ENC-header-14", "the m-notification-ind has X-Mms-Expiry", has(mms.NotificationInd, mms.Expiry.Field())},
		{"", "ENC-header-15", "the m-notification-ind has X-Mms-Content-Location", has(mms.NotificationInd, mms.ContentLocation.Field())},
		{"ENC-header-16", "", "the m-notifyresp-ind has X-Mms-Transaction-ID", has(mms.NotifyRespInd, mms.TransactionID.Field())},
		{"ENC-header-17", "", "the m-notifyresp-ind has X-Mms-MMS-Version", has(mms.NotifyRespInd, mms.MMSVersion.Field())},
		{"ENC-header-18", "", "the m-notifyresp-ind has X-Mms-Status", has(mms.NotifyRespInd, mms.Status.Field())},
		{"", "ENC-header-19", "the m-retrieve-conf has X-Mms-MMS-Version", has(mms.RetrieveConf, mms.MMSVersion.Field())},
		{"", "ENC-header-20", "the m-retrieve-conf has Date", has(mms.RetrieveConf, mms.Date.Field())},
		{"", "ENC-header-21", "the m-retrieve-conf has Content-Type", has(mms.RetrieveConf, mms.ContentType.Field())},
		{"ENC-header-22", "", "the m-acknowledge-ind has X-Mms-Transaction-ID", has(mms.AcknowledgeInd, mms.TransactionID.Field())},
		{"ENC-header-23", "", "the m-acknowledge-ind has X-Mms-MMS-Version", has(mms.AcknowledgeInd, mms.MMSVersion.Field())},
		{"ENC-header-24", "", "the m-forward-req has X-Mms-Transaction-ID", has(mms.ForwardReq, mms.TransactionID.Field())},
		{"ENC-header-25", "", "the m-forward-req has X-Mms-MMS-Version", has(mms.ForwardReq, mms.MMSVersion.Field())},
		{"ENC-header-26", "", "the m-forward-req has From", has(mms.ForwardReq, mms.From.Field())},
		{"ENC-header-27", "", "the m-forward-req has X-Mms-Content-Location", has(mms.ForwardReq, mms.ContentLocation.Field())},
		{"", "ENC-header-28", "the m-forward-conf has X-Mms-Transaction-ID", has(mms.ForwardConf, mms.TransactionID.Field())},
		{"", "ENC-header-29", "the m-forward-conf has X-Mms-MMS-Version", has(mms.ForwardConf, mms.MMSVersion.Field())},
		{"", "ENC-header-30", "the m-forward-conf has X-Mms-Response-Status", has(mms.ForwardConf, mms.ResponseStatus.Field())},
		{"", "ENC-header-31", "the m-delivery-ind has X-Mms-MMS-Version, Message-ID, To, Date and X-Mms-Status", of(mms.KindMandatory, mms.DeliveryInd)},
		{"ENC-header-32", "", "the m-read-rec-ind has X-Mms-MMS-Version, Message-ID, To, From and X-Mms-Read-Status", of(mms.KindMandatory, mms.ReadRecInd)},
		{"", "ENC-header-33", "the m-read-orig-ind has X-Mms-MMS-Version, Message-ID, To, From, Date and X-Mms-Read-Status",
			of(mms.KindMandatory, mms.ReadOrigInd)},
	}
}

// pduRows are the conditions in the tables of the PDUs.
func pduRows() []row {
	return []row{
		{"ENC-pdu-1", "", "the m-send-req has at least one of To, Cc and Bcc", of(mms.KindRecipient, mms.SendReq)},
		{"ENC-pdu-2", "", "the m-forward-req has at least one of To, Cc and Bcc", of(mms.KindRecipient, mms.ForwardReq)},
		{"ENC-pdu-3", "", "an m-send-req of class Auto asks for no delivery or read report", of(mms.KindAutoReport, mms.SendReq)},
		{"", "ENC-pdu-4", "an m-send-conf that says Ok has Message-ID", of(mms.KindAcceptedID, mms.SendConf)},
		{"", "ENC-pdu-5", "an m-forward-conf that says Ok has Message-ID", of(mms.KindAcceptedID, mms.ForwardConf)},
		{"", "ENC-pdu-6", "an m-retrieve-conf of version 1.3 that carries the MM has Message-ID", of(mms.KindRetrievedID, mms.RetrieveConf)},
		{"", "ENC-pdu-7", "the X-Mms-Expiry of the m-notification-ind is relative", of(mms.KindRelativeExpiry, mms.NotificationInd)},
		{"", "ENC-pdu-8", "any From of the m-notification-ind is not the insert-address token", of(mms.KindInsertAddress, mms.NotificationInd)},
		{"", "ENC-pdu-9", "any From of the m-retrieve-conf is not the insert-address token", of(mms.KindInsertAddress, mms.RetrieveConf)},
		{"", "ENC-pdu-10", "any From of the m-read-orig-ind is not the insert-address token", of(mms.KindInsertAddress, mms.ReadOrigInd)},
		{"", "ENC-pdu-11", "any limits on a reply come with X-Mms-Reply-Charging", of(mms.KindReplyCharging, mms.NotificationInd, mms.RetrieveConf)},
		{"ENC-pdu-12", "", "a body follows the headers of the m-send-req", of(mms.KindBodyPresent, mms.SendReq)},
		{"", "ENC-pdu-13", "a body follows the headers of the m-retrieve-conf", of(mms.KindBodyPresent, mms.RetrieveConf)},
		{"", "ENC-pdu-14", "an m-retrieve-conf with X-Mms-Retrieve-Status has a body", of(mms.KindStatusBody, mms.RetrieveConf)},
		{"", "ENC-pdu-15", "the m-send-conf has no body", of(mms.KindNoBody, mms.SendConf)},
		{"", "ENC-pdu-16", "the m-notification-ind has no body", of(mms.KindNoBody, mms.NotificationInd)},
		{"ENC-pdu-17", "", "the m-notifyresp-ind has no body", of(mms.KindNoBody, mms.NotifyRespInd)},
		{"ENC-pdu-18", "", "the m-acknowledge-ind has no body", of(mms.KindNoBody, mms.AcknowledgeInd)},
		{"ENC-pdu-19", "", "the m-forward-req has no body", of(mms.KindNoBody, mms.ForwardReq)},
		{"", "ENC-pdu-20", "the m-forward-conf has no body", of(mms.KindNoBody, mms.ForwardConf)},
		{"", "ENC-pdu-21", "the m-delivery-ind has no body", of(mms.KindNoBody, mms.DeliveryInd)},
		{"ENC-pdu-22", "", "the m-read-rec-ind has no body", of(mms.KindNoBody, mms.ReadRecInd)},
		{"", "ENC-pdu-23", "the m-read-orig-ind has no body", of(mms.KindNoBody, mms.ReadOrigInd)},
		{"", "ENC-pdu-24", "the m-retrieve-conf has no Bcc", lacks(mms.RetrieveConf, mms.Bcc.Field())},
		{"", "ENC-pdu-25", "the m-retrieve-conf has no X-Mms-Response-Status, as its status goes in X-Mms-Retrieve-Status",
			lacks(mms.RetrieveConf, mms.ResponseStatus.Field())},
	}
}

// manageRows are those on the PDUs that store, list, delete and cancel MMs.
func manageRows() []row {
	return []row{
		{"ENC-manage-1", "", "an MMBox request has the headers that its type needs, and a body only if it is an upload",
			tables(mms.MboxStoreReq, mms.MboxViewReq, mms.MboxUploadReq, mms.MboxDeleteReq)},
		{"", "ENC-manage-2", "an MMBox confirmation has the headers that its type needs, and a body only if it is a view",
			tables(mms.MboxStoreConf, mms.MboxViewConf, mms.MboxUploadConf, mms.MboxDeleteConf)},
		{"", "ENC-manage-3", "the m-mbox-delete-conf gives locations, statuses and texts in the counted form",
			kinds(mms.KindCounted).onlyIn(mms.MboxDeleteConf)},
		{"ENC-manage-4", "", "the m-delete-req has a transaction id, a version and a location, and no body", tables(mms.DeleteReq)},
		{"", "ENC-manage-5", "the m-delete-conf has a transaction id, a version and a status, and no body", tables(mms.DeleteConf)},
		{"", "ENC-manage-6", "the m-delete-conf gives locations, statuses and texts in the counted form", kinds(mms.KindCounted).onlyIn(mms.DeleteConf)},
		{"", "ENC-manage-7", "the m-cancel-req has a transaction id, a version and X-Mms-Cancel-ID, and no body", tables(mms.CancelReq)},
		{"ENC-manage-8", "", "the m-cancel-conf has a transaction id and a version, and no body", tables(mms.CancelConf)},
	}
}
