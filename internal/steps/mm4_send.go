package steps

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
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

// foreignSteps make the simulated foreign relay send a relay under test MMs and reports, and say how it responds.
func foreignSteps() []step {
	return []step{
		{"the foreign relay sends {mm} from {user} to {users}{mail}", func(c call) result {
			return c.mailsMM(c.user(1), c.content(0), c.users(2), nil, c.mailHeaders(3))
		}},
		{"the foreign relay sends {mm} in {style} headers from {user} to {users}{mail}", func(c call) result {
			return c.mailsMM(c.user(2), c.content(0), c.users(3), nil, c.mailHeaders(4), mm4.Style(c.args[1]))
		}},
		{"the foreign relay sends {a} {report} from {user}{mail}", call.mailsReport},
		{"the foreign relay responds for {user} with the status {string}", func(c call) result { return c.setResponse(c.args[1], "") }},
		{"the foreign relay responds for {user} with the status {string} and the text {string}", func(c call) result {
			return c.setResponse(c.args[1], c.args[2])
		}},
		{"the foreign relay does not respond for {user}", func(c call) result { return c.setResponse("", "") }},
	}
}

func (c call) setResponse(status, text string) result {
	if c.session.Foreign == nil {
		return rules.Skip("the profile lacks peers.foreign")
	}
	c.session.Foreign.Answer(c.user(0).User, mm4.RequestCode(status), text)
	return result{}
}

// mailsReport reports that the latest MM for a foreign user has been retrieved or read, unless the headers say otherwise.
func (c call) mailsReport() result {
	reader, routed := c.user(1).User.Address(), c.mms().latest(routedTo(c.user(1)))
	if routed == nil || routed.MM == nil {
		return rules.Unclear("no MM has been routed to %s", c.user(1).Name).Because(routesOnward)
	}
	id, stated := mm4.MessageID.Get(routed.Mail)
	if !stated {
		return rules.Unclear("the MM came without X-Mms-Message-ID").Because("MMS-8.4.1.4-4")
	}
	c.act("")
	pdu := mms.New(mms.DeliveryInd, "", mms.V12, mms.MessageID.Of(id), mms.Date.Of(time.Now()))
	if mm4.Type(c.args[0]) == mm4.ReadReportReq {
		pdu.Add(mms.From.Of(mms.SenderAddress(reader)), mms.ReadStatus.Of(mms.Read))
	} else {
		pdu.Add(mms.To.Of(reader), mms.Status.Of(mms.StatusRetrieved))
	}
	sender := routed.MM.Sender.Address()
	report := interwork.Report(pdu, sender, c.session.IDs.Token(), c.mailbox)
	if report.Type() == mm4.DeliveryReportReq {
		report.Add(mm4.ForwardToOriginator.Of(true)) // some relays demand it
	}
	return c.mails(report, []string{c.mailbox(sender).Mailbox()}, c.mailHeaders(2))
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
		line = strings.ReplaceAll(line, "{domain}", c.profile.Peers.Foreign.Domain)
		name, value, _ := strings.Cut(fill(line, func(name string) string {
			return c.mailbox(c.session.Actor(name).User.Address()).Mailbox()
		}, payload.DateLayout), ":")
		headers = append(headers, mm4.Header{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)})
	}
	return headers
}

// mailsMM sends an MM4_forward.REQ for an MM with the given MM1 headers. The mail's own headers are applied last.
func (c call) mailsMM(sender *lab.Actor, content payload.Content, to []*lab.Actor, headers []mms.Header, written []mm4.Header, styles ...mm4.Style) result {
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
	return c.mails(mm.Mail(c.session.IDs.Token(), c.mailbox), recipients, written, styles...)
}

// mails has the foreign relay stamp a mail and hand it over. A header with no value removes those of its name.
func (c call) mails(mail *mm4.Mail, recipients []string, written []mm4.Header, styles ...mm4.Style) result {
	if c.session.Foreign == nil {
		return rules.Skip("the profile lacks peers.foreign")
	}
	from := interwork.Stamp(mail, c.profile.Peers.Foreign.Domain, c.session.IDs.Token())
	if template := c.profile.MM4.OriginatorSystem; template != "" {
		sender, _ := mm4.From.Get(mail)
		number, _, _ := strings.Cut(sender.Local, "/")
		value := strings.NewReplacer("{domain}", c.profile.Peers.Foreign.Domain, "{sender}", number).Replace(template)
		mail.Set(mm4.Header{Name: mm4.OriginatorSystem.Name(), Value: value})
	}
	for _, h := range written {
		mail.Remove(h.Name)
	}
	mail.Add(slices.DeleteFunc(slices.Clone(written), func(h mm4.Header) bool { return h.Value == "" })...)
	if sender, stated := mm4.Sender.Get(mail); stated {
		from = sender.Mailbox() // 8.4.4.2 has the two agree
	}
	before := len(c.session.Trace.Records())
	c.within(2, func(ctx context.Context) error {
		return c.session.SendMail(ctx, trace.Envelope{From: from, To: recipients}, mail.Styled(styles...))
	})
	if c.mms().latest(func(e *flow.Event) bool { return e.Seq > before && e.Code != 0 }) == nil {
		return rules.Unclear("the mail could not be handed over: %v", c.problem)
	}
	return result{}
}
