package mm4steps

import (
	"context"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm4lab"
	"github.com/mmspec/mmspec/internal/lab/mm4mail"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

func (c call) mailsStyledMM(content payload.Content, style mm4.Style, sender *lab.Actor, to []*lab.Actor, written steps.Lines) result {
	return c.mails(c.draftMM(sender, content, to, nil), written, style)
}

func (c call) setsResponseStatus(actor *lab.Actor, status string) result {
	return c.setResponse(actor, status, "")
}

func (c call) setResponse(actor *lab.Actor, status, text string) result {
	if mm4lab.Of(c.Session.Lab).Foreign == nil {
		return rules.Skip("the profile lacks peers.foreign")
	}
	mm4lab.Of(c.Session.Lab).Foreign.Answer(actor.User, mm4.RequestCode(status), text)
	return result{}
}

// mailsReport reports that the latest MM for a foreign user has been retrieved or read, unless the headers say otherwise.
func (c call) mailsReport(t mm4.Type, reader *lab.Actor, written steps.Lines) result {
	routed := c.MMs().Latest(mmflow.RoutedTo(reader))
	if routed == nil || routed.MM == nil {
		return rules.Unclear("no MM has been routed to %s", reader.Name).Because(mmflow.RoutesOnward)
	}
	id, stated := mm4.MessageID.Get(routed.Mail)
	if !stated {
		return rules.Unclear("the MM came without X-Mms-Message-ID").Because("MMS-8.4.1.4-4")
	}
	c.Act("")
	return c.mails(c.writer().Report(t, id, reader.User.Address(), routed.MM.Sender.Address()), written)
}

// SendMM has the foreign relay send an MM of one of its users. Its headers are given as those of MM1.
func SendMM(frame steps.Call, sender *lab.Actor, content payload.Content, to []*lab.Actor, with []mms.Header) rules.Result {
	c := newCall(frame)
	return c.mails(c.draftMM(sender, content, to, with), nil)
}

func (c call) mailsMM(content payload.Content, sender *lab.Actor, to []*lab.Actor, written steps.Lines) result {
	return c.mails(c.draftMM(sender, content, to, nil), written)
}

// draftMM starts the action of sending an MM.
func (c call) draftMM(sender *lab.Actor, content payload.Content, to []*lab.Actor, with []mms.Header) mm4mail.Draft {
	c.Act(mmflow.TakesFromForeign)
	return c.writer().Forward(sender.User.Address(), mmflow.ToHeaders(to...), with, content)
}

func (c call) writer() mm4mail.Writer { return mm4mail.Writer{Profile: c.Profile, IDs: c.Session.IDs} }

// mails has the foreign relay hand a mail over. The written headers are applied last.
func (c call) mails(draft mm4mail.Draft, written steps.Lines, styles ...mm4.Style) result {
	if mm4lab.Of(c.Session.Lab).Foreign == nil {
		return rules.Skip("the profile lacks peers.foreign")
	}
	mailboxOf := func(name string) string { return c.writer().Mailbox(c.AddressOf(name)).Mailbox() }
	envelope := c.writer().Seal(draft, Headers(written, c.Profile.Peers.Foreign.Domain, mailboxOf, payload.DateLayout))
	before := c.LastRecord()
	c.Within(2, func(ctx context.Context) error {
		return mm4lab.SendMail(ctx, c.Session, envelope, draft.Mail.Styled(styles...))
	})
	if c.MMs().Latest(func(e *flow.Event) bool { return e.Seq > before && e.Code != 0 }) == nil {
		return rules.Unclear("the mail could not be handed over: %v", c.Problem)
	}
	return result{}
}
