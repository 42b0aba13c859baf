package mm3

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// returnRules judge the reports of MMS that a relay makes of a DSN (2.1.4.2) or an MDN (2.1.4.4).
func returnRules() []rule {
	return slices.Concat(
		rules.When(func(e *event) bool { return e.Is(mms.DeliveryInd) && returned(e) != nil },
			row("2.1.4.2-2", "the delivery report on the DSN has the Message ID of the MM", repeatsID),
			row("2.1.4.2-3", "the delivery report names the DSN's original recipient", namesOriginal),
			row("2.1.4.2-4", "the status of the delivery report is the DSN's action", mapsAction),
			row("2.1.4.2-7", "the delivery report has the date of the DSN", repeatsDate)),
		rules.When(func(e *event) bool { return e.Is(mms.ReadOrigInd) && returned(e) != nil },
			row("2.1.4.4-2", "the read report on the MDN has the Message ID of the MM", repeatsID),
			row("2.1.4.4-3", "the read report is from the MDN's final recipient, and to the MM's sender", func(e *event) result {
				reader := returned(e).Letter.Report.Recipients[0].Final
				return rules.Worst(
					rules.Changed(e.PDUField(mms.From.Field()), reader).Unless(same(e, reader, value(e.PDU, "From")), "%s, for %s", flow.Describe(e.PDU, mms.From.Field()), reader),
					rules.Wrong(e.PDUField(mms.To.Field())).Due(e.MM.Sender.Address()).Unless(e.MM.Sender.Has(value(e.PDU, "To")), "%s, for %s", flow.Describe(e.PDU, mms.To.Field()), e.MM.Sender.Address()))
			}),
			row("2.1.4.4-4", "the read status is the MDN's disposition", func(e *event) result {
				disposition := returned(e).Letter.Report.Recipients[0].Outcome
				status, stated := mms.ReadStatus.Get(e.PDU)
				return rules.Changed(e.PDUField(mms.ReadStatus.Field()), disposition).Unless(stated && (status == mms.Read) == (disposition == mm3.Displayed), "%s, for %s", flow.Describe(e.PDU, mms.ReadStatus.Field()), disposition)
			}),
			row("2.1.4.4-5", "the read report has the date of the MDN", repeatsDate)))
}

// returned finds the DSN or MDN that a report of MMS was made of, or nil. One on a subscriber or a foreign user has none.
func returned(e *event) *event {
	kind, recipient := mm3.DSN, value(e.PDU, "To")
	if e.Is(mms.ReadOrigInd) {
		kind, recipient = mm3.MDN, value(e.PDU, "From")
	}
	if e.MM == nil || e.MM.IsFor(e.UserAt(recipient)) && !e.Profile.IsInternet(recipient) {
		return nil
	}
	about := func(r *event) bool {
		return r.IsReport(kind) && r.ToRelay && r.MM == e.MM && len(r.Letter.Report.Recipients) > 0
	}
	if named := e.Last(func(r *event) bool { return about(r) && entryFor(r, recipient) != nil }); named != nil {
		return named
	}
	if e.MM.IsFor(e.UserAt(recipient)) {
		return nil
	}
	return e.Last(about)
}

func entryFor(report *event, address string) *mm3.Recipient {
	all := report.Letter.Report.Recipients
	at := slices.IndexFunc(all, func(one mm3.Recipient) bool {
		return same(report, one.Final, address) || one.Original != "" && same(report, one.Original, address)
	})
	if at < 0 {
		return nil
	}
	return &all[at]
}

func repeatsID(e *event) result {
	if e.MM.ID == "" {
		return rules.Unclear("the MM was given no Message ID").Because("MMS-8.1.3-4")
	}
	if id := messageID(e.PDU); value(e.PDU, "Message-ID") != e.MM.ID && id == returned(e).Letter.Report.About() {
		return rules.Wrong(e.PDUField(mms.MessageID.Field())).Due(e.MM.ID).Doubt("the id of the mail, <%s>, where the sender was told %s", id, e.MM.ID)
	}
	return rules.Wrong(e.PDUField(mms.MessageID.Field())).Due(e.MM.ID).Unless(value(e.PDU, "Message-ID") == e.MM.ID, "%s, for %s", flow.Describe(e.PDU, mms.MessageID.Field()), e.MM.ID)
}

func namesOriginal(e *event) result {
	to, dsn := value(e.PDU, "To"), returned(e)
	switch one := entryFor(dsn, to); {
	case one == nil:
		return rules.Wrong(e.PDUField(mms.To.Field())).Breach("%s, of whom the DSN does not speak", flow.Describe(e.PDU, mms.To.Field()))
	case one.Original != "" && !same(e, one.Original, to):
		return rules.Wrong(e.PDUField(mms.To.Field())).Due(one.Original).Doubt("the Final-Recipient %s, where the Original-Recipient is %s", to, one.Original)
	}
	return rules.OK()
}

// mapsAction fails only a status that tells the sender the opposite, as older versions of MMS lack some that table 5 has.
func mapsAction(e *event) result {
	one := entryFor(returned(e), value(e.PDU, "To"))
	if one == nil {
		return result{}
	}
	want, final := map[string]mms.StatusCode{mm3.Delivered: mms.StatusRetrieved, mm3.Failed: mms.StatusUnreachable, mm3.Relayed: mms.StatusForwarded}[one.Outcome]
	status, stated := mms.Status.Get(e.PDU)
	version, _ := mms.MMSVersion.Get(e.PDU)
	isFailure := slices.Contains([]mms.StatusCode{mms.StatusUnreachable, mms.StatusRejected, mms.StatusExpired, mms.StatusUnrecognised}, status)
	found := flow.Describe(e.PDU, mms.Status.Field()) + ", for the action " + one.Outcome
	switch {
	case !final:
		return result{}
	case status == want:
		return rules.OK()
	case !stated, status != mms.StatusIndeterminate && isFailure != (one.Outcome == mm3.Failed), status == mms.StatusDeferred:
		return rules.Changed(e.PDUField(mms.Status.Field()), one.Outcome).Breach("%s", found)
	case isFailure && (version == mms.V10 || version == mms.V11):
		return rules.Note("%s, in a version of MMS that has no Unreachable", found)
	}
	return rules.Changed(e.PDUField(mms.Status.Field()), one.Outcome).Doubt("%s", found)
}

func repeatsDate(e *event) result {
	want, _ := mm4.Date.Get(returned(e).Letter.Mail)
	got, _ := mms.Date.Get(e.PDU)
	return rules.Changed(e.PDUField(mms.Date.Field()), mms.TimestampOf(want).String()).Unless(flow.Near(got, want), "%s, for %s", flow.Describe(e.PDU, mms.Date.Field()), mms.TimestampOf(want))
}
