package relay

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// MM7 sets up the exchange with value-added service providers.
type MM7 struct {
	Server *mm7net.Server
	// VASPs may submit. The first is also reached, by Client, with its reports and with the MMs for ShortCode.
	VASPs     []VASP
	Client    mm7net.Client
	ShortCode string

	Cancel, Replace, Extended bool
}

// A VASP is one provider's account.
type VASP struct {
	ID, Username string
	Address      string // the sender of an MM that names none
}

// A submission is an MM from a VASP.
type submission struct {
	*message
	owner      VASP
	recipients []string
	waiting    bool // for its earliest time of delivery
	plan       int  // changes when that time does, so that an earlier timer finds itself void
}

func (s *Server) serveMM7(username string, request *mm7.Message) *mm7.Message {
	config, edition := s.config.MM7, s.config.MM7.Server.Edition
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(config.VASPs, func(v VASP) bool {
		return s.config.Lenient || v.Username == username && v.ID == cmp.Or(request.Get("VASPID"), v.ID)
	})
	id, code, text := "", mm7.ImproperID, ""
	switch {
	case at < 0:
	case request.Type() == mm7.SubmitReq:
		id, code, text = s.submitScreenedMM7(config.VASPs[at], request)
	default:
		id, code = s.revise(config.VASPs[at], request)
	}
	if !code.IsSuccess() {
		refusal := request.Refuse(mm7.RSErrorRsp, code, edition)
		refusal.Set("StatusText", cmp.Or(text, code.Text()))
		return refusal
	}
	response := request.Respond(code, edition)
	response.Set("MessageID", id)
	return response
}

func (s *Server) submitMM7(owner VASP, request *mm7.Message) (string, mm7.Code) {
	all, code := request.Recipients(), mm7.Success
	recipients := slices.DeleteFunc(slices.Clone(all), func(address string) bool { return !s.accountAt(address).known && !s.isForeign(address) })
	switch link := request.Get("LinkedID"); {
	case s.config.Lenient:
	case len(recipients) == 0:
		return "", mm7.AddressError
	case link != "" && s.messages[link] == nil:
		return "", mm7.LinkedIDNotFound
	case len(recipients) < len(all):
		code = mm7.PartialSuccess
	}
	for _, address := range recipients {
		code = cmp.Or(s.accountAt(address).policy.SubmitStatus, code)
	}
	if !code.IsSuccess() {
		return "", code
	}
	mm := interwork.FromMM7(request)
	mm.Headers.Remove(mms.Bcc.Field().String())
	for _, fallback := range []mms.Header{
		mms.From.Of(mms.SenderAddress(owner.Address)), mms.Date.Of(time.Now()), mms.MessageClass.Of(mms.ClassInformational),
	} {
		if !mm.Headers.Has(fallback.Field) {
			mm.Headers.Add(fallback)
		}
	}
	return s.launch(&submission{owner: owner, recipients: recipients}, mm, code)
}

// launch stores a VASP's MM under a new id, and plans its delivery.
func (s *Server) launch(sub *submission, mm interwork.MM, code mm7.Code) (string, mm7.Code) {
	mm.Headers.Set(mms.MessageID.Of(s.config.IDs.Token()))
	if sub.message = s.store(mm); sub.message == nil {
		return "", mm7.ServiceUnavailable
	}
	s.submissions[sub.id] = sub
	// It outlives the MM, for the reports on its expiry.
	s.after(time.Until(sub.expiry)+time.Minute, func() { delete(s.submissions, sub.id) })
	s.schedule(sub)
	return sub.id, code
}

func (s *Server) schedule(sub *submission) {
	sub.plan, sub.waiting = sub.plan+1, true
	plan := sub.plan
	s.after(s.holdTime(sub.Headers), func() {
		if sub.plan == plan && sub.waiting {
			sub.waiting = false
			s.route(sub.message, slices.Clone(sub.recipients))
		}
	})
}

func (s *Server) isVASP(address string) bool {
	bare := func(address string) string { return mm7.AddressOf(address).Value }
	return s.config.MM7 != nil && s.config.MM7.ShortCode != "" && strings.EqualFold(bare(address), bare(s.config.MM7.ShortCode))
}

// deliverToVASP gives the MM's own id as the LinkedID. A hidden sender stays hidden from the VASP too.
func (s *Server) deliverToVASP(m *message, address string) {
	request := mm7.New(mm7.DeliverReq, s.config.MM7.Server.Edition, s.config.IDs.Token())
	sender := m.sender
	if m.isHidden() {
		sender = "anonymous@anonymous.invalid"
	}
	request.Set("MMSRelayServerID", s.config.MM7.Server.Realm)
	request.Set("LinkedID", m.id)
	request.AddAddress("Sender", mm7.AddressOf(sender))
	m.IntoMM7(request)
	s.call(request, func(err error) {
		if err != nil {
			s.reportOn(m, address, mms.StatusRejected)
		} else {
			s.reportOn(m, address, mms.StatusRetrieved)
		}
	})
}

// submissionOf returns the VASP's MM that a report is about, or nil.
func (s *Server) submissionOf(report *mms.PDU) *submission {
	id, _ := mms.MessageID.Get(report)
	return s.submissions[id]
}

func (s *Server) reportToVASP(sub *submission, pdu *mms.PDU) {
	if sub.owner == s.config.MM7.VASPs[0] && (pdu.Type() == mms.DeliveryInd || sub.asks(mms.ReadReport)) && !s.config.Lenient {
		s.call(interwork.ReportMM7(pdu, sub.Headers, s.config.MM7.Server.Edition, s.config.IDs.Token()), func(error) {}) // one try
	}
}

// call sends the VASP a request, and then runs done with s.mu held.
func (s *Server) call(request *mm7.Message, done func(error)) {
	s.config.Tasks.Go(func(ctx context.Context) {
		_, err := s.config.MM7.Client.Call(ctx, request)
		s.mu.Lock()
		defer s.mu.Unlock()
		done(err)
	})
}
