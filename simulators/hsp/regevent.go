package hsp

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/reginfo"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const (
	// maxSubscriptions is how many watchers one user may have, and maxWatch how long each may last, in seconds.
	maxSubscriptions = 8
	maxWatch         = 3761
	// overtakeTime is how long the response to a SUBSCRIBE waits for the NOTIFY that is to overtake it.
	overtakeTime = 200 * time.Millisecond
)

// A subscription is the sender's to one user's registration (RFC 3680). The server's mutex guards it.
type subscription struct {
	callID, event string
	local, remote string // From and To of a NOTIFY
	target        sip.URI
	until         time.Time
	sent          uint64
	listed        []reginfo.Contact // the active ones of the latest NOTIFY
	sending       link.Turns
}

func (s *Server) subscribe(ctx context.Context, request *sipnet.Request) {
	a := s.find(request.AddressURI("To"))
	if event, _ := request.Token("Event"); event != reginfo.Event {
		response := request.Reply(489)
		response.Add("Allow-Events", reginfo.Event)
		request.Respond(response)
		return
	}
	if a == nil {
		request.Answer(404)
		return
	}
	policy, response := s.admitSender(a, request)
	var watcher *subscription
	if response == nil {
		watcher, response = s.accept(a, request)
	}
	if watcher != nil && policy.Push.NotifyFirst {
		late := time.AfterFunc(overtakeTime, func() { request.Respond(response) })
		if s.notify(ctx, a, watcher); late.Stop() {
			request.Respond(response)
		}
		return
	}
	if request.Respond(response); watcher != nil {
		s.notify(ctx, a, watcher)
	}
}

// accept starts, refreshes or ends a subscription. It returns none with a response that refuses.
func (s *Server) accept(a *account, request *sipnet.Request) (*subscription, *sip.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	live := slices.DeleteFunc(a.push.subscriptions, func(w *subscription) bool { return !time.Now().Before(w.until) })
	a.push.subscriptions = live
	to, _ := request.Address("To")
	response, watcher := request.Reply(200), &subscription{callID: request.Get("Call-ID"), event: request.Get("Event")}
	switch at := slices.IndexFunc(live, func(w *subscription) bool { return w.callID == watcher.callID }); {
	case at >= 0:
		watcher = live[at]
	case to.Params.Has("tag"):
		return nil, request.Reply(481)
	case len(live) == maxSubscriptions:
		return nil, request.Reply(403)
	default:
		watcher.local, watcher.remote = response.Get("To"), request.Get("From")
		a.push.subscriptions = append(a.push.subscriptions, watcher)
	}
	seconds, stated := request.Number("Expires")
	if !stated || seconds > maxWatch {
		seconds = maxWatch
	}
	if watcher.until, watcher.target = time.Now().Add(time.Duration(seconds)*time.Second), request.AddressURI("Contact"); !watcher.target.IsSIP() {
		watcher.target = s.config.Push.Sender.Public
	}
	response.Add("Contact", s.config.Core.URI().Bracketed())
	response.Add("Expires", fmt.Sprint(seconds))
	return watcher, response
}

// notify sends the full state. It goes to the sender's own address, whatever its Contact says.
func (s *Server) notify(ctx context.Context, a *account, watcher *subscription) {
	_ = watcher.sending.Queue().Do(ctx, func() error { // a watcher that fails is dropped
		s.mu.Lock()
		request := s.newNotify(a, watcher)
		s.mu.Unlock()
		response, err := s.config.Core.Do(ctx, request, s.config.Push.Addr)
		s.mu.Lock()
		defer s.mu.Unlock()
		if err != nil || !response.IsSuccess() || !time.Now().Before(watcher.until) {
			a.push.subscriptions = slices.DeleteFunc(a.push.subscriptions, func(w *subscription) bool { return w == watcher })
		}
		return err
	})
}

// newNotify builds the next NOTIFY of a subscription. The caller holds s.mu.
func (s *Server) newNotify(a *account, watcher *subscription) *sip.Message {
	request := &sip.Message{Method: sip.NOTIFY, URI: watcher.target.String()}
	request.Add("Max-Forwards", "70")
	request.Add("From", watcher.local)
	request.Add("To", watcher.remote)
	request.Add("Call-ID", watcher.callID)
	request.Add("CSeq", fmt.Sprint(watcher.sent+1, " ", sip.NOTIFY))
	request.Add("Contact", s.config.Core.URI().Bracketed())
	request.Add("Event", watcher.event)
	registration := reginfo.Registration{AOR: a.user.Public.String(), ID: "r1", State: reginfo.Init, Contacts: s.contactsOf(a)}
	active := slices.Clone(registration.Contacts)
	for _, gone := range watcher.listed {
		if !slices.ContainsFunc(active, func(c reginfo.Contact) bool { return c.ID == gone.ID }) {
			registration.State = reginfo.Terminated
			registration.Contacts = append(registration.Contacts, reginfo.Contact{ID: gone.ID, State: reginfo.Terminated, Event: "unregistered", URI: gone.URI})
		}
	}
	if len(active) > 0 {
		registration.State = reginfo.Active
	}
	switch left := time.Until(watcher.until); {
	case registration.State == reginfo.Terminated:
		watcher.until = time.Time{}
		request.Add("Subscription-State", "terminated;reason=noresource")
	case left > 0:
		request.Add("Subscription-State", fmt.Sprint("active;expires=", left.Round(time.Second).Seconds()))
	default:
		request.Add("Subscription-State", "terminated;reason=timeout")
	}
	request.SetBody(reginfo.MediaType, reginfo.Document{Version: watcher.sent, State: "full", Registrations: []reginfo.Registration{registration}}.Bytes())
	watcher.sent, watcher.listed = watcher.sent+1, active
	return request
}

func (s *Server) contactsOf(a *account) []reginfo.Contact {
	var contacts []reginfo.Contact
	for _, b := range a.live() {
		uri := b.contact.URI
		contact := reginfo.Contact{ID: sip.HostPort(uri.Host, uri.Port), State: reginfo.Active, Event: "registered", URI: uri.String()}
		for _, p := range b.contact.Params.Without("expires", "q") {
			contact.Unknown = append(contact.Unknown, reginfo.Param{Name: p.Name, Value: p.Value})
		}
		if s.config.Push.GRUU && b.instance() != "" {
			contact.GRUU = &reginfo.GRUU{URI: a.publicGRUU(b).String()}
		}
		contacts = append(contacts, contact)
	}
	return contacts
}
