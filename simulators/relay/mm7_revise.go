package relay

import (
	"time"

	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// revise cancels or replaces an MM. It returns an id if that makes a new one. The caller holds s.mu.
func (s *Server) revise(owner VASP, request *mm7.Message) (string, mm7.Code) {
	config, t := s.config.MM7, request.Type()
	offered := map[mm7.Type]bool{
		mm7.CancelReq: config.Cancel, mm7.ReplaceReq: config.Replace, mm7.ExtendedCancelReq: config.Extended, mm7.ExtendedReplaceReq: config.Extended,
	}
	switch sub := s.submissions[request.Get(t.Reference())]; {
	case s.config.Lenient:
		return "", mm7.Success
	case !offered[t]:
		return "", mm7.UnsupportedOperation
	case sub == nil:
		return "", mm7.MessageIDNotFound
	case sub.owner != owner:
		return "", mm7.OperationRestricted
	case t == mm7.CancelReq:
		return "", s.cancel(sub)
	case t == mm7.ReplaceReq:
		return "", s.replace(sub, request)
	case t == mm7.ExtendedCancelReq:
		s.recall(sub)
		return "", mm7.Success
	default:
		id, code := s.launch(&submission{owner: owner, recipients: sub.recipients}, sub.Replaced(request), mm7.Success)
		if code.IsSuccess() {
			s.withdraw(sub, func(*delivery) bool { return true })
		}
		return id, code
	}
}

// withdraw ends the deliveries of an MM that match, with no report, and returns how many recipients that spares.
func (s *Server) withdraw(sub *submission, match func(*delivery) bool) (spared int) {
	if sub.waiting {
		sub.waiting = false
		return len(sub.recipients)
	}
	for token, d := range s.deliveries {
		if d.message == sub.message && match(d) {
			delete(s.deliveries, token)
			spared++
		}
	}
	return spared
}

func outcomeFor(reached, all int) mm7.Code {
	switch reached {
	case 0:
		return mm7.NotPossible
	case all:
		return mm7.Success
	}
	return mm7.PartialSuccess
}

// cancel reaches the recipients who have not been notified.
func (s *Server) cancel(sub *submission) mm7.Code {
	return outcomeFor(s.withdraw(sub, func(d *delivery) bool { return d.notified == 0 }), len(sub.recipients))
}

// replace reaches the recipients who have neither retrieved nor forwarded the MM.
func (s *Server) replace(sub *submission, request *mm7.Message) mm7.Code {
	open := 0
	for _, d := range s.deliveries {
		if d.message == sub.message {
			open++
		}
	}
	if sub.waiting {
		open = len(sub.recipients)
	}
	mm := sub.Replaced(request)
	size := mm.Content.Size()
	switch {
	case open == 0:
		return mm7.NotPossible
	case s.stored+size > MaxStored:
		return mm7.ServiceUnavailable
	}
	sub.MM, s.stored = mm, s.stored+size
	s.after(time.Until(sub.expiry), func() { s.stored -= size })
	if sub.waiting && request.Get("EarliestDeliveryTime") != "" {
		s.schedule(sub)
	}
	return outcomeFor(open, len(sub.recipients))
}

// recall also asks the UAs that may have the MM to drop it.
func (s *Server) recall(sub *submission) {
	unseen := sub.waiting
	s.withdraw(sub, func(*delivery) bool { return true })
	for _, address := range sub.recipients {
		if a := s.accountAt(address); a.known && !unseen {
			s.tell(a, outgoing{pdu: mms.New(mms.CancelReq, s.config.IDs.Token(), mms.V13, mms.CancelID.Of(sub.id))})
		}
	}
}
