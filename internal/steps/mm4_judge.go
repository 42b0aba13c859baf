package steps

import (
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	mm4rules "github.com/mmspec/mmspec/internal/judge/mm4"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

const respondsToForeign = "MMS-8.4.1.1-2"

// mm4Steps judge what a relay under test does towards the foreign relay.
func mm4Steps() []step {
	return []step{
		{"the foreign relay receives {a} {mm4}", func(c call) result { return c.receivesMail(mm4.Type(c.args[0])) }},
		{"the foreign relay receives no {mm4}", func(c call) result {
			return c.mms().forbid(c.quietTime(), c.mailedForLatest(mm4.Type(c.args[0])))
		}},
		{"the relay takes the MM for {users}", func(c call) result {
			return inTurn(c.isAccepted, func() result { return c.allArrive(c.users(0)) })
		}},
		{"the relay has responded to an MM from {user} to {user}", func(c call) result {
			return inTurn(
				func() result { return c.mailsMM(c.user(0), media.Text("Hello"), c.users(1), nil, nil) },
				func() result { return given(c.isAccepted(), takesFromForeign) },
				func() result { return given(c.receivesMail(mm4.ForwardRes), respondsToForeign) })
		}},
		{"the relay turns the MM down with an error status or an SMTP error", call.turnsDown},
		{"the relay takes the MM4_forward.RES", call.takesResponse},
		{"the relay does not send the MM again", func(c call) result {
			return c.mms().forbid(c.quietTime(), func(e *flow.Event) bool {
				return e.FromSUT() && e.IsMail(mm4.ForwardReq) && e.MM != nil && e != e.MM.Routed[0]
			})
		}},
		{"the relay passes the MM on to {users}, unless it refuses it", func(c call) result {
			if r := c.isAccepted(); r.Outcome == rules.Broken {
				return rules.NotUsed("the relay refuses the MM: %s", r.Found)
			}
			return c.seeThrough(result{}, c.users(0))
		}},
	}
}

func (c call) allArrive(actors []*lab.Actor) (r result) {
	for _, actor := range actors {
		if _, r = c.arrivalFor(actor); !r.Holds() {
			r.Found = "for " + actor.Name + ", " + r.Found
			break
		}
	}
	return r
}

// mailedForLatest matches the relay's mails of a type, but for late ones about an earlier MM.
func (c call) mailedForLatest(t mm4.Type) func(*flow.Event) bool {
	latest := c.latestMM()
	return func(e *flow.Event) bool {
		return e.FromSUT() && e.IsMail(t) && (e.MM == nil || e.MM == latest || t == mm4.ForwardReq)
	}
}

func (c call) receivesMail(t mm4.Type) result {
	_, r := c.mms().expect(catalog.Foreign, c.mailedForLatest(t))
	return r.Because(map[mm4.Type]string{
		mm4.ForwardReq: routesOnward, mm4.ForwardRes: respondsToForeign,
		mm4.DeliveryReportReq: "MMS-8.4.2-1", mm4.DeliveryReportRes: "MMS-8.4.2-5",
		mm4.ReadReportReq: "MMS-8.4.3-1", mm4.ReadReportRes: "MMS-8.4.3-5",
	}[t])
}

// turnsDown judges the answer to an MM that the relay has reason not to accept.
func (c call) turnsDown() result {
	reply, r := c.outcome()
	switch {
	case reply == nil:
		return r
	case reply.Code >= 500:
		return shownBy(reply, rules.Note("%s, in place of an MM4_forward.RES", describeOutcome(reply)))
	case !reply.IsSuccess():
		return shownBy(reply, rules.Unclear("%s, which asks for another try", describeOutcome(reply)))
	}
	response, r := c.mms().expect(catalog.Foreign, c.mailedForLatest(mm4.ForwardRes))
	if response != nil {
		status, stated := response.Mail.Find(mm4.RequestStatus.Name())
		switch code, _ := mm4.RequestStatus.Get(response.Mail); {
		case !stated:
			return shownBy(response, rules.Unclear("an MM4_forward.RES with no status")).Because("MMS-8.4.1.4-25")
		case code != mm4.OK && strings.Contains(strings.ToLower(status.Value), "error"):
			return r
		case code != mm4.OK:
			return shownBy(response, rules.Unclear("the status %s", status.Value)).Because("MMS-8.4.4.8-16")
		}
		r = shownBy(response, rules.Doubt("the status Ok, and yet no notification"))
	}
	if c.mms().await(c.patience(r), func(e *flow.Event) bool { return e.Is(mms.NotificationInd) && e.MM == reply.MM }) != nil {
		return rules.NotUsed("the relay accepts the MM")
	}
	return r
}

// takesResponse judges the SMTP reply to what the foreign relay has answered.
func (c call) takesResponse() result {
	request := c.mms().latest(func(e *flow.Event) bool { return e.FromSUT() && e.IsMail(mm4.ForwardReq) })
	if request == nil {
		return rules.Unclear("there has been no MM4_forward.REQ").Because(routesOnward)
	}
	if !mm4rules.AsksForResponse(request) {
		return rules.NotUsed("the relay asks for no MM4_forward.RES")
	}
	if system, stated := request.Mail.Find(mm4.OriginatorSystem.Name()); !stated || system.Check() != nil {
		return shownBy(request, rules.Unclear("the request gives no mailbox for the response")).Because("MMS-8.4.4.2-6")
	}
	reply := c.mms().await(c.answerTime(), func(e *flow.Event) bool { return e.Code != 0 && e.Request.IsMail(mm4.ForwardRes) })
	if reply == nil {
		return inTurn(c.alive, func() result { return rules.Unclear("the MM4_forward.RES could not be handed over") })
	}
	if reply.Code/100 == 4 {
		return shownBy(reply, rules.Unclear("%s, which asks for another try", describeOutcome(reply)))
	}
	return inTurn(func() result { return shownBy(reply, rules.Require(reply.IsSuccess(), "%s", describeOutcome(reply))) }, c.alive)
}
