package steps

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/flow"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// The requirements that most scenarios on MM4 rest on.
const (
	routesOnward     = "MMS-8.4.1.1-1"
	takesFromForeign = "MMS-8.4.1.1-3"
)

// foreignSteps make the simulated foreign relay send a relay under test an MM.
func foreignSteps() []step {
	return []step{
		{"the foreign relay sends {mm} from {user} to {users}{mail}", func(c call) result {
			return c.mailsMM(c.user(1), c.content(0), c.users(2), nil, c.mailHeaders(3))
		}},
	}
}

func routedTo(actor *lab.Actor) func(*flow.Event) bool {
	return func(e *flow.Event) bool {
		return e.FromSUT() && e.IsMail(mm4.ForwardReq) && slices.ContainsFunc(e.Envelope.To, actor.User.Has)
	}
}

func (c call) mailbox(address string) mm4.Address {
	if c.profile.IsForeign(address) {
		return mm4.AddressOf(address, c.profile.Peers.Foreign.Domain)
	}
	return mm4.AddressOf(address, c.profile.MailDomain())
}

// mailHeaders reads a {mail}.
func (c call) mailHeaders(arg int) []mm4.Header {
	lines, _ := unquoteAll(c.args[arg]) // Bind has checked them
	var headers []mm4.Header
	for _, line := range lines {
		name, value, _ := strings.Cut(fill(line, func(name string) string {
			return c.mailbox(c.session.Actor(name).User.Address()).Mailbox()
		}, payload.DateLayout), ":")
		headers = append(headers, mm4.Header{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)})
	}
	return headers
}

// mailsMM sends an MM4_forward.REQ for an MM with the given MM1 headers. The mail's own headers are applied last.
func (c call) mailsMM(sender *lab.Actor, content payload.Content, to []*lab.Actor, headers []mms.Header, written []mm4.Header) result {
	c.act(takesFromForeign)
	pdu := mms.New(mms.SendReq, "", mms.V12,
		mms.From.Of(mms.SenderAddress(sender.User.Address())), mms.MessageID.Of(c.session.IDs.Token()), mms.Date.Of(time.Now()))
	for _, actor := range to {
		pdu.Add(mms.To.Of(actor.User.Address()))
	}
	apply(pdu, headers)
	var recipients []string
	for _, address := range slices.Concat(mms.To.All(pdu), mms.Cc.All(pdu), mms.Bcc.All(pdu)) {
		if !c.profile.IsForeign(address) {
			recipients = append(recipients, c.mailbox(address).Mailbox())
		}
	}
	mm := interwork.MM{Headers: pdu, Content: content, Forwards: uint64(len(mms.PreviouslySentBy.All(pdu)))}
	return c.mails(mm.Mail(c.session.IDs.Token(), c.mailbox), recipients, written)
}

// mails has the foreign relay stamp a mail and hand it over. A header with no value removes those of its name.
func (c call) mails(mail *mm4.Mail, recipients []string, written []mm4.Header) result {
	if c.session.Foreign == nil {
		return rules.Skip("the profile lacks peers.foreign")
	}
	from := interwork.Stamp(mail, c.profile.Peers.Foreign.Domain, c.session.IDs.Token())
	for _, h := range written {
		mail.Remove(h.Name)
	}
	mail.Add(slices.DeleteFunc(slices.Clone(written), func(h mm4.Header) bool { return h.Value == "" })...)
	before := len(c.session.Trace.Records())
	c.within(2, func(ctx context.Context) error {
		return c.session.SendMail(ctx, trace.Envelope{From: from, To: recipients}, mail.Bytes())
	})
	if c.mms().latest(func(e *flow.Event) bool { return e.Seq > before && e.Code != 0 }) == nil {
		return rules.Unclear("the mail could not be handed over: %v", c.problem)
	}
	return result{}
}
