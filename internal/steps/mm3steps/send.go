package mm3steps

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm3lab"
	"github.com/mmspec/mmspec/internal/lab/mm3mail"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mm4steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/simulators/mailhost"
)

// takesMail is the requirement that most scenarios on mail to a relay rest on.
const takesMail = "MM3-2.1.2-1"

func (c call) hasMailed(sender *lab.Actor, content payload.Content, to []*lab.Actor, written steps.Lines) result {
	return c.awaitNotifications(c.mailsContent(sender, content, to, written), to)
}

func (c call) mailsSignedText(sender *lab.Actor, to []*lab.Actor) result {
	return c.handOver(c.letter(sender, media.SignedText(), to, nil), takesMail)
}

func (c call) mailsThroughHosts(sender *lab.Actor, to []*lab.Actor, hosts int64) result {
	letter := c.letter(sender, media.Text("Hello").MailEntity(), to, nil)
	mm3mail.PassThrough(&letter, int(hosts), c.Profile.Peers.Internet.Domain)
	return c.handOver(letter, takesMail)
}

func (c call) submitsToMailbox(sender *lab.Actor, mailbox string) result {
	return c.submitsTo(sender, strings.ReplaceAll(mailbox, "{domain}", c.Profile.Peers.Internet.Domain), media.Text("Hello"))
}

func (c call) submitsUTF16(sender, recipient *lab.Actor) result {
	return c.submitsTo(sender, recipient.User.Address(), media.TextInUTF16())
}

func (c call) closesMailbox(actor *lab.Actor) result {
	mm3lab.Of(c.Session.Lab).Internet.CloseMailbox(actor.User.Address())
	return result{}
}

func (c call) reportsByDSN(action string, actors []*lab.Actor) result {
	return c.postsDSN(action, "", actors)
}

func (c call) reportsUnderAlias(action string, actor *lab.Actor) result {
	return c.postsDSN(action, "archive@"+c.Profile.Peers.Internet.Domain, []*lab.Actor{actor})
}

func (c call) reportsByMDN(actor *lab.Actor, disposition string) result {
	sent := c.MMs().Latest(mmflow.MailedTo(actor))
	if sent == nil {
		return rules.Unclear("no mail has come for %s", actor.Name).Because(mmflow.MailsOut)
	}
	return c.postsReport(mm3lab.Of(c.Session.Lab).Internet.MDN(mailhost.Letter{Envelope: sent.Envelope, Mail: sent.Letter.Mail}, disposition, actor.User.Address()))
}

func (c call) submitsTo(sender *lab.Actor, address string, content payload.Content) result {
	c.Act(mmflow.AcceptsSubmission)
	agent := sender.Agent
	if agent == nil {
		return rules.Unclear("%s has no UA", sender.Name)
	}
	return c.Request(func(ctx context.Context) error {
		return agent.Submit(ctx, agent.NewRequest(mms.SendReq, mms.To.Of(address)), content)
	})
}

func (c call) internetMailbox(actor *lab.Actor) string {
	if actor.IsOnInternet() {
		return actor.User.Address()
	}
	return c.Profile.MailboxOf(actor.User)
}

// letter writes a mail. Among the lines, MAIL FROM, RCPT TO and ESMTP set the envelope.
func (c call) letter(sender *lab.Actor, body mime.Entity, to []*lab.Actor, written steps.Lines) mailhost.Letter {
	var mailboxes []string
	for _, actor := range to {
		mailboxes = append(mailboxes, c.internetMailbox(actor))
	}
	l := mm3lab.Of(c.Session.Lab).Internet.Write(c.internetMailbox(sender), mailboxes, body)
	mailboxOf := func(name string) string { return c.internetMailbox(c.Session.Actor(name)) }
	mm3mail.Amend(&l, mm4steps.Headers(written, c.Profile.Peers.Internet.Domain, mailboxOf, time.RFC1123Z))
	return l
}

func (c call) mailsContent(sender *lab.Actor, content payload.Content, to []*lab.Actor, written steps.Lines) result {
	return c.handOver(c.letter(sender, content.MailEntity(), to, written), takesMail)
}

// handOver hands a mail over. What the relay makes of it is for a later step to judge.
func (c call) handOver(l mailhost.Letter, cause string) result {
	c.Act(cause)
	c.Within(2, func(ctx context.Context) error { return mm3lab.Post(ctx, c.Session, l) })
	reply := c.replyToPost()
	if reply == nil {
		return rules.Unclear("the mail could not be handed over: %v", c.Problem)
	}
	if reply.Request.Envelope.Commands("") != l.Envelope.Commands("") {
		return rules.NotUsed("the relay does not offer the extension of SMTP for%s%s", l.Envelope.OfMail(), l.Envelope.OfRcpt(l.Envelope.To[0]))
	}
	return result{}
}

// replyToPost returns the SMTP reply to the mail that the latest action sent, or nil.
func (c call) replyToPost() *flow.Event {
	replies := c.MMs().Recent(func(e *flow.Event) bool { return e.OnMM3() && e.FromSUT() && e.Code != 0 && e.Request != nil })
	if len(replies) == 0 {
		return nil
	}
	return replies[0]
}

// awaitNotifications waits until each recipient of a mail has been notified. It then leaves time for any DSN that the relay's
// own mail server makes, so that this is not taken for one on what the recipient does next.
func (c call) awaitNotifications(sent result, recipients []*lab.Actor) result {
	if !sent.Holds() {
		return sent
	}
	r := steps.Given(c.comesIn(recipients), takesMail)
	if r.Holds() {
		c.LetArrive()
	}
	return r
}

func (c call) postsDSN(action, alias string, about []*lab.Actor) result {
	var subject mm3mail.Subject
	for _, actor := range about {
		sent := c.MMs().Latest(mmflow.MailedTo(actor))
		if sent == nil {
			return rules.Unclear("no mail has come for %s", actor.Name).Because(mmflow.MailsOut)
		}
		sameMail := subject.Add(mailhost.Letter{Envelope: sent.Envelope, Mail: sent.Letter.Mail}, actor.User)
		if !sameMail {
			return rules.NotUsed("each recipient has had a mail of its own, on which no one DSN can report")
		}
	}
	return c.postsReport(mm3lab.Of(c.Session.Lab).Internet.DSN(subject.Letter, action, alias, subject.Paths...))
}

func (c call) postsReport(l mailhost.Letter, err error) result {
	if errors.Is(err, mailhost.ErrNotAsked) {
		return rules.NotUsed("%v", err)
	}
	c.LetArrive() // for any report that the relay makes of its own accord
	return c.handOver(l, "")
}
