package ua

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Wanted is the registration time that Table 1 has a UA ask for.
const Wanted = 600000

// maxChallenges is how many challenges to one request are answered: a first, a stale nonce, a resynchronisation.
const maxChallenges = 3

// ErrNotChallenged means that bad credentials could not be tried, as the HSP asked for none.
var ErrNotChallenged = errors.New("the HSP did not challenge the REGISTER")

// An Attempt is one registration or, with Expires 0, de-registration.
type Attempt struct {
	Expires     int64
	Credentials Credentials
	Edit        func(*sip.Message) // optional; runs on each REGISTER before it is signed
}

// Register sends a REGISTER, answers challenges as the attempt says, and returns the last response.
func (a *Agent) Register(ctx context.Context, attempt Attempt) (response *sip.Message, err error) {
	s := a.current()
	err = a.registering.Queue().Do(ctx, func() error {
		build := func() *sip.Message { return a.newRegister(s, attempt) }
		if attempt.Credentials == WrongSecret || attempt.Credentials == UnknownNonce {
			if response, err = a.exchange(ctx, s, build, None); err != nil {
				return err
			}
			if response.Status != 401 {
				return ErrNotChallenged
			}
		}
		response, err = a.exchange(ctx, s, build, attempt.Credentials)
		return err
	})
	return response, err
}

// exchange sends what build returns, and with valid credentials sends it again for each challenge.
func (a *Agent) exchange(ctx context.Context, s *session, build func() *sip.Message, kind Credentials) (*sip.Message, error) {
	for challenges := 0; ; challenges++ {
		a.mu.Lock()
		request := build()
		err := a.sign(s, request, kind)
		a.mu.Unlock()
		if err != nil {
			return nil, err
		}
		response, err := a.endpoint.Do(ctx, request, a.config.HSP)
		if err != nil {
			return nil, err
		}
		challenged := response.Status == 401 || response.Status == 407
		a.mu.Lock()
		if challenged {
			err = a.adopt(s, response)
		} else if response.IsSuccess() && request.Method == sip.REGISTER {
			err = a.accepted(s, request, response)
		}
		a.mu.Unlock()
		if challenged && kind != Valid {
			return response, nil
		}
		if err != nil || !challenged || challenges == maxChallenges {
			return response, err
		}
	}
}

// tries returns what builds each try of a request: a copy with the next CSeq.
func tries(request *sip.Message) func() *sip.Message {
	cseq, _ := request.CSeq()
	return func() *sip.Message {
		next := request.Clone()
		next.Set("CSeq", fmt.Sprint(cseq, " ", request.Method))
		cseq++
		return next
	}
}

// newRegister builds the request of Tables 1 and 5. The caller holds a.mu.
func (a *Agent) newRegister(s *session, attempt Attempt) *sip.Message {
	user, expires := a.config.User.Public, strconv.FormatInt(attempt.Expires, 10)
	request := a.endpoint.NewRequest(sip.REGISTER, sip.URI{Scheme: "sip", Host: a.config.Domain}, user, user)
	s.cseq++
	request.Set("Call-ID", s.callID)
	request.Set("CSeq", fmt.Sprint(s.cseq, " ", sip.REGISTER))
	request.Add("Contact", a.Contact().Bracketed()+";expires="+expires)
	request.Add("Expires", expires)
	if attempt.Edit != nil {
		attempt.Edit(request)
	}
	if contact, ok := request.Address("Contact"); ok && !slices.Contains(s.contacts, contact.URI.Bracketed()) {
		s.contacts = append(s.contacts, contact.URI.Bracketed())
	}
	return request
}

// accepted stores what a 2xx to a REGISTER says. The caller holds a.mu.
func (a *Agent) accepted(s *session, request, response *sip.Message) error {
	if err := a.checkProof(s, request, response); err != nil {
		s.registeredUntil = time.Time{}
		return err
	}
	contact, ok := request.Address("Contact")
	if !ok {
		return nil
	}
	asked, _ := request.ExpiryOf(contact)
	if asked == 0 {
		s.contacts = slices.DeleteFunc(s.contacts, func(c string) bool { return c == contact.URI.Bracketed() })
		s.registeredUntil, s.serviceRoute, s.service = time.Time{}, nil, service{}
		return nil
	}
	granted, stated := response.Granted(contact.URI)
	if !stated {
		if granted, stated = response.Number("Expires"); !stated {
			granted = asked
		}
	}
	s.registeredUntil = time.Now().Add(time.Duration(min(granted, asked)) * time.Second)
	s.serviceRoute = response.List("Service-Route")
	return nil
}

// Leave removes every contact that the agent may have bound, which also ends any authentication in progress.
// It reports whether the agent was registered.
func (a *Agent) Leave(ctx context.Context) bool {
	a.mu.Lock()
	contacts, registered := slices.Clone(a.session.contacts), time.Now().Before(a.session.registeredUntil)
	a.mu.Unlock()
	for _, contact := range contacts {
		edit := func(m *sip.Message) { m.Set("Contact", contact+";expires=0") }
		if _, err := a.Register(ctx, Attempt{Edit: edit}); err != nil {
			return false
		}
	}
	return registered
}
