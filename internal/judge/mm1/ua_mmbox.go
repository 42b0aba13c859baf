package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// uaBoxRules judge a UA's requests to hold back, store, view, upload and delete, and its answer to a cancel.
func uaBoxRules() []rule {
	state, flags := mms.MMState.Field(), mms.MMFlags.Field()
	return slices.Concat(
		rules.When(flow.Sent(mms.SendReq),
			rules.New("MMS-8.1.3-11", "the submission has the expiry and the earliest time of delivery that the user chose",
				asChosen(hook.Submit, mms.Expiry.Field(), mms.DeliveryTime.Field())),
			rules.New("MMS-7.1.12-6", "the submission asks for a copy as the user chose", asChosen(hook.Submit, mms.Store.Field(), state, flags))),
		rules.When(flow.Sent(mms.MboxStoreReq),
			rules.New("MMS-8.1.9-7", "the store request has a reference that the relay gave", usesGivenReferences),
			rules.New("MMS-8.1.9-8", "the store request has the state and flags that the user chose", asChosen(hook.BoxStore, state, flags))),
		rules.When(flow.Sent(mms.MboxViewReq),
			rules.New("MMS-8.1.10-12", "the view request has the selection that the user chose",
				asChosen(hook.BoxView, state, flags, mms.Start.Field(), mms.Limit.Field(), mms.Totals.Field(), mms.Quotas.Field()))),
		rules.When(flow.Sent(mms.MboxUploadReq), rules.New("MMS-8.1.11-4", "the upload request encloses the MM that the user wrote", enclosesWish)),
		rules.When(flow.Sent(mms.MboxDeleteReq), rules.New("MMS-8.1.12-3", "the MMBox delete request has references that the relay gave", usesGivenReferences)),
		rules.When(flow.Sent(mms.DeleteReq), rules.New("MMS-8.1.14-5", "the delete request has the reference that the notification gave", usesGivenReferences)),
		rules.When(flow.Sent(mms.CancelConf), rules.New("MMS-8.1.13-4", "the cancel response has the transaction id of the request", echoes)),
	)
}

// referencesIn returns the references to MMs that the relay gives in an event. A SIP notification has two.
func referencesIn(e *event) []string {
	if e.Is(mms.NotificationInd) && e.Delivery != nil {
		return slices.DeleteFunc([]string{e.Delivery.Location(), e.Delivery.URL()}, func(reference string) bool { return reference == "" })
	}
	return e.References()
}

func usesGivenReferences(e *event) result {
	r := present(e, mms.ContentLocation.Field())
	if e.Last(func(c *event) bool { return len(referencesIn(c)) > 0 }) == nil {
		return e.Partly(r)
	}
	for _, reference := range mms.ContentLocation.All(e.PDU) {
		given := e.Last(func(c *event) bool { return slices.Contains(referencesIn(c), reference) })
		r = rules.First(r, rules.Wrong(e.PDUFieldWith(reference, mms.ContentLocation.Field())).Unless(given != nil, "the reference %s, which the relay has not given", reference))
	}
	return r
}

func enclosesWish(e *event) result {
	enclosed := e.PDU.Enclosed()
	if len(enclosed) != 1 {
		return rules.Wrong(e.InPDU(e.PDU.BodyField())).Breach("a body with %d PDUs", len(enclosed))
	}
	wish, known := e.Wish(hook.BoxUpload)
	if !known {
		return e.Partly(rules.OK())
	}
	want, got := wish.Content(), payload.InPDU(enclosed[0])
	return flow.Carries(&want, got.In(e.InPDU(e.PDU.EnclosedFields()[0])))
}
