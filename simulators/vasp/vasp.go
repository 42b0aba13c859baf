// Package vasp simulates a value-added service provider: it submits, cancels and replaces MMs over MM7,
// and takes the MMs and reports that a relay brings it.
package vasp

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// Limits on what a VASP remembers. Past either, it forgets the oldest.
const (
	maxEntries = 4096
	maxInbox   = 64
)

// An Identity is how a VASP names itself in its requests.
type Identity struct {
	Edition       mm7.Edition
	VASPID, VASID string
	Address       string // in the form of MM1
	ServiceCode   string
}

// NewRequest starts a request from the VASP.
func (i Identity) NewRequest(t mm7.Type, transaction string) *mm7.Message {
	m := mm7.New(t, i.Edition, transaction)
	m.Set("VASPID", i.VASPID)
	m.Set("VASID", i.VASID)
	if t.Has("ServiceCode") {
		m.Set("ServiceCode", i.ServiceCode)
	}
	if t.Has("SenderAddress") && i.Address != "" {
		m.AddAddress("SenderAddress", mm7.AddressOf(i.Address))
	}
	return m
}

// Config sets up a VASP.
type Config struct {
	Identity
	Server *mm7net.Server
	Client mm7net.Client
}

// A VASP is a running provider. It ends when its server's tasks are closed.
type VASP struct {
	config Config

	mu    sync.Mutex
	sent  []entry
	inbox []received
}

// An entry is what became of one request.
type entry struct {
	recipients []string
	id         string // of the MM, if a submission was accepted
	err        error
}

type received struct {
	sender  string
	content payload.Content
}

// Start serves the configured socket.
func Start(config Config) *VASP {
	v := &VASP{config: config}
	config.Server.Serve(mm7.VASPErrorRsp, v.take)
	return v
}

func (v *VASP) take(_ string, request *mm7.Message) *mm7.Message {
	v.mu.Lock()
	defer v.mu.Unlock()
	known := slices.ContainsFunc(v.sent, func(e entry) bool { return e.id != "" && e.id == request.Get("MessageID") })
	switch senders := request.Addresses("Sender"); {
	case request.Type() == mm7.DeliverReq && len(senders) > 0:
		v.inbox = recent.Add(v.inbox, received{senders[0].MMS(), interwork.FromMM7(request).Content}, maxInbox)
	case !known && !v.config.Server.Lenient:
		return request.Refuse(mm7.VASPErrorRsp, mm7.MessageIDNotFound, v.config.Edition)
	}
	return request.Respond(mm7.Success, v.config.Edition)
}

// Submit hands the relay an MM. What becomes of it is for Errors to tell.
func (v *VASP) Submit(ctx context.Context, mm interwork.MM) {
	request := v.config.NewRequest(mm7.SubmitReq, v.config.Client.IDs.Token())
	mm.IntoMM7(request)
	v.send(ctx, request, request.Recipients())
}

// Revise cancels or replaces the latest MM that was accepted for a user. The type says which, and the MM what is new.
func (v *VASP) Revise(ctx context.Context, t mm7.Type, user profile.User, mm interwork.MM) error {
	accepted := slices.DeleteFunc(v.entriesFor(user), func(e entry) bool { return e.id == "" })
	if len(accepted) == 0 {
		return errors.New("no MM has been accepted for the user")
	}
	latest := accepted[len(accepted)-1]
	request := v.config.NewRequest(t, v.config.Client.IDs.Token())
	request.Set(t.Reference(), latest.id)
	mm.IntoMM7(request)
	v.send(ctx, request, latest.recipients)
	return nil
}

func (v *VASP) send(ctx context.Context, request *mm7.Message, recipients []string) {
	response, err := v.config.Client.Call(ctx, request)
	e := entry{recipients: recipients, err: err}
	if err == nil {
		e.id = response.Get("MessageID")
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	v.sent = recent.Add(v.sent, e, maxEntries)
}

func (v *VASP) entriesFor(user profile.User) []entry {
	v.mu.Lock()
	defer v.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(v.sent), func(e entry) bool { return !slices.ContainsFunc(e.recipients, user.Has) })
}

// Errors returns why the latest request about an MM for the user failed, if it did.
func (v *VASP) Errors(user profile.User) []string {
	if all := v.entriesFor(user); len(all) > 0 && all[len(all)-1].err != nil {
		return []string{all[len(all)-1].err.Error()}
	}
	return nil
}

// Latest returns the content of the latest MM from a user, or nil.
func (v *VASP) Latest(user profile.User) *payload.Content {
	v.mu.Lock()
	defer v.mu.Unlock()
	for _, r := range slices.Backward(v.inbox) {
		if user.Has(r.sender) {
			return &r.content
		}
	}
	return nil
}
