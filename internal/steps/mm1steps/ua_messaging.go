package mm1steps

import (
	"cmp"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/steps/mm1sipsteps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

func (c Call) retrievesImmediately(actor *lab.Actor) result {
	return c.configure(actor, hook.Immediate, c.refusesReports)
}

func (c Call) defersRetrieval(actor *lab.Actor) result {
	return c.configure(actor, hook.Deferred, c.refusesReports)
}

func (c Call) refusesDeliveryReports(actor *lab.Actor) result {
	return c.configure(actor, cmp.Or(c.retrieval, hook.Immediate), true)
}

func (c Call) uaSubmits(sender *lab.Actor, content payload.Content, to []*lab.Actor, with []mms.Header) result {
	c.Act(submitsMM)
	return c.Order(sender, mmflow.SubmitRequest(content, to, with))
}

func (c Call) uaForwards(actor *lab.Actor, to []*lab.Actor, with []mms.Header) result {
	c.Act("MMS-8.1.6.1-1")
	return c.Order(actor, mmflow.SendRequest(hook.Forward, to, with))
}

func (c Call) uaRetrieves(actor *lab.Actor) result {
	c.Act(mmflow.StartsRetrieval)
	return c.Order(actor, hook.Request{Action: hook.Retrieve})
}

func (c Call) uaReads(actor *lab.Actor, _ []mms.Header) result {
	return c.Order(actor, hook.Request{Action: hook.Read})
}

func (c Call) uaSends(message mmflow.Message, with []mms.Header) result {
	r := c.ExpectPDU(c.FacingUA(), mmflow.Leaves(c.Session.Actors[0], message.Types...), with)
	if sent := c.MMs().Latest(mmflow.Leaves(c.Session.Actors[0], message.Types...)); sent != nil {
		c.Settle(sent)
	}
	return r
}

func (c Call) uaSendsNo(message mmflow.Message) result {
	return c.MMs().Forbid(c.QuietTime(), mmflow.Leaves(c.Session.Actors[0], message.Types...))
}

// The requirements that most scenarios with MMs rest on, with a UA under test.
const (
	submitsMM           = "MMS-8.1.3-6"
	answersNotification = "MMS-8.1.4.1-1"
)

// fetches asks a UA that has deferred the retrieval to make it now.
func (c Call) fetches() result {
	first := c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return mmflow.IsFetch(e) || e.Is(mms.NotifyRespInd) })
	if first != nil && !mmflow.IsFetch(first) && c.MMs().Await(c.QuietTime(), mmflow.IsFetch) == nil {
		if r := c.Order(c.Session.Actors[0], hook.Request{Action: hook.Retrieve}); !r.Holds() {
			return r
		}
	}
	e, r := c.MMs().Expect(c.FacingUA(), mmflow.IsFetch)
	if e != nil {
		c.Settle(e)
	}
	return r.Because(mmflow.StartsRetrieval)
}

func (c Call) uaIsOnline(actors []*lab.Actor) result {
	return mm1sipsteps.BringUAOnline(c.Frame(), actors[0])
}

// configure needs no hook for what a handset does by default.
func (c Call) configure(actor *lab.Actor, retrieval hook.Retrieval, refuseReports bool) result {
	c.retrieval = retrieval
	c.refusesReports = refuseReports
	r := c.Order(actor, hook.Request{Action: hook.Configure, Retrieval: retrieval, RefuseReports: refuseReports})
	if r.Outcome == rules.Skipped && retrieval == hook.Immediate && !refuseReports {
		return result{}
	}
	return r
}
