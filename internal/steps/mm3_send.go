package steps

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
	"github.com/mmspec/mmspec/simulators/mailhost"
)

// The requirements that most scenarios on MM3 rest on.
const (
	mailsOut  = "MM3-2.1.1-1"
	takesMail = "MM3-2.1.2-1"
)

// internetSteps make the simulated mail server send a relay under test mail and reports, and UAs write to it.
func internetSteps() []step {
	mails := func(c call) result { return c.posts(c.content(1).MailEntity(), c.users(2), c.args[3]) }
	return withMailHost(slices.Concat(internetJudgeSteps(), []step{
		{"{user} mails {mm} to {users}{mail}", mails},
		{"{user} has mailed {mm} to {users}{mail}", func(c call) result { return c.seeIn(mails(c), c.users(2)) }},
		{"{user} mails a signed text to {users}", func(c call) result { return c.posts(signedText(), c.users(1), "") }},
		{"{user} mails an MM to {users} through {int} hosts", func(c call) result {
			letter := c.letter(payload.Of(wsp.TextPart("note.txt", "Hello")).MailEntity(), c.users(1), "")
			for hop, domain := 1, c.profile.Peers.Internet.Domain; hop < min(int(c.number(2)), 1000); hop++ {
				letter.Mail.Headers = slices.Insert(letter.Mail.Headers, 0,
					mm3.Trace(fmt.Sprintf("hop%d.%s", hop-1, domain), fmt.Sprintf("hop%d.%s", hop, domain), "ESMTP", time.Now()))
			}
			return c.handOver(letter, takesMail)
		}},
		{"{user} submits an MM to the mailbox {string}", func(c call) result {
			return c.submitsTo(strings.ReplaceAll(c.args[1], "{domain}", c.profile.Peers.Internet.Domain), payload.Of(wsp.TextPart("note.txt", "Hello")))
		}},
		{"{user} submits a text in UTF-16 to {user}", func(c call) result {
			data, _ := wsp.UTF16.Encode("Grüße aus Köln\nこんにちは") // UTF-16 has every character
			label := wsp.Type("text/plain", wsp.Param{Name: "charset", Value: wsp.UTF16.String()})
			return c.submitsTo(c.user(1).User.Address(), payload.Of(wsp.NewPart(label, "note.txt", data)))
		}},
		{"{user}'s mailbox is closed", func(c call) result {
			c.session.Internet.CloseMailbox(c.user(0).User.Address())
			return result{}
		}},
		{"the mail server reports {string} for {users}", func(c call) result { return c.postsDSN(c.args[0], "", c.users(1)) }},
		{"the mail server reports {string} for {user} under another name", func(c call) result {
			return c.postsDSN(c.args[0], "archive@"+c.profile.Peers.Internet.Domain, c.users(1))
		}},
		{"{user}'s mail program reports {string}", func(c call) result {
			sent := c.mms().latest(mailedTo(c.user(0)))
			if sent == nil {
				return rules.Unclear("no mail has come for %s", c.user(0).Name).Because(mailsOut)
			}
			return c.postsReport(c.session.Internet.MDN(mailhost.Letter{Envelope: sent.Envelope, Mail: sent.Letter.Mail}, c.args[1], c.user(0).User.Address()))
		}},
	}))
}

func withMailHost(all []step) []step {
	for i, s := range all {
		all[i].run = func(c call) result {
			if c.session.Internet == nil {
				return rules.Skip("the profile lacks peers.internet")
			}
			return s.run(c)
		}
	}
	return all
}

// signedText has the form of RFC 1847. No relay can verify a stranger's signature, so that is only a stand-in.
func signedText() mime.Entity {
	const boundary = "signed"
	return mime.New(`multipart/signed; protocol="application/pgp-signature"; micalg=pgp-sha256; boundary=`+boundary, mime.Join(boundary,
		mime.New("text/plain; charset=us-ascii", []byte(strings.Repeat("Pay the bearer  ten pounds.\r\n", 20))),
		mime.New("application/pgp-signature", []byte("-----BEGIN PGP SIGNATURE-----\r\n\r\nc3RhbmQtaW4=\r\n-----END PGP SIGNATURE-----\r\n"))))
}

func (c call) submitsTo(address string, content payload.Content) result {
	c.act(acceptsSubmission)
	agent := c.user(0).Agent
	if agent == nil {
		return rules.Unclear("%s has no UA", c.user(0).Name)
	}
	return c.request(func(ctx context.Context) error {
		return agent.Submit(ctx, agent.NewRequest(mms.SendReq, mms.To.Of(address)), content)
	})
}

func (c call) internetMailbox(actor *lab.Actor) string {
	if actor.IsOnInternet() {
		return actor.User.Address()
	}
	return c.profile.MailboxOf(actor.User)
}

