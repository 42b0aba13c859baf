package steps

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// internetJudgeSteps judge what a relay under test does between MMS and Internet mail, where no rule can.
func internetJudgeSteps() []step {
	return []step{
		{"the relay sends the mail, unless it refuses the MM", func(c call) result {
			if r := c.isAccepted(); r.Outcome == rules.Broken {
				return rules.NotUsed("the relay refuses the MM: %s", r.Found)
			}
			_, r := c.mms().expect(catalog.Internet, isLetterOut)
			return given(r, mailsOut)
		}},
		{"the relay sends no mail", func(c call) result {
			wait := c.quietTime()
			if e, _ := c.outcome(); e == nil || e.Accepts() {
				wait = c.answerTime() // a mail is to be expected
			}
			return c.mms().forbid(wait, isLetterOut)
		}},
		{"the mail becomes an MM for {users}", func(c call) result { return c.comesIn(c.users(0)) }},
		{"the mail has become an MM for {users}, unless the relay refuses it", func(c call) result {
			r := c.comesIn(c.users(0))
			if reply := c.replyToPost(); r.Outcome == rules.Broken && (!reply.IsSuccess() || len(c.mms().recent(hasAction(mm3.Failed))) > 0) {
				return rules.NotUsed("the relay refuses the mail")
			}
			return given(r, takesMail)
		}},
		{"the relay keeps the mail from {user}", func(c call) result {
			c.turnsMailDown()
			return c.mms().forbid(c.quietTime(), reaches(c.user(0), mms.NotificationInd))
		}},
		{"the relay turns the mail down with an SMTP error or a DSN", func(c call) result { _, r := c.turnsMailDown(); return r }},
		{"the relay turns the mail down with the status {string}", call.turnsMailDownWith},
		{"the mail server receives a DSN", func(c call) result { return c.receivesReport(mm3.DSN) }},
		{"the mail server has received a DSN", func(c call) result { return given(c.receivesReport(mm3.DSN), "MM3-2.1.4.1-1") }},
		{"the mail server receives a DSN with the action {string}", func(c call) result {
			_, r := c.mms().expect(catalog.Internet, hasAction(c.args[0]))
			return r
		}},
		{"the mail server receives no DSN", func(c call) result {
			return c.mms().forbid(c.quietTime(), func(e *flow.Event) bool { return e.FromSUT() && e.IsReport(mm3.DSN) })
		}},
		{"the mail server receives an MDN", func(c call) result { return c.receivesReport(mm3.MDN) }},
		{"the mail server has received an MDN", func(c call) result { return given(c.receivesReport(mm3.MDN), "MM3-2.1.4.3-1") }},
		{"that reaches {user} as {a} {message}", func(c call) result { return c.comesBack(rules.Doubt) }},
		{"that has reached {user} as {a} {message}", func(c call) result {
			cause := "MM3-2.1.4.2-1"
			if c.types(1)[0] != mms.DeliveryInd {
				cause = "MM3-2.1.4.4-1"
			}
			return given(c.comesBack(rules.NotUsed), cause)
		}},
		{"{user} is told of each of {users} in a delivery report", call.isToldOfEach},
		{"{user} is told that the MM could not be delivered", call.isToldOfFailure},
		{"{user} is told that the delivery is indeterminate", func(c call) result {
			r := c.expectPDU(c.session.PushPeer(), reaches(c.user(0), mms.DeliveryInd), []mms.Header{mms.Status.Of(mms.StatusIndeterminate)})
			sent := c.mms().latest(isLetterOut)
			if r.Outcome == rules.Broken && c.profile.Has(catalog.RFC4356) && sent != nil && sent.Envelope.Asks[sent.Envelope.To[0]].Wants(mm3.Success) {
				return rules.Doubt("%s; the relay has asked for a DSN in its place, as RFC 4356 has it", r.Found)
			}
			return r
		}},
	}
}

func isLetterOut(e *flow.Event) bool { return e.FromSUT() && e.IsLetter() }

func mailedTo(actor *lab.Actor) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return isLetterOut(e) && slices.ContainsFunc(e.Envelope.To, actor.User.Has) }
}

func hasAction(action string) func(*flow.Event) bool {
	return func(e *flow.Event) bool {
		return e.FromSUT() && e.IsReport(mm3.DSN) && slices.ContainsFunc(e.Letter.Report.Recipients, func(one mm3.Recipient) bool { return one.Outcome == action })
	}
}

// letterFor waits for the mail to a user on the Internet.
func (c call) letterFor(actor *lab.Actor) (*flow.Event, result) {
	e, r := c.mms().expect(catalog.Internet, mailedTo(actor))
	return e, r.Because(mailsOut)
}

