package steps

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/hsp"
)

// relayCarrierSteps are those that only MM1 over SIP has for the MMs of a relay under test.
func relayCarrierSteps() []step {
	return []step{
		{"the HSP grants only a few seconds", func(c call) result { return c.treatAll(func(p *hsp.Policy) { p.MaxExpires = c.shortTime() }) }},
		{"the time granted passes", func(c call) result {
			c.pass(time.Duration(c.shortTime())*time.Second + c.quietTime())
			return result{}
		}},
		{"the relay has had time to route it", func(c call) result { c.pass(c.quietTime()); return result{} }},
		{"{user} holds back each response for {int} seconds", func(c call) result {
			agent := c.user(0).Agent
			agent.Hold(time.Duration(c.number(1)) * time.Second)
			c.session.Defer(func(context.Context) { agent.Hold(0) })
			return result{}
		}},
		{"the relay sends no PDU after the termination MESSAGE", func(c call) result {
			end := c.await(2*c.answerTime(), isKind(mm1sip.StatusTerminated))
			if end == nil {
				return rules.Unclear("the relay sent no termination MESSAGE").Because(tellsTerminated)
			}
			return c.mms().forbid(3*c.quietTime(), func(e *flow.Event) bool {
				return e.Seq > end.Seq && e.FromSUT() && e.PDU != nil && e.User.Is(end.User.Public)
			})
		}},
		{"{user} receives no delivery report of the retrieval", func(c call) result {
			// A report of the deferral may have left before the recipient could forbid it.
			return c.mms().forbid(c.quietTime(), func(e *flow.Event) bool {
				return reaches(c.user(0), mms.DeliveryInd)(e) && lacks(e.PDU, []mms.Header{mms.Status.Of(mms.StatusDeferred)}) != ""
			})
		}},
		{"the relay does not refuse it", func(c call) result {
			if e, r := c.outcome(); e != nil || r.Outcome != rules.Broken {
				return c.isAccepted()
			}
			return result{} // the missing confirmation is a fault of its own
		}},
		{"the relay has taken the upload over TLS", func(c call) result {
			put := c.mms().latest(func(e *flow.Event) bool { return e.Request.IsHTTP("PUT") })
			if put == nil {
				return rules.Unclear("there has been no upload")
			}
			return shownBy(put, rules.Require(put.Transport == "tls", "an upload over %s", put.Transport))
		}},
		{"the relay answers the GET with {statuses}", func(c call) result {
			return c.judgeFetch(func(e *flow.Event) result {
				return rules.Require(strings.Contains(c.args[0], strconv.Itoa(e.Status())), "%s", e.Name())
			})
		}},
		{"the relay answers the GET with an HTTP error", func(c call) result {
			return c.judgeFetch(func(e *flow.Event) result { return rules.Require(e.Status() >= 400, "%s", e.Name()) })
		}},
		{"the relay answers the GET with 404, or with another error", func(c call) result {
			return c.judgeFetch(func(e *flow.Event) result {
				switch {
				case e.Status() == 404:
					return rules.OK()
				case e.Status() >= 400 || e.PDU != nil && !e.Delivers():
					return rules.Note("an MM that is gone gives an error other than 404")
				}
				return rules.Breach("%d, with no error", e.Status())
			})
		}},
	}
}

func (c call) judgeFetch(judge func(*flow.Event) result) result {
	e := c.latestRetrieval()
	if e == nil {
		return rules.Unclear("no GET has been answered")
	}
	return shownBy(e, judge(e))
}
