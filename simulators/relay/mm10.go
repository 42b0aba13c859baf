package relay

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// maxCharges is how many charging records are kept for one user.
const maxCharges = 100

// MM10 sets up the interrogation of an MSCF (TS 29.140).
type MM10 struct {
	Dictionary *diameter.Dictionary
	Connect    func(context.Context) (*diameternet.Conn, error)
	Timeout    time.Duration  // after which an MM that the MSCF has not decided on is refused
	Standing   []hook.Trigger // for every user
	IMSIHeader string         // in which a gateway gives the sender's IMSI
}

// screening is what MM10 adds to an account.
type screening struct {
	triggers []hook.Trigger
	imsi     string // from the latest request
	charges  []string
}

// SetTriggers replaces a user's triggers. One on the profile of a VASP holds for all VASPs.
func (s *Server) SetTriggers(user sip.URI, triggers []hook.Trigger) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.accountOf(user).triggers = triggers
}

// Charges returns the Billing-Information that the MSCF has given about a user's MMs.
func (s *Server) Charges(user sip.URI) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.accountOf(user).charges)
}

func (s *Server) noteIMSI(a *account, request *httpmsg.Message) {
	if s.config.MM10 != nil && s.config.MM10.IMSIHeader != "" {
		if a.imsi = request.Get(s.config.MM10.IMSIHeader); !diameter.IsDigits(a.imsi) {
			a.imsi = ""
		}
	}
}

// triggerOf returns the trigger on an event that the first of some users has.
func (s *Server) triggerOf(event diameter.Trigger, users ...*account) (hook.Trigger, bool) {
	if s.config.MM10 == nil {
		return hook.Trigger{}, false
	}
	var all []hook.Trigger
	for _, a := range users {
		all = append(all, a.triggers...)
	}
	all = append(all, s.config.MM10.Standing...)
	if at := slices.IndexFunc(all, func(t hook.Trigger) bool { return t.Event == event }); at >= 0 {
		return all[at], true
	}
	return hook.Trigger{}, false
}

// A course is where an MM is to go and what it asks for, as its sender and then the MSCF have set them.
type course struct {
	diameter.Interrogation
	legs     []leg
	modified bool
}

// A leg is the way to one recipient.
type leg struct {
	diameter.Recipient
	route, sender string
	hidden        bool
}

func courseOf(headers *mms.PDU, sender string) *course {
	c := &course{}
	visibility, _ := mms.SenderVisibility.Get(headers)
	c.DeliveryReport, _ = mms.DeliveryReport.Get(headers)
	c.ReadReply, _ = mms.ReadReport.Get(headers)
	c.Sender, c.Hidden = sender, visibility == mms.Hide
	for i, addresses := range [][]string{mms.To.All(headers), mms.Cc.All(headers), mms.Bcc.All(headers)} {
		for _, address := range addresses {
			c.legs = append(c.legs, leg{diameter.Recipient{Field: []string{"To", "Cc", "Bcc"}[i], Address: address}, address, sender, c.Hidden})
		}
	}
	return c
}

func (c *course) routes() []string {
	var all []string
	for _, l := range c.legs {
		all = append(all, l.route)
	}
	return all
}

// A refusal is an MSCF's no. Without its word, which may be a missing answer, the sender may try again.
type refusal struct {
	barred     bool
	code, text string
}

// interrogate asks the MSCF, and follows its answer. It lets go of s.mu while it waits.
func (s *Server) interrogate(c *course, t hook.Trigger, payer *account) *refusal {
	config := s.config.MM10
	c.Trigger, c.ServiceKey, c.Recipients = t.Event, t.ServiceKey, nil
	for _, l := range c.legs {
		c.Recipients = append(c.Recipients, l.Recipient)
	}
	avps, answers := config.Dictionary.Interrogate(c.Interrogation, time.Now()), make(chan *diameter.Message, 1)
	s.config.Tasks.Go(func(ctx context.Context) {
		ctx, cancel := context.WithTimeout(ctx, config.Timeout)
		defer cancel()
		var answer *diameter.Message
		if conn, err := config.Connect(ctx); err == nil {
			request := conn.NewRequest(config.Dictionary.Command)
			request.AVPs = append(request.AVPs, avps...)
			answer, _ = conn.Call(ctx, request) // none is an outcome like any other
		}
		answers <- answer
	})
	var answer *diameter.Message
	s.mu.Unlock()
	select {
	case answer = <-answers:
	case <-s.config.Tasks.Done():
	}
	s.mu.Lock()
	if answer == nil || answer.Fault() != nil {
		return &refusal{}
	}
	if answer.Has(diameter.Billing) {
		payer.charges = recent.Add(payer.charges, answer.Get(diameter.Billing), maxCharges)
	}
	switch status := answer.In(diameter.Status); answer.Result() {
	case diameter.Success:
	case diameter.LimitedSuccess:
		c.follow(answer)
	case diameter.AuthorizationRejected:
		return &refusal{true, status.Get(diameter.StatusCode), status.Get(diameter.StatusText)}
	default:
		return &refusal{}
	}
	return nil
}

// follow takes the changes of a 2002. What the answer leaves out stays as it is, so that a hidden sender stays hidden.
func (c *course) follow(answer *diameter.Message) {
	take := func(in diameter.AVPs, name diameter.Name, wish *bool) {
		if n, stated := in.First(name).Number(); stated {
			*wish = n == 1
		}
	}
	take(answer.AVPs, diameter.DeliveryReport, &c.DeliveryReport)
	take(answer.AVPs, diameter.ReadReply, &c.ReadReply)
	take(answer.AVPs, diameter.SenderVisibility, &c.Hidden)
	asked := slices.Clone(c.legs)
	for i := range c.legs {
		take(answer.AVPs, diameter.SenderVisibility, &c.legs[i].hidden)
	}
	taken := map[int]bool{}
	for _, group := range answer.All(diameter.ResultRecipient) {
		number, _ := group.Members.First(diameter.SequenceNumber).Number()
		shown := diameter.ParseRecipient(group.Members.Get(diameter.RecipientAddress))
		at := slices.IndexFunc(asked, func(l leg) bool { return mms.SameAddress(l.Address, shown.Address) })
		if number >= 1 && int64(number) <= int64(len(asked)) {
			at = int(number) - 1
		}
		if at < 0 || taken[at] {
			at, c.legs = len(c.legs), append(c.legs, leg{Recipient: diameter.Recipient{Field: "To"}, sender: c.Sender, hidden: c.Hidden})
		}
		l := &c.legs[at]
		if taken[at] = true; shown.Address != "" && shown != l.Recipient {
			l.Recipient, l.route = shown, shown.Address
		}
		if route := diameter.ParseRecipient(group.Members.Get(diameter.RouteingAddress)).Address; route != "" {
			l.route = withoutDomain(route)
		}
		if sender := group.Members.Get(diameter.SenderAddress); sender != "" {
			l.sender = sender
		}
		take(group.Members, diameter.SenderVisibility, &l.hidden)
	}
	c.modified = true
}

// withoutDomain turns the form of MM4 into that of MM1, by which this relay routes.
func withoutDomain(address string) string {
	if local, _, _ := strings.Cut(address, "@"); strings.Contains(strings.ToUpper(local), "/TYPE=") {
		return local
	}
	return address
}
