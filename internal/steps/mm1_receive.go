package steps

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/ua"
)

// receiveSteps make simulated UAs act on a notification. They go on with the action that caused it,
// so that a later Then still sees all that has happened since.
func receiveSteps() []step {
	return []step{
		{"{user} receives {a} {message}{with}", func(c call) result {
			if r := c.isConfirmed(c.user(0), c.types(1)[0]); !r.Holds() {
				return r
			}
			return c.expectPDU(c.session.PushPeer(), reaches(c.user(0), c.types(1)...), c.headers(2))
		}},
		{"{user} receives no {message}", func(c call) result { return c.mms().forbid(c.quietTime(), reaches(c.user(0), c.types(1)...)) }},
		{"{user} receives the MM", func(c call) result { return c.receives(c.user(0)) }},
		{"{user} retrieves it", withDelivery(call.retrieves)},
		{"{user} retrieves it at once", withDelivery(func(c call, d *flow.Delivery) result {
			return inTurn(func() result { return c.retrieves(d) }, func() result { return c.respond(d, nil) })
		})},
		{"{user} tries to retrieve it", withDelivery(func(c call, d *flow.Delivery) result { return c.tryFetch(d, c.referenceOf(d)) })},
		{"{user} tries to retrieve an MM that does not exist", withDelivery(func(c call, d *flow.Delivery) result {
			return c.tryFetch(d, another(c.referenceOf(d)))
		})},
		{"{user} answers the notification{with}", withDelivery(func(c call, d *flow.Delivery) result { return c.respond(d, c.headers(1)) })},
		{"{user} acknowledges it{with}", withDelivery(call.acknowledges)},
		{"{user} reads it{with}", withRetrieved(call.reads)},
		{"the MM expires", call.expires},
		{"it has come before the time of delivery", func(c call) result {
			m := c.latestMM()
			if m == nil || m.Confirmation == nil {
				return rules.Unclear("no MM has been confirmed")
			}
			earliest, _ := mms.DeliveryTime.Get(m.Headers)
			return shownBy(m.Confirmation, rules.Require(m.Confirmation.At.Before(earliest.Resolve(m.Origin.At)), "the response came after that time"))
		}},
	}
}

// isConfirmed holds a confirmation to the time that its request allows it. Of any other type of PDU it has nothing to say.
func (c call) isConfirmed(actor *lab.Actor, confirmation mms.Type) result {
	asked := c.mms().recent(func(e *flow.Event) bool { return leaves(actor, confirmation-1)(e) && confirmation.Confirms() })
	if len(asked) == 0 {
		return result{}
	}
	request := asked[len(asked)-1]
	switch e := c.awaitOutcome(request); {
	case e == nil:
		r := shownBy(request, c.silence()).Because(c.cause)
		if request.SIP != nil {
			r.SilentAt = c.session.PushPeer()
		}
		return r
	case e.HTTP != nil && e.PDU == nil: // over HTTP, it can come only in the response
		return shownBy(e, rules.Breach("%s", describeOutcome(e))).Because(c.cause)
	}
	return result{}
}

func (c call) agentOf(d *flow.Delivery) *ua.Agent {
	at := slices.IndexFunc(c.session.Actors, func(a *lab.Actor) bool { return a.User.Is(d.To.Public) })
	return c.session.Actors[at].Agent
}

// receives takes an MM all the way to a user's UA or foreign relay, and compares its content.
func (c call) receives(actor *lab.Actor) result {
	e, r := c.arrivalFor(actor)
	if e == nil {
		return r
	}
	if d := e.Delivery; d != nil {
		if !d.IsDirect() && d.Retrieval == nil {
			if r = c.retrieves(d); !r.Holds() {
				return given(r, answersRetrieval)
			}
		}
		if e = cmp.Or(d.Retrieval, e); d.Response == nil {
			c.respond(d, nil)
		}
	}
	if e.MM == nil {
		return rules.Unclear("no MM was sent to %s", actor.Name)
	}
	return shownBy(e, flow.Carries(e.MM.Content, e.Content))
}

func (c call) referenceOf(d *flow.Delivery) string {
	if c.profile.MM1.AppendTransactionID && d.URL() != "" {
		return d.URL() + d.Transaction()
	}
	return d.URL()
}

var lastWord = regexp.MustCompile(`[0-9A-Za-z]{4,}`)

// another returns a reference of the same form that names no MM: the last word of it has its characters moved on by one.
func another(reference string) string {
	words := lastWord.FindAllStringIndex(reference, -1)
	if len(words) == 0 {
		return reference + "0"
	}
	const from, to = "0123456789abcdefABCDEF", "1234567890bcdefaBCDEFA"
	start, end := words[len(words)-1][0], words[len(words)-1][1]
	moved := strings.Map(func(r rune) rune {
		if at := strings.IndexRune(from, r); at >= 0 {
			return rune(to[at])
		}
		return 'x'
	}, reference[start:end])
	return reference[:start] + moved + reference[end:]
}

// fetch sends a GET for a delivery's user, and returns the response or else why there is none.
func (c call) fetch(d *flow.Delivery, url string) (*flow.Event, result) {
	if d.IsDirect() {
		return nil, rules.Skip("the relay put the MM into the notification, so there was nothing to retrieve")
	}
	if url == "" {
		return nil, shownBy(d.Notice(), rules.Breach("the notification gives no URL")).Because(givesReference)
	}
	before := len(c.session.Trace.Records())
	c.within(1, func(ctx context.Context) error { _, err := c.agentOf(d).Fetch(ctx, url); return err })
	if e := c.mms().latest(func(e *flow.Event) bool { return e.Seq > before && e.Request.IsHTTP("GET") && e.Status() != 0 }); e != nil {
		return e, result{}
	}
	return nil, inTurn(c.hindrance, c.alive, func() result { return shownBy(d.Notice(), rules.Breach("no response from %s: %v", url, c.problem)) })
}

