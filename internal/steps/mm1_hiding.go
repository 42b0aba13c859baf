package steps

import (
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// hidingSteps follow an MM with a hidden sender, which a relay is free to refuse (TS 23.140 7.1.9).
func hidingSteps() []step {
	return []step{
		{"the relay refuses the MM, or {user} gets it without its sender", func(c call) result {
			e, r := c.fate()
			if e == nil || !e.Is(mms.NotificationInd) {
				return r
			}
			// The rule has judged the notification, and judges the retrieval.
			return given(c.retrieves(e.Delivery), answersRetrieval)
		}},
		{"the relay keeps the MM from {user}", func(c call) result {
			wait := c.quietTime()
			if e, _ := c.outcome(); e == nil || e.Accepts() {
				wait = c.answerTime() // a notification is to be expected
			}
			return c.mms().forbid(wait, reaches(c.user(0), mms.NotificationInd)).Because("MMS-7.1.9-4")
		}},
		{"the relay takes the mail, but refuses the MM", func(c call) result {
			switch e, r := c.fate(); {
			case e == nil:
				return r
			case e.Is(mms.NotificationInd):
				return rules.NotUsed("the relay does not refuse the MM")
			case e.Code != 0:
				return rules.NotUsed("the relay refuses the mail itself")
			}
			return result{}
		}},
		{"{user}'s relay is told in a delivery report that the MM was rejected", func(c call) result {
			e, r := c.mms().expect(catalog.Foreign, func(e *flow.Event) bool { return e.FromSUT() && e.IsMail(mm4.DeliveryReportReq) })
			if e == nil {
				return r
			}
			status, _ := mm4.MMStatus.Get(e.Mail)
			return shownBy(e, rules.Require(status == mms.StatusRejected, "a delivery report with the status %q", status))
		}},
		{"{user}'s relay allows no hidden senders", func(c call) result {
			c.session.Foreign.Answer(c.user(0).User, mm4.ServiceDenied, "")
			return result{}
		}},
		{"any notice that {user} gets is a new MM", func(c call) result {
			e := c.mms().await(2*c.quietTime(), reaches(c.user(0), mms.NotificationInd, mms.DeliveryInd))
			if e == nil {
				return rules.NotUsed("the relay gives no notice")
			}
			return shownBy(e, rules.Require(e.Is(mms.NotificationInd), "%s", e.Name()))
		}},
	}
}

// fate returns the notification of the latest MM or else, if none follows it, the first sign that the relay has refused the MM.
func (c call) fate() (*flow.Event, result) {
	notifies := flow.Sent(mms.NotificationInd)
	e := c.mms().await(c.answerTime(), func(e *flow.Event) bool { return notifies(e) || refuses(e) })
	if e == nil {
		return nil, inTurn(c.alive, func() result {
			return rules.Unclear("the relay neither refused the MM nor notified its recipient").Because(c.cause)
		})
	}
	if notice := c.mms().await(c.quietTime(), notifies); notice != nil {
		return notice, result{}
	}
	return e, shownBy(e, rules.Note("the relay refuses an MM with a hidden sender"))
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
