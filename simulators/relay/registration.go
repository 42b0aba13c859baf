package relay

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// defaultExpires stands in for a missing Expires (RFC 3261 10.2.1.1).
const defaultExpires = 3600

// A registration is what the last third-party REGISTER said.
type registration struct {
	hsp    sip.URI
	until  time.Time
	upload string

	uploadedTo string
	uploaded   *payload.Content
}

func (r registration) isLive() bool { return time.Now().Before(r.until) }

// register follows 3.2.1.1.4, 3.2.1.1.5 and 3.2.1.2.4.
func (s *Server) register(ctx context.Context, request *sipnet.Request) {
	expires, stated := request.Expiry()
	if !stated {
		expires = defaultExpires
	}
	expires = min(expires, 1<<32-1)
	_, known := s.config.Subscriber(request.AddressURI("To"))
	s.mu.Lock()
	a := s.accountOf(request.AddressURI("To"))
	a.hsp, a.until = request.AddressURI("Contact"), time.Time{}
	if expires == 0 {
		a.upload = ""
		s.mu.Unlock()
		request.Answer(200)
		return
	}
	response, status := request.Reply(403), Status(mmsstatus.New(mmsstatus.Registration, mmsstatus.Denied, a.policy.Reason))
	if !known {
		status = Status(mmsstatus.New(mmsstatus.Registration, mmsstatus.Denied, mmsstatus.IdentityNotKnown))
	} else if !a.policy.Denied {
		response, status = request.Reply(200), s.admit(a, expires)
		response.Add("Contact", a.hsp.Bracketed()+";expires="+strconv.FormatInt(expires, 10))
	}
	turn := a.sending.Queue()
	if a.isLive() {
		for _, out := range a.held {
			s.tell(a, out)
		}
		a.held = nil
	}
	s.mu.Unlock()
	request.Respond(response)
	_, _ = s.send(ctx, a, turn, status) // the UA's answer changes nothing
}

// admit registers a user and returns the MESSAGE of Table 3. The caller holds s.mu.
func (s *Server) admit(a *account, expires int64) mime.Entity {
	a.until = time.Now().Add(time.Duration(expires) * time.Second)
	a.upload = s.urlOf("upload", a, s.config.IDs.Token())
	if a.policy.Expiration != 0 {
		expires = a.policy.Expiration
	}
	status := Status(mmsstatus.New(mmsstatus.Registration, mmsstatus.Registered, ""))
	status.Headers = append(status.Headers,
		mime.Header{Name: "Call-Info", Value: fmt.Sprintf("<%s>;purpose=ci-uri;expiration=%d", a.upload, expires)})
	return status
}

// Status returns the body of a status MESSAGE.
func Status(body mmsstatus.Body) mime.Entity { return mime.New(mmsstatus.ContentType, body.Bytes()) }

// Admit tells a user, unasked, that MMS is available for the given seconds.
func (s *Server) Admit(ctx context.Context, user sip.URI, expires int64) (*sip.Message, error) {
	s.mu.Lock()
	a := s.accountOf(user)
	a.policy.Denied = false
	status := s.admit(a, expires)
	s.mu.Unlock()
	return s.send(ctx, a, a.sending.Queue(), status)
}

// Terminate ends a registered user's service (3.2.2). It returns at once.
func (s *Server) Terminate(user sip.URI, reason string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	a := s.accountOf(user)
	if !a.isLive() || s.config.SIP == nil {
		return errors.New("the user is not registered")
	}
	a.until, a.upload = time.Time{}, ""
	turn := a.sending.Queue()
	s.config.Tasks.Go(func(ctx context.Context) {
		_, _ = s.send(ctx, a, turn, Status(mmsstatus.New(mmsstatus.Termination, mmsstatus.Terminated, reason)))
	})
	return nil
}
