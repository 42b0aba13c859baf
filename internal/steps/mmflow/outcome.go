package mmflow

import (
	"context"
	"errors"
	"fmt"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/ua"
)

// LatestRetrieval returns the latest response to a GET, or nil.
func (c Call) LatestRetrieval() *flow.Event {
	return c.MMs().Latest(func(e *flow.Event) bool { return e.Request.IsHTTP("GET") && e.Status() != 0 })
}

// IsConfirmation reports whether the event is the relay's confirmation of a request that was seen.
func IsConfirmation(e *flow.Event) bool {
	return e.Cause != nil && awaitsConfirmation(e.Cause) && e.Is(e.Cause.PDU.Type().Confirmation())
}

// awaitsConfirmation matches a UA's requests that the relay has to confirm.
func awaitsConfirmation(e *flow.Event) bool {
	return e.ToRelay && e.PDU != nil && e.PDU.Type().Confirmation() != 0
}

// Request sends a PDU that has a confirmation, and lets it come to rest. Its outcome is for a later step to judge.
func (c Call) Request(send func(context.Context) error) rules.Result {
	c.Within(2, send)
	if r := c.SkipIfLacking(); !r.Holds() {
		return r
	}
	if sent := c.MMs().Recent(awaitsConfirmation); len(sent) > 0 {
		c.AwaitOutcome(sent[len(sent)-1])
		return result{}
	}
	if put := c.MMs().Recent(func(e *flow.Event) bool { return e.IsHTTP("PUT") }); len(put) > 0 || errors.Is(c.Problem, ua.ErrNoUploadURI) {
		return rules.Unclear("the content could not be uploaded: %v", c.Problem).Because("MM1SIP-3.2.3.2.1.2-1")
	}
	return steps.InTurn(c.Alive, func() result { return rules.Unclear("the request could not be sent: %v", c.Problem) })
}

// AwaitOutcome returns the confirmation of a request or else the response that ends it without one, or nil.
func (c Call) AwaitOutcome(request *flow.Event) *flow.Event {
	ends := func(e *flow.Event) bool {
		confirms := e.Is(mms.SendConf, mms.ForwardConf) && e.MM == request.MM || e.ConfirmsManagement() && e.Cause == request
		return confirms || e.Request == request && (e.SIP == nil || !e.IsSuccess())
	}
	return c.MMs().Answer(request, ends)
}

// Outcome returns what became of a UA's latest request, or of the latest MM4_forward.REQ.
func (c Call) Outcome() (*flow.Event, rules.Result) {
	request := c.MMs().Latest(func(e *flow.Event) bool {
		return e.ToRelay && e.MM != nil && e.Cause == nil && e.IsMail() || awaitsConfirmation(e)
	})
	if request == nil {
		return nil, rules.Unclear("nothing has been sent to the relay")
	}
	if e := c.AwaitOutcome(request); e != nil {
		return e, result{}
	}
	return nil, steps.ShownBy(request, c.Silence()).Because(c.Cause)
}

// DescribeOutcome says in a few words how a request was answered.
func DescribeOutcome(e *flow.Event) string {
	switch {
	case e.Is(mms.MboxStoreConf, mms.MboxUploadConf):
		return e.Name() + " with " + flow.Describe(e.PDU, mms.StoreStatus.Field())
	case e.PDU != nil:
		return e.Name() + " with " + flow.Describe(e.PDU, mms.ResponseStatus.Field())
	case e.Code != 0:
		return fmt.Sprint("the SMTP reply ", e.Code, " ", e.Note)
	}
	return e.Name() + ", with no PDU"
}

// IsAccepted is OK if the relay has granted the latest request.
func (c Call) IsAccepted() rules.Result {
	e, r := c.Outcome()
	if e == nil {
		return r
	}
	if e.Is(mms.MboxUploadConf) && e.Succeeds() && len(e.References()) == 0 {
		return steps.ShownBy(e, rules.Missing(mms.ContentLocation.Field().String()).Breach("%s with no reference", e.Name())).Because(c.Cause)
	}
	return steps.ShownBy(e, WrongOutcome(e).Unless(IsGranted(e), "%s", DescribeOutcome(e))).Because(c.Cause)
}

// IsGranted reports whether an outcome says that the relay does what it was asked, whatever the kind of request.
func IsGranted(e *flow.Event) bool {
	return e.Accepts() || e.Code/100 == 2 || e.ConfirmsManagement() && IsConfirmation(e) && e.Succeeds()
}

// WrongOutcome suspects the field that DescribeOutcome quotes.
func WrongOutcome(e *flow.Event) rules.Suspect {
	switch {
	case e.Is(mms.MboxStoreConf, mms.MboxUploadConf):
		return rules.Wrong(e.PDUField(mms.StoreStatus.Field()))
	case e.PDU != nil && !e.PDU.Type().Confirms():
		return rules.Wrong(e.TypeField())
	case e.PDU != nil:
		return rules.Wrong(e.PDUField(mms.ResponseStatus.Field()))
	case e.Code == 0 && e.IsSuccess():
		return rules.Missing("PDU")
	}
	return rules.Wrong(e.StartField())
}

// WrongType suspects a response that does not carry the PDU which is due.
func WrongType(e *flow.Event, due mms.Type) rules.Suspect {
	switch {
	case e.PDU != nil:
		return rules.Wrong(e.TypeField()).Due(due.String())
	case e.IsSuccess():
		return rules.Missing("PDU").Due(due.String())
	}
	return rules.Wrong(e.StartField())
}
