package mm10steps

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func (c call) arrivesAsFrom(actor *lab.Actor, address string) result {
	return c.withRetrieval(actor, func(e *flow.Event) result {
		from, _ := mms.From.Get(e.PDU)
		want := steps.Fill(address, c.AddressOf, "")
		return rules.Wrong(e.PDUField(mms.From.Field())).Due(want).
			Unless(e.UserAt(want).Has(from.String()), "%s with %s", e.Name(), flow.Describe(e.PDU, mms.From.Field()))
	})
}

func (c call) showsSender(actor *lab.Actor) result {
	return c.withRetrieval(actor, func(e *flow.Event) result {
		from, _ := mms.From.Get(e.PDU)
		return c.doubtIfMisplaced(rules.Wrong(e.PDUField(mms.From.Field())).Due(e.MM.Sender.Address()).
			Unless(e.MM.Sender.Has(from.String()), "%s with %s", e.Name(), flow.Describe(e.PDU, mms.From.Field())))
	})
}

func (c call) hidesSender(actor *lab.Actor) result {
	return c.withRetrieval(actor, func(e *flow.Event) result {
		notice := e.Delivery.Notice()
		return c.doubtIfMisplaced(rules.First(mm1.Conceals(e, e.MM.Sender), steps.ShownBy(notice, mm1.Conceals(notice, e.MM.Sender))))
	})
}

func (c call) withholdsContent(actor *lab.Actor) result {
	e, r := c.attempt(actor)
	if e == nil {
		return r
	}
	return steps.ShownBy(e, rules.Forbidden(e.Content.Field()).
		Unless(e.MM == nil || flow.Carries(e.MM.Content, e.Content).Outcome != rules.Met, "%s with the content", e.Name()))
}

func (c call) answersAttempt(actor *lab.Actor, with []mms.Header) result {
	e, r := c.attempt(actor)
	switch {
	case e == nil && r.Holds(), e != nil && e.PDU == nil:
		return rules.NotUsed("the relay sends no retrieve response for an MM that the MSCF has refused")
	case e == nil:
		return r
	case e.Is(mms.NotificationInd) || e.Delivers() && flow.Carries(e.MM.Content, e.Content).Outcome == rules.Met:
		return steps.ShownBy(e, rules.Unclear("the MM was delivered")).Because("MM10-4.1.2-15")
	}
	return c.ExpectPDU("", func(other *flow.Event) bool { return other == e }, with)
}

func (c call) deliversOnlyIfAccepted(actor *lab.Actor) result {
	// How long a relay waits for the MSCF is its own choice, so it may not have answered yet.
	if e, r := c.Outcome(); e == nil && r.Outcome != rules.Broken {
		return r
	} else if e == nil || e.Accepts() {
		return rules.OK()
	}
	return c.MMs().Forbid(c.QuietTime(), mmflow.Reaches(actor, mms.NotificationInd))
}

// withRetrieval judges the retrieve response that a user gets.
func (c call) withRetrieval(actor *lab.Actor, judge func(*flow.Event) result) result {
	if r := steps.Given(c.Receives(actor), mmflow.NotifiesRecipient); !r.Holds() {
		return r
	}
	e := c.MMs().Latest(mmflow.Reaches(actor, mms.RetrieveConf))
	if e == nil || e.MM == nil || e.Delivery == nil {
		return rules.Skip("the relay put the MM into the notification, so there was nothing to retrieve")
	}
	r := judge(e)
	if r.Holds() || r.Record == 0 {
		r.Record = e.Seq
	}
	return r
}

func (c call) asksForReadReport(actor *lab.Actor, want bool) result {
	return c.withRetrieval(actor, func(e *flow.Event) result {
		asked, _ := mms.ReadReport.Get(e.PDU)
		return rules.Wrong(e.PDUField(mms.ReadReport.Field())).Unless(asked == want, "%s with %s", e.Name(), flow.Describe(e.PDU, mms.ReadReport.Field()))
	})
}

// doubtIfMisplaced only doubts a relay that ignores a Sender-Visibility where its edition does not have one.
func (c call) doubtIfMisplaced(r result) result {
	e := c.diameter.Latest(func(e *mm10.Event) bool { return e.Is(diameter.MPA) && e.Diameter.Result() == diameter.LimitedSuccess })
	if e == nil || r.Outcome != rules.Broken {
		return r
	}
	atTop := e.Diameter.Has(diameter.SenderVisibility)
	anywhere := e.Diameter.Deep().Has(diameter.SenderVisibility)
	if anywhere && atTop == e.Dictionary.Draft {
		r.Outcome = rules.Disputed
	}
	return r
}

// attempt returns all that a user can get of the MM: a response to a GET, or a notification that holds it.
// If the user is not notified, it returns nil and OK.
func (c call) attempt(actor *lab.Actor) (*flow.Event, result) {
	notice := c.MMs().Await(c.QuietTime(), mmflow.Reaches(actor, mms.NotificationInd))
	switch {
	case notice == nil:
		return nil, c.Alive()
	case notice.Delivery.IsDirect():
		return notice, result{}
	}
	e, r := c.Fetch(notice.Delivery, c.ReferenceOf(notice.Delivery))
	return e, steps.Given(r, mmflow.AnswersRetrieval)
}

// refusesWithText lets a relay add words of its own.
func (c call) refusesWithText(wanted string) result {
	refusal := c.MMs().Latest(func(e *flow.Event) bool {
		return e.FromSUT() && (e.Is(mms.SendConf) || e.OnMM7() && e.Request.IsCall())
	})
	if refusal == nil || refusal.Accepts() {
		return rules.Unclear("the submission was not refused").Because("MM10-4.1.2-14")
	}
	var text string
	field := fault.Absent("text")
	if refusal.PDU != nil {
		text, _ = mms.ResponseText.Get(refusal.PDU)
		field = refusal.PDUField(mms.ResponseText.Field())
	} else if refusal.MM7 != nil {
		text = strings.TrimSpace(refusal.MM7.Get("StatusText") + " " + refusal.MM7.Get("Details"))
		field = refusal.ElementField("StatusText").Or(refusal.ElementField("Details"))
	}
	return steps.ShownBy(refusal, rules.Wrong(field).Due(wanted).Unless(strings.Contains(text, wanted), "%s with the text %q", refusal.Name(), text))
}

func (c call) isCharged(actor *lab.Actor, billing string) result {
	return c.SoonShows(actor, hook.Charges, func(response hook.Response) result {
		return rules.Reported("billing").Due(billing).Unless(slices.Contains(response.Billing, billing), "the records hold %q", response.Billing)
	})
}
