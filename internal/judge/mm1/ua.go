package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// uaRules judge a UA by what it was notified of, and by what its user chose.
func uaRules() []rule {
	follows := func(t mms.Type) func(*event) bool { return func(e *event) bool { return e.Is(t) && e.Cause != nil } }
	forward := func(field mms.Field) func(*event) result { return asChosen(hook.Forward, field) }
	return slices.Concat(
		rules.When(flow.Sent(mms.SendReq),
			rules.New("MMS-8.1.3-8", "the submission has the subject, priority and report requests that the user chose",
				asChosen(hook.Submit, mms.Subject.Field(), mms.Priority.Field(), mms.DeliveryReport.Field(), mms.ReadReport.Field())),
			rules.New("MMS-7.1.9-1", "the submission asks for hiding as the user chose", asChosen(hook.Submit, mms.SenderVisibility.Field()))),
		rules.When(follows(mms.NotifyRespInd),
			rules.New("MMS-8.1.4.1-2", "the notification response has the transaction id of a notification", echoes),
			rules.New("MMS-8.1.4.3-11", "the status in the notification response agrees with what the UA did", honestStatus)),
		rules.When(func(e *event) bool { return e.IsHTTP("GET") && e.Delivery != nil },
			rules.New("MMS-8.1.5.4-1", "the retrieval has the reference that the notification gave", fetchesReference)),
		rules.When(follows(mms.AcknowledgeInd),
			rules.New("MMS-8.1.5.1-4", "the acknowledgement has the transaction id of the retrieve response", echoes),
			rules.New("MMS-8.1.5.3-9", "the acknowledgement says whether the user allows a delivery report", statesConsent)),
		rules.When(follows(mms.ReadRecInd), rules.New("MMS-8.1.8-6", "the read report names the MM, its sender, its reader and a status", reportsReading)),
		rules.When(flow.Sent(mms.ForwardReq),
			rules.New("MMS-7.1.4-2", "the forward request has no content", func(e *event) result {
				return rules.Forbidden(e.InPDU(e.PDU.BodyField()).Or(e.Content.Field())).Unless(len(e.PDU.Body) == 0 && e.Content == nil, "a forward request with a body")
			}),
			rules.New("MMS-8.1.6.3-1", "the forward request has the UA's own address, or leaves it to the relay", namesItself),
			rules.New("MMS-8.1.6.3-2", "any date in the forward request is the present", ifUsed(mms.Date.Field(), datedNow)),
			rules.New("MMS-8.1.6.3-3", "the forward request has the expiry that the user chose", forward(mms.Expiry.Field())),
			rules.New("MMS-8.1.6.3-4", "the forward request has the earliest time of delivery that the user chose", forward(mms.DeliveryTime.Field())),
			rules.New("MMS-8.1.6.3-5", "the forward request asks for a delivery report as the user chose", forward(mms.DeliveryReport.Field())),
			rules.New("MMS-8.1.6.3-6", "the forward request asks for a read report as the user chose", forward(mms.ReadReport.Field())),
			rules.New("MMS-8.1.6.4-1", "the forward request names the recipients whom the user chose", namesChosen),
			rules.New("MMS-8.1.6.4-2", "the forward request has the reference that the notification gave", repeatsReference)),
	)
}

// asChosen compares headers with those of the hook call that the request stems from.
func asChosen(action hook.Action, fields ...mms.Field) func(*event) result {
	return func(e *event) (r result) {
		wish, _ := e.Wish(action)
		for _, chosen := range wish.Headers {
			if want, err := mms.ParseHeader(e.PDU.Type(), chosen.Name, chosen.Value); err == nil && slices.Contains(fields, want.Field) {
				r = rules.First(r, rules.Wrong(e.PDUField(want.Field)).Due(want.Text()).Unless(means(e, want), "%s, where the user chose %s", flow.Describe(e.PDU, want.Field), want.Text()))
			}
		}
		return r
	}
}

// means reports whether a PDU says what a header does. A time may be a date or a delay, and No may go unsaid.
func means(e *event, want mms.Header) bool {
	got, found := e.PDU.Find(want.Name())
	if chosen, isTime := want.Value.(mms.Time); isTime {
		sent, readable := got.Value.(mms.Time)
		return readable && flow.Near(sent.Resolve(e.At), chosen.Resolve(e.At))
	}
	if !found {
		return want.Value == mms.YesNo(false) || want.Value == mms.Show || isDefault(want.Field, want.Text())
	}
	return got.Text() == want.Text()
}

