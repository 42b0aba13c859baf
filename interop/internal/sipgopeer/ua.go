package sipgopeer

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/http"
	"net/netip"
	"sync"

	"github.com/emiago/sipgo"
	"github.com/emiago/sipgo/sip"
)

// wantedExpiry is the time that Table 1 of X.S0016-312 has a UA ask for.
const wantedExpiry = 600000

// A UA registers any user, sends texts, and accepts every MESSAGE. It knows nothing of MMS PDUs. It serves its hooks over HTTP.
type UA struct {
	Password string
	HSP      netip.AddrPort
	// IgnoresServiceRoute is a fault: a MESSAGE has no Route.
	IgnoresServiceRoute bool

	node
	mu     sync.Mutex
	phones map[string]*phone // by user
}

// Listen serves on UDP until ctx ends.
func (u *UA) Listen(ctx context.Context, address netip.AddrPort) error {
	u.phones = map[string]*phone{}
	accept := func(request *sip.Request, tx sip.ServerTransaction) { respond(tx, request, sip.StatusOK, "OK") }
	return u.listen(ctx, address, func(server *sipgo.Server) {
		server.OnMessage(accept)
		server.OnOptions(accept)
	})
}

type hookRequest struct{ Action, User, Relay, Text string }

type hookResponse struct {
	OK          bool   `json:"ok"`
	Error       string `json:"error,omitempty"`
	Unsupported bool   `json:"unsupported,omitempty"`
}

func (u *UA) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var request hookRequest
	err := json.NewDecoder(r.Body).Decode(&request)
	if err == nil {
		err = u.act(request)
	}
	answer := hookResponse{OK: err == nil, Unsupported: errors.Is(err, errors.ErrUnsupported)}
	if err != nil && !answer.Unsupported {
		answer.Error = err.Error()
	}
	_ = json.NewEncoder(w).Encode(answer) // the harness sees that there was no answer
}

func (u *UA) act(request hookRequest) error {
	var user, relay sip.Uri
	if err := errors.Join(sip.ParseUri(request.User, &user), sip.ParseUri(request.Relay, &relay)); err != nil {
		return err
	}
	switch p := u.phoneOf(user); request.Action {
	case "register":
		go p.register(wantedExpiry)
	case "deregister":
		go p.register(0)
	case "reset":
		u.forget(p)
	case "message":
		return p.message(relay, request.Text)
	default:
		return errors.ErrUnsupported
	}
	return nil
}

func (u *UA) phoneOf(user sip.Uri) *phone {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.phones[user.User] == nil {
		p := &phone{UA: u, user: user, callID: sip.CallIDHeader(rand.Text()), wanted: wantedExpiry}
		p.ctx, p.powerOff = context.WithCancel(u.ctx)
		u.phones[user.User] = p
	}
	return u.phones[user.User]
}

func (u *UA) forget(p *phone) {
	u.mu.Lock()
	defer u.mu.Unlock()
	p.powerOff()
	delete(u.phones, p.user.User)
}
