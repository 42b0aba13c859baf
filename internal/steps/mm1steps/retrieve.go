package mm1steps

import (
	"cmp"
	"context"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// Receives takes an MM all the way to a user's UA or foreign relay, and compares its content.
func (c Call) Receives(actor *lab.Actor) rules.Result {
	e, r := c.ArrivalFor(actor)
	if e == nil {
		return r
	}
	if d := e.Delivery; d != nil {
		if !d.IsDirect() && d.Retrieval == nil {
			r = c.retrieves(d)
			if !r.Holds() {
				return steps.Given(r, mmflow.AnswersRetrieval)
			}
		}
		e = cmp.Or(d.Retrieval, e)
		if d.Response == nil {
			c.respond(d, nil)
		}
	}
	if e.MM == nil {
		return rules.Unclear("no MM was sent to %s", actor.Name)
	}
	return steps.ShownBy(e, flow.Carries(e.MM.Content, e.Content))
}

// Fetch sends a GET for a delivery's user, and returns the response or else why there is none.
func (c Call) Fetch(d *flow.Delivery, url string) (*flow.Event, rules.Result) {
	if d.IsDirect() {
		return nil, rules.Skip("the relay put the MM into the notification, so there was nothing to retrieve")
	}
	if url == "" {
		return nil, steps.ShownBy(d.Notice(), rules.Wrong(d.Notice().PDUField(mms.ContentLocation.Field())).
			Breach("the notification gives no URL")).Because(givesReference)
	}
	before := c.LastRecord()
	c.Within(1, func(ctx context.Context) error {
		_, err := c.agentOf(d).Fetch(ctx, url)
		return err
	})
	if e := c.MMs().Latest(func(e *flow.Event) bool { return e.Seq > before && e.Request.IsHTTP("GET") && e.Status() != 0 }); e != nil {
		return e, result{}
	}
	return nil, steps.InTurn(c.SkipIfLacking, c.Alive, func() result {
		return steps.ShownBy(d.Notice(), rules.NoMessage("HTTP response").Breach("no response from %s: %v", url, c.Problem))
	})
}

const givesReference = "MMS-8.1.4.4-5"

// TryFetch sends a GET, and leaves its response for a later step to judge.
func (c Call) TryFetch(d *flow.Delivery, url string) rules.Result {
	_, r := c.Fetch(d, url)
	return steps.Given(r, givesReference)
}

// retrieves blames the reference, and not the retrieval, if the MM can be had by adding the transaction id.
func (c Call) retrieves(d *flow.Delivery) result {
	r := c.retrievesFrom(d, c.ReferenceOf(d))
	if r.Outcome == rules.Broken && d.URL() != "" && !c.Profile.MM1.AppendTransactionID && c.retrievesFrom(d, d.URL()+d.Transaction()).Holds() {
		return rules.Unclear("the reference works only with the transaction id appended; set mm1.append-transaction-id").Because(givesReference)
	}
	return r
}

func (c Call) retrievesFrom(d *flow.Delivery, url string) result {
	e, r := c.Fetch(d, url)
	switch {
	case e == nil:
	case e.PDU == nil:
		r = steps.ShownBy(e, mmflow.WrongType(e, mms.RetrieveConf).Breach("%s, with no PDU", e.Name()))
	default:
		r = steps.ShownBy(e, wrongRetrieval(e).
			Unless(e.Delivers(), "%d and %s with %s", e.Status(), e.Name(), flow.Describe(e.PDU, mms.RetrieveStatus.Field())))
	}
	return r.Because(mmflow.AnswersRetrieval)
}

// wrongRetrieval suspects what keeps a response that has a PDU from delivering the MM.
func wrongRetrieval(e *flow.Event) rules.Suspect {
	if !e.Is(mms.RetrieveConf) {
		return mmflow.WrongType(e, mms.RetrieveConf)
	}
	if !e.IsSuccess() {
		return rules.Wrong(e.StartField())
	}
	return rules.Wrong(e.PDUField(mms.RetrieveStatus.Field()))
}
