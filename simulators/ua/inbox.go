package ua

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// confirmationTime is how long a handset waits for a confirmation before it turns to other things.
const confirmationTime = 2 * time.Second

// An incoming is an MM that a handset has been notified of. The agent's mutex guards it.
type incoming struct {
	transaction, location, url string
	status                     mms.StatusCode
	retrieved                  *mms.PDU
	content                    *payload.Content
}

// inbox is what a handset keeps between being switched on and off.
type inbox struct {
	retrieval     hook.Retrieval
	refuseReports bool
	mms           []*incoming
	confirmed     chan struct{}
	box           mmbox
}

// Configure sets what the handset does when it is notified.
func (a *Agent) Configure(retrieval hook.Retrieval, refuseReports bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.session.retrieval, a.session.refuseReports = retrieval, refuseReports
}

// start queues one MM1 exchange of a handset. The caller holds a.mu.
func (a *Agent) start(s *session, exchange func(context.Context) error) {
	turn := s.working.Queue()
	a.run(s, func(ctx context.Context) {
		_ = turn.Do(ctx, func() error { return exchange(ctx) }) // a handset goes on after a failure
	})
}

// take acts on a PDU from the relay. An agent that is not attached leaves that to the scenario.
func (a *Agent) take(body payload.Payload) {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.session
	if s.detach == nil || body.PDU == nil {
		return
	}
	switch t := body.PDU.Type(); {
	case t == mms.NotificationInd:
		a.notified(s, body)
	case t == mms.CancelReq:
		a.cancelled(s, body.PDU)
	case t.Confirms():
		s.noteConfirmation(body.PDU)
		if text, ok := mms.ResponseText.Get(body.PDU); ok {
			s.service.errors = append(s.service.errors, text)
		}
		select {
		case s.confirmed <- struct{}{}:
		default:
		}
	}
}

func (a *Agent) notified(s *session, body payload.Payload) {
	transaction, _ := mms.TransactionID.Get(body.PDU)
	at := slices.IndexFunc(s.mms, func(in *incoming) bool { return in.transaction == transaction })
	if at < 0 {
		in := &incoming{transaction: transaction}
		in.location, _ = mms.ContentLocation.Get(body.PDU)
		reference, isReference := body.Reference()
		if in.url = cmp.Or(reference, in.location); body.Content != nil && !isReference {
			content := payload.InEntity(*body.Content)
			in.content, in.status = &content, mms.StatusRetrieved
		}
		if version, stated := mms.MMSVersion.Get(body.PDU); stated && version.Major() != 1 {
			in.content, in.status = nil, mms.StatusUnrecognised
		}
		at, s.mms = len(s.mms), append(s.mms, in)
	}
	in, retrieval, allowed := s.mms[at], s.retrieval, mms.ReportAllowed.Of(!s.refuseReports)
	a.start(s, func(ctx context.Context) error {
		a.mu.Lock()
		status := in.status
		a.mu.Unlock()
		switch {
		case status != 0:
		case retrieval == hook.Rejected:
			status = mms.StatusRejected
		case retrieval == hook.Deferred || a.retrieve(ctx, in) == nil:
			status = mms.StatusDeferred
		default:
			status = mms.StatusRetrieved
		}
		a.mu.Lock()
		in.status = status
		a.mu.Unlock()
		return a.Tell(ctx, a.NewPDU(mms.NotifyRespInd, transaction, mms.Status.Of(status), allowed))
	})
}

// retrieve returns the m-retrieve-conf, or nil if no MM came.
func (a *Agent) retrieve(ctx context.Context, in *incoming) *mms.PDU {
	response, err := a.Fetch(ctx, in.url)
	if err != nil || !response.IsSuccess() {
		return nil
	}
	pdu, _ := mms.Decode(response.Body)
	if status, stated := mms.RetrieveStatus.Get(pdu); pdu.Type() != mms.RetrieveConf || stated && status != mms.RetrieveOK {
		return nil
	}
	content := payload.InPDU(pdu)
	a.mu.Lock()
	defer a.mu.Unlock()
	in.retrieved, in.content = pdu, &content
	return pdu
}