// letter writes a mail from the step's first user. Among the lines, MAIL FROM, RCPT TO and ESMTP set the envelope.
func (c call) letter(body mime.Entity, to []*lab.Actor, written string) mailhost.Letter {
	var recipients, parameters []string
	for _, actor := range to {
		recipients = append(recipients, c.internetMailbox(actor))
	}
	l := c.session.Internet.Write(c.internetMailbox(c.user(0)), recipients, body)
	lines, _ := unquoteAll(written) // Bind has checked them
	var resent []mm4.Header
	for _, line := range lines {
		line = strings.ReplaceAll(line, "{domain}", c.profile.Peers.Internet.Domain)
		name, value, _ := strings.Cut(fill(line, func(name string) string { return c.internetMailbox(c.session.Actor(name)) }, time.RFC1123Z), ":")
		h := mm4.Header{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)}
		switch {
		case h.Is("MAIL FROM"):
			l.Envelope.From = strings.Trim(h.Value, "<>")
		case h.Is("RCPT TO"):
			l.Envelope.To = strings.Fields(strings.ReplaceAll(h.Value, ",", " "))
		case h.Is("ESMTP"):
			parameters = append(parameters, h.Value)
		case strings.HasPrefix(strings.ToLower(h.Name), "resent-"):
			resent = append(resent, h)
		case h.Value == "":
			l.Mail.Remove(h.Name)
		case mm3.IsASCII(h.Value):
			l.Mail.Set(h)
		default:
			l.Mail.Set(mm4.TextKey(h.Name).Of(h.Value))
		}
	}
	l.Mail.Headers = slices.Insert(l.Mail.Headers, 1, resent...)
	for _, path := range l.Envelope.To {
		l.Envelope.Read(path, strings.Join(parameters, " "))
	}
	return l
}

func (c call) posts(body mime.Entity, to []*lab.Actor, written string) result {
	return c.handOver(c.letter(body, to, written), takesMail)
}

// handOver hands a mail over. What the relay makes of it is for a later step to judge.
func (c call) handOver(l mailhost.Letter, cause string) result {
	c.act(cause)
	c.within(2, func(ctx context.Context) error { return c.session.Post(ctx, l) })
	reply := c.replyToPost()
	if reply == nil {
		return rules.Unclear("the mail could not be handed over: %v", c.problem)
	}
	if reply.Request.Envelope.Commands("") != l.Envelope.Commands("") {
		return rules.NotUsed("the relay does not offer the extension of SMTP for%s%s", l.Envelope.OfMail(), l.Envelope.OfRcpt(l.Envelope.To[0]))
	}
	return result{}
}

// replyToPost returns the SMTP reply to the mail that the latest action sent, or nil.
func (c call) replyToPost() *flow.Event {
	replies := c.mms().recent(func(e *flow.Event) bool { return e.OnMM3() && e.FromSUT() && e.Code != 0 && e.Request != nil })
	if len(replies) == 0 {
		return nil
	}
	return replies[0]
}

// seeIn waits until each recipient of a mail has been notified. It then leaves time for any DSN that the relay's
// own mail server makes, so that this is not taken for one on what the recipient does next.
func (c call) seeIn(sent result, recipients []*lab.Actor) result {
	if !sent.Holds() {
		return sent
	}
	r := given(c.comesIn(recipients), takesMail)
	if r.Holds() {
		c.letArrive()
	}
	return r
}

func (c call) postsDSN(action, alias string, recipients []*lab.Actor) result {
	var about mailhost.Letter
	var paths []string
	for _, actor := range recipients {
		sent := c.mms().latest(mailedTo(actor))
		switch {
		case sent == nil:
			return rules.Unclear("no mail has come for %s", actor.Name).Because(mailsOut)
		case about.Mail == nil:
			about = mailhost.Letter{Envelope: sent.Envelope, Mail: sent.Letter.Mail}
			about.Envelope.Asks = nil
		case sent.Envelope.EnvelopeID != about.Envelope.EnvelopeID || sent.Envelope.From != about.Envelope.From:
			return rules.NotUsed("each recipient has had a mail of its own, on which no one DSN can report")
		}
		path := sent.Envelope.To[slices.IndexFunc(sent.Envelope.To, actor.User.Has)]
		about.Envelope.SetAsk(path, sent.Envelope.Asks[path])
		paths = append(paths, path)
	}
	return c.postsReport(c.session.Internet.DSN(about, action, alias, paths...))
}

func (c call) postsReport(l mailhost.Letter, err error) result {
	if errors.Is(err, mailhost.ErrNotAsked) {
		return rules.NotUsed("%v", err)
	}
	c.letArrive() // for any report that the relay makes of its own accord
	return c.handOver(l, "")
}
