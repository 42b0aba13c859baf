package mm1sipsteps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
)

func (c call) relayHoldsResponses(seconds int64) result {
	return c.TreatUA(func(p *relay.Policy) { p.Delay = time.Duration(seconds) * time.Second })
}

func (c call) slowsRetrievals(seconds int64) result {
	return c.TreatUA(func(p *relay.Policy) { p.FetchTime = time.Duration(seconds) * time.Second })
}

func (c call) notifiesDirectly() result { return c.TreatUA(func(p *relay.Policy) { p.Direct = true }) }

func (c call) putsPDULast() result { return c.TreatUA(func(p *relay.Policy) { p.ContentFirst = true }) }

func (c call) givesNewUploadURI(actor *lab.Actor) result {
	r := c.admits(actor)
	c.LetArrive()
	return r
}

func (c call) passesT1() result {
	c.Pass(700 * time.Millisecond)
	return result{}
}

func (c call) startsToFetch() result {
	_, r := c.MMs().Expect(c.FacingUA(), mmflow.IsFetch)
	return r.Because(mmflow.StartsRetrieval)
}

func (c call) hasAskedForAcknowledgement() result {
	if e := c.MMs().Latest(flow.Sent(mms.RetrieveConf)); e == nil || !e.PDU.Has(mms.TransactionID.Field()) {
		return rules.Unclear("the relay did not learn that the retrieval was deferred").Because("MM1SIP-3.2.4.5-5")
	}
	return result{}
}

func (c call) isSilentAfterRemoval() result {
	removal := c.Await(2*c.AnswerTime(), isKind(mm1sip.Deregister))
	if removal == nil {
		return rules.Unclear("the UA did not de-register").Because(asksForRemoval)
	}
	return c.MMs().Forbid(3*c.QuietTime(), func(e *flow.Event) bool { return e.Seq > removal.Seq && isOperation(e) })
}

func isOperation(e *flow.Event) bool {
	return e.FromSUT() && e.Request == nil && (e.PDU != nil || e.HTTP != nil)
}

func (c call) submitsByReference() result {
	e, r := c.MMs().Expect(c.FacingUA(), flow.Sent(mms.SendReq))
	if e == nil {
		return steps.Given(r, "MM1SIP-3.2.3.1.1-1")
	}
	c.Settle(e)
	if _, refers := e.Payload.Reference(); !refers {
		return rules.NotUsed("the UA puts even a large MM into the MESSAGE")
	}
	return result{}
}

// uploadsOverTLS sees cleartext as a failed handshake, since the relay listens with TLS alone.
func (c call) uploadsOverTLS() result {
	var records []trace.Record
	at := -1
	c.Until(c.AnswerTime(), func() bool {
		records, _ = c.Session.Trace.After(c.Since)
		at = slices.IndexFunc(records, func(r trace.Record) bool { return r.Protocol == httptrace.Protocol })
		return at >= 0
	})
	if at < 0 {
		return steps.InTurn(c.submitsByReference, func() result { return rules.Unclear("the UA made no upload").Because("MM1SIP-3.2.3.2-1") })
	}
	r := rules.OK()
	first := records[at]
	switch {
	case first.Kind == trace.HandshakeFailed && first.Cleartext:
		r = rules.WrongLink().Breach("cleartext on the port of an https URI")
	case first.Kind == trace.HandshakeFailed:
		r = rules.Unclear("the TLS handshake failed: %s", first.Note)
	case first.Transport != "tls":
		r = rules.Skip("the profile's peers.relay.http is not an https:// URL")
	default:
		c.submitsByReference()
	}
	r.Record = first.Seq
	return r
}

func (c call) waitsForGrant() result {
	c.Since = 0
	grant := c.Await(2*c.AnswerTime(), isGrant)
	early := c.MMs().Recent(func(e *flow.Event) bool { return isOperation(e) && (grant == nil || e.Seq < grant.Seq) })
	switch {
	case len(early) > 0:
		return steps.ShownBy(early[0], rules.OutOfOrder().Breach("%s", early[0].Name()))
	case grant == nil:
		return rules.Unclear("the UA did not complete its registration").Because(answersChallenge)
	}
	c.settleStatus(c.AnswerTime())
	return steps.ShownBy(grant, rules.OK())
}
