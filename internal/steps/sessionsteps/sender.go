package sessionsteps

import (
	"bytes"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

// The requirements that most scenarios with a sender in session mode rest on.
const (
	sendsInvite     = "PUSH-7.3.2.1-14"
	deliversContent = "PUSH-7.3.2.1-18"
)

func (c call) pushesFileOfSize(actor *lab.Actor, size int64) result {
	return c.pushFiles(actor, hook.PushFields{Mode: hook.Session}, size)
}

func (c call) pushesFileByAnyMethod(actor *lab.Actor, size int64) result {
	return c.pushFiles(actor, hook.PushFields{}, size)
}

func (c call) pushesSeveralFiles(actor *lab.Actor, count int64) result {
	return c.pushFiles(actor, hook.PushFields{Mode: hook.Session}, filesOf(count)...)
}

func (c call) pushesConfirmedFiles(actor *lab.Actor, count int64) result {
	return c.pushFiles(actor, hook.PushFields{Mode: hook.Session, SessionFields: hook.SessionFields{Reports: hook.SuccessReports}}, filesOf(count)...)
}

func (c call) pushesFileToGRUU(actor *lab.Actor) result {
	terminals := c.Terminals(actor)
	if len(terminals) == 0 {
		return rules.Unclear("the user has no terminal")
	}
	return c.pushFiles(actor, hook.PushFields{Mode: hook.Session, Terminal: terminals[0].Contact().String()}, fileSize)
}

func (c call) sessionIsSetUp() result {
	_, r := c.senderSetsUp()
	return r
}

func (c call) contentIsDelivered() result {
	return steps.InTurn(func() result {
		_, r := c.senderSetsUp()
		return r
	}, func() result { return steps.Given(c.filesArrive(), deliversContent) })
}

func (c call) ordersWithdrawal(actor *lab.Actor) result {
	_, r := c.sessions().Expect(catalog.HSP, func(e *event) bool { return e.SIP != nil && e.SIP.Status == 180 })
	return steps.InTurn(func() result { return steps.Given(r, sendsInvite) }, func() result {
		c.LetArrive()
		return c.Order(actor, hook.Request{Action: hook.Withdraw})
	})
}

func (c call) senderSendsInvite() result {
	_, r := c.senderInvites()
	return r
}

func (c call) senderSendsCancel() result {
	_, r := c.sessions().Expect(catalog.HSP, func(e *event) bool { return e.Is(sip.CANCEL) })
	return r
}

func (c call) pushFiles(actor *lab.Actor, fields hook.PushFields, sizes ...int64) result {
	parts, r := c.newFiles(sizes...)
	if !r.Holds() {
		return r
	}
	fields.Applications = c.Profile.Push.Apps()[:1]
	return c.StartPush(actor, pushsender.Push{To: actor.User, PushFields: fields, Files: parts}, sendsInvite)
}

func pushesFile(fields hook.SessionFields) func(call, *lab.Actor) result {
	return func(c call, actor *lab.Actor) result {
		return c.pushFiles(actor, hook.PushFields{Mode: hook.Session, SessionFields: fields}, fileSize)
	}
}

func (c call) senderInvites() (*event, result) {
	if c.Refusal() != "" {
		return nil, rules.Unclear("%s", c.Refusal()).Because("PUSH-7.3-1")
	}
	return c.sessions().Expect(catalog.HSP, (*event).Invites)
}

// senderSetsUp returns the first 200 to an INVITE of the latest push.
func (c call) senderSetsUp() (*event, result) {
	invite, r := c.senderInvites()
	if invite == nil {
		return nil, steps.Given(r, sendsInvite)
	}
	if e := c.sessions().Await(c.AnswerTime(), func(e *event) bool { return e.Accepts(sip.INVITE) }); e != nil {
		return e, result{}
	}
	r = steps.ShownBy(invite, rules.Unclear("the simulated peers could not accept its INVITE"))
	if invite.Answer != nil && invite.Answer.SIP.Status == 404 {
		return nil, r.Because("PUSH-7.3.2.1-7")
	}
	return nil, r.Because("PUSH-7.3.2.1-8")
}

func (c call) choosesSession() result {
	if c.Refusal() != "" {
		return rules.Reported("error").Breach("%s", c.Refusal())
	}
	e, r := c.Pushes().Expect(catalog.HSP, func(e *push.Event) bool { return e.FromSUT() && (e.Is(sip.INVITE) || e.Is(sip.MESSAGE)) })
	switch {
	case e == nil:
		return steps.Given(r, sendsInvite)
	case e.Is(sip.INVITE):
		return r
	case len(e.SIP.Body) < fileSize && bytes.Contains(bytes.ToLower(e.Data), []byte(payload.ExternalType)):
		return steps.ShownBy(e, rules.NotUsed("it sends large content by reference"))
	}
	return steps.ShownBy(e, rules.Unexpected().Breach("a MESSAGE of %d bytes", len(e.Data)))
}

func (c call) senderAcknowledges() result {
	if invite, r := c.senderInvites(); invite == nil {
		return steps.Given(r, sendsInvite)
	}
	final := c.sessions().Await(c.AnswerTime(), func(e *event) bool { return e.Answers(sip.INVITE) })
	if final == nil {
		return rules.Unclear("the simulated peers gave no final response")
	}
	_, r := c.sessions().Expect(catalog.HSP, func(e *event) bool { return e.Acknowledges(final) })
	return r
}