const givesReference = "MMS-8.1.4.4-5"

func (c call) tryFetch(d *flow.Delivery, url string) result {
	_, r := c.fetch(d, url)
	return given(r, givesReference)
}

// retrieves blames the reference, and not the retrieval, if the MM can be had by adding the transaction id.
func (c call) retrieves(d *flow.Delivery) result {
	r := c.retrievesFrom(d, c.referenceOf(d))
	if r.Outcome == rules.Broken && d.URL() != "" && !c.profile.MM1.AppendTransactionID && c.retrievesFrom(d, d.URL()+d.Transaction()).Holds() {
		return rules.Unclear("the reference works only with the transaction id appended; set mm1.append-transaction-id").Because(givesReference)
	}
	return r
}

func (c call) retrievesFrom(d *flow.Delivery, url string) result {
	e, r := c.fetch(d, url)
	switch {
	case e == nil:
	case e.PDU == nil:
		r = shownBy(e, rules.Breach("%s, with no PDU", e.Name()))
	default:
		r = shownBy(e, rules.Require(e.Delivers(), "%d and %s with %s", e.Status(), e.Name(), flow.Describe(e.PDU, mms.RetrieveStatus.Field())))
	}
	return r.Because(answersRetrieval)
}

// tell sends a PDU that has no confirmation. How the relay takes it is for the rules to judge.
func (c call) tell(d *flow.Delivery, pdu *mms.PDU) result {
	c.told = len(c.session.Trace.Records())
	c.within(2, func(ctx context.Context) error { return c.agentOf(d).Tell(ctx, pdu) })
	c.judge.CatchUp()
	return c.hindrance()
}

// respond says Retrieved if the UA has the MM, and else Deferred, unless the headers say otherwise.
func (c call) respond(d *flow.Delivery, headers []mms.Header) result {
	status := mms.StatusDeferred
	if c.judge.CatchUp(); d.IsDirect() || d.Retrieval != nil {
		status = mms.StatusRetrieved
	}
	return c.tell(d, apply(c.agentOf(d).NewPDU(mms.NotifyRespInd, d.Transaction(), mms.Status.Of(status)), headers))
}

func (c call) acknowledges(d *flow.Delivery) result {
	if d.Retrieval == nil {
		return rules.Unclear("the MM has not been retrieved").Because(answersRetrieval)
	}
	transaction, asked := mms.TransactionID.Get(d.Retrieval.PDU)
	if !asked {
		return rules.NotUsed("the relay asks for no acknowledgement")
	}
	return c.tell(d, apply(c.agentOf(d).NewPDU(mms.AcknowledgeInd, transaction), c.headers(1)))
}

func (c call) reads(d *flow.Delivery, id string) result {
	agent := c.agentOf(d)
	report := agent.NewPDU(mms.ReadRecInd, "", mms.MessageID.Of(id), mms.To.Of(d.MM.Sender.Address()), agent.From(), mms.ReadStatus.Of(mms.Read))
	return c.tell(d, apply(report, c.headers(1)))
}

// longestExpiry is the most that a scenario waits for an MM to expire.
const longestExpiry = 2 * time.Minute

// expires goes by the time that the relay has granted, which may be more than the sender asked for.
func (c call) expires() result {
	notice := c.mms().latest(flow.Sent(mms.NotificationInd))
	if notice == nil {
		return rules.Unclear("there has been no notification").Because(notifiesRecipient)
	}
	expiry, stated := notice.Delivery.Expiry()
	switch {
	case !stated:
		return rules.Unclear("the notification gives no expiry").Because("MMS-8.1.4.4-4")
	case time.Until(expiry) > longestExpiry:
		return rules.Skip("the relay keeps the MM for %s, which is longer than a scenario waits", expiry.Sub(notice.At).Round(time.Second))
	}
	c.pass(time.Until(expiry) + time.Second + max(c.quietTime()/2, time.Duration(c.profile.Parameters.TimerLag)))
	return result{}
}

// rejectLeftovers clears a relay under test of the scenario's MMs, so that their users' next scenario finds none.
func (c call) rejectLeftovers() {
	c.emptyBoxes()
	for _, m := range flow.Of(c.judge).MMs {
		earliest, deferred := mms.DeliveryTime.Get(m.Headers)
		if left := time.Until(earliest.Resolve(m.Origin.At)); deferred && left > 0 && left < max(10*time.Second, 2*c.answerTime()) && c.profile.Role == catalog.Relay {
			c.until(left+c.quietTime(), func() bool { return len(m.Deliveries) > 0 || m.Confirmation != nil && !m.Confirmation.Accepts() })
		}
	}
	for _, d := range flow.Of(c.judge).Deliveries {
		known := slices.ContainsFunc(c.session.Actors, func(a *lab.Actor) bool { return a.Agent != nil && a.User.Is(d.To.Public) })
		if open := d.Outcome() == 0 || d.Outcome() == mms.StatusDeferred; open && known && c.Lost == nil {
			c.respond(d, []mms.Header{mms.Status.Of(mms.StatusRejected), mms.ReportAllowed.Of(false)})
		}
	}
}