func honestStatus(e *event) result {
	status, _ := mms.Status.Get(e.PDU)
	wish, _ := e.Wish(hook.Configure)
	described := flow.Describe(e.PDU, mms.Status.Field())
	switch {
	case status < mms.StatusExpired || status > mms.StatusUnreachable:
		return rules.Wrong(e.PDUField(mms.Status.Field())).Breach("%s", described)
	case status == mms.StatusRetrieved:
		return rules.Wrong(e.PDUField(mms.Status.Field())).Unless(e.Delivery.IsDirect() || e.Delivery.Retrieval != nil, "Retrieved, for an MM that the UA has not been given")
	case wish.Retrieval == hook.Rejected:
		return rules.Wrong(e.PDUField(mms.Status.Field())).Due(mms.StatusRejected.String()).Unless(status == mms.StatusRejected, "%s, for an MM that the user rejects", described)
	case wish.Retrieval == hook.Deferred:
		return rules.Wrong(e.PDUField(mms.Status.Field())).Due(mms.StatusDeferred.String()).Unless(status == mms.StatusDeferred, "%s, for an MM that the user leaves for later", described)
	}
	return rules.OK()
}

func fetchesReference(e *event) result {
	switch d := e.Delivery; {
	case d.URL() == "":
		return result{}
	case e.IsFor(d.URL()):
		return rules.OK()
	case e.IsFor(d.URL() + d.Transaction()):
		return rules.Wrong(e.StartField()).Due(d.URL()).Doubt("the reference with the transaction id appended")
	default:
		return rules.Wrong(e.StartField()).Due(d.URL()).Breach("%s, for %s", e.HTTP.Target, d.URL())
	}
}

func statesConsent(e *event) result {
	if asked, _ := mms.DeliveryReport.Get(e.Cause.PDU); !asked {
		return result{}
	}
	allowed, stated := mms.ReportAllowed.Get(e.PDU)
	wish, known := e.Wish(hook.Configure)
	switch described := flow.Describe(e.PDU, mms.ReportAllowed.Field()); {
	case wish.RefuseReports:
		return rules.Wrong(e.PDUField(mms.ReportAllowed.Field())).Due("No").Unless(stated && !allowed, "%s, although the user refuses reports", described)
	case !stated:
		return rules.Malformed(e.PDUField(mms.ReportAllowed.Field())).Doubt("%s, which OMA reads as Yes", described)
	default:
		return rules.Wrong(e.PDUField(mms.ReportAllowed.Field())).Due("Yes").Unless(allowed || !known, "%s, although the user allows reports", described)
	}
}

func datedNow(e *event) result {
	if e.Lacks(trace.Context) {
		return rules.Lacks("the time at which it was sent")
	}
	return dated(e, e.At)
}

func namesItself(e *event) result {
	if from, _ := mms.From.Get(e.PDU); from.Insert {
		return rules.OK()
	}
	if e.Lacks(trace.Context) {
		return e.Partly(present(e, mms.From.Field()))
	}
	return names(e, mms.From.Field(), e.User)
}

func reportsReading(e *event) result {
	id, sender := mms.MessageID.Field(), value(e.Cause.PDU, mms.From.Field())
	_, hasStatus := mms.ReadStatus.Get(e.PDU)
	r := rules.First(rules.Wrong(e.PDUField(id)).Due(value(e.Cause.PDU, id)).Unless(value(e.PDU, id) == value(e.Cause.PDU, id), "%s, for %s", flow.Describe(e.PDU, id), value(e.Cause.PDU, id)),
		namesItself(e), rules.Malformed(e.PDUField(mms.ReadStatus.Field())).Unless(hasStatus, "%s", flow.Describe(e.PDU, mms.ReadStatus.Field())))
	if sender == "" {
		return r
	}
	return rules.First(r, names(e, mms.To.Field(), e.UserAt(sender)))
}

func namesChosen(e *event) result {
	named := slices.Concat(mms.To.All(e.PDU), mms.Cc.All(e.PDU), mms.Bcc.All(e.PDU))
	wish, known := e.Wish(hook.Forward)
	for _, address := range wish.To {
		if !slices.ContainsFunc(named, e.UserAt(address).Has) {
			return rules.Wrong(e.PDUField(mms.To.Field())).Due(address).Breach("the recipients %v, without %s", named, address)
		}
	}
	for _, address := range named {
		if known && !slices.ContainsFunc(wish.To, func(chosen string) bool { return e.UserAt(chosen).Has(address) }) {
			return rules.Wrong(e.PDUFieldWith(address, mms.To.Field(), mms.Cc.Field(), mms.Bcc.Field())).Breach("the recipient %s, whom the user did not choose", address)
		}
	}
	return e.Partly(rules.Malformed(e.PDUField(mms.To.Field())).Unless(len(named) > 0, "no To, Cc or Bcc"))
}

// repeatsReference takes either reference of a SIP notification: the PDU's, or the URL that it stands for.
func repeatsReference(e *event) result {
	location, d := value(e.PDU, mms.ContentLocation.Field()), e.Delivery
	if location == "" || d == nil {
		return e.Partly(present(e, mms.ContentLocation.Field()))
	}
	return rules.Wrong(e.PDUField(mms.ContentLocation.Field())).Due(d.Location()).Unless(location == d.Location() || location == d.URL(), "%s, for %s", location, d.Location())
}
