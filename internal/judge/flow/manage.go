package flow

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

// ConfirmsManagement reports whether the event is the confirmation of a store, view, upload, delete or cancel.
func (e *Event) ConfirmsManagement() bool {
	return e.Is(mms.MboxStoreConf, mms.MboxViewConf, mms.MboxUploadConf, mms.MboxDeleteConf, mms.DeleteConf, mms.CancelConf)
}

// managed returns the request that such a confirmation answers, or nil.
func (e *Event) managed() *Event {
	asks := func(r *Event) bool { return r.Is(e.PDU.Type()-1) && r.User.Is(e.User.Public) }
	if e.Request != nil {
		return find([]*Event{e.Request}, asks)
	}
	return latest(e.tracker.Events, func(r *Event) bool { return asks(r) && transactionOf(r) == transactionOf(e) }, asks)
}

// Succeeds reports whether the event is a confirmation that states success, and no error.
func (e *Event) Succeeds() bool {
	if e.Is(mms.MboxStoreConf, mms.MboxUploadConf) {
		return e.HasStored()
	}
	return e.PDU != nil && slices.Contains(mms.ResponseStatus.All(e.PDU), mms.ResponseOK) && len(e.PDU.Failures()) == 0
}

// HasStored reports whether the event says that an MM has been put into the MMBox.
func (e *Event) HasStored() bool {
	return e.PDU != nil && !e.ToRelay && slices.Contains(mms.StoreStatus.All(e.PDU), mms.StoreSuccess)
}

// References returns the places in the MMBox that a confirmation gives.
func (e *Event) References() []string {
	if e.HasStored() {
		return mms.ContentLocation.All(e.PDU)
	}
	var all []string
	if e.Is(mms.MboxViewConf) {
		for _, description := range e.PDU.Enclosed() {
			all = append(all, mms.ContentLocation.All(description)...)
		}
	}
	return all
}

// IsForBox reports whether the event is a GET for a place in the MMBox that the relay has given.
func (e *Event) IsForBox() bool {
	return e.IsHTTP("GET") && e.Last(func(c *Event) bool { return slices.ContainsFunc(c.References(), e.IsFor) }) != nil
}
