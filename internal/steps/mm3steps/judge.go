package mm3steps

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c call) mailsUnlessRefusing() result {
	if r := c.IsAccepted(); r.Outcome == rules.Broken {
		return rules.NotUsed("the relay refuses the MM: %s", r.Found)
	}
	_, r := c.MMs().Expect(catalog.Internet, mmflow.IsLetterOut)
	return steps.Given(r, mmflow.MailsOut)
}

func (c call) sendsNoMail() result {
	wait := c.QuietTime()
	if e, _ := c.Outcome(); e == nil || e.Accepts() {
		wait = c.AnswerTime() // a mail is to be expected
	}
	return c.MMs().Forbid(wait, mmflow.IsLetterOut)
}

func (c call) comesInUnlessRefused(actors []*lab.Actor) result {
	r := c.comesIn(actors)
	if reply := c.replyToPost(); r.Outcome == rules.Broken && (!reply.IsSuccess() || len(c.MMs().Recent(hasAction(mm3.Failed))) > 0) {
		return rules.NotUsed("the relay refuses the mail")
	}
	return steps.Given(r, takesMail)
}

func (c call) keepsMailFrom(actor *lab.Actor) result {
	c.turnsMailDown()
	return c.MMs().Forbid(c.QuietTime(), mmflow.Reaches(actor, mms.NotificationInd))
}

func (c call) refusesMail() result {
	_, r := c.turnsMailDown()
	return r
}

func (c call) receivesDSNWith(action string) result {
	_, r := c.MMs().Expect(catalog.Internet, hasAction(action))
	return r
}

func (c call) receivesNoDSN() result {
	return c.MMs().Forbid(c.QuietTime(), func(e *flow.Event) bool { return e.FromSUT() && e.IsReport(mm3.DSN) })
}

func (c call) reportReaches(actor *lab.Actor, message mmflow.Message) result {
	return c.comesBack(actor, message.Types, rules.Unexpected().Doubt)
}

func (c call) reportHasReached(actor *lab.Actor, message mmflow.Message) result {
	cause := "MM3-2.1.4.2-1"
	if message.Types[0] != mms.DeliveryInd {
		cause = "MM3-2.1.4.4-1"
	}
	return steps.Given(c.comesBack(actor, message.Types, rules.NotUsed), cause)
}

func (c call) isToldIndeterminate(actor *lab.Actor) result {
	r := c.ExpectPDU(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, mms.DeliveryInd), []mms.Header{mms.Status.Of(mms.StatusIndeterminate)})
	sent := c.MMs().Latest(mmflow.IsLetterOut)
	if r.Outcome == rules.Broken && c.Profile.Has(catalog.RFC4356) && sent != nil && sent.Envelope.Asks[sent.Envelope.To[0]].Wants(mm3.Success) {
		r.Outcome = rules.Disputed
		r.Found += "; the relay has asked for a DSN in its place, as RFC 4356 has it"
	}
	return r
}

func hasAction(action string) func(*flow.Event) bool {
	return func(e *flow.Event) bool {
		return e.FromSUT() && e.IsReport(mm3.DSN) && slices.ContainsFunc(e.Letter.Report.Recipients, func(one mm3.Recipient) bool { return one.Outcome == action })
	}
}

// comesIn is OK once the relay has taken the latest mail and notified each recipient.
func (c call) comesIn(recipients []*lab.Actor) (r result) {
	reply := c.replyToPost()
	switch {
	case reply == nil:
		return rules.Unclear("no mail has been sent to the relay")
	case reply.Code/100 == 4:
		return steps.ShownBy(reply, rules.Unclear("%s, which asks for another try", mmflow.DescribeOutcome(reply)))
	case !reply.IsSuccess():
		return steps.ShownBy(reply, mmflow.WrongOutcome(reply).Breach("%s", mmflow.DescribeOutcome(reply)))
	}
	for _, actor := range recipients {
		_, r = c.MMs().Expect(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, mms.NotificationInd))
		if !r.Holds() {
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
		return reply, steps.ShownBy(reply, rules.Note("%s, of which the sender's own server makes the DSN", mmflow.DescribeOutcome(reply)))
	case !reply.IsSuccess():
		return nil, steps.ShownBy(reply, rules.Unclear("%s, which asks for another try", mmflow.DescribeOutcome(reply)))
	}
	return c.MMs().Expect(catalog.Internet, hasAction(mm3.Failed))
}

