package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// retrievalRules judge the MM1_retrieve.RES (8.1.5).
func retrievalRules() []rule {
	submitted := placed(func(e *event) bool { return delivers(e) && !madeHere(e.MM) })
	return slices.Concat(
		[]rule{
			rules.New("MMS-8.1.5.3-14", "any status that comes with the MM is Ok", statusWithMM),
			rules.New("MMS-8.1.5.3-15", "the response to a failed retrieval has an error status", failureStatus),
		},
		rules.When(delivers,
			rules.New("MMS-8.1.5.4-2", "the retrieved MM has its Message ID", givesID),
			rules.New("MMS-8.1.5.4-4", "the content types of the retrieved MM describe its body and its parts", givesTypes),
			rules.New("MMS-8.1.5.4-5", "the retrieved MM is dated when it was last sent", givesDate)),
		rules.When(placed(delivers),
			rules.New("MMS-8.1.5.3-3", "any To and Cc of the retrieved MM are its recipients", givesRecipients),
			rules.New("MMS-8.1.5.4-3", "the retrieved MM names its originator", givesOriginator)),
		rules.When(submitted,
			rules.New("MMS-8.1.5.3-5", "the retrieved MM has the class that it was sent with", keeps(mms.MessageClass.Field())),
			rules.New("MMS-8.1.5.3-6", "the retrieved MM has no subject, class or priority that it was sent without", inventsNothing),
			rules.New("MMS-8.1.5.3-7", "the retrieved MM has the further qualifiers that it was sent with", keepsQualifiers),
			rules.New("MMS-8.1.5.3-8", "the retrieved MM asks for a delivery report only if the sender did",
				ifUsed(mms.DeliveryReport.Field(), unasked(mms.DeliveryReport))),
			rules.New("MMS-8.1.5.4-6", "the retrieved MM has the priority that it was sent with", keeps(mms.Priority.Field())),
			rules.New("MMS-8.1.5.4-7", "the retrieved MM asks for a read report just if the sender did", asksAlike(mms.ReadReport)),
			rules.New("MMS-8.1.5.4-8", "the retrieved MM has the subject that it was sent with", keepsSubject),
			rules.New("MMS-8.1.5.4-11", "the retrieved MM has the bytes of each part that was sent", func(e *event) result {
				return flow.Carries(e.MM.Content, contentOf(e))
			})),
	)
}

// delivers leaves out the retrieve responses that only stand in for an MM which is unknown or has expired, but state no error.
func delivers(e *event) bool {
	switch {
	case !e.Delivers():
		return false
	case e.Delivery == nil:
		id := value(e.PDU, mms.MessageID.Field())
		return e.Lacks(trace.Beginning) || e.Request == nil || e.Request.IsForBox() || e.Last(flow.Sent(mms.NotificationInd)) == nil ||
			id != "" && e.Last(func(earlier *event) bool { return earlier.MM != nil && earlier.MM.ID == id }) != nil
	}
	expiry, stated := e.Delivery.Expiry()
	return !stated || e.At.Before(expiry) || e.MM == nil || hasContent(e)
}

func hasContent(e *event) bool {
	return e.MM != nil && flow.Carries(e.MM.Content, contentOf(e)).Outcome == rules.Met
}

// mislabelled returns the parts of a multipart body whose Content-Type calls it something else, or nil.
func mislabelled(e *event) *payload.Content {
	if e.PDU == nil || e.MM == nil || e.Content == nil || e.Content.Type.IsMultipart() || flow.Carries(e.MM.Content, e.Content).Holds() {
		return nil
	}
	parts, _ := wsp.DecodeBody(wsp.Type(wsp.MediaMixed), e.PDU.Body, 0) // what is no multipart will not have the content
	if content := payload.Of(parts...); flow.Carries(e.MM.Content, &content).Holds() {
		return content.At(e.Content.Field())
	}
	return nil
}

// contentOf sees through a wrong Content-Type, so that the fault is not also booked as lost content.
func contentOf(e *event) *payload.Content {
	if content := mislabelled(e); content != nil {
		return content
	}
	return e.Content
}

func statusWithMM(e *event) result {
	if !e.Is(mms.RetrieveConf) || !delivers(e) && !hasContent(e) {
		return result{}
	}
	return ifUsed(mms.RetrieveStatus.Field(), func(e *event) result {
		status, _ := mms.RetrieveStatus.Get(e.PDU)
		return rules.Wrong(e.PDUField(mms.RetrieveStatus.Field())).Unless(status == mms.RetrieveOK, "the MM, with %s", flow.Describe(e.PDU, mms.RetrieveStatus.Field()))
	})(e)
}

func failureStatus(e *event) result {
	switch {
	case e.Request.IsHTTP("GET") && e.Status() >= 400:
		return rules.Note("a failure is reported by HTTP")
	case !e.Is(mms.RetrieveConf) || delivers(e):
		return result{}
	}
	return StatesFailure(e)
}

