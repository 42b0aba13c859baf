package mms

import "slices"

// mandatory lists the headers that a PDU must have, apart from its type.
func (v Type) mandatory() []Field {
	transaction := func(fields ...Field) []Field {
		return append([]Field{Field(TransactionID), Field(MMSVersion)}, fields...)
	}
	report := func(fields ...Field) []Field {
		return append([]Field{Field(MMSVersion), Field(MessageID), Field(To)}, fields...)
	}
	switch v {
	case SendReq:
		return transaction(Field(From), Field(ContentType))
	case SendConf, ForwardConf, MboxDeleteConf, DeleteConf:
		return transaction(Field(ResponseStatus))
	case NotificationInd:
		return transaction(Field(MessageClass), Field(MessageSize), Field(Expiry), Field(ContentLocation))
	case NotifyRespInd:
		return transaction(Field(Status))
	case RetrieveConf:
		return []Field{Field(MMSVersion), Field(Date), Field(ContentType)}
	case AcknowledgeInd, MboxViewReq, CancelConf:
		return transaction()
	case DeliveryInd:
		return report(Field(Date), Field(Status))
	case ReadRecInd:
		return report(Field(From), Field(ReadStatus))
	case ReadOrigInd:
		return report(Field(From), Field(Date), Field(ReadStatus))
	case ForwardReq:
		return transaction(Field(From), Field(ContentLocation))
	case MboxStoreReq, MboxDeleteReq, DeleteReq:
		return transaction(Field(ContentLocation))
	case MboxStoreConf, MboxUploadConf:
		return transaction(Field(StoreStatus))
	case MboxViewConf:
		return transaction(Field(ResponseStatus), Field(ContentType))
	case MboxUploadReq:
		return transaction(Field(ContentType))
	case CancelReq:
		return transaction(Field(CancelID))
	}
	// What m-mbox-descr needs depends on the PDU that carries it.
	return nil
}

// tableSource says where our knowledge of the PDU's table of headers comes from.
func (v Type) tableSource() Source {
	if v >= SendReq && v <= AcknowledgeInd || v == ForwardReq || v == ForwardConf {
		return Spec
	}
	return Practice
}

// foreign lists headers known not to belong. The lists of optional headers at
// hand may be incomplete, so absence from them proves nothing.
func (v Type) foreign() []Field {
	if v == RetrieveConf {
		return []Field{Field(Bcc), Field(ResponseStatus)}
	}
	return nil
}

func (v Type) hasBody() bool {
	return v == SendReq || v == RetrieveConf || v == MboxViewConf || v == MboxUploadReq || v == MboxDescr
}

func (v Type) since() Version {
	switch {
	case v >= DeleteReq:
		return V13
	case v >= MboxStoreReq:
		return V12
	case v >= ReadRecInd:
		return V11
	}
	return V10
}

// counts reports whether the header takes the counted form in this PDU.
func (v Type) counts(f Field) bool {
	return (v == MboxDeleteConf || v == DeleteConf) &&
		(f == Field(ContentLocation) || f == Field(ResponseStatus) || f == Field(ResponseText))
}

func (v Type) repeats(f Field) bool {
	switch f {
	case Field(To), Field(Cc), Field(Bcc), Field(PreviouslySentBy), Field(PreviouslySentDate), Field(MMFlags),
		Field(Attributes), Field(MboxTotals), Field(MboxQuotas), Field(ElementDescriptor):
		return true
	case Field(MMState):
		return v == MboxViewReq || v == MboxViewConf
	case Field(ContentLocation):
		if slices.Contains([]Type{MboxViewReq, MboxViewConf, MboxDeleteReq, DeleteReq}, v) {
			return true
		}
	}
	return v.counts(f) || !f.assigned()
}
