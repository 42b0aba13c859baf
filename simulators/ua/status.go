package ua

import (
	"cmp"
	"errors"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// service is what the relay's status MESSAGEs have said.
type service struct {
	barred  bool
	until   time.Time // zero if the relay has named no end
	upload  string
	unknown int // denials for identity_not_known in a row
	errors  []string
}

// available says why the user may not use MMS now, or returns nil.
func (s *session) available() error {
	switch now := time.Now(); {
	case !now.Before(s.registeredUntil):
		return errors.New("the user is not registered")
	case s.service.barred:
		return errors.New("the MMS service has ended")
	case !s.service.until.IsZero() && !now.Before(s.service.until):
		return errors.New("the MMS registration has run out")
	}
	return nil
}

// noteStatus acts on a status MESSAGE as Table 15 says.
func (a *Agent) noteStatus(request *sip.Message) {
	body := mmsstatus.Parse(request.Body)
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.session
	status, reason := body.Get("Status"), body.Get("Reason")
	switch status {
	case mmsstatus.Registered:
		s.service = service{errors: s.service.errors}
		for _, info := range request.Addresses("Call-Info") {
			if seconds, ok := sip.ParseNumber(cmp.Or(info.Params.Get("expiration"), info.Params.Get("expires"))); ok {
				s.service.upload = info.URI.String()
				s.service.until = time.Now().Add(time.Duration(min(seconds, 1<<32)) * time.Second)
			}
		}
		return
	case mmsstatus.Denied, mmsstatus.Terminated:
		s.service.barred = true
	default:
		return
	}
	switch {
	case status == mmsstatus.Denied && reason == mmsstatus.Congestion:
		s.retryAfter(a.config.CongestionRetry)
	case status == mmsstatus.Denied && reason == mmsstatus.IdentityNotKnown && s.service.unknown == 0:
		s.service.unknown++
		s.retryAfter(300 * time.Millisecond)
	case reason == mmsstatus.IdentityNotKnown, reason == mmsstatus.Accounting:
		s.service.errors = append(s.service.errors, "MMS is "+status+": "+reason)
	}
}

func (s *session) retryAfter(wait time.Duration) {
	select {
	case s.retry <- wait:
	default:
	}
}
