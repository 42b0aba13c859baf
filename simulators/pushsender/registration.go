package pushsender

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// watchTime is how long a subscription is asked for (RFC 3680 4.4).
const watchTime = 3761 * time.Second

// A subscription is known by its Call-ID from the moment the SUBSCRIBE is sent,
// since a NOTIFY may overtake the response (RFC 3265 3.1.4.4).
type subscription struct {
	callID  string
	until   time.Time
	version uint64
	heard   bool
}

// thirdParty takes the HSP's word that a user has registered or left (8.1).
func (s *Sender) thirdParty(ctx context.Context, request *sipnet.Request) {
	user, known := s.config.Subscriber(request.AddressURI("To"))
	if !known {
		request.Answer(404)
		return
	}
	seconds, stated := request.Expiry()
	absent := stated && seconds == 0
	if request.Has("Contact") {
		s.mu.Lock()
		s.receiverOf(user).absent = absent
		s.mu.Unlock()
	}
	response := request.Reply(200)
	if contact, ok := request.Address("Contact"); ok && stated && !absent {
		response.Add("Contact", contact.URI.Bracketed()+";expires="+strconv.FormatInt(seconds, 10))
	}
	request.Respond(response)
	if s.config.RegEvent && !absent {
		_ = s.Watch(ctx, user) // the third-party REGISTERs still tell enough
	}
}

// Watch subscribes to a user's registration state, unless there is a subscription, and waits for the response.
func (s *Sender) Watch(ctx context.Context, user profile.User) error {
	request := s.config.Endpoint.NewRequest(sip.SUBSCRIBE, user.Public, s.config.Account.Public, user.Public)
	request.Add("Contact", s.config.Endpoint.URI().Bracketed())
	request.Add("Event", reginfo.Event)
	request.Add("Accept", reginfo.MediaType)
	request.Add("Expires", fmt.Sprint(watchTime.Seconds()))
	watch := &subscription{callID: request.Get("Call-ID"), until: time.Now().Add(watchTime)}
	s.mu.Lock()
	r := s.receiverOf(user)
	if r.watch != nil && time.Now().Before(r.watch.until) {
		s.mu.Unlock()
		return nil
	}
	r.watch = watch
	s.mu.Unlock()
	response, err := s.client(nil).Do(ctx, request)
	s.mu.Lock()
	defer s.mu.Unlock()
	if err == nil && !response.IsSuccess() {
		err = fmt.Errorf("the SUBSCRIBE was refused with %d", response.Status)
	}
	if err != nil {
		watch.until = time.Time{}
	} else if granted, ok := response.Number("Expires"); ok && float64(granted) < time.Until(watch.until).Seconds() {
		watch.until = time.Now().Add(time.Duration(granted) * time.Second)
	}
	return err
}

// Unwatch forgets a user's subscription. The HSP learns of that by the 481 to its next NOTIFY.
func (s *Sender) Unwatch(user profile.User) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.receiverOf(user).watch = nil
}

func (s *Sender) notified(request *sipnet.Request) { request.Answer(s.takeNotify(request.Message)) }

func (s *Sender) takeNotify(request *sip.Message) int {
	user, known := s.config.Subscriber(request.AddressURI("From"))
	if event, _ := request.Token("Event"); event != reginfo.Event {
		return 489
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !known {
		return 481
	}
	r := s.receiverOf(user)
	watch := r.watch
	if watch == nil || watch.callID != request.Get("Call-ID") {
		return 481
	}
	if state, _ := request.Token("Subscription-State"); state == reginfo.Terminated {
		watch.until = time.Time{}
	}
	document, err := reginfo.Parse(request.Body)
	if err != nil || watch.heard && document.Version <= watch.version {
		return 200 // it tells nothing new
	}
	watch.version, watch.heard = document.Version, true
	if at := slices.IndexFunc(document.Registrations, func(reg reginfo.Registration) bool {
		aor, _ := sip.ParseURI(strings.TrimSpace(reg.AOR))
		return user.Is(aor)
	}); at >= 0 {
		r.absent = document.Registrations[at].State != reginfo.Active
	}
	return 200
}
