package ua

import (
	"context"
	"errors"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// mmbox is what a handset knows of its user's MMBox. The agent's mutex guards it.
type mmbox struct {
	references []string // of the MMs that it has put there
	listed     []string // the subjects in the latest view
}

// NewManagement starts a request to store, view, upload or delete, with a new transaction id.
func (a *Agent) NewManagement(t mms.Type, headers ...mms.Header) *mms.PDU {
	return a.NewPDU(t, a.config.IDs.Token(), headers...).RaiseVersion()
}

// NewUpload returns the request that puts an MM with the given headers into the MMBox.
func (a *Agent) NewUpload(headers []mms.Header, content payload.Content) *mms.PDU {
	description := a.NewPDU(mms.MboxDescr, "", headers...).RaiseVersion()
	content.Into(description)
	request := a.NewManagement(mms.MboxUploadReq)
	request.SetBody(wsp.Type(mms.MediaType), description.Encode())
	return request
}

// noteConfirmation takes from a confirmation what the user is shown, and what later requests need. The caller holds a.mu.
func (s *session) noteConfirmation(pdu *mms.PDU) {
	if status, stated := mms.StoreStatus.Get(pdu); stated && status != mms.StoreSuccess {
		s.service.errors = append(s.service.errors, status.String())
	} else if reference, given := mms.ContentLocation.Get(pdu); stated && given && !slices.Contains(s.box.references, reference) {
		s.box.references = append(s.box.references, reference)
	}
	if pdu.Type() == mms.MboxViewConf {
		s.box.listed = nil
		for _, description := range pdu.Enclosed() {
			subject, _ := mms.Subject.Get(description)
			s.box.listed = append(s.box.listed, subject)
		}
	}
}

// cancelled drops the MM that an m-cancel-req names, if the handset has it, and confirms the request. The caller holds a.mu.
func (a *Agent) cancelled(s *session, request *mms.PDU) {
	transaction, _ := mms.TransactionID.Get(request)
	id, named := mms.CancelID.Get(request)
	status := mms.CancelReceived
	if !named {
		status = mms.CancelCorrupted
	}
	s.mms = slices.DeleteFunc(slices.Clone(s.mms), func(in *incoming) bool {
		return named && in.retrieved != nil && slices.Contains(mms.MessageID.All(in.retrieved), id)
	})
	a.start(s, func(ctx context.Context) error {
		return a.Tell(ctx, a.NewPDU(mms.CancelConf, transaction, mms.CancelStatus.Of(status)).RaiseVersion())
	})
}

func (a *Agent) manage(ctx context.Context, s *session, t mms.Type, headers ...mms.Header) error {
	return s.awaitConfirmation(ctx, a.Tell(ctx, a.NewManagement(t, headers...)))
}

// Store has the relay put the latest MM into the MMBox, with any state and flags.
func (a *Agent) Store(headers []mms.Header) error {
	return a.doWithLatest(func(ctx context.Context, s *session, in *incoming) error {
		return a.manage(ctx, s, mms.MboxStoreReq, append(headers, mms.ContentLocation.Of(in.location))...)
	})
}

// View asks what the MMBox holds. The headers select.
func (a *Agent) View(headers []mms.Header) error {
	return a.do(func(ctx context.Context, s *session) error { return a.manage(ctx, s, mms.MboxViewReq, headers...) })
}

// Listed returns the subjects of the MMs in the latest view.
func (a *Agent) Listed() []string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Clone(a.session.box.listed)
}

// Upload puts an MM that the user has written into the MMBox.
func (a *Agent) Upload(headers []mms.Header, content payload.Content) error {
	isMark := func(h mms.Header) bool { return h.Field == mms.MMState.Field() || h.Field == mms.MMFlags.Field() }
	return a.do(func(ctx context.Context, s *session) error {
		request := a.NewUpload(slices.DeleteFunc(slices.Clone(headers), isMark), content)
		request.Add(slices.DeleteFunc(headers, func(h mms.Header) bool { return !isMark(h) })...)
		return s.awaitConfirmation(ctx, a.Tell(ctx, request))
	})
}

// DeleteStored deletes from the MMBox the MM that the handset put there last.
func (a *Agent) DeleteStored() error {
	a.mu.Lock()
	box := &a.session.box
	last := slices.Clone(box.references[max(len(box.references)-1, 0):])
	box.references = box.references[:len(box.references)-len(last)]
	a.mu.Unlock()
	if len(last) == 0 {
		return errors.New("the handset has put nothing into the MMBox")
	}
	return a.do(func(ctx context.Context, s *session) error {
		return a.manage(ctx, s, mms.MboxDeleteReq, mms.ContentLocation.Of(last[0]))
	})
}

// Delete has the relay drop the latest MM, unretrieved.
func (a *Agent) Delete() error {
	return a.doWithLatest(func(ctx context.Context, s *session, in *incoming) error {
		return a.manage(ctx, s, mms.DeleteReq, mms.ContentLocation.Of(in.location))
	})
}
