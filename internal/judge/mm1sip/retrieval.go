package mm1sip

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// retrievalRules are those on the HTTP GET and its place beside the notification response: 3.2.4.5 and 3.2.5.
func retrievalRules() []flowRule {
	served := func(e *flow.Event) bool { return e.Request.IsHTTP("GET") && e.Delivery != nil && e.Status() == 200 }
	return slices.Concat(
		rules.When(func(e *flow.Event) bool {
			return e.Is(mms.NotifyRespInd) && e.Delivery != nil && !e.Delivery.IsDirect()
		},
			rules.New("MM1SIP-3.2.4.5-2", "its notification response says Retrieved only after the GET", respondsInOrder)),
		rules.When(func(e *flow.Event) bool { return e.IsHTTP("GET") && e.Delivery != nil && !e.Delivery.IsDirect() },
			rules.New("MM1SIP-3.2.5.2-1", "its retrieval is an HTTP/1.1 GET for the notification's URI", func(e *flow.Event) result {
				return rules.Wrong(e.StartField()).Unless(e.HTTP.Version == httpmsg.Version && e.IsFor(e.Delivery.URL()), "%s, where the notification gave %s", e.Name(), e.Delivery.URL())
			})),
		rules.When(served,
			rules.New("MM1SIP-3.2.5.3-2", "the 200 holds a valid m-retrieve-conf, as "+mms.MediaType, servesPDU)),
		rules.When(func(e *flow.Event) bool { return e.Delivers() },
			rules.New("MM1SIP-3.2.5.3-3", "the m-retrieve-conf carries the MM", func(e *flow.Event) result { return holdsMM(e, flow.Carries) })))
}

func respondsInOrder(e *flow.Event) result {
	status, _ := mms.Status.Get(e.PDU)
	return rules.Wrong(e.PDUField(mms.Status.Field())).Unless(status != mms.StatusRetrieved || e.Delivery.Fetch != nil, "X-Mms-Status: Retrieved before any GET")
}

func servesPDU(e *flow.Event) result {
	switch {
	case mime.ParseType(e.HTTP.Get("Content-Type")).Media != mms.MediaType:
		return rules.Wrong(e.HeaderField("Content-Type")).Due(mms.MediaType).Breach("Content-Type: %s", e.HTTP.Get("Content-Type"))
	case e.PDU == nil:
		return rules.Missing("body").Breach("no body")
	case !e.Is(mms.RetrieveConf):
		return rules.Wrong(e.TypeField()).Due(mms.RetrieveConf.String()).Breach("%s", e.Name())
	}
	return validPDU(e)
}
