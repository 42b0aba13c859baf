package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func applicationFields() []mms.Field {
	return []mms.Field{mms.ApplicID.Field(), mms.ReplyApplicID.Field(), mms.AuxApplicInfo.Field()}
}

// indicatorRules judge what passes through a relay: the distribution indicator (7.1.13.5), the mark of protected
// content (7.1.15) and application identifiers (7.1.18).
func indicatorRules() []rule {
	distribution := mms.DistributionIndicator.Field()
	addressed := func(e *event) bool {
		return isFromUA(e.MM) && !madeHere(e.MM) && slices.ContainsFunc(applicationFields(), e.MM.Headers.Has)
	}
	return slices.Concat(
		rules.When(placed(func(e *event) bool { return e.Is(mms.NotificationInd) && e.MM.IsFromVASP() }),
			rules.New("MMS-7.1.13.5-1", "any distribution indicator in the notification is the VASP's", ifUsed(distribution, keeps(distribution)))),
		rules.When(placed(delivers),
			rules.New("MMS-7.1.13.5-2", "the forwarded MM still says that it is not to be passed on", staysRestricted),
			rules.New("MMS-7.1.15-1", "the retrieved MM is marked as protected just if the submitted one was", keepsProtection)),
		rules.When(func(e *event) bool { return addressed(e) && delivers(e) },
			rules.New("MMS-7.1.18-1", "the retrieved MM has the application identifiers that it was sent with", func(e *event) result {
				return hasApplications(e, e.MM.Headers)
			})),
		rules.When(func(e *event) bool { return addressed(e) && e.Is(mms.NotificationInd) },
			rules.New("MMS-7.1.18-2", "any application identifiers in the notification are those of the MM", announcesApplications)),
		rules.When(func(e *event) bool { return addressed(e) && e.Is(mms.DeliveryInd) && isAbout(e) },
			rules.New("MMS-7.1.18-3", "the delivery report goes back to the application that sent the MM", func(e *event) result {
				id, reply, aux := interwork.ReportApplications(e.MM.Headers)
				return hasApplications(e, &mms.PDU{Headers: []mms.Header{mms.ApplicID.Of(id), mms.ReplyApplicID.Of(reply), mms.AuxApplicInfo.Of(aux)}})
			})),
		rules.When(func(e *event) bool { return e.Is(mms.ReadOrigInd) && e.Cause.Is(mms.ReadRecInd) },
			rules.New("MMS-7.1.18-4", "the read report has the application identifiers that the reader gave", func(e *event) result {
				return hasApplications(e, e.Cause.PDU)
			})),
		rules.When(flow.Sent(mms.SendReq),
			rules.New("MMS-7.1.18-5", "the submission has the application identifiers that were chosen", asChosen(hook.Submit, applicationFields()...))),
		rules.When(flow.Sent(mms.SendReq, mms.ReadRecInd), rules.New("MMS-7.1.18-6", "it goes to the application that the MM names for replies", answersApplication)),
	)
}

// firstSent returns the MM that a forwarded one stems from, as far as that was seen.
func firstSent(m *flow.MM) *flow.MM {
	for m.Original != nil {
		m = m.Original
	}
	return m
}

func staysRestricted(e *event) result {
	if free, stated := mms.DistributionIndicator.Get(firstSent(e.MM).Headers); free || !stated || e.MM.Original == nil {
		return result{}
	}
	free, stated := mms.DistributionIndicator.Get(e.PDU)
	return rules.Changed(e.PDUField(mms.DistributionIndicator.Field()), "No").Unless(stated && !free, "%s, where the original said No", flow.Describe(e.PDU, mms.DistributionIndicator.Field()))
}

// keepsProtection lets a relay mark an MM whose sender said nothing, as it may look at the content.
func keepsProtection(e *event) result {
	sent := firstSent(e.MM)
	want, stated := mms.DRMContent.Get(sent.Headers)
	if !stated || !sent.Origin.Is(mms.SendReq) {
		return result{}
	}
	got, _ := mms.DRMContent.Get(e.PDU)
	field := mms.DRMContent.Field()
	return rules.Changed(e.PDUField(field), value(sent.Headers, field)).Unless(got == want, "%s, where the MM had %s", flow.Describe(e.PDU, field), flow.Describe(sent.Headers, field))
}

// hasApplications is OK if the event has each application identifier that a PDU has.
func hasApplications(e *event, want *mms.PDU) (r result) {
	for _, field := range applicationFields() {
		if wanted := value(want, field); wanted != "" {
			r = rules.First(r, rules.Changed(e.PDUField(field), wanted).Unless(value(e.PDU, field) == wanted, "%s, for %s", flow.Describe(e.PDU, field), wanted))
		}
	}
	return r
}

func announcesApplications(e *event) result {
	r := rules.NotUsed("the notification names no application")
	for _, field := range applicationFields() {
		if !e.PDU.Has(field) {
			continue
		}
		if value(e.PDU, field) != value(e.MM.Headers, field) {
			return changed(e, field)
		}
		r = rules.OK()
	}
	return r
}

func answersApplication(e *event) result {
	original := e.Cause
	if e.Is(mms.SendReq) {
		original, _ = repliedTo(e)
	}
	if original == nil {
		return result{}
	}
	return hasApplications(e, &mms.PDU{Headers: []mms.Header{mms.ApplicID.Of(value(original.PDU, mms.ReplyApplicID.Field()))}})
}
