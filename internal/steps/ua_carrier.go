package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
)

// uaCarrierSteps are those that only MM1 over SIP has for the MMs of a UA under test.
func uaCarrierSteps() []step {
	seconds := func(c call) time.Duration { return time.Duration(c.number(0)) * time.Second }
	return []step{
		{"the relay holds back each response for {int} seconds", func(c call) result { return c.treatUA(func(p *relay.Policy) { p.Delay = seconds(c) }) }},
		{"the relay takes {int} seconds over each retrieval", func(c call) result { return c.treatUA(func(p *relay.Policy) { p.FetchTime = seconds(c) }) }},
		{"the relay puts small MMs into their notifications", func(c call) result { return c.treatUA(func(p *relay.Policy) { p.Direct = true }) }},
		{"the relay puts the PDU last in each notification", func(c call) result { return c.treatUA(func(p *relay.Policy) { p.ContentFirst = true }) }},
		{"the relay gives {user} a new upload URI", func(c call) result {
			r := c.admits()
			c.letArrive()
			return r
		}},
		{"the UA has waited for an answer", func(c call) result { c.pass(700 * time.Millisecond); return result{} }}, // past T1
		{"the UA starts to fetch the MM", func(c call) result { _, r := c.mms().expect(c.facingUA(), isFetch); return r.Because(startsRetrieval) }},
		{"the relay has asked for an acknowledgement", func(c call) result {
			if e := c.mms().latest(flow.Sent(mms.RetrieveConf)); e == nil || !e.PDU.Has(mms.TransactionID.Field()) {
				return rules.Unclear("the relay did not learn that the retrieval was deferred").Because("MM1SIP-3.2.4.5-5")
			}
			return result{}
		}},
		{"the UA fetches nothing", func(c call) result { return c.mms().forbid(c.quietTime(), isFetch) }},
		{"the UA's submission refers to an upload", call.submitsByReference},
		{"the UA's upload is over TLS", call.uploadsOverTLS},
		{"the UA starts no MMS operation before the HSP's 200", call.waitsForGrant},
		{"the UA starts no MMS operation after its REGISTER with the expiry 0", func(c call) result {
			removal := c.await(2*c.answerTime(), isKind(mm1sip.Deregister))
			if removal == nil {
				return rules.Unclear("the UA did not de-register").Because(asksForRemoval)
			}
			return c.mms().forbid(3*c.quietTime(), func(e *flow.Event) bool { return e.Seq > removal.Seq && isOperation(e) })
		}},
	}
}

func isOperation(e *flow.Event) bool {
	return e.FromSUT() && e.Request == nil && (e.PDU != nil || e.HTTP != nil)
}

func (c call) submitsByReference() result {
	e, r := c.mms().expect(c.facingUA(), flow.Sent(mms.SendReq))
	if e == nil {
		return given(r, "MM1SIP-3.2.3.1.1-1")
	}
	c.settle(e)
	if _, refers := e.Payload.Reference(); !refers {
		return rules.NotUsed("the UA puts even a large MM into the MESSAGE")
	}
	return result{}
}

// uploadsOverTLS sees cleartext as a failed handshake, since the relay listens with TLS alone.
func (c call) uploadsOverTLS() result {
	var records []trace.Record
	at := -1
	c.until(c.answerTime(), func() bool {
		records, _ = c.session.Trace.After(c.since)
		at = slices.IndexFunc(records, func(r trace.Record) bool { return r.Protocol == httptrace.Protocol })
		return at >= 0
	})
	if at < 0 {
		return inTurn(c.submitsByReference, func() result { return rules.Unclear("the UA made no upload").Because("MM1SIP-3.2.3.2-1") })
	}
	r, first := rules.OK(), records[at]
	switch {
	case first.Kind == trace.HandshakeFailed && strings.Contains(first.Note, "does not look like a TLS handshake"):
		r = rules.Breach("cleartext on the port of an https URI")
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
	c.since = 0
	grant := c.await(2*c.answerTime(), isGrant)
	early := c.mms().recent(func(e *flow.Event) bool { return isOperation(e) && (grant == nil || e.Seq < grant.Seq) })
	switch {
	case len(early) > 0:
		return shownBy(early[0], rules.Breach("%s", early[0].Name()))
	case grant == nil:
		return rules.Unclear("the UA did not complete its registration").Because(answersChallenge)
	}
	c.settleStatus(c.answerTime())
	return shownBy(grant, rules.OK())
}