// do starts what the user has asked for, unless MMS is not available. It returns at once.
func (a *Agent) do(exchange func(context.Context, *session) error) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.session
	err := s.available()
	if err == nil {
		a.start(s, func(ctx context.Context) error { return exchange(ctx, s) })
	}
	return err
}

// doWithLatest is do for an exchange about the latest MM.
func (a *Agent) doWithLatest(exchange func(context.Context, *session, *incoming) error) error {
	a.mu.Lock()
	all := a.session.mms
	a.mu.Unlock()
	if len(all) == 0 {
		return errors.New("the inbox is empty")
	}
	return a.do(func(ctx context.Context, s *session) error { return exchange(ctx, s, all[len(all)-1]) })
}

func (s *session) awaitConfirmation(ctx context.Context, sendErr error) error {
	if sendErr != nil {
		return sendErr
	}
	ctx, cancel := context.WithTimeout(ctx, confirmationTime)
	defer cancel()
	select {
	case <-s.confirmed:
	case <-ctx.Done():
	}
	return ctx.Err()
}

// Compose submits an MM that the user has written.
func (a *Agent) Compose(headers []mms.Header, content payload.Content) error {
	return a.do(func(ctx context.Context, s *session) error {
		return s.awaitConfirmation(ctx, a.Submit(ctx, a.NewRequest(mms.SendReq, headers...).RaiseVersion(), content))
	})
}

// Forward has the relay forward the latest MM, unretrieved.
func (a *Agent) Forward(headers []mms.Header) error {
	return a.doWithLatest(func(ctx context.Context, s *session, in *incoming) error {
		request := a.NewRequest(mms.ForwardReq, append(headers, mms.Date.Of(time.Now()), mms.ContentLocation.Of(in.location))...)
		return s.awaitConfirmation(ctx, a.Tell(ctx, request.RaiseVersion()))
	})
}

// Retrieve fetches the latest MM, and acknowledges it if the relay asks for that.
func (a *Agent) Retrieve() error {
	return a.doWithLatest(func(ctx context.Context, s *session, in *incoming) error {
		pdu := a.retrieve(ctx, in)
		if pdu == nil || !pdu.Has(mms.TransactionID.Field()) {
			return nil
		}
		transaction, _ := mms.TransactionID.Get(pdu)
		a.mu.Lock()
		allowed := mms.ReportAllowed.Of(!s.refuseReports)
		a.mu.Unlock()
		return a.Tell(ctx, a.NewPDU(mms.AcknowledgeInd, transaction, allowed))
	})
}

// Read opens the latest MM, and sends a read report if its sender asked for one.
func (a *Agent) Read() error {
	return a.doWithLatest(func(ctx context.Context, _ *session, in *incoming) error {
		a.mu.Lock()
		pdu := in.retrieved
		a.mu.Unlock()
		if pdu == nil {
			return nil
		}
		id, _ := mms.MessageID.Get(pdu)
		sender, named := mms.From.Get(pdu)
		if asked, _ := mms.ReadReport.Get(pdu); !asked || !named {
			return nil
		}
		report := a.NewPDU(mms.ReadRecInd, "", mms.MessageID.Of(id), mms.To.Of(sender.String()), a.From(), mms.ReadStatus.Of(mms.Read))
		report.Add(backToApplication(pdu)...)
		return a.Tell(ctx, report.RaiseVersion())
	})
}

// Latest returns the content of the latest MM, or nil if the handset does not have it.
func (a *Agent) Latest() *payload.Content {
	a.mu.Lock()
	defer a.mu.Unlock()
	if all := a.session.mms; len(all) > 0 {
		return all[len(all)-1].content
	}
	return nil
}
