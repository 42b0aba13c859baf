package relay

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// manage carries out a request to store, view, upload or delete, and returns its confirmation. The caller holds s.mu.
func (s *Server) manage(a *account, request *mms.PDU) *mms.PDU {
	transaction, _ := mms.TransactionID.Get(request)
	confirmation := s.newPDU(request.Type().Confirmation(), transaction)
	switch request.Type() {
	case mms.MboxStoreReq:
		confirmation.Add(s.storeInBox(a, request)...)
	case mms.MboxUploadReq:
		confirmation.Add(s.uploadToBox(a, request)...)
	case mms.MboxViewReq:
		s.view(a, request, confirmation)
	case mms.MboxDeleteReq:
		confirmation.Add(deleteEach(request, s.mayUseBox(a), func(reference string) bool { return s.deleteFromBox(a, reference) })...)
	case mms.DeleteReq:
		allowed := s.config.Lenient || s.config.Delete && a.known && !a.policy.Denied
		confirmation.Add(deleteEach(request, allowed, func(reference string) bool { return s.deleteWaiting(a, reference) })...)
	default:
		return nil
	}
	return confirmation.RaiseVersion()
}

// deleteEach returns the headers of a delete confirmation: each reference that was not deleted, or else one Ok.
func deleteEach(request *mms.PDU, allowed bool, remove func(reference string) bool) []mms.Header {
	references := mms.ContentLocation.All(request)
	if len(references) == 0 {
		return []mms.Header{mms.ResponseStatus.Of(mms.ResponsePermanentMessageFormatCorrupt).Counted(0)}
	}
	var headers []mms.Header
	for i, reference := range references {
		status, text := mms.ResponsePermanentMessageNotFound, "No such MM"
		if !allowed {
			status, text = mms.ResponsePermanentServiceDenied, "Not allowed"
		} else if remove(reference) {
			continue
		}
		for _, h := range []mms.Header{mms.ContentLocation.Of(reference), mms.ResponseStatus.Of(status), mms.ResponseText.Of(text)} {
			headers = append(headers, h.Counted(uint64(i)))
		}
	}
	if len(headers) == 0 {
		return []mms.Header{mms.ResponseStatus.Of(mms.ResponseOK).Counted(0)}
	}
	return headers
}

// deleteWaiting drops an MM that waits to be retrieved (TS 23.140 8.1.14). To its sender that is a rejection.
func (s *Server) deleteWaiting(a *account, reference string) bool {
	d := s.deliveryAt(reference)
	if d == nil || d.to != a {
		return false
	}
	s.conclude(d, mms.StatusRejected)
	return true
}

// Cancel takes an MM back from a user: it is no longer served, and the UA is asked to drop it (8.1.13).
func (s *Server) Cancel(user sip.URI, id string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.messages[id] == nil {
		return fmt.Errorf("the relay has no MM with the Message ID %q", id)
	}
	a := s.accountOf(user)
	for token, d := range s.deliveries {
		if d.to == a && d.id == id {
			delete(s.deliveries, token)
		}
	}
	s.tell(a, outgoing{pdu: mms.New(mms.CancelReq, s.config.IDs.Token(), mms.V13, mms.CancelID.Of(id))})
	return nil
}