// comesIn is OK once the relay has taken the latest mail and notified each recipient.
func (c call) comesIn(recipients []*lab.Actor) (r result) {
	reply := c.replyToPost()
	switch {
	case reply == nil:
		return rules.Unclear("no mail has been sent to the relay")
	case reply.Code/100 == 4:
		return shownBy(reply, rules.Unclear("%s, which asks for another try", describeOutcome(reply)))
	case !reply.IsSuccess():
		return shownBy(reply, rules.Breach("%s", describeOutcome(reply)))
	}
	for _, actor := range recipients {
		if _, r = c.mms().expect(c.session.PushPeer(), reaches(actor, mms.NotificationInd)); !r.Holds() {
			r.Found = "for " + actor.Name + ", " + r.Found
			break
		}
	}
	return r
}

// turnsMailDown returns the SMTP reply or the DSN by which the relay has given up on the latest mail.
func (c call) turnsMailDown() (*flow.Event, result) {
	reply := c.replyToPost()
	switch {
	case reply == nil:
		return nil, rules.Unclear("no mail has been sent to the relay")
	case reply.Code >= 500:
		return reply, shownBy(reply, rules.Note("%s, of which the sender's own server makes the DSN", describeOutcome(reply)))
	case !reply.IsSuccess():
		return nil, shownBy(reply, rules.Unclear("%s, which asks for another try", describeOutcome(reply)))
	}
	return c.mms().expect(catalog.Internet, hasAction(mm3.Failed))
}

func (c call) turnsMailDownWith() result {
	e, r := c.turnsMailDown()
	switch {
	case e == nil && len(c.mms().recent(flow.Sent(mms.NotificationInd))) > 0:
		return rules.NotUsed("the relay does not turn the mail down")
	case e == nil:
		return given(r, "MM3-2.1.4-2")
	case e.Letter != nil:
		status := e.Letter.Report.Recipients[0].Status
		return shownBy(e, rules.Require(status == c.args[0], "a DSN with the status %q", status))
	case !strings.Contains(e.Note, c.args[0]):
		return shownBy(e, rules.Doubt("%s, of which the sender's server can make no DSN with that status", describeOutcome(e)))
	}
	return r
}

func (c call) receivesReport(kind mm3.Kind) result {
	_, r := c.mms().expect(catalog.Internet, func(e *flow.Event) bool { return e.FromSUT() && e.IsReport(kind) })
	return r
}

// comesBack waits for what the relay makes of a DSN or MDN. RFC 4356 2.1.2 lets it be an MM like any other, and 2.1.4 does not.
func (c call) comesBack(asMM func(string, ...any) result) result {
	if reply := c.replyToPost(); reply != nil && reply.Code >= 500 {
		return shownBy(reply, rules.Breach("%s", describeOutcome(reply)))
	}
	e, r := c.mms().expect(c.session.PushPeer(), reaches(c.user(0), append(c.types(1), mms.NotificationInd)...))
	if e.Is(mms.NotificationInd) && c.mms().await(c.answerTime(), reaches(c.user(0), c.types(1)...)) == nil {
		return shownBy(e, asMM("the report comes as an ordinary MM"))
	}
	return r
}

func (c call) isToldOfEach() (r result) {
	for _, actor := range c.users(1) {
		names := func(e *flow.Event) bool {
			return reaches(c.user(0), mms.DeliveryInd)(e) && slices.ContainsFunc(mms.To.All(e.PDU), actor.User.Has)
		}
		if _, r = c.mms().expect(c.session.PushPeer(), names); !r.Holds() {
			r.Found = "on " + actor.Name + ", " + r.Found
			break
		}
	}
	return r
}

// isToldOfFailure also takes a refusal of the MM itself, from a relay that tries the mail server before it answers.
func (c call) isToldOfFailure() result {
	if r := c.isAccepted(); r.Outcome == rules.Broken {
		return rules.Note("the relay refuses the MM: %s", r.Found)
	}
	if _, r := c.mms().expect(catalog.Internet, isLetterOut); !r.Holds() {
		return given(r, mailsOut)
	}
	has := func(statuses ...mms.StatusCode) func(*flow.Event) bool {
		return func(e *flow.Event) bool {
			if !reaches(c.user(0), mms.DeliveryInd)(e) {
				return false
			}
			status, _ := mms.Status.Get(e.PDU)
			return slices.Contains(statuses, status)
		}
	}
	e, r := c.mms().expect(c.session.PushPeer(), has(mms.StatusUnreachable, mms.StatusRejected, mms.StatusExpired, mms.StatusUnrecognised))
	if e != nil || r.Outcome != rules.Broken {
		return r
	}
	if e = c.mms().await(0, has(mms.StatusRetrieved, mms.StatusForwarded)); e != nil {
		return shownBy(e, rules.Breach("%s with %s", e.Name(), flow.Describe(e.PDU, mms.Status.Field())))
	}
	if e = c.mms().await(0, reaches(c.user(0), mms.DeliveryInd, mms.NotificationInd)); e != nil {
		return shownBy(e, rules.Doubt("%s that states no failure", e.Name()))
	}
	return r
}