func (c call) turnsMailDownWith(wanted string) result {
	e, r := c.turnsMailDown()
	switch {
	case e == nil && len(c.MMs().Recent(flow.Sent(mms.NotificationInd))) > 0:
		return rules.NotUsed("the relay does not turn the mail down")
	case e == nil:
		return steps.Given(r, "MM3-2.1.4-2")
	case e.Letter != nil:
		status := e.Letter.Report.Recipients[0].Status
		return steps.ShownBy(e, rules.Wrong(e.Letter.Report.RecipientField(0, "Status")).Due(wanted).
			Unless(status == wanted, "a DSN with the status %q", status))
	case !strings.Contains(e.Note, wanted):
		return steps.ShownBy(e, mmflow.WrongOutcome(e).Due(wanted).
			Doubt("%s, of which the sender's server can make no DSN with that status", mmflow.DescribeOutcome(e)))
	}
	return r
}

func (c call) receivesReport(kind mm3.Kind) result {
	_, r := c.MMs().Expect(catalog.Internet, func(e *flow.Event) bool { return e.FromSUT() && e.IsReport(kind) })
	return r
}

// comesBack waits for what the relay makes of a DSN or MDN. RFC 4356 2.1.2 lets it be an MM like any other, and 2.1.4 does not.
func (c call) comesBack(actor *lab.Actor, message []mms.Type, asMM func(string, ...any) result) result {
	if reply := c.replyToPost(); reply != nil && reply.Code >= 500 {
		return steps.ShownBy(reply, mmflow.WrongOutcome(reply).Breach("%s", mmflow.DescribeOutcome(reply)))
	}
	e, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, slices.Concat(message, []mms.Type{mms.NotificationInd})...))
	if e.Is(mms.NotificationInd) && c.MMs().Await(c.AnswerTime(), mmflow.Reaches(actor, message...)) == nil {
		return steps.ShownBy(e, asMM("the report comes as an ordinary MM"))
	}
	return r
}

func (c call) isToldOfEach(sender *lab.Actor, recipients []*lab.Actor) (r result) {
	for _, actor := range recipients {
		names := func(e *flow.Event) bool {
			return mmflow.Reaches(sender, mms.DeliveryInd)(e) && slices.ContainsFunc(mms.To.All(e.PDU), actor.User.Has)
		}
		_, r = c.MMs().Expect(mm1lab.PushPeer(c.Profile), names)
		if !r.Holds() {
			r.Found = "on " + actor.Name + ", " + r.Found
			break
		}
	}
	return r
}

// isToldOfFailure also takes a refusal of the MM itself, from a relay that tries the mail server before it answers.
func (c call) isToldOfFailure(actor *lab.Actor) result {
	if r := c.IsAccepted(); r.Outcome == rules.Broken {
		return rules.Note("the relay refuses the MM: %s", r.Found)
	}
	if _, r := c.MMs().Expect(catalog.Internet, mmflow.IsLetterOut); !r.Holds() {
		return steps.Given(r, mmflow.MailsOut)
	}
	has := func(statuses ...mms.StatusCode) func(*flow.Event) bool {
		return func(e *flow.Event) bool {
			if !mmflow.Reaches(actor, mms.DeliveryInd)(e) {
				return false
			}
			status, _ := mms.Status.Get(e.PDU)
			return slices.Contains(statuses, status)
		}
	}
	e, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), has(mms.StatusUnreachable, mms.StatusRejected, mms.StatusExpired, mms.StatusUnrecognised))
	if e != nil || r.Outcome != rules.Broken {
		return r
	}
	e = c.MMs().Await(0, has(mms.StatusRetrieved, mms.StatusForwarded))
	if e != nil {
		return steps.ShownBy(e, rules.Wrong(e.PDUField(mms.Status.Field())).Breach("%s with %s", e.Name(), flow.Describe(e.PDU, mms.Status.Field())))
	}
	e = c.MMs().Await(0, mmflow.Reaches(actor, mms.DeliveryInd, mms.NotificationInd))
	if e != nil {
		return steps.ShownBy(e, rules.Wrong(e.PDUField(mms.Status.Field()).Or(e.TypeField())).Doubt("%s that states no failure", e.Name()))
	}
	return r
}
