package mm4steps

import (
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	mm4rules "github.com/mmspec/mmspec/internal/judge/mm4"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

const respondsToForeign = "MMS-8.4.1.1-2"

func (c call) receivesNoMail(t mm4.Type) result {
	return c.MMs().Forbid(c.QuietTime(), c.mailedForLatest(t))
}

func (c call) takesMMFor(actors []*lab.Actor) result {
	return steps.InTurn(c.IsAccepted, func() result { return c.AllArrive(actors) })
}

func (c call) hasResponded(sender, recipient *lab.Actor) result {
	return steps.InTurn(
		func() result { return c.mailsMM(media.Text("Hello"), sender, []*lab.Actor{recipient}, nil) },
		func() result { return steps.Given(c.IsAccepted(), mmflow.TakesFromForeign) },
		func() result { return steps.Given(c.receivesMail(mm4.ForwardRes), respondsToForeign) })
}

func (c call) doesNotResend() result {
	return c.MMs().Forbid(c.QuietTime(), func(e *flow.Event) bool {
		return e.FromSUT() && e.IsMail(mm4.ForwardReq) && e.MM != nil && e != e.MM.Routed[0]
	})
}

func (c call) passesOnUnlessRefusing(to []*lab.Actor) result {
	if r := c.IsAccepted(); r.Outcome == rules.Broken {
		return rules.NotUsed("the relay refuses the MM: %s", r.Found)
	}
	return c.SeeThrough(result{}, to)
}

// mailedForLatest matches the relay's mails of a type, but for late ones about an earlier MM.
func (c call) mailedForLatest(t mm4.Type) func(*flow.Event) bool {
	latest := c.LatestMM()
	return func(e *flow.Event) bool {
		return e.FromSUT() && e.IsMail(t) && (e.MM == nil || e.MM == latest || t == mm4.ForwardReq)
	}
}

func (c call) receivesMail(t mm4.Type) result {
	_, r := c.MMs().Expect(catalog.Foreign, c.mailedForLatest(t))
	return r.Because(map[mm4.Type]string{
		mm4.ForwardReq: mmflow.RoutesOnward, mm4.ForwardRes: respondsToForeign,
		mm4.DeliveryReportReq: "MMS-8.4.2-1", mm4.DeliveryReportRes: "MMS-8.4.2-5",
		mm4.ReadReportReq: "MMS-8.4.3-1", mm4.ReadReportRes: "MMS-8.4.3-5",
	}[t])
}

// turnsDown judges the answer to an MM that the relay has reason not to accept.
func (c call) turnsDown() result {
	reply, r := c.Outcome()
	switch {
	case reply == nil:
		return r
	case reply.Code >= 500:
		return steps.ShownBy(reply, rules.Note("%s, in place of an MM4_forward.RES", mmflow.DescribeOutcome(reply)))
	case !reply.IsSuccess():
		return steps.ShownBy(reply, rules.Unclear("%s, which asks for another try", mmflow.DescribeOutcome(reply)))
	}
	response, r := c.MMs().Expect(catalog.Foreign, c.mailedForLatest(mm4.ForwardRes))
	if response != nil {
		status, stated := response.Mail.Find(mm4.RequestStatus.Name())
		switch code, _ := mm4.RequestStatus.Get(response.Mail); {
		case !stated:
			return steps.ShownBy(response, rules.Unclear("an MM4_forward.RES with no status")).Because("MMS-8.4.1.4-25")
		case code != mm4.OK && strings.Contains(strings.ToLower(status.Value), "error"):
			return r
		case code != mm4.OK:
			return steps.ShownBy(response, rules.Unclear("the status %s", status.Value)).Because("MMS-8.4.4.8-16")
		}
		r = steps.ShownBy(response, rules.Wrong(status.Field()).Doubt("the status Ok, and yet no notification"))
	}
	if c.MMs().Await(c.Patience(r), func(e *flow.Event) bool { return e.Is(mms.NotificationInd) && e.MM == reply.MM }) != nil {
		return rules.NotUsed("the relay accepts the MM")
	}
	return r
}

// takesResponse judges the SMTP reply to what the foreign relay has answered.
func (c call) takesResponse() result {
	request := c.MMs().Latest(func(e *flow.Event) bool { return e.FromSUT() && e.IsMail(mm4.ForwardReq) })
	if request == nil {
		return rules.Unclear("there has been no MM4_forward.REQ").Because(mmflow.RoutesOnward)
	}
	if !mm4rules.AsksForResponse(request) {
		return rules.NotUsed("the relay asks for no MM4_forward.RES")
	}
	if system, stated := request.Mail.Find(mm4.OriginatorSystem.Name()); !stated || system.Check() != nil {
		return steps.ShownBy(request, rules.Unclear("the request gives no mailbox for the response")).Because("MMS-8.4.4.2-6")
	}
	reply := c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return e.Code != 0 && e.Request.IsMail(mm4.ForwardRes) })
	if reply == nil {
		return steps.InTurn(c.Alive, func() result { return rules.Unclear("the MM4_forward.RES could not be handed over") })
	}
	if reply.Code/100 == 4 {
		return steps.ShownBy(reply, rules.Unclear("%s, which asks for another try", mmflow.DescribeOutcome(reply)))
	}
	return steps.InTurn(func() result {
		return steps.ShownBy(reply, mmflow.WrongOutcome(reply).Unless(reply.IsSuccess(), "%s", mmflow.DescribeOutcome(reply)))
	}, c.Alive)
}
