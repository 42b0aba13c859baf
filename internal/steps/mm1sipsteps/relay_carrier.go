package mm1sipsteps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/hsp"
)

func (c call) grantsShortTime() result {
	return c.treatAll(func(p *hsp.Policy) { p.MaxExpires = c.shortTime() })
}

func (c call) passesGrantedTime() result {
	c.Pass(time.Duration(c.shortTime())*time.Second + c.QuietTime())
	return result{}
}

func (c call) letsRelayRoute() result {
	c.Pass(c.QuietTime())
	return result{}
}

func (c call) uaHoldsResponses(actor *lab.Actor, seconds int64) result {
	agent := actor.Agent
	agent.Hold(time.Duration(seconds) * time.Second)
	c.Session.Defer(func(context.Context) { agent.Hold(0) })
	return result{}
}

func (c call) isSilentAfterTermination() result {
	end := c.Await(2*c.AnswerTime(), isKind(mm1sip.StatusTerminated))
	if end == nil {
		return rules.Unclear("the relay sent no termination MESSAGE").Because(tellsTerminated)
	}
	return c.MMs().Forbid(3*c.QuietTime(), func(e *flow.Event) bool {
		return e.Seq > end.Seq && e.FromSUT() && e.PDU != nil && e.User.Is(end.User.Public)
	})
}

func (c call) reportsNoRetrieval(actor *lab.Actor) result {
	// A report of the deferral may have left before the recipient could forbid it.
	return c.MMs().Forbid(c.QuietTime(), func(e *flow.Event) bool {
		return mmflow.Reaches(actor, mms.DeliveryInd)(e) && !mmflow.HasHeaders(e.PDU, []mms.Header{mms.Status.Of(mms.StatusDeferred)}).Holds()
	})
}

func (c call) doesNotRefuse() result {
	if e, r := c.Outcome(); e != nil || r.Outcome != rules.Broken {
		return c.IsAccepted()
	}
	return result{} // the missing confirmation is a fault of its own
}

func (c call) tookUploadOverTLS() result {
	put := c.MMs().Latest(func(e *flow.Event) bool { return e.Request.IsHTTP("PUT") })
	if put == nil {
		return rules.Unclear("there has been no upload")
	}
	return steps.ShownBy(put, rules.WrongLink().Unless(put.Transport == "tls", "an upload over %s", put.Transport))
}

func (c call) answersGET(statuses steps.Codes) result {
	return c.judgeFetch(func(e *flow.Event) result {
		return rules.Wrong(e.StartField()).Due(statuses.Only()).Unless(statuses.Has(e.Status()), "%s", e.Name())
	})
}

func (c call) failsGET() result {
	return c.judgeFetch(func(e *flow.Event) result {
		return rules.Wrong(e.StartField()).Unless(e.Status() >= 400, "%s", e.Name())
	})
}

func (c call) failsGETAsGone() result {
	return c.judgeFetch(func(e *flow.Event) result {
		switch {
		case e.Status() == 404:
			return rules.OK()
		case e.Status() >= 400 || e.PDU != nil && !e.Delivers():
			return rules.Note("an MM that is gone gives an error other than 404")
		}
		return rules.Wrong(e.StartField()).Due("404").Breach("%d, with no error", e.Status())
	})
}

func (c call) judgeFetch(judge func(*flow.Event) result) result {
	e := c.LatestRetrieval()
	if e == nil {
		return rules.Unclear("no GET has been answered")
	}
	return steps.ShownBy(e, judge(e))
}