// StatesFailure is OK if a retrieve response has an error status. MMS 1.0 has no header for one.
func StatesFailure(e *flow.Event) rules.Result {
	pdu := e.PDU
	if status, stated := mms.RetrieveStatus.Get(pdu); stated && status != mms.RetrieveOK {
		return rules.OK()
	}
	if version, _ := mms.MMSVersion.Get(pdu); version == mms.V10 && !pdu.Has(mms.RetrieveStatus.Field()) {
		return rules.Wrong(e.PDUField(mms.RetrieveStatus.Field())).Doubt("an m-retrieve-conf of MMS 1.0, which cannot state an error")
	}
	return rules.Wrong(e.PDUField(mms.RetrieveStatus.Field())).Breach("an m-retrieve-conf with %s", flow.Describe(pdu, mms.RetrieveStatus.Field()))
}

func givesID(e *event) result {
	id := value(e.PDU, mms.MessageID.Field())
	switch version, _ := mms.MMSVersion.Get(e.PDU); {
	case id == "" && version == mms.V10 && e.Profile.Implied:
		return rules.Malformed(e.PDUField(mms.MessageID.Field())).Doubt("no Message-ID in a PDU of MMS 1.0, which is older than this release of TS 23.140")
	case id == "":
		return rules.Malformed(e.PDUField(mms.MessageID.Field())).Breach("no Message-ID")
	case e.MM == nil || e.MM.ID == "" || id == e.MM.ID:
		return e.Partly(rules.OK())
	case e.MM.Origin.IsMail():
		return rules.Note("an MM from MM4 is given a new Message ID")
	}
	return rules.Changed(e.PDUField(mms.MessageID.Field()), e.MM.ID).Doubt("Message-ID: %s, where its sender was told %s", id, e.MM.ID)
}

func givesTypes(e *event) result {
	if r := present(e, mms.ContentType.Field()); !r.Holds() || e.MM == nil {
		return e.Partly(r)
	}
	if mislabelled(e) != nil {
		return rules.Wrong(e.PDUField(mms.ContentType.Field())).Breach("a multipart body with %s", flow.Describe(e.PDU, mms.ContentType.Field()))
	}
	return rules.First(rules.OK(), flow.KeepsTypes(e.MM.Content, e.Content))
}

func givesDate(e *event) result {
	if e.MM == nil {
		return e.Partly(present(e, mms.Date.Field()))
	}
	return dated(e, e.MM.Times()...)
}

func givesOriginator(e *event) result {
	switch {
	case e.MM.IsHidden() || wasForwarded(e.MM):
		return result{}
	case !e.PDU.Has(mms.From.Field()):
		return rules.Missing(mms.From.Field().String()).Doubt("no From")
	}
	return namesSender(e)
}

func givesRecipients(e *event) result {
	r := rules.NotUsed("the retrieved MM has no To or Cc")
	open := slices.Concat(mms.To.All(e.MM.Headers), mms.Cc.All(e.MM.Headers))
	for _, address := range slices.Concat(mms.To.All(e.PDU), mms.Cc.All(e.PDU)) {
		named := func(sent string) bool { return mms.SameAddress(sent, address) || e.UserAt(sent).Has(address) }
		if !e.User.Has(address) && !slices.ContainsFunc(open, named) {
			return rules.Wrong(e.PDUFieldWith(address, mms.To.Field(), mms.Cc.Field())).Breach("%s, whom the sender put in neither To nor Cc", address)
		}
		r = rules.OK()
	}
	return r
}

// keepsSubject doubts RFC 2047 words that the sender's UA did not write, since a UA need not understand them.
func keepsSubject(e *event) result {
	inWords := func(pdu *mms.PDU) bool {
		h, _ := pdu.Find(mms.Subject.Field().String())
		subject, _ := h.Value.(mms.EncodedString)
		return subject.Text != subject.String()
	}
	r := keeps(mms.Subject.Field())(e)
	if r.Outcome == rules.Met && inWords(e.PDU) && !inWords(e.MM.Headers) {
		return rules.Changed(e.PDUField(mms.Subject.Field()), value(e.MM.Headers, mms.Subject.Field())).Doubt("the subject in the encoded words of RFC 2047 (%s)", hop(e))
	}
	return r
}

func inventsNothing(e *event) (r result) {
	for _, field := range []mms.Field{mms.Subject.Field(), mms.MessageClass.Field(), mms.Priority.Field()} {
		if e.MM.Headers.Has(field) {
			continue
		}
		if got := value(e.PDU, field); got != "" && !isDefault(field, got) {
			return changed(e, field)
		}
		r = rules.OK()
	}
	return r
}

// keepsQualifiers looks only at those that the profile declares, as the text does not say which there are.
func keepsQualifiers(e *event) (r result) {
	for _, qualifier := range e.Profile.Parameters.Qualifiers {
		if want, sent := e.MM.Headers.Find(qualifier.Name()); sent {
			got, found := e.PDU.Find(qualifier.Name())
			r = rules.First(r, rules.Changed(e.InPDU(got.Place()).Named(qualifier.Name()), want.Text()).Unless(found && got.Text() == want.Text(), "the MM has lost %s", want))
		}
	}
	return r
}

func asksAlike(report mms.BoolKey) func(*event) result {
	return func(e *event) result {
		if yes, _ := report.Get(headers(e)); yes != e.MM.Asks(report) {
			return changed(e, report.Field())
		}
		return rules.OK()
	}
}
