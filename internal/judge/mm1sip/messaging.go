package mm1sip

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

type flowRule = rules.Rule[*flow.Event]

// MessagingRules returns the rules of 3.2.3 to 3.2.8, which follow an MM.
func MessagingRules() []rules.Rule[*flow.Event] {
	const implements = "it answers no MESSAGE that carries a PDU with 405 or 501"
	answersPDU := func(e *flow.Event) bool { return e.SIP != nil && e.Request != nil && e.Request.PDU != nil }
	return slices.Concat(
		rules.When(answersPDU,
			rules.New("MM1SIP-3.2-2", implements, implementsMessage),
			rules.New("MM1SIP-3.2-3", implements, implementsMessage)),
		lonePDU(mms.SendConf, "MM1SIP-3.2.3.1.3-2", "MM1SIP-3.2.3.1.3-3", "the transaction id of the submission", repeats(mms.TransactionID)),
		lonePDU(mms.NotifyRespInd, "MM1SIP-3.2.4.5-4", "MM1SIP-3.2.4.5-5", "the transaction id of the notification", repeats(mms.TransactionID)),
		lonePDU(mms.AcknowledgeInd, "MM1SIP-3.2.6.2-1", "MM1SIP-3.2.6.2-2", "the transaction id of the retrieve response", repeats(mms.TransactionID)),
		lonePDU(mms.DeliveryInd, "MM1SIP-3.2.7.2-2", "MM1SIP-3.2.7.2-3", "the Message ID of the confirmation", namesSubmission),
		lonePDU(mms.ReadRecInd, "MM1SIP-3.2.8.2-1", "MM1SIP-3.2.8.2-2", "the Message ID of the MM", repeats(mms.MessageID)),
		lonePDU(mms.ReadOrigInd, "MM1SIP-3.2.8.4-1", "MM1SIP-3.2.8.4-2", "the Message ID of the confirmation", namesSubmission),
		submissionRules(), uploadRules(), notificationRules(), retrievalRules())
}

func inMessage(t mms.Type) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return e.SIP != nil && e.Is(t) }
}

// lonePDU returns the two rules on a MESSAGE that carries just a PDU: on its media type, and on the PDU.
func lonePDU(t mms.Type, typeID, pduID, has string, refers func(*flow.Event) result) []flowRule {
	return rules.When(inMessage(t),
		rules.New(typeID, "its payload has the type "+mms.MediaType, func(e *flow.Event) result {
			if r := typedPDU(e); !r.Holds() || !e.Payload.Type.IsMultipart() {
				return r
			}
			return rules.Note("the PDU is wrapped in a multipart")
		}),
		rules.New(pduID, "its payload is a valid "+t.String()+" with "+has, func(e *flow.Event) result {
			if r := validPDU(e); !r.Holds() {
				return r
			}
			return refers(e)
		}))
}

func implementsMessage(e *flow.Event) result {
	return rules.Wrong(e.StartField()).Unless(e.Status() != 405 && e.Status() != 501, "%s", e.Name())
}

func typedPDU(e *flow.Event) result {
	return rules.Wrong(typeOf(e, e.Payload.Carrier)).Due(mms.MediaType).Unless(e.Payload.Carrier.Type().Media == mms.MediaType, "a PDU with Content-Type: %s", e.Payload.Carrier.Get("Content-Type"))
}

// validPDU leaves what no specification forbids to the ENC rows.
func validPDU(e *flow.Event) result {
	var faults []fault.Problem
	for _, check := range e.Checks.Problems() {
		if check.Source() == mms.Spec {
			problem := e.PDUProblem(check)
			problem.Found = check.String()
			faults = append(faults, problem)
		}
	}
	return rules.NoneOf(faults, fault.Problem.Summary)
}

// repeats checks that a PDU has an id of the one that it answers.
func repeats(key mms.TextKey) func(*flow.Event) result {
	return func(e *flow.Event) result {
		if e.Cause == nil || e.Cause.PDU == nil {
			return result{}
		}
		want, stated := key.Get(e.Cause.PDU)
		if got, _ := key.Get(e.PDU); stated && got != want {
			return rules.Wrong(e.PDUField(key.Field())).Due(want).Breach("%s, where the %s had %q", flow.Describe(e.PDU, key.Field()), e.Cause.PDU.Type(), want)
		}
		return rules.OK()
	}
}

func namesSubmission(e *flow.Event) result {
	if e.MM == nil || e.MM.ID == "" {
		return result{}
	}
	got, _ := mms.MessageID.Get(e.PDU)
	return rules.Wrong(e.PDUField(mms.MessageID.Field())).Due(e.MM.ID).Unless(got == e.MM.ID, "%s, where the confirmation gave %q", flow.Describe(e.PDU, mms.MessageID.Field()), e.MM.ID)
}
