package mm1steps

import (
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm4lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c Call) refusesOrHides(_ *lab.Actor) result {
	e, r := c.fate()
	if e == nil || !e.Is(mms.NotificationInd) {
		return r
	}
	// The rule has judged the notification, and judges the retrieval.
	return steps.Given(c.retrieves(e.Delivery), mmflow.AnswersRetrieval)
}

func (c Call) keepsMMFrom(actor *lab.Actor) result {
	wait := c.QuietTime()
	if e, _ := c.Outcome(); e == nil || e.Accepts() {
		wait = c.AnswerTime() // a notification is to be expected
	}
	return c.MMs().Forbid(wait, mmflow.Reaches(actor, mms.NotificationInd)).Because("MMS-7.1.9-4")
}

func (c Call) takesMailButRefusesMM() result {
	switch e, r := c.fate(); {
	case e == nil:
		return r
	case e.Is(mms.NotificationInd):
		return rules.NotUsed("the relay does not refuse the MM")
	case e.Code != 0:
		return rules.NotUsed("the relay refuses the mail itself")
	}
	return result{}
}

func (c Call) reportsRejection(_ *lab.Actor) result {
	e, r := c.MMs().Expect(catalog.Foreign, func(e *flow.Event) bool { return e.FromSUT() && e.IsMail(mm4.DeliveryReportReq) })
	if e == nil {
		return r
	}
	status, _ := mm4.MMStatus.Get(e.Mail)
	return steps.ShownBy(e, rules.Wrong(e.Mail.Field(mm4.MMStatus.Name())).Due(mms.StatusRejected.String()).
		Unless(status == mms.StatusRejected, "a delivery report with the status %q", status))
}

func (c Call) forbidsHiddenSenders(actor *lab.Actor) result {
	mm4lab.Of(c.Session.Lab).Foreign.Answer(actor.User, mm4.ServiceDenied, "")
	return result{}
}

func (c Call) givesNoticeAsMM(actor *lab.Actor) result {
	e := c.MMs().Await(2*c.QuietTime(), mmflow.Reaches(actor, mms.NotificationInd, mms.DeliveryInd))
	if e == nil {
		return rules.NotUsed("the relay gives no notice")
	}
	return steps.ShownBy(e, rules.Unexpected().Unless(e.Is(mms.NotificationInd), "%s", e.Name()))
}

// fate returns the notification of the latest MM or else, if none follows it, the first sign that the relay has refused the MM.
func (c Call) fate() (*flow.Event, result) {
	notifies := flow.Sent(mms.NotificationInd)
	e := c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return notifies(e) || refuses(e) })
	if e == nil {
		return nil, steps.InTurn(c.Alive, func() result {
			return rules.Unclear("the relay neither refused the MM nor notified its recipient").Because(c.Cause)
		})
	}
	if notice := c.MMs().Await(c.QuietTime(), notifies); notice != nil {
		return notice, result{}
	}
	return e, steps.ShownBy(e, rules.Note("the relay refuses an MM with a hidden sender"))
}

func refuses(e *flow.Event) bool {
	switch {
	case !e.FromSUT():
		return false
	case e.IsMail(mm4.ForwardRes):
		status, stated := mm4.RequestStatus.Get(e.Mail)
		return stated && status != mm4.OK
	case e.Is(mms.SendConf):
		return !e.Accepts()
	}
	return e.IsMail(mm4.DeliveryReportReq) || e.MM != nil && e.Status() >= 400
}
